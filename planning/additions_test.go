package planning_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/gridplan/gridplan/generation"
	"github.com/gridplan/gridplan/internal/solve"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/policy"
)

// withHydrogenAndRules adds a bus of hydrogen, a converter to it and one back, and rules that have a penalty and so can be met.
func withHydrogenAndRules(t *rapid.T, c *planning.Case) {
	draw := func(name string, least, most float64) float64 { return rapid.Float64Range(least, most).Draw(t, name) }
	demand, efficiency, share := draw("demand", 1, 30), draw("efficiency", 0.5, 0.9), draw("share", 0.1, 0.9)
	for i := range c.Scenarios {
		s := &c.Scenarios[i]
		bus := network.Bus{Name: "tank", Carrier: "hydrogen", Demand: make([]float64, s.Calendar.Len())}
		for k := range bus.Demand {
			bus.Demand[k] = demand
		}
		s.Buses[0].Zone = "first"
		s.Buses = append(s.Buses, bus)
		s.Converters = []generation.Converter{
			{Name: "cell", Bus: "b1", To: "tank", MaxNew: 20, MaxInput: 5, Efficiency: efficiency, InvestCost: 3e4},
			{Name: "pipe", Bus: "tank", To: "b1", Existing: 1, MaxInput: 4, Efficiency: 0.5, Reversible: true, VariableCost: 1},
		}
		s.Policies = []policy.Rule{
			{Name: "wind", Measure: "energy", Units: "Wind", Min: &share, Of: "demand", Penalty: new(60.0)},
			{Name: "local", Measure: "reserve_up", Zone: "first", Min: new(share / 10), Of: "demand", Penalty: new(30.0)},
			{Name: "gas", Measure: "new_capacity", Units: "CCGT+OCGT", Min: new(share * 50), Max: new(share * 200), Penalty: new(2e4)},
			{Name: "smoke", Measure: "co2", Units: "thermal*", Max: new(share * 1e5), Penalty: new(40.0)},
		}
	}
}

func TestConvertersAndRulesKeepTheBooksAndTheMethodsAgree(t *testing.T) {
	defer func(usual int) { solve.SmallModel = usual }(solve.SmallModel)
	solve.SmallModel = 0
	check(t, 25, func(t *rapid.T) {
		c := drawCase(t, 1)
		c.Settings.Relax = true
		withHydrogenAndRules(t, c)
		plain, auto := solved(t, c, exact), solved(t, c, planning.Options{})
		auto.all()
		auto.equal("the cost", auto.Objective, plain.Objective, 1e-5*math.Abs(plain.Objective))
		for i, built := range auto.Investments {
			if built.Name == "cell" && built.BuiltCopies > 1e-3 && built.BuiltCopies < 20-1e-3 {
				auto.equal("the profit of a new converter", auto.Ledger[i].Profit, 0, 1e-3*built.Cost)
			}
		}
	})
}
