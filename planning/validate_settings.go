package planning

import "github.com/gridplan/gridplan/timerep"

func (v validator) settings(s *Settings) {
	v.number("pSBase", s.BasePower, aboveZero)
	v.number("pENSCost", s.UnservedCost, notNegative)
	v.number("p2ndResUp", s.ReserveUp, notNegative)
	v.number("p2ndResDW", s.ReserveDown, notNegative)
	v.number("p2ndResUpCost", s.ReserveUpCost, notNegative)
	v.number("p2ndResDWCost", s.ReserveDownCost, notNegative)
	v.number("pMinFirmCap", s.MinFirmShare, notNegative)
	v.number("pPeakDemand", s.PeakDemand, notNegative)
	v.number("pMinGreenProd", s.MinCleanShare, zeroToOne)
	v.number("pMinInertia", s.MinInertia, notNegative)
	v.number("pCO2Cost", s.CO2Cost, anyFinite)
	v.optional("pCO2Budget", s.CO2Budget, notNegative)
	v.optional("pCO2Penalty", s.CO2Penalty, notNegative)
	v.number("pCDSFSegments", float64(s.AgeingSegments), aboveZero)
	v.number("pSpillCost", s.SpillCost, notNegative)
	v.number("pMovWindow", s.WindowHours, aboveZero)
	v.choice("pLinking", string(s.Linking), string(WindowLinking), string(ExactLinking))
	v.number("pMaxLineLoad", s.MaxLineLoad, zeroToOne)
	v.number("pLOLCost", s.OverloadCost, notNegative)
	v.number("pMaxAngleDCOPF", s.MaxAngle, notNegative)

	edges := []string{string(CyclicEdge), string(OpenEdge)}
	v.choice("pReprPeriodEdgeHandlingUnitCommitment", string(s.CommitmentEdge), edges...)
	v.choice("pReprPeriodEdgeHandlingRamping", string(s.RampingEdge), edges...)
	v.choice("pReprPeriodEdgeHandlingIntraDayStorage", string(s.StorageEdge), edges...)

	v.number("pDays", float64(s.Days), notNegative)
	v.number("pPeriodHours", s.PeriodHours, aboveZero)
	v.choice("pClusterMethod", string(s.ClusterMethod),
		string(timerep.KMeans), string(timerep.KMedoids), string(timerep.Hierarchical), string(timerep.Segments))
	for _, name := range extremeNames(s.ExtremeDays) {
		v.choice("an entry of pExtremeDays", name, peakExtreme, netPeakExtreme, lullExtreme)
	}
}
