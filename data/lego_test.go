package data

import (
	"maps"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/testkit/need"
	"github.com/gridplan/gridplan/network"
)

// The counts are those of the files' rows without a mark in excl.
func TestPublicCasesLoad(t *testing.T) {
	for name, want := range map[string][]int{
		"lego-example":             {1, 168, 8736, 9, 9, 19, 5, 6},
		"lego-stochastic":          {2, 168, 8736, 9, 13, 3, 5, 4},
		"lego-nrel118":             {1, 168, 8784, 118, 186, 296, 133, 2},
		"ninebus-7lrp":             {1, 168, 8736, 9, 14, 13, 4, 9},
		"ninebus-spain2018":        {1, 8760, 8760, 9, 14, 13, 4, 9},
		"ninebus-spain2018-4weeks": {1, 672, 672, 9, 14, 13, 4, 9},
	} {
		t.Run(name, func(t *testing.T) {
			c := mustLoad(t, need.Shared(t, "cases", name), Options{})
			s := c.Scenarios[0]
			wantEqual(t, []int{
				len(c.Scenarios), s.Calendar.Len(), len(s.Calendar.Index), len(s.Buses), len(s.Lines), len(s.Thermal), len(s.Renewables), len(s.Storage),
			}, want)
			if warnings := strings.Join(c.Warnings, "\n"); strings.Contains(warnings, "unknown") {
				t.Error(warnings)
			}
		})
	}
}

// ninebus-7lrp holds the days and the flexibility of LEGO's example as plain tables, so the two must read alike.
func TestLEGOWorkbooksAgreeWithTheirCSVCopy(t *testing.T) {
	lego := mustLoad(t, need.Shared(t, "cases", "lego-example"), Options{Set: []string{"pEnableDSMPower=Yes", "pEnablePowerImportExport=Yes"}}).Scenarios[0]
	plain := mustLoad(t, need.Shared(t, "cases", "ninebus-7lrp"), Options{}).Scenarios[0]
	wantEqual(t, lego.Calendar, plain.Calendar)
	wantEqual(t, lego.Buses[5].Demand, plain.Buses[5].Demand)
	wantEqual(t, lego.DSM.Sectors, plain.DSM.Sectors)
	wantEqual(t, lego.DSM.Shedding, plain.DSM.Shedding)
	wantEqual(t, lego.DSM.ShiftCost["Node_9"], plain.DSM.ShiftCost["all"])
	// The thesis' hydro output is this inflow. Its steps are hours, so MWh a step weigh like MW.
	wantEqual(t, math.Round(lego.Calendar.Energy(lego.Storage[0].Inflow)/10)/100, 1545.15)

	hub := lego.Hubs[0]
	wantEqual(t, []any{hub.Name, hub.FixedImport, hub.FixedExport, hub.Volume[24:26], hub.Price[24:26], hub.Connections[1]},
		[]any{"Hub_DE", false, true, []float64{25, -24}, []float64{2, 3}, network.Connection{Bus: "Node_2", MaxImport: 75, MaxExport: 150}})
}

func TestLEGOSeriesWithStepsInRows(t *testing.T) {
	example := need.Shared(t, "cases", "lego-example")
	f := readFiles(t, example).without("Power_Demand.xlsx", "Power_Inflows.xlsx", "Power_VRESProfiles.xlsx", "Power_VRES.xlsx").
		with("Power_VRES.csv", "g,i,MaxProd,ExisUnits\nWind,Node_1,1,1\nWind2,Node_1,1,1\nRoR1,Node_1,1,1\n"+
			"PV OMV-Schoenkirchen,Node_1,1,1\nPV Schafflerhofstraße,Node_1,1,1\nPV Trumau,Node_1,1,1\n")
	maps.Copy(f, readFiles(t, need.Shared(t, "cases", "lego-kinrows")))
	got, want := f.load(t, "Global_Scenarios.ScenarioB.excl=").Scenarios, mustLoad(t, example, Options{}).Scenarios[0]
	for i, bus := range want.Buses {
		if !floats.EqualApprox(got[0].Buses[i].Demand, bus.Demand, 1e-12) {
			t.Errorf("the demand of %s differs between the layouts", bus.Name)
		}
	}
	wantEqual(t, got[0].Storage, want.Storage)
	wantEqual(t, got[0].Renewables[0].Profile, want.Renewables[0].Profile)
	wantEqual(t, got[1].Buses[0].Demand[0], 559.8086265195038)
}
