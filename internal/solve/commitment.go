package solve

import (
	"context"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/highs"
	"github.com/gridplan/gridplan/internal/lp"
)

// wholeTolerance is how far from an integer a value may be and count as one.
const wholeTolerance = 1e-6

// commitment chooses the integer step columns of some blocks, in a section that keeps its solver warm.
type commitment struct {
	*section
	// series has the section's columns for each family of integers, in step order.
	series [][]lp.Col
	// cyclic tells whether the series wrap around.
	cyclic bool
	// lower and upper are the bounds that the solver has now; the section's problem keeps the true ones.
	lower, upper []float64
	// work counts pivots, and each solve as a few more.
	work int
}

// newCommitment solves the LP of blocks and their margins between the state's values, with the budgets at its prices.
func (s *structure) newCommitment(ctx context.Context, st *state, blocks, margins []int) (*commitment, error) {
	sec := s.newSection(scope{blocks: slices.Concat(blocks, margins), parts: s.builtParts(st.x), edges: held, budgets: allotted})
	// Whole units will move the prices, so a chunk should mostly keep to its share.
	const priceSlack = 0.3
	sec.allotAsIn(st.x, st.y, priceSlack)
	sec.prepare(st.x, st.dual)
	c := &commitment{section: sec, lower: slices.Clone(sec.problem.Lower), upper: slices.Clone(sec.problem.Upper)}
	c.cyclic = slices.ContainsFunc(s.cycles(), func(cycle []int) bool { return slices.Equal(cycle, blocks) })
	var last *lp.Run
	for i, col := range sec.cols {
		if !s.Integer[col] || !slices.Contains(blocks, int(s.model.BlockOf[col])) {
			continue
		}
		if run := s.model.ColRun(col); run.Kind == lp.Integer {
			if run != last {
				c.series, last = append(c.series, nil), run
			}
			c.series[len(c.series)-1] = append(c.series[len(c.series)-1], lp.Col(i))
		}
	}
	if err := sec.run(ctx, st); err != nil {
		sec.close()
		return nil, err
	}
	return c, nil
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
	c.work += c.pivots + overhead
	if ended(err, highs.Infeasible) {
		return false, nil
	}
	return err == nil, err
}

// fix holds every integer at its value in x, which is in the section's numbering, and solves the LP.
func (c *commitment) fix(ctx context.Context, x []float64) error {
	cols := slices.Concat(c.series...)
	values := make([]float64, len(cols))
	for i, col := range cols {
		values[i] = math.Round(x[col])
	}
	c.setBounds(cols, values, values)
	return c.rerun(ctx)
}
