package solve

import (
	"context"

	"github.com/gridplan/gridplan/internal/lp"
)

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

// guessAt returns z and the budgets' prices as a start for another decomposition, in solver units.
func (d *decomposition) guessAt(z []float64) *Guess {
	g := &Guess{Values: map[lp.Col]float64{}, Duals: map[lp.Row]float64{}}
	for v, col := range d.shared {
		g.Values[col] = z[v]
	}
	d.spreadPrices(d.master.budgets)
	for r, role := range d.given.role {
		if role == lp.Budget {
			g.Duals[lp.Row(r)] = d.st.y[r]
		}
	}
	return g
}

// Estimate solves the relaxed model to o.Gap and without making a plan, to guide the solve of a finer one. It returns nil if it fails.
func Estimate(ctx context.Context, m *lp.Model, o Options) *Guess {
	j := newJob(m, o)
	guess := j.guess(ctx, j.best)
	s := newStructure(m, j.scaled, j.Threads)
	d := newDecomposition(s, s.newState(), j.best, s.firstBreaks())
	defer d.master.reset()
	err := d.start(ctx, guess)
	if err == nil {
		_, err = d.optimise(ctx, o.Gap, 60, true)
	}
	if err != nil {
		return nil
	}
	return d.guessAt(d.center.z).converted(j.scaled.ColScale, j.scaled.DualScale)
}
