package solve

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/highs"
	"github.com/gridplan/gridplan/internal/lp"
)

// state is a value, a dual and a place in the basis for the whole model. Sections read their
// surroundings from it and write their own share, so that any section can start from the others' work.
type state struct {
	x, y                 []float64
	colStatus, rowStatus []int8
}

// unknown is the status of a column that no section has solved.
const unknown = -1

func (s *structure) newState() *state {
	return &state{
		x: make([]float64, s.NumCols()), y: make([]float64, s.NumRows()),
		colStatus: slices.Repeat([]int8{unknown}, s.NumCols()),
		rowStatus: slices.Repeat([]int8{int8(highs.Basic)}, s.NumRows()),
	}
}

func (st *state) clone() *state {
	return &state{slices.Clone(st.x), slices.Clone(st.y), slices.Clone(st.colStatus), slices.Clone(st.rowStatus)}
}

func (st *state) dual(row lp.Row) float64 { return st.y[row] }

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

// run solves the prepared section, from its last basis or else from the one in st.
func (c *section) run(ctx context.Context, st *state) error {
	if c.solver == nil {
		solver, err := highs.New(&c.problem, true, sectionOptions)
		if err != nil {
			return err
		}
		c.solver = solver
		// Steepest-edge weights take longer to set up than a few pivots take without them.
		if c.basis != nil && float64(c.pivots)*30 < float64(c.problem.NumRows()) {
			solver.Set(highs.Options{"simplex_dual_edge_weight_strategy": 1})
		}
		if c.basis == nil {
			c.basis = c.basisFrom(st)
		}
		if c.basis != nil {
			solver.SetBasis(c.basis)
		}
	} else {
		c.solver.Update(&c.problem)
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

func (c *section) storeValues(x []float64) {
	for i, col := range c.cols {
		// A neighbour may be reading a held column just now.
		if value := c.solution.X[i]; c.s.Lower[col] < c.s.Upper[col] || x[col] != c.s.Lower[col] {
			x[col] = value
		}
	}
}

// eachDual visits the rows and then the limits, with their index in c.outside.
func (c *section) eachDual(visit func(index, row lp.Row, dual float64)) {
	for i, row := range c.rows {
		visit(lp.Row(i), row, c.anchors[i]+c.solution.Dual[i])
	}
	for i, l := range c.limits {
		dual := 0.0
		if d := c.solution.Reduced[l.local]; d > 0 && c.lowerBy[l.local] == int32(i) || d < 0 && c.upperBy[l.local] == int32(i) {
			dual = d / l.coef
		}
		visit(lp.Row(len(c.rows)+i), l.row, dual)
	}
}

func (c *section) storeDuals(y []float64) {
	c.eachDual(func(_, row lp.Row, dual float64) { y[row] = dual })
}

// eachSlope visits the terms of the objective's slope in the outside shared columns.
func (c *section) eachSlope(visit func(shared int, slope float64)) {
	c.eachDual(func(index, _ lp.Row, dual float64) {
		if dual == 0 {
			return
		}
		cols, coefs := c.outside.Entries(index)
		for i, col := range cols {
			if c.s.isShared(col) {
				visit(c.s.sharedIndex[col], -dual*coefs[i])
			}
		}
	})
}

// share returns what the last solution really took of the i-th allotment, and its dual.
func (c *section) share(i int) (amount, dual float64) {
	a := c.allotments[i]
	return a.target - c.solution.X[a.under] + c.solution.X[a.over], a.mid + c.solution.Dual[len(c.rows)+i]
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

// cost returns the last solution's cost, with its deviations from the allotments.
func (c *section) cost() float64 {
	cost := c.solution.Objective
	for i, anchor := range c.anchors {
		if anchor != 0 {
			cost += anchor * c.problem.RowLower[i]
		}
	}
	for _, a := range c.allotments {
		cost += a.mid * a.target
	}
	return cost
}

// shortfall returns by how much the last solution misses its requirements.
func (c *section) shortfall() float64 {
	sum := 0.0
	for _, slack := range c.shortfalls {
		sum += c.solution.X[slack]
	}
	return sum
}
