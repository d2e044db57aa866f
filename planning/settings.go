package planning

import "github.com/gridplan/gridplan/timerep"

// Linking is how a long-duration level is kept within its limits across periods.
type Linking string

// The kinds of linking.
const (
	WindowLinking Linking = "window" // at the end of each window
	ExactLinking  Linking = "exact"  // at every real step
)

// Edge is what happens to a family of rows at the ends of a period.
type Edge string

// The kinds of edge.
const (
	CyclicEdge Edge = "cyclic"
	OpenEdge   Edge = "notEnforced"
)

// Settings are a case's switches and system-wide figures. Start from DefaultSettings.
// The JSON names are the names in Power_Parameters and for --set.
type Settings struct {
	SlackBus     string  `json:"is"` // empty means the first bus
	BasePower    float64 `json:"pSBase"`
	UnservedCost float64 `json:"pENSCost"`
	Relax        bool    `json:"pEnableRMIP"`
	LikeLEGO     bool    `json:"pLikeLEGOPyomo"`

	Thermal       bool `json:"pEnableThermalGen"`
	Renewables    bool `json:"pEnableVRES"`
	Storage       bool `json:"pEnableStorage"`
	Network       bool `json:"pEnableTransNet"`
	DSM           bool `json:"pEnableDSMPower"`
	Hubs          bool `json:"pEnablePowerImportExport"`
	ThermalInvest bool `json:"pEnableThermalInvest"`
	StorageInvest bool `json:"pEnableStorageInvest"`
	LineInvest    bool `json:"pEnableLineInvest"`

	ReserveUp       float64 `json:"p2ndResUp"`
	ReserveDown     float64 `json:"p2ndResDW"`
	ReserveUpCost   float64 `json:"p2ndResUpCost"`
	ReserveDownCost float64 `json:"p2ndResDWCost"`
	MinFirmShare    float64 `json:"pMinFirmCap"`
	PeakDemand      float64 `json:"pPeakDemand"` // zero means the series' peak
	MinCleanShare   float64 `json:"pMinGreenProd"`
	MinInertia      float64 `json:"pMinInertia"`

	CO2        bool     `json:"pEnableCO2"`
	CO2Cost    float64  `json:"pCO2Cost"`
	CO2Budget  *float64 `json:"pCO2Budget"`  // Mt a year; nil means none
	CO2Penalty *float64 `json:"pCO2Penalty"` // nil makes the budget hard

	Ageing          bool    `json:"pEnableCDSF"`
	AgeingSegments  int     `json:"pCDSFSegments"`
	ForbidOverlap   bool    `json:"pEnableChDisPower"`
	SpillCost       float64 `json:"pSpillCost"`
	WindowHours     float64 `json:"pMovWindow"`
	Linking         Linking `json:"pLinking"`
	EndLevelAtStart bool    `json:"pFixStInterResToIniReserve"`

	SoftLineLimits bool    `json:"pEnableSoftLineLoadLimits"`
	MaxLineLoad    float64 `json:"pMaxLineLoad"`
	OverloadCost   float64 `json:"pLOLCost"`
	MaxAngle       float64 `json:"pMaxAngleDCOPF"` // degrees; zero means none

	CommitmentEdge Edge `json:"pReprPeriodEdgeHandlingUnitCommitment"`
	RampingEdge    Edge `json:"pReprPeriodEdgeHandlingRamping"`
	StorageEdge    Edge `json:"pReprPeriodEdgeHandlingIntraDayStorage"`

	// Days is the number of periods that a chronological case is reduced to. Zero keeps every step.
	Days          int                   `json:"pDays"`
	ClusterMethod timerep.ClusterMethod `json:"pClusterMethod"`
	ClusterSeed   int                   `json:"pClusterSeed"`
	// PeriodHours is the length of a representative period: 24 for days, 168 for weeks.
	PeriodHours float64 `json:"pPeriodHours"`
	// ExtremeDays lists the periods to keep as they are, with commas: peak, netpeak, lull.
	ExtremeDays string `json:"pExtremeDays"`
}

// DefaultSettings returns the settings of a case that gives none.
func DefaultSettings() Settings {
	return Settings{
		BasePower: 100, UnservedCost: 10000,
		Thermal: true, Renewables: true, Storage: true, Network: true,
		ThermalInvest: true, StorageInvest: true, LineInvest: true,
		AgeingSegments: 8, WindowHours: 168, Linking: WindowLinking, EndLevelAtStart: true,
		MaxLineLoad:    1,
		CommitmentEdge: CyclicEdge, RampingEdge: CyclicEdge, StorageEdge: CyclicEdge,
		ClusterMethod: timerep.KMedoids, ClusterSeed: 1, PeriodHours: 24,
	}
}
