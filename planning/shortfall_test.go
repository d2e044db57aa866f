package planning_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/planning"
)

func TestFixedInvestmentsArePaidForAndOthersNotBuilt(t *testing.T) {
	r := testcase.Solve(t, scarceSystem(), planning.Options{FixedMW: map[string]float64{"gas": 70, "wind": 120}})
	testcase.Expect(t, "cost", r.Objective, 70*20000+120*40000+1000*(40*30+10*3))
	testcase.Expect(t, "investment", r.Costs["investment"], 70*20000+120*40000)
	testcase.Expect(t, "MW of peakers", r.BuiltMW()["peaker"], 0)
	want := []planning.Shortfall{{Requirement: "firm capacity", Worst: 50, Unit: "MW"}}
	if !reflect.DeepEqual(r.Shortfalls, want) {
		t.Errorf("shortfalls are %v, want %v", r.Shortfalls, want)
	}
	testcase.ExpectWarning(t, r, "shortfall", "firm capacity is missed by 50 MW")
}

func TestReserveShortfallLeavesNoPenaltyInCostOrPrices(t *testing.T) {
	// The one unit can ramp 4 of the 10 MW of reserve, which cost 2 each.
	c, s := testcase.OneBus(100)
	s.Thermal = []planning.Thermal{testcase.Thermal("G", 200, 20)}
	s.Thermal[0].RampUp, c.Settings.ReserveUp, c.Settings.ReserveUpCost = new(4.0), 0.1, 0.1
	r := testcase.Solve(t, c, planning.Options{FixedMW: map[string]float64{}})
	if len(r.Shortfalls) != 1 || r.Shortfalls[0].String() != "upward reserve is missed by 6 MW at step rp1 k1" {
		t.Errorf("shortfalls are %v", r.Shortfalls)
	}
	testcase.Expect(t, "cost", r.Objective, 100*20+4*2)
	testcase.Expect(t, "reserve price", r.Operations[0].ReserveUpPrice[0], 2)
	testcase.Expect(t, "penalty", r.Costs["shortfall"], 0)
}

func TestFixedPlanShedsLoadBeforeItMissesReserve(t *testing.T) {
	c, _ := meritOrder(200)
	c.Settings.ReserveUp, c.Settings.MinInertia = 0.1, 3
	r := testcase.Solve(t, c, planning.Options{FixedMW: map[string]float64{}})
	testcase.Expect(t, "unserved", r.UnservedMWh, 20)
	if len(r.Shortfalls) != 1 || r.Shortfalls[0].String() != "inertia is missed by 3 s at step rp1 k1" {
		t.Errorf("shortfalls are %v", r.Shortfalls)
	}
}

func TestFixedPlanThatDoesNotFitTheCase(t *testing.T) {
	c := scarceSystem()
	_, err := planning.Solve(t.Context(), c, planning.Options{FixedMW: map[string]float64{"coal": 10, "gas": -1, "gone": 0}})
	if err == nil || !strings.Contains(err.Error(), "2 problems") || !strings.Contains(err.Error(), `"coal"`) {
		t.Errorf("got %v", err)
	}
	c.Settings.Relax = false
	r := testcase.Solve(t, c, planning.Options{FixedMW: map[string]float64{"gas": 65, "peaker": 59.9996, "wind": 600}})
	testcase.ExpectWarning(t, r, "more than this case allows", "wind")
	testcase.ExpectWarning(t, r, "part of a thermal unit", "gas")
	if mw := r.BuiltMW()["peaker"]; mw != 60 {
		t.Errorf("rounded MW became %v, want 60", mw)
	}
}
