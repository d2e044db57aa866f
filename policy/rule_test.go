package policy_test

import (
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gridplan/gridplan/data"
	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/policy"
	"github.com/gridplan/gridplan/timerep"
)

// twoZones needs 60 and 20 MW in the north, and 20 and 20 in the south. Coal, in the north, costs 10 a MWh and emits 1 t.
// Gas, in the south, costs 30. Wind there costs 50 a MW and gives half of that, so nothing is built without a rule.
func twoZones(rules ...policy.Rule) *planning.Case {
	c, s := testcase.OneBus(60, 20)
	s.Buses[0].Zone, c.Settings.Relax, c.Settings.ReserveUpCost = "North", true, 0.1
	s.Buses, s.Lines = append(s.Buses, network.Bus{Name: "B", Zone: "South", Demand: []float64{20, 20}}), []network.Line{testcase.Line("A", "B", 999)}
	coal, gas, wind := testcase.Thermal("coal", 100, 10), testcase.Thermal("gas", 100, 30), testcase.Renewable("wind", 1, 0.5, 0.5)
	coal.Technology, coal.CO2PerFuel, gas.Bus = "Coal", 1, "B"
	wind.Bus, wind.Existing, wind.MaxNew, wind.InvestCost, wind.FirmShare = "B", 4, 99, 50, 0.25
	s.Thermal, s.Renewables, s.Policies = []planning.Thermal{coal, gas}, []planning.Renewable{wind}, rules
	return c
}

func TestEachMeasureHasItsCostPriceAndEntry(t *testing.T) {
	const free = 116 * 10
	for _, want := range []struct {
		rule                policy.Rule
		extra, value, price float64
		unit                string
		earned              float64
	}{
		{policy.Rule{Measure: "capacity", Units: "W*", Min: new(10.0)}, 6 * 40, 10, 40, "wind", 400},
		{policy.Rule{Measure: "new_capacity", Min: new(10.0), Max: new(20.0)}, 10 * 40, 10, 40, "wind", 400},
		{policy.Rule{Measure: "firm_capacity", Zone: "south", Min: new(0.1), Of: "peak"}, 4 * 40, 2, 160, "wind", 320},
		{policy.Rule{Measure: "energy", Zone: "South", Min: new(0.5), Of: "demand"}, 16 * 20, 20, 20, "gas", 320},
		{policy.Rule{Measure: "energy", Units: "Coal + nothing*+wind", Max: new(100.0)}, 20 * 20, 100, 20, "wind", -80},
		{policy.Rule{Measure: "co2", Max: new(100.0)}, 16 * 20, 100, 20, "coal", -2000},
		{policy.Rule{Measure: "co2", Max: new(100.0), Penalty: new(5.0)}, 16 * 5, 116, 5, "coal", -580},
		{policy.Rule{Measure: "reserve_up", Zone: "South", Min: new(0.5), Of: "demand"}, 2 * 10 * 3, 10, 3, "gas", 60},
		{policy.Rule{Measure: "reserve_up", Units: "gas", Min: new(10.0), Penalty: new(2.0)}, 2 * 10 * 2, 0, 2, "gas", 0},
	} {
		want.rule.Name = "mine"
		c := twoZones(want.rule)
		c.Scenarios[0].Thermal = append(c.Scenarios[0].Thermal, planning.Thermal{Name: "nothing", Bus: "A", Efficiency: 1})
		for _, method := range []planning.Method{planning.AutoMethod, planning.PlainMethod} {
			r := testcase.Solve(t, c, planning.Options{Method: method})
			got := []float64{r.Objective - free, r.Policies[0].Value, r.Policies[0].Price, testcase.Account(t, r.Ledger, want.unit).PolicyRevenue}
			testcase.ExpectSeries(t, fmt.Sprintf("%+v", want.rule), got, want.extra, want.value, want.price, want.earned)
			if wind := testcase.Account(t, r.Ledger, "wind"); want.rule.Measure == "new_capacity" {
				testcase.Expect(t, "profit, which only the existing wind makes", wind.Profit, 4*10)
			}
			if testcase.Warns(r, "the rule mine is missed") != (want.rule.Penalty != nil) {
				t.Errorf("%+v warns %q", want.rule, r.Warnings)
			}
		}
	}
}

func TestUnitsThatARuleTellsApartAreNotMerged(t *testing.T) {
	c := twoZones(policy.Rule{Name: "cap", Measure: "energy", Units: "coal+old", Max: new(0.0)})
	s := &c.Scenarios[0]
	other, old, older := s.Thermal[0], testcase.Renewable("old", 5, 1, 1), testcase.Renewable("older", 3, 1, 1)
	other.Name, other.Technology, s.Thermal[0].Technology = "other", "", ""
	s.Thermal, s.Renewables = append(s.Thermal, other), []planning.Renewable{old, older}
	r := testcase.Solve(t, c, planning.Options{})
	testcase.ExpectSeries(t, "output of the other", testcase.Unit(t, r, "other").Output, 77, 37)
}

func TestRuleOutOfReachIsNamed(t *testing.T) {
	c := twoZones(policy.Rule{Name: "target", Measure: "capacity", Units: "wind", Min: new(110.0)})
	_, err := planning.Solve(t.Context(), c, planning.Options{})
	if _, infeasible := errors.AsType[*planning.InfeasibleError](err); !infeasible || !strings.Contains(err.Error(), "the rule target is missed by 7 MW") {
		t.Errorf("got %v", err)
	}
	testcase.ExpectWarning(t, testcase.Solve(t, c, planning.Options{FixedMW: map[string]float64{}}), "shortfall", "target is missed by 106 MW")
}

func TestDaysKeepTheZonesPeak(t *testing.T) {
	c := twoZones(policy.Rule{Name: "north", Measure: "capacity", Zone: "North", Min: new(1.5), Of: "peak"})
	c.Scenarios[0].Calendar, c.Settings.Days, c.Settings.ClusterMethod = timerep.Chronological(time.Time{}, 2, 24), 1, timerep.KMeans
	testcase.ExpectModel(t, c, `policy_min(north): >= -10`)
}

func TestRulesAreWrittenReadAndChecked(t *testing.T) {
	c, dir := twoZones(policy.Rule{Name: "cap", Measure: "energy", Units: "Coal", Zone: "North", Min: new(0.0), Max: new(0.5), Of: "demand"}), filepath.Join(t.TempDir(), "case")
	if err := data.Write(c, dir, data.XLSX); err != nil {
		t.Fatal(err)
	}
	if back, err := data.Load(dir, data.Options{}); err != nil || !reflect.DeepEqual(back.Scenarios[0].Policies, c.Scenarios[0].Policies) {
		t.Fatalf("got %+v, %v", back, err)
	}
	for set, want := range map[string]string{
		"min=2": "above its max", "of=peak": "not of the peak", "measure=capacity": "not of the demand", "measure=heat": "is not one of",
		"zone=Nort": `nearest is "North"`, "units=Coal+Cole": `"Cole" fits no unit`, "penalty=0": "must be above 0",
	} {
		if _, err := data.Load(dir, data.Options{Set: []string{"Power_Policies.cap." + set}}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s gives %v, want %q", set, err, want)
		}
	}
	idle, err := data.Load(dir, data.Options{Set: []string{"Power_Policies.cap.m??="}})
	if err != nil || !slices.ContainsFunc(idle.Warnings, func(w string) bool { return strings.Contains(w, "neither min nor max") }) {
		t.Errorf("a rule without limits gives %+v, %v", idle, err)
	}
}
