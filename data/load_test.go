package data

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/gridplan/gridplan/dsm"
	"github.com/gridplan/gridplan/internal/files/casefile"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/storage"
	"github.com/gridplan/gridplan/timerep"
)

func TestSmallCaseIsReadCellByCell(t *testing.T) {
	c := small(t).load(t)
	s := c.Scenarios[0]
	settings := planning.DefaultSettings()
	settings.SlackBus, settings.UnservedCost, settings.MinCleanShare = "Süd", 12000, 0.25
	wantEqual(t, c.Settings, settings)
	wantEqual(t, s.Calendar, timerep.Chronological(time.Date(2030, 1, 12, 0, 0, 0, 0, time.UTC), 8, 6))
	wantWarning(t, c, "weighted by 8760/48 = 182.5")
	wantEqual(t, s.Buses[1:], []network.Bus{
		{Name: "Süd", Zone: "Lowland", Lat: new(46.25), Lon: new(-3.5), Demand: []float64{900, 1100, 1250.5, 1300, 880, 1050, 1234.125, 1280}},
		{Name: "East", Zone: "Lowland"},
	})
	wantEqual(t, s.Lines[1:], []network.Line{
		{From: "North", To: "Süd", Circuit: "c2", Representation: network.DC, MaxFlow: 800, Reactance: 0.04, Candidate: true, InvestCost: 2.5},
		{From: "Süd", To: "East", Circuit: "c1", Representation: network.Transport, MaxFlow: 500},
	})
	// One ramp is filled and the other, blank, is no limit. Gas has no MaxInvest, and so may build its first copy.
	wantEqual(t, s.Thermal, []planning.Thermal{
		{Name: "Coal", Technology: "Coal", Bus: "North", Existing: 1, MaxOutput: 1500, MinOutput: 300, RampUp: new(250.0), FuelCost: 12.5, Efficiency: 0.4},
		{Name: "Gas", Technology: "Gas", Bus: "Süd", MaxNew: 1, MaxOutput: 400, FuelCost: 30, Efficiency: 0.5, InvestCost: 41818},
	})
	wantEqual(t, s.Renewables[1], planning.Renewable{
		Name: "River", Technology: "RoR", Bus: "North", Existing: 1, MaxOutput: 25.5, FirmShare: 0.25,
		Inflow: []float64{60, 60, 72.5, 72.5, 90, 90, 84, 84},
	})
	wantEqual(t, s.Storage[2], storage.Unit{
		Name: "Lake", Technology: "Hydro", Bus: "North", Existing: 1, MaxDischarge: 200, Hours: 1600, DischargeEfficiency: 1, ChargeEfficiency: 1,
		InitialLevel: new(0.75), LongDuration: true, Inflow: []float64{1200, 1200, 1200, 1500, 1500, 900, 900, 900},
	})
}

func TestThermalUnitThatExistsBuildsOnlyWithMaxInvest(t *testing.T) {
	c := periods().with("Power_ThermalGen.csv", "g,i,MaxProd,ExisUnits,EnableInvest,MaxInvest\na,A,1,1,1,\nb,A,1,1,1,3\nc,A,1,0,0,3\n").load(t)
	wantEqual(t, casefile.Collect(c.Scenarios[0].Thermal, func(u planning.Thermal) float64 { return u.MaxNew }), []float64{0, 3, 0})
}

func TestEfficiencyAsTextOrPercentage(t *testing.T) {
	for _, text := range []string{`"0,95"`, "95%"} {
		c := small(t).replace("Power_Storage.csv", "0.9,0.9", "0.9,"+text).load(t)
		wantEqual(t, c.Scenarios[0].Storage[1].ChargeEfficiency, 0.95)
	}
	small(t).replace("Power_Storage.csv", "0.9,0.9", "0.9,95").wantProblems(t, Options{},
		"Power_Storage.csv, line 3, cell I3: ChEffic: 95 is out of range: it must be above 0, up to 1; for a percentage, write 95%")
}

func TestFlexibilityAndHubs(t *testing.T) {
	s := flexible().load(t).Scenarios[0]
	wantEqual(t, s.DSM, dsm.Programme{
		Sectors:   []dsm.Sector{{Name: "Cars", DelayHours: 12, Up: []float64{0.1, 0.3, 0.1, 0.3}, Down: []float64{0.2, 0.4, 0.2, 0.4}}},
		ShiftCost: map[string][]float64{"all": {30, 40, 30, 40}, "B": {31, 41, 31, 41}},
		Shedding:  []dsm.ShedSegment{{Name: "s1", Share: 0.05, Penalty: 400}},
	})
	wantEqual(t, s.Hubs, []network.Hub{{
		Name: "X", FixedExport: true, Volume: []float64{1, -2, 3, -4}, Price: []float64{50, 60, 70, 80},
		Connections: []network.Connection{{Bus: "A", MaxImport: 5, MaxExport: 6}, {Bus: "B", MaxImport: 7, MaxExport: 8}},
	}})
}

func TestFaultInAFeatureThatIsOffDoesNotCount(t *testing.T) {
	broken := flexible().replace("Power_DSMSectors.csv", "12", "soon")
	broken.wantProblems(t, Options{}, `DelayTime: "soon" is not a number`)
	wantEqual(t, broken.load(t, "pEnableDSMPower=No").Scenarios[0].DSM, dsm.Programme{})
	wantEqual(t, len(small(t).without("Power_Storage.csv").load(t, "pEnableStorage=No").Scenarios[0].Renewables), 2)
}

func TestExcludedRowsAreSkipped(t *testing.T) {
	f := small(t).with("Power_VRES.csv", "excl,g,i,MaxProd\nX,Wind,Nowhere,bad\n0,River,North,25\n")
	wantEqual(t, casefile.Collect(f.load(t).Scenarios[0].Renewables, func(u planning.Renewable) string { return u.Name }), []string{"River"})
}

func TestAllSeriesLayoutsAgree(t *testing.T) {
	want := periods().load(t)
	wantEqual(t, want.Scenarios[0].Buses[1].Demand, []float64{10, 20, 30, 40})
	wantEqual(t, want.Scenarios[0].Calendar.Index, []int{2, 3, 0, 1})
	wantEqual(t, len(want.Warnings), 0)
	base := periods().without("Power_Demand.csv")
	for name, f := range map[string]files{
		"steps in columns": base.with("Power_Demand.csv", "rp,i,k0002,k0001\nrp02,B,40,30\nrp01,A,2,1\nrp01,B,20,10\nrp02,A,4,3\n"),
		"spread over rows": base.with("Power_Demand_KInRows.csv",
			"rp,k,A,B\nrp02,k0002,4,40\nrp01,k0001,1,\nrp01,k0001,,10\nrp01,k0002,2,20\nrp01,k0002,,\nrp02,k0001,3,30\n"),
		"sorted otherwise": periods().with("Power_WeightsK.csv", "k,pWeight_k\nk0002,12\nk0001,12\n").
			with("Power_Hindex.csv", "p,rp,k\nh3,rp01,k0001\nh4,rp01,k0002\nh1,rp02,k0001\nh2,rp02,k0002\n"),
	} {
		t.Run(name, func(t *testing.T) { wantSameSystem(t, f.load(t), want) })
	}
}

func TestDayThatRepeats(t *testing.T) {
	c := small(t).with("Power_VRESProfiles.csv", "k,Wind\n1,0.25\n2,0.5\n").load(t)
	wantEqual(t, c.Scenarios[0].Renewables[0].Profile, []float64{0.25, 0.25, 0.5, 0.5, 0.25, 0.25, 0.5, 0.5})

	c = periods().without("Power_WeightsRP.csv", "Power_WeightsK.csv", "Power_Hindex.csv").with("Power_Demand.csv", "k,A\nnight,1\nday,2\n").load(t)
	wantEqual(t, c.Scenarios[0].Calendar.Weight(0), 365*12)
	wantEqual(t, c.Scenarios[0].Buses[0].Demand, []float64{1, 2})
}

// localHours returns a file of one series that counts the hours from a UTC time, stamped with Vienna's clocks.
func localHours(t *testing.T, name string, start time.Time, n int) string {
	vienna, err := time.LoadLocation("Europe/Vienna")
	must(t, err)
	var text strings.Builder
	text.WriteString("time," + name + "\n")
	for i := range n {
		fmt.Fprintf(&text, "%s,%d\n", start.Add(time.Duration(i)*time.Hour).In(vienna).Format("02.01.2006 15:04"), i)
	}
	return text.String()
}

func TestLocalTimeWithClockChanges(t *testing.T) {
	newYear := time.Date(2029, 12, 31, 23, 0, 0, 0, time.UTC)
	f := small(t).without("Power_VRES.csv", "Power_VRESProfiles.csv").
		with("Power_Demand.csv", localHours(t, "North", newYear, 8760)).with("Power_Inflows.csv", localHours(t, "Lake", newYear, 8760))
	s := f.load(t).Scenarios[0]
	wantEqual(t, s.Calendar.Energy(s.Buses[0].Demand), 8759*8760/2)

	// The inflows have skipped an hour before this demand begins, which has no clock change of its own.
	c := f.with("Power_Demand.csv", localHours(t, "North", newYear.Add(4000*time.Hour), 2)).load(t)
	wantEqual(t, c.Scenarios[0].Storage[2].Inflow, []float64{4000, 4001})
	wantWarning(t, c, "8758 steps lie outside")
}

func TestWarnings(t *testing.T) {
	f := small(t)
	for want, f := range map[string]files{
		`cell G1: the column "RampUpp" is unknown and is not used; is it meant to be RampUp?`:     f.replace("Power_ThermalGen.csv", "RampUp", "RampUpp"),
		`cell A3: the setting "pENSCots" is unknown and is not used; is it meant to be pENSCost?`: f.replace("Power_Parameters.csv", "pENSCost", "pENSCots"),
		"pENSCost has no value, so it is 10000":                                                   f.replace("Power_Parameters.csv", "12000", ""),
		`Efficiency of "Gas" is 57.33, above 1`:                                                   f.replace("Power_ThermalGen.csv", "0.5,", "57.33,"),
		`MaxInvest is blank, which allows no new copy: EnableInvest, InvestCost of "Wind"`:        f.replace("Power_VRES.csv", ",20,", ",,"),
		`"NA" in the column DisEffic is read as a`:                                                f.replace("Power_Storage.csv", "0.95", "NA"),
		"is it meant to be Power_ThermalGen?":                                                     f.without("Power_ThermalGen.csv").with("Power_ThermalGens.csv", f["Power_ThermalGen.csv"]),
		"has a header, but no rows":                                                               periods().with("Power_Inflows.csv", "time\n"),
		"each bus is an island":                                                                   f.without("Power_Network.csv"),
		"since pEnableCO2 is No: pCO2Cost":                                                        f.replace("Power_Parameters.csv", "pENSCost", "pCO2Cost"),
		"there is no Power_Hindex":                                                                periods().without("Power_Hindex.csv"),
		"add up to 5280 hours, not a year":                                                        periods().replace("Power_WeightsRP.csv", "146", "1"),
		"each step takes the mean of the rows in its time":                                        f.with("Power_VRESProfiles.csv", "k,Wind\n1,0\n2,0\n3,0\n4,0\n5,0\n6,0\n"),
		"not read, because there is also Power_Dem":                                               periods().with("Power_Demand_KInRows.csv", "rp,k\n"),
	} {
		wantWarning(t, f.load(t), want)
	}
}
