package model_test

import (
	"testing"

	"github.com/gridplan/gridplan/internal/model"
	"github.com/gridplan/gridplan/internal/model/grid"
	"github.com/gridplan/gridplan/internal/solve"
	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/planning"
)

// yearOf has one hour. Gas comes in copies of 10 MW, of which one exists, and costs 2 a MWh.
func yearOf(name string, weight, demand, investCost float64, relax bool) model.Year {
	c, s := testcase.OneBus(demand)
	gas := testcase.Thermal("gas", 10, 2)
	gas.MaxNew, gas.InvestCost, c.Settings.Relax = 9, investCost, relax
	s.Thermal = []planning.Thermal{gas}
	scope := &grid.Scope{Settings: &c.Settings, Calendar: &s.Calendar, Scenario: s}
	return model.Year{Name: name, Weight: weight, Scenarios: []model.Scenario{{Probability: 1, Scope: scope}}}
}

func TestWhatOneYearBuildsServesTheNext(t *testing.T) {
	const fuel = 3*25*2 + 2*45*2
	// The first year's copies are paid for in both years, at its cost of 100. The second year's cost 40.
	for relax, want := range map[bool]float64{true: 15*100*5 + 20*40*2 + fuel, false: 20*100*5 + 20*40*2 + fuel} {
		m, err := model.New(model.Input{Years: []model.Year{yearOf("2020", 3, 25, 100, relax), yearOf("2030", 2, 45, 40, relax)}, Presolve: true})
		if err != nil {
			t.Fatal(err)
		}
		plan, err := m.Solve(t.Context(), solve.Options{Gap: 1e-8})
		if err != nil {
			t.Fatal(err)
		}
		testcase.Expect(t, "cost", plan.Objective, want)
		testcase.Expect(t, "the second year's price, in its own money", plan.Solutions(true)[1].Spot["A"][0], 42)
	}
}
