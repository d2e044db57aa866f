package solve

import (
	"context"
	"errors"
	"math"

	"github.com/gridplan/gridplan/internal/highs"
	"github.com/gridplan/gridplan/internal/lp"
)

// prepare sets the section's bounds from the outside columns' values x, and its costs from the priced rows' duals y.
func (c *section) prepare(x []float64, y func(lp.Row) float64) {
	p, s := &c.problem, c.s
	for i, col := range c.cols {
		p.Cost[i], p.Lower[i], p.Upper[i] = s.Cost[col], s.Lower[col], s.Upper[col]
		c.lowerBy[i], c.upperBy[i] = -1, -1
	}
	for _, e := range c.charges {
		p.Cost[e.local] -= e.coef * y(e.row)
	}
	for i, row := range c.rows {
		rest := c.outside.Activity(lp.Row(i), x)
		p.RowLower[i], p.RowUpper[i] = s.RowLower[row]-rest, s.RowUpper[row]-rest
		if c.isAnchored(row) {
			c.anchors[i] = y(row)
		}
	}
	for i, l := range c.limits {
		rest := c.outside.Activity(lp.Row(len(c.rows)+i), x)
		lower, upper := (s.RowLower[l.row]-rest)/l.coef, (s.RowUpper[l.row]-rest)/l.coef
		if l.coef < 0 {
			lower, upper = upper, lower
		}
		// On a tie the row gets the dual, which tells the master what the investment is worth.
		if lower >= p.Lower[l.local] && lower > -lp.Inf {
			p.Lower[l.local], c.lowerBy[l.local] = lower, int32(i)
		}
		if upper <= p.Upper[l.local] && upper < lp.Inf {
			p.Upper[l.local], c.upperBy[l.local] = upper, int32(i)
		}
	}
	for i := range c.cols {
		if gap := p.Lower[i] - p.Upper[i]; gap > 0 && gap < feasibilityTolerance {
			p.Lower[i] = p.Upper[i]
		}
	}
	for i, a := range c.allotments {
		p.RowLower[len(c.rows)+i], p.RowUpper[len(c.rows)+i] = a.target, a.target
		p.Cost[a.under], p.Cost[a.over] = a.most, -a.least
		cols, coefs := p.Entries(lp.Row(len(c.rows) + i))
		for j, col := range cols {
			p.Cost[col] -= a.mid * coefs[j]
		}
	}
}

// run gives the prepared section a solver and solves it, from its last basis or else from the one in st.
func (c *section) run(ctx context.Context, st *state) (err error) {
	if c.solver, err = highs.New(&c.problem, true, sectionOptions); err != nil {
		return err
	}
	// Steepest-edge weights take longer to set up than a few pivots take without them.
	const rowsPerPivot, devex = 30, 1
	if c.basis == nil {
		c.basis = c.basisFrom(st)
	} else if c.pivots*rowsPerPivot < c.problem.NumRows() {
		c.solver.Set(highs.Options{"simplex_dual_edge_weight_strategy": devex})
	}
	if c.basis != nil {
		c.solver.SetBasis(c.basis)
	}
	return c.rerun(ctx)
}

// rerun solves the LP that the solver holds now.
func (c *section) rerun(ctx context.Context) error {
	err := runToOptimum(ctx, c.solver)
	c.pivots = c.solver.Iterations()
	if err == nil {
		c.solver.Solution(&c.solution)
	}
	return err
}

// runOnce runs the section and frees its solver, which costs less than keeping one for each day of a year.
func (c *section) runOnce(ctx context.Context, st *state) error {
	defer c.close()
	err := c.run(ctx, st)
	if err == nil {
		c.basis = c.solver.Basis()
		if !c.private {
			c.storeBasis(st)
		}
	}
	return err
}

// solve prepares and runs the section in the surroundings st.
func (c *section) solve(ctx context.Context, st *state) error {
	c.prepare(st.x, st.dual)
	return c.runOnce(ctx, st)
}

// runToOptimum retries from cold after numerical trouble.
func runToOptimum(ctx context.Context, solver *highs.Solver) error {
	status, err := solver.Run(ctx)
	for _, method := range []string{"simplex", "ipx"} {
		if err == nil && (status == highs.Failed || status == highs.Unbounded && method == "simplex") {
			solver.Forget()
			solver.Set(highs.Options{"solver": method})
			status, err = solver.Run(ctx)
			solver.Set(highs.Options{"solver": "simplex"})
		}
	}
	switch {
	case err != nil || status == highs.Optimal:
		return err
	case ctx.Err() != nil:
		return ctx.Err()
	default:
		return &highs.StatusError{Status: status}
	}
}

// ended tells whether err is a run's end with this status.
func ended(err error, status highs.Status) bool {
	failure, ok := errors.AsType[*highs.StatusError](err)
	return ok && failure.Status == status
}

// allotAsIn makes each target what the point x takes, and each price range a share either side of the dual in y.
func (c *section) allotAsIn(x, y []float64, slack float64) {
	for i := range c.allotments {
		a := &c.allotments[i]
		a.target, a.mid = 0, y[a.row]
		a.least, a.most = a.mid-slack*math.Abs(a.mid), a.mid+slack*math.Abs(a.mid)
		cols, coefs := c.problem.Entries(lp.Row(len(c.rows) + i))
		for k, local := range cols {
			if int(local) < len(c.cols) {
				a.target += coefs[k] * x[c.cols[local]]
			}
		}
	}
}
