package planning

import (
	"cmp"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/model/grid"
	"github.com/gridplan/gridplan/internal/solve"
)

// solved is one scenario with its solution, from which its Operation is read.
type solved struct {
	*scenarioModel
	builds *builds
	x      []float64
	price  prices
	// noise is the MW that are within the solver's tolerance.
	noise float64
}

func (m *model) result(c *Case, o Options, outcome *solve.Outcome, missed misses) *Result {
	r := &Result{
		Case: c, Method: cmp.Or(o.Method, AutoMethod), Pricing: m.pricing(o), Status: FeasibleStatus,
		Objective: outcome.Objective, Bound: outcome.Bound, Priced: outcome.Duals != nil,
		PriceResidual: outcome.PriceResidual, Solver: SolverReport(outcome.Route),
	}
	if outcome.Proven {
		r.Status = OptimalStatus
	}
	if r.Bound < r.Objective {
		r.Gap = (r.Objective - r.Bound) / max(math.Abs(r.Objective), 1) // finite for a plan that costs nothing
	}
	x := outcome.X
	r.Costs = m.costs(x)
	for _, build := range m.builds.all {
		r.Investments = append(r.Investments, build.investment(x))
	}
	r.Warnings = slices.Concat(c.Warnings, m.solveWarnings(r, o), m.buildWarnings())
	for _, scenario := range m.scenarios {
		s := solved{
			scenarioModel: scenario, builds: m.builds, x: x, noise: lp.Tolerance * m.PowerScale,
			price: scenario.prices(outcome.Duals, !m.fixed && r.Pricing == RelaxedPricing),
		}
		s.splitPools()
		s.splitTwins()
		op := s.operation()
		op.Shortfalls = m.shortfalls(scenario, missed)
		r.Operations, r.Warnings = append(r.Operations, op), append(r.Warnings, s.warnings(&op)...)
	}
	r.Totals = expectation(r.Operations, r.Investments)
	return r
}

// costs splits the objective by category.
func (m *model) costs(x []float64) map[string]float64 {
	costs := map[string]float64{}
	for _, build := range m.builds.all {
		category := grid.InvestmentCost
		if build.kind == LineKind {
			category = grid.LineCost
		}
		costs[category] += build.investment(x).Cost
	}
	for _, s := range m.scenarios {
		for _, asset := range s.Assets {
			asset.Paid(x, func(category string, cost float64) { costs[category] += s.Probability * cost })
		}
	}
	for _, r := range m.requirements() {
		if penalty := r.Penalty(x); penalty > 0 {
			costs[grid.ShortfallCost] += penalty
		}
	}
	return costs
}
