package solve

import (
	"math"

	"github.com/gridplan/gridplan/internal/lp"
)

// feasibilityTolerance is the largest breach of a scaled row that a reported plan may have.
const feasibilityTolerance = lp.Tolerance

// incumbent is the best checked plan and the best bound so far, in solver units.
type incumbent struct {
	problem *lp.Scaled
	// whole tells whether a plan must be integer.
	whole bool
	// plan is in the model's units, as it is reported, and x is the same in the problem's.
	plan, x     []float64
	cost, bound float64
	// duals are those of the best relaxed bound that came with any.
	duals      []float64
	dualsBound float64

	phase    string
	progress func(Progress)
}

func newIncumbent(problem *lp.Scaled, whole bool, progress func(Progress)) *incumbent {
	return &incumbent{problem: problem, whole: whole, cost: lp.Inf, bound: -lp.Inf, dualsBound: -lp.Inf, progress: progress}
}

// offer is offerValues for a point of the incumbent's problem.
func (b *incumbent) offer(x []float64) bool { return x != nil && b.offerValues(b.problem.Values(x)) }

// offerValues rounds values in the model's units as they would be reported, and keeps them if they
// then meet every row and are the cheapest so far. It tells whether they are feasible.
func (b *incumbent) offerValues(values []float64) bool {
	m := b.problem.Model()
	if m.Round(values, b.whole); m.Check(values).Size > feasibilityTolerance {
		return false
	}
	if cost := m.Problem.Objective(values) / m.MoneyScale; cost < b.cost {
		b.plan, b.x, b.cost = values, b.problem.FromValues(values), cost
		b.report()
	}
	return true
}

// dualsIn returns the duals for another view of the model, or nil if there are none.
func (b *incumbent) dualsIn(view *lp.Scaled) []float64 {
	if b.duals == nil {
		return nil
	}
	return view.FromDuals(b.problem.Duals(b.duals))
}

// prove notes a true bound, and the duals behind it if there are any.
func (b *incumbent) prove(bound float64, duals []float64) {
	if duals != nil && bound >= b.dualsBound {
		b.duals, b.dualsBound = duals, bound
	}
	if bound > b.bound {
		b.bound = bound
		b.report()
	}
}

// within tells whether the plan is proven to be within gap of the optimum.
func (b *incumbent) within(gap float64) bool {
	return b.x != nil && b.cost-b.bound <= gap*math.Abs(b.cost)+1e-9
}

func (b *incumbent) enter(phase string) {
	b.phase = phase
	b.report()
}

func (b *incumbent) report() { b.reportAs(b.cost, b.bound) }

// reportAs shows figures that a running search has not handed over yet.
func (b *incumbent) reportAs(cost, bound float64) {
	if b.progress != nil {
		cost = min(cost, b.cost)
		b.progress(Progress{Phase: b.phase, Best: b.problem.Money(cost), Bound: b.problem.Money(min(cost, max(bound, b.bound)))})
	}
}
