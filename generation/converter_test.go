package generation_test

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/data"
	"github.com/gridplan/gridplan/generation"
	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
)

// hydrogenCase needs 10 MW of electricity and 15 MW of hydrogen for two hours. Gas costs 20 a MWh.
// A copy of the electrolyser takes 10 MW, for 70 a year and 2 a MWh, and gives 6 MW of hydrogen and 2 MW of heat.
func hydrogenCase() (*planning.Case, *planning.Scenario) {
	c, s := testcase.OneBus(10, 10)
	s.Buses = append(s.Buses, network.Bus{Name: "H", Carrier: "hydrogen", Demand: []float64{15, 15}}, network.Bus{Name: "W", Carrier: "heat", Demand: []float64{5, 5}})
	s.Thermal = []planning.Thermal{testcase.Thermal("gas", 100, 20)}
	s.Converters = []generation.Converter{{
		Name: "cell", Technology: "PEM", Bus: "A", To: "H", SecondTo: "W", MaxNew: 9,
		MaxInput: 10, Efficiency: 0.6, SecondEfficiency: 0.2, VariableCost: 2, InvestCost: 7,
	}}
	return c, s
}

func TestConverterRows(t *testing.T) {
	c, _ := hydrogenCase()
	testcase.ExpectModel(t, c, `
		input_max(cell)[k1]: +1 input(cell)[k1] -10 build(cell) <= 0
		balance(H)[k1]: +0.6 input(cell)[k1] +1 unserved(H)[k1] -1 excess(H)[k1] = 15
		balance(W)[k1]: +0.2 input(cell)[k1] +1 unserved(W)[k1] -1 excess(W)[k1] = 5
		input(cell)[k1]: from 0 to inf at 2`)
}

func TestElectrolyserIsBuiltAndPaidFor(t *testing.T) {
	for _, network := range []bool{true, false} {
		c, _ := hydrogenCase()
		c.Settings.Network = network
		testcase.Expect(t, "whole cost", testcase.Solve(t, c, planning.Options{}).Objective, 3*70+2*(35*20+25*2))
		c.Settings.Relax = true
		r := testcase.Solve(t, c, planning.Options{})
		testcase.Expect(t, "relaxed cost", r.Objective, 25*7+2*(35*20+25*2))
		cell := testcase.Unit(t, r, "cell")
		testcase.ExpectSeries(t, "input", cell.Charge, 25, 25)
		testcase.ExpectSeries(t, "all output", cell.Output, 20, 20)
		testcase.ExpectSeries(t, "hydrogen", cell.Injections[1].MW, 15, 15)
		account := testcase.Account(t, r.Ledger, "cell")
		testcase.ExpectSeries(t, "costs and profit", []float64{account.SpotCost, account.OperatingCost, account.InvestmentCost, account.Profit}, 1000, 100, 175, 0)
		testcase.ExpectSeries(t, "mean price, demand and payments", []float64{r.MeanPrice, r.DemandMWh, r.ConsumerPayments}, 20, 20, 400+1275)
	}
}

func TestRequirementsCountElectricityOnly(t *testing.T) {
	c, s := hydrogenCase()
	boiler := testcase.Thermal("boiler", 50, 1)
	boiler.Bus, boiler.FirmShare, s.Thermal[0].FirmShare = "W", 1, 0.5
	s.Thermal = append(s.Thermal, boiler)
	c.Settings.MinFirmShare, c.Settings.ReserveUp = 1.2, 0.1
	testcase.ExpectModel(t, c, `
		firm_capacity: >= -38
		reserve_up_need[k1]: +1 reserve_up(gas)[k1] >= 1`)
}

func TestReversibleLinkLosesEitherWay(t *testing.T) {
	c, s := testcase.OneBus(0, 18)
	s.Buses = append(s.Buses, network.Bus{Name: "B", Demand: []float64{45, 0}})
	east, dear := testcase.Renewable("east", 100, 0, 1), testcase.Thermal("dear", 100, 50)
	east.Bus, east.VariableCost, dear.Bus = "B", 1, "B"
	s.Renewables, s.Thermal = []planning.Renewable{testcase.Renewable("west", 100, 1, 0), east}, []planning.Thermal{dear}
	s.Converters = []generation.Converter{{Name: "link", Bus: "A", To: "B", Existing: 1, MaxInput: 40, Efficiency: 0.9, Reversible: true}}
	r := testcase.Solve(t, c, planning.Options{})
	testcase.Expect(t, "cost", r.Objective, 9*50+20*1)
	testcase.ExpectSeries(t, "at A", testcase.Unit(t, r, "link").Injections[0].MW, -40, 18)
	testcase.Expect(t, "rent", testcase.Account(t, r.Ledger, "link").Profit, 36*50)

	s.Buses[0].Demand[0], s.Buses[1].Demand[0] = -1, 0
	testcase.ExpectWarning(t, testcase.Solve(t, c, planning.Options{}), "both ways", "link")
}

func TestConvertersAreWrittenReadAndChecked(t *testing.T) {
	c, s := hydrogenCase()
	dir := filepath.Join(t.TempDir(), "case")
	if err := data.Write(c, dir, data.XLSX); err != nil {
		t.Fatal(err)
	}
	if back, err := data.Load(dir, data.Options{}); err != nil || !reflect.DeepEqual(back.Scenarios[0].Converters, s.Converters) {
		t.Fatalf("got %+v, %v", back, err)
	}
	for set, want := range map[string]string{
		"j=A": "same bus", "j2=nowhere": "is not a bus", "Reversible=1": "second output", "Efficiency=0": "must be above 0",
	} {
		if _, err := data.Load(dir, data.Options{Set: []string{"Power_Converters.cell." + set}}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s gives %v, want %q", set, err, want)
		}
	}
	if err := os.WriteFile(filepath.Join(dir, "Power_Network.csv"), []byte("i,j,c,pPmax,pXline\nA,H,c1,9,0.1\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := data.Load(dir, data.Options{}); !strings.Contains(fmt.Sprint(err), "only a converter can") {
		t.Errorf("a line between two carriers gives %v", err)
	}
}
