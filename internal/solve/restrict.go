package solve

import (
	"context"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
)

// restricted returns the decomposition of a narrower problem whose chunks fit together by construction:
// the gates, and the columns that each edge's rows hold on its earlier side, keep their values in the state,
// which must agree across those edges. Its plans are plans of the model, but its bounds say nothing about it.
// It starts from the state's values and the budgets' prices, has at least the built parts, and bounds is its own to change.
func (d *decomposition) restricted(ctx context.Context, bounds *lp.Scaled, at breaks, parts []int) (*decomposition, error) {
	d.clearIdle()
	if d.edges == held {
		// It is being replaced, and a year's sections take hundreds of megabytes.
		for _, c := range d.chunks {
			c.main = nil
		}
	}
	prices := d.master.budgets
	d.spreadPrices(prices)
	r := newDecomposition(d.given.within(bounds), d.st.clone(), newIncumbent(bounds, false, nil), at)
	r.heldParts = parts
	r.holdEdges()
	// The plan must meet its targets in the end, so they are dearer to miss and slower to move here.
	const narrowest, pull = 0.04, 2
	for _, b := range r.master.budgets {
		like := slices.IndexFunc(prices, func(other *budget) bool { return d.model.RowRun(other.row) == d.model.RowRun(b.row) })
		if same := slices.IndexFunc(prices, func(other *budget) bool { return other.row == b.row }); same >= 0 {
			like = same
		}
		b.typical, b.mid, b.narrowest = prices[like].typical, d.st.y[b.row], narrowest
		b.width = narrowest * b.typical
	}
	present := &trial{taken: r.pointOf(r.st.x)}
	r.groupShares(present)
	for _, g := range r.groups {
		if len(g.shares) > 1 { // the levels themselves are nearly right too
			r.groups = append(r.groups, &group{shares: g.shares[:1], size: 4 * g.size})
		}
	}
	z, err := r.shareOut(ctx, present.taken, nil, false)
	if err != nil {
		return nil, err
	}
	r.trust = newTrust(r.structure, z, 0.01)
	r.pull = pull
	if r.center, err = r.evaluate(ctx, z); err != nil {
		return nil, err
	}
	return r, nil
}

// holdEdges fixes, in the decomposition's own bounds, what the chunks must not change if they are to fit together.
func (d *decomposition) holdEdges() {
	hold := func(col lp.Col) { d.Lower[col], d.Upper[col] = d.st.x[col], d.st.x[col] }
	early := make([]bool, len(d.model.Blocks))
	for _, c := range d.chunks {
		for _, b := range c.blocks[len(c.blocks)/2:] {
			early[b] = true
		}
	}
	for _, c := range d.chunks {
		for _, row := range c.edgeRows {
			cols, _ := d.Entries(row)
			for _, col := range cols {
				if !d.isShared(col) && early[d.model.BlockOf[col]] {
					hold(col)
				}
			}
		}
	}
	for v, col := range d.shared {
		if d.Integer[col] && (slices.Contains(d.gates, col) || d.meetsHeld(col)) {
			hold(col)
			d.master.base.Lower[v], d.master.base.Upper[v] = d.st.x[col], d.st.x[col]
		}
	}
	d.edges = held
}

// pointOf returns the master's variables at the model's point x.
func (d *decomposition) pointOf(x []float64) []float64 {
	z := make([]float64, d.master.base.NumCols())
	for v, col := range d.shared {
		z[v] = x[col]
	}
	for _, c := range d.chunks {
		for _, sh := range c.shares {
			for _, term := range d.shareTerms(sh.budget.row, c) {
				z[sh.variable] += term.Coef * x[term.Col]
			}
		}
	}
	return z
}

// meetsHeld tells whether a column is in a row with a step column that is fixed here but not in the model.
func (s *structure) meetsHeld(col lp.Col) (meets bool) {
	s.eachEntry(col, func(row lp.Row, _ float64) {
		cols, _ := s.Entries(row)
		meets = meets || slices.ContainsFunc(cols, func(c lp.Col) bool {
			return !s.isShared(c) && s.Lower[c] == s.Upper[c] && s.model.Problem.Lower[c] < s.model.Problem.Upper[c]
		})
	})
	return meets
}

// within returns the structure of the same model with other column bounds.
func (s *structure) within(bounds *lp.Scaled) *structure {
	narrower := *s
	narrower.Scaled = bounds
	return &narrower
}

// clearIdle zeroes the parts that are not built, which may hold values from earlier investments.
func (d *decomposition) clearIdle() {
	for c, part := range d.partOf {
		if part != core && d.st.x[d.gates[part]] == 0 {
			d.st.x[c] = 0
		}
	}
}
