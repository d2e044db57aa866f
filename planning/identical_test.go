package planning_test

import (
	"testing"

	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/planning"
)

func TestIdenticalUnitsKeepTheirOwnBuildsSchedulesAndAccounts(t *testing.T) {
	c, s := testcase.OneBus(25)
	for _, name := range []string{"a", "b", "other", "c", "d"} {
		s.Thermal = append(s.Thermal, planning.Thermal{
			Name: name, Bus: "A", MaxNew: 1, MaxOutput: 10, RampUp: new(5.0), VariableCost: 20, Efficiency: 1, InvestCost: 100,
		})
	}
	s.Thermal[2].VariableCost, s.Thermal[3].Existing, c.Settings.Relax = 30, 1, true
	r := testcase.Solve(t, c, planning.Options{})
	testcase.Expect(t, "cost", r.Objective, 15*100+25*20)
	var built, profit []float64
	for i, u := range r.Case.Scenarios[0].Thermal {
		if r.Investments[i].Name != u.Name || r.Ledger[i].Name != u.Name {
			t.Fatalf("%s is out of order", u.Name)
		}
		built, profit = append(built, r.Investments[i].BuiltMW), append(profit, r.Ledger[i].Profit)
	}
	testcase.ExpectSeries(t, "MW built", built, 10, 5, 0, 0, 0)
	testcase.ExpectSeries(t, "profit", profit, 0, 0, 0, 1000, 0)
	testcase.ExpectSeries(t, "output of b", testcase.Unit(t, r, "b").Output, 5)
}
