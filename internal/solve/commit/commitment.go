package commit

import (
	"context"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve/highs"
)

// wholeTolerance is how far from an integer a value may be and count as one.
const wholeTolerance = 1e-6

// commitment chooses the integer step columns of a window, with a solver that it keeps warm.
type commitment struct {
	problem  *lp.Problem
	solver   *highs.Solver
	solution highs.Solution
	// series has the problem's columns for each family of integers, in step order.
	series [][]lp.Col
	// cyclic tells whether the series wrap around.
	cyclic bool
	// lower and upper are the bounds that the solver has now; the problem keeps the true ones.
	lower, upper []float64
	// start has the integers' values as the schedule had them, and ownCost their costs without the budgets' prices.
	start   []float64
	ownCost map[lp.Col]float64
	// work counts pivots, and each solve as a few more.
	work int
}

// rerun solves the LP that the solver holds now, and again from cold after numerical trouble.
func (c *commitment) rerun(ctx context.Context) error {
	status, err := c.solver.Run(ctx)
	for _, method := range []string{"simplex", "ipx"} {
		if err == nil && (status == highs.Failed || status == highs.Unbounded && method == "simplex") {
			c.solver.Forget()
			c.solver.Set(highs.Options{"solver": method})
			status, err = c.solver.Run(ctx)
			c.solver.Set(highs.Options{"solver": "simplex"})
		}
	}
	switch {
	case err != nil:
		return err
	case status == highs.Optimal:
		c.solver.Solution(&c.solution)
		return nil
	case ctx.Err() != nil:
		return ctx.Err()
	default:
		return &highs.StatusError{Status: status}
	}
}

// span returns the lowest and highest whole value of a column.
func (c *commitment) span(col lp.Col) (least, most float64) {
	return math.Ceil(c.problem.Lower[col] - wholeTolerance), math.Floor(c.problem.Upper[col] + wholeTolerance)
}

// setBounds changes bounds in the solver, and returns a function that changes them back.
func (c *commitment) setBounds(cols []lp.Col, lower, upper []float64) (undo func()) {
	oldLower, oldUpper := make([]float64, len(cols)), make([]float64, len(cols))
	for i, col := range cols {
		oldLower[i], oldUpper[i] = c.lower[col], c.upper[col]
		c.lower[col], c.upper[col] = lower[i], upper[i]
	}
	c.solver.SetColBounds(cols, lower, upper)
	return func() { c.setBounds(cols, oldLower, oldUpper) }
}

// resolve runs the solver again. It reports false if the LP has become infeasible.
func (c *commitment) resolve(ctx context.Context) (feasible bool, err error) {
	const overhead = 15
	err = c.rerun(ctx)
	c.work += c.solver.Iterations() + overhead
	if highs.Ended(err, highs.Infeasible) {
		return false, nil
	}
	return err == nil, err
}

// fix holds every integer at its value in x, which is in the problem's numbering, and solves the LP.
func (c *commitment) fix(ctx context.Context, x []float64) error {
	cols := slices.Concat(c.series...)
	values := make([]float64, len(cols))
	for i, col := range cols {
		values[i] = math.Round(x[col])
	}
	c.setBounds(cols, values, values)
	return c.rerun(ctx)
}
