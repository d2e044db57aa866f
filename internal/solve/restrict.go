package solve

import (
	"context"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
)

// restricted returns the decomposition of a narrower problem whose chunks fit together by construction:
// the gates, and the columns that each edge's rows hold on its earlier side, keep their values in the state.
// Its plans are plans of the model, but its bounds say nothing about it. It starts from the shared
// values and targets in z and from the prices of some budgets, and bounds is its own to change.
func (d *decomposition) restricted(ctx context.Context, bounds *lp.Scaled, z []float64, prices []*budget) (*decomposition, error) {
	z = slices.Clone(z)
	d.setShared(z)
	d.clearIdle()
	hold := func(col lp.Col) { bounds.Lower[col], bounds.Upper[col] = d.st.x[col], d.st.x[col] }
	for _, gate := range d.gates[1:] {
		hold(gate)
	}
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
	for _, col := range d.shared {
		if d.Integer[col] && d.meetsHeld(col, bounds) {
			hold(col)
		}
	}

	r := newDecomposition(d.within(bounds), d.st.clone(), newIncumbent(bounds, false, nil), d.breaks)
	z = z[:r.master.base.NumCols()]
	r.edges, r.awake = held, make([]bool, len(d.gates))
	for _, part := range d.builtParts(d.st.x) {
		r.awake[part] = true
	}
	// The plan must meet its targets in the end, so they are dearer to miss and slower to move here.
	const narrowest, pull = 0.04, 2
	for i, b := range r.master.budgets {
		from := prices[i]
		b.typical, b.mid, b.width = from.typical, from.mid, max(from.width, narrowest*from.typical)
		b.narrowest = narrowest
	}
	r.trust = newTrust(r.structure, z, 0.01)
	r.pull = pull
	for i, c := range r.chunks {
		c.lastHeld = d.chunks[i].lastHeld
	}
	first, err := r.evaluate(ctx, z)
	if err != nil {
		return nil, err
	}
	for i, c := range r.chunks {
		d.chunks[i].lastHeld = c.main.basis
	}
	r.groupShares(first)
	r.center = first
	return r, nil
}

// meetsHeld tells whether a column is in a row with a step column that bounds holds and the model does not.
func (s *structure) meetsHeld(col lp.Col, bounds *lp.Scaled) (meets bool) {
	s.eachEntry(col, func(row lp.Row, _ float64) {
		cols, _ := s.Entries(row)
		meets = meets || slices.ContainsFunc(cols, func(c lp.Col) bool {
			return !s.isShared(c) && bounds.Lower[c] == bounds.Upper[c] && s.model.Problem.Lower[c] < s.model.Problem.Upper[c]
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
