package solve

import (
	"context"
	"errors"

	"github.com/gridplan/gridplan/internal/highs"
	"github.com/gridplan/gridplan/internal/lp"
)

// relax solves best's problem without integrality, and returns the decomposition that did it, if one did.
// Where chunks are too short to close the gap it tries longer ones, and in the end the whole model.
func (j *job) relax(ctx context.Context, best *incumbent, gap float64) (*decomposition, error) {
	if j.direct {
		return nil, j.relaxDirectly(ctx, best)
	}
	guess := j.guess(ctx, best)
	best.enter("relaxation")
	s := newStructure(j.model, best.problem, j.Threads)
	st := s.newState()
	for size := s.shortestChunk(); ; size *= 3 {
		d := newDecomposition(s, st, best, size)
		err := d.start(ctx, guess)
		if err == nil {
			err = d.relax(ctx, gap, j.Gap == 0 || j.Gap <= DefaultRelaxedGap)
		}
		defer d.master.reset()
		if ctx.Err() != nil || errors.Is(err, errOutOfTime) {
			d.salvage(ctx, j.Relax)
			return d, ctx.Err()
		}
		if !isSetback(err) {
			return d, err
		}
		if d.provesInfeasible(ctx) {
			return nil, ErrInfeasible
		}
		if !d.hasEdges() {
			return nil, j.relaxDirectly(ctx, best)
		}
		if d.hasCenter() {
			guess = d.guess()
		}
	}
}

// guess returns the caller's guess in solver units.
func (j *job) guess(ctx context.Context, best *incumbent) *Guess {
	if j.Guess == nil {
		return nil
	}
	best.enter("first guess")
	return j.Guess(ctx).converted(func(col lp.Col) float64 { return 1 / j.scaled.ColScale(col) },
		func(row lp.Row) float64 { return 1 / j.scaled.DualScale(row) })
}

func (g *Guess) converted(colFactor func(lp.Col) float64, rowFactor func(lp.Row) float64) *Guess {
	if g == nil {
		return nil
	}
	out := &Guess{Values: map[lp.Col]float64{}, Duals: map[lp.Row]float64{}}
	for col, value := range g.Values {
		out.Values[col] = value * colFactor(col)
	}
	for row, dual := range g.Duals {
		out.Duals[row] = dual * rowFactor(row)
	}
	return out
}

// guess returns the centre as a start for another decomposition, in solver units.
func (d *decomposition) guess() *Guess {
	g := &Guess{Values: map[lp.Col]float64{}, Duals: map[lp.Row]float64{}}
	for v, col := range d.shared {
		g.Values[col] = d.center.z[v]
	}
	d.spreadBudgetPrices()
	for r, role := range d.role {
		if role == lp.Budget {
			g.Duals[lp.Row(r)] = d.st.y[r]
		}
	}
	return g
}

// Estimate solves the relaxed model roughly, to guide the solve of a finer one. It returns nil if it fails.
func Estimate(ctx context.Context, m *lp.Model, o Options) *Guess {
	const gap = 1e-3
	j := newJob(m, o)
	guess := j.guess(ctx, j.best)
	s := newStructure(m, j.scaled, j.Threads)
	d := newDecomposition(s, s.newState(), j.best, s.shortestChunk())
	defer d.master.reset()
	err := d.start(ctx, guess)
	if err == nil {
		_, err = d.optimise(ctx, gap, 60)
	}
	if err != nil {
		return nil
	}
	return d.guess().converted(j.scaled.ColScale, j.scaled.DualScale)
}

// shortestChunk returns the blocks in a chunk. A pivot costs in proportion to a chunk's length, so
// it is only as long as a seam needs in order to see past the rows that cross an edge.
func (s *structure) shortestChunk() int { return 2 * (s.reach() + 1) }

// provesInfeasible tells whether some chunk has no solution even with the investments and its edges free.
func (d *decomposition) provesInfeasible(ctx context.Context) bool {
	parts := make([]int, len(d.gates))
	for part := range parts {
		parts[part] = part
	}
	err := d.each(len(d.chunks), func(i int) error {
		if c := d.chunks[i]; c.main == nil || c.main.solution.X != nil && c.main.shortfall() < feasibilityTolerance {
			return nil
		}
		sec := d.newSection(scope{blocks: d.chunks[i].blocks, parts: parts, free: d.shared, edges: priced, budgets: priced})
		sec.prepare(d.st.x, d.st.dual)
		clear(sec.problem.Cost)
		for _, slack := range sec.shortfalls {
			sec.problem.Upper[slack] = 0
		}
		_, err := highs.Solve(ctx, &sec.problem, true, highs.Options{"presolve": "off"})
		return err
	})
	return ended(err, highs.Infeasible)
}
