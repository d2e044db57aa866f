package data

import (
	"testing"

	"github.com/gridplan/gridplan/internal/files/casefile"
	"github.com/gridplan/gridplan/storage"
)

func TestSetChangesSettings(t *testing.T) {
	f := small(t).replace("Power_Parameters.csv", "pEnableDSMPower,No", "pEnableSOCP,Yes")
	s := f.load(t, "pmingreenprod=60%", "pENSCost*=0.5", "pEnableSOCP=No", "is=", "pExtremeDays=Peak, lull", "pCO2Budget=1.5", "pSolver=gurobi").Settings
	wantEqual(t, []any{s.MinCleanShare, s.UnservedCost, s.SlackBus, s.ExtremeDays, s.CO2Budget}, []any{0.6, 6000, "", "peak,lull", 1.5})
}

func TestSetChangesCells(t *testing.T) {
	s := small(t).load(t,
		"Power_Storage.BESS_*.InvestCostPerMWh=9000", "Power_Storage.*_2.InvestCost**=0.5", "Power_Storage.*.DisEffic*=0.5",
		"Power_Storage.Lake.SelfDischarge=0.01", "Power_Storage.*.IniReserve*=0.5", "power_thermalgen.coal.rampup=",
		"Power_Network.North-Süd-c2.pInvestCost=7", "Power_Network.*-East-*.excl=X", "Power_ThermalGen.Gas.i=east",
	).Scenarios[0]
	wantEqual(t, casefile.Collect(s.Storage, func(u storage.Unit) []any {
		return []any{u.InvestCostPerMWh, u.DischargeEfficiency, u.SelfDischarge, u.InitialLevel}
	}), [][]any{{9000, 0.475, 0, nil}, {4500, 0.45, 0, nil}, {0, 0.5, 0.01, 0.375}})
	wantEqual(t, []any{s.Thermal[0].RampUp, s.Thermal[1].Bus, len(s.Lines), s.Lines[1].InvestCost}, []any{nil, "East", 2, 7})
}

func TestSetChangesSeries(t *testing.T) {
	for change, want := range map[string][][]float64{
		"Power_Demand.A*=2":            {{2, 4, 6, 8}, {10, 20, 30, 40}},
		"Power_Demand.*.B*=0.5":        {{1, 2, 3, 4}, {5, 10, 15, 20}},
		"Power_Demand.A.**=2":          {{2, 4, 6, 8}, {10, 20, 30, 40}},
		"Power_Demand.*.**=2":          {{2, 4, 6, 8}, {20, 40, 60, 80}},
		"Power_Demand.*=2":             {{2, 4, 6, 8}, {20, 40, 60, 80}},
		"Power_Demand.rp02.*=0":        {{1, 2, 0, 0}, {10, 20, 0, 0}},
		"Power_Demand.rp01-k0002.B=99": {{1, 2, 3, 4}, {10, 99, 30, 40}},
	} {
		buses := periods().load(t, change).Scenarios[0].Buses
		t.Run(change, func(t *testing.T) { wantEqual(t, [][]float64{buses[0].Demand, buses[1].Demand}, want) })
	}
	sector := flexible().load(t, "Power_DSMProfiles.*.Up*=2").Scenarios[0].DSM.Sectors[0]
	wantEqual(t, []float64{sector.Up[0], sector.Down[0]}, []float64{0.2, 0.2})
	wantEqual(t, small(t).load(t, "Power_Demand.2030-01-13*.North=1").Scenarios[0].Buses[0].Demand[3:5], []float64{580, 1})
}

func TestBadSetIsRefused(t *testing.T) {
	for change, want := range map[string]string{
		"pMinGreenProd":                     "write SETTING=VALUE",
		"pMinGreen=0.5":                     `not a setting; the nearest is "pMinGreenProd"`,
		"pMinGreenProd=60":                  "out of range",
		"pDays=2.5":                         "not a whole number",
		"pEnableVRES*=2":                    "cannot be scaled",
		"pEnableSOCP=Yes":                   "gridplan does not have",
		"Power_Storge.*.MaxProd=1":          `the nearest is "Power_Storage"`,
		"Power_Storage.BES_1.MaxProd=1":     `matches nothing: no row is named "BES_1"; the nearest is "BESS_1"`,
		"Power_Storage.*.MaxPord=1":         `the nearest is "MaxProd"`,
		"Power_Storage.Lake.ChEffic*=2":     "--set Power_Storage.Lake.ChEffic*=2: ChEffic: 2 is out of range",
		"Power_Storage.*.MaxProd=":          "it needs a value",
		"Power_Storage.Lake.i=Mars":         `--set Power_Storage.Lake.i=Mars: "Mars" is not a bus`,
		"Power_VRESProfiles.Wind*=2":        "out of range",
		"Power_Demand.West=2":               "matches nothing",
		"Power_DSMShed.*.ShedPenalty=1":     "the case has no Power_DSMShed",
		"Power_Storage.*.InvestCostPerMW*=": "is not a number",
	} {
		small(t).wantProblems(t, Options{Set: []string{change}}, want)
	}
}
