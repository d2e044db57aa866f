package planning_test

import (
	"strings"
	"testing"

	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/planning"
)

// lowAndHigh has a demand of 50 MW with probability 0.75, or else 100 MW, and 10 MW units at 100 a MW.
func lowAndHigh() *planning.Case {
	c, _ := testcase.OneBus(50)
	high, _ := testcase.OneBus(100)
	c.Scenarios = append(c.Scenarios, high.Scenarios[0])
	for i, name := range []string{"low", "high"} {
		s := &c.Scenarios[i]
		s.Name, s.Weight = name, []float64{6, 2}[i]
		s.Thermal = []planning.Thermal{{Name: "G", Bus: "A", MaxNew: 20, MaxOutput: 10, VariableCost: 20, Efficiency: 1, InvestCost: 100}}
	}
	return c
}

func TestScenariosShareInvestmentsAndWeighTheRest(t *testing.T) {
	r := testcase.Solve(t, lowAndHigh(), planning.Options{})
	testcase.Expect(t, "MW built", r.BuiltMW()["G"], 100)
	testcase.Expect(t, "cost", r.Objective, 100*100+20*(0.75*50+0.25*100))
	low, high := r.Operations[0], r.Operations[1]
	// The one scenario that needs the capacity pays for all of it.
	testcase.ExpectSeries(t, "prices", []float64{low.Buses[0].Price[0], high.Buses[0].Price[0]}, 20, 20+100/0.25)
	testcase.ExpectSeries(t, "profit when low, when high and in expectation",
		[]float64{low.Ledger[0].Profit, high.Ledger[0].Profit, r.Ledger[0].Profit}, -10000, 30000, 0)
	testcase.Expect(t, "expected demand", r.DemandMWh, 62.5)
}

func TestScenariosThatDisagreeOnAUnit(t *testing.T) {
	c := lowAndHigh()
	c.Scenarios[0].Thermal[0].MaxNew, c.Scenarios[1].Thermal[0].InvestCost = 8, 500
	testcase.ExpectModel(t, c, `build(G): integer from 0 to 8 at 2000`)
	c.Scenarios[0].Thermal = nil
	testcase.ExpectModel(t, c, `build(G): integer from 0 to 20 at 5000`)
}

func TestStochasticPlanAgainstItsScenariosApart(t *testing.T) {
	for seed := range uint64(4) {
		c := testcase.Random(seed, testcase.Shape{Buses: 2, Periods: 2, Days: 1, StepsPerDay: 6, Scenarios: 2, Extras: true})
		c.Settings.Relax = true
		cost := func(scenarios ...planning.Scenario) float64 {
			return testcase.Solve(t, &planning.Case{Settings: c.Settings, Scenarios: scenarios}, planning.Options{}).Objective
		}
		first, second := c.Scenarios[0], c.Scenarios[1]
		alone := cost(first)
		if together, apart := cost(first, second), (alone+2*cost(second))/3; together < apart*(1-1e-7) {
			t.Errorf("seed %d: one plan for both costs %v, less than %v apart", seed, together, apart)
		}
		twin := first
		twin.Name, twin.Weight = "twin", 5
		testcase.Expect(t, "cost of two identical scenarios", cost(first, twin), alone)
	}
}

func TestScenariosThatDisagreeOnASizeAreNamed(t *testing.T) {
	c := lowAndHigh()
	if r := testcase.Solve(t, c, planning.Options{}); testcase.Warns(r, "disagree") {
		t.Errorf("equal units are warned of: %q", r.Warnings)
	}
	// Twenty copies of 5 MW serve the high demand, and are reported at the first scenario's 10 MW.
	c.Scenarios[1].Thermal[0].OutageRate = 0.5
	r := testcase.Solve(t, c, planning.Options{})
	testcase.Expect(t, "MW built", r.BuiltMW()["G"], 200)
	testcase.ExpectWarning(t, r, "disagree on sizes", "G")
}

func TestANameIsOneKindOfUnitInAllScenarios(t *testing.T) {
	c := lowAndHigh()
	c.Scenarios[1].Thermal, c.Scenarios[1].Renewables = nil, []planning.Renewable{testcase.Renewable("G", 100, 1)}
	const want = `"G" is of the kind thermal in scenario "low", and renewable in scenario "high"`
	if err := c.Validate(); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an error with %q", err, want)
	}
}
