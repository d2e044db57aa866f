package solve

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
)

// restricted returns the decomposition of a narrower problem whose chunks fit together by construction:
// the gates, and the columns that each edge's rows hold on its earlier side, keep their values in the state.
// Its plans are plans of the model, but its bounds say nothing about it. It starts from the shared
// values and targets in z, and bounds is its own to change.
func (d *decomposition) restricted(ctx context.Context, bounds *lp.Scaled, z []float64) (*decomposition, error) {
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

	r := newDecomposition(d.within(bounds), d.st.clone(), newIncumbent(bounds, false, nil), d.chunkSize)
	r.edges, r.awake = held, make([]bool, len(d.gates))
	for _, part := range d.builtParts(d.st.x) {
		r.awake[part] = true
	}
	for i, b := range r.master.budgets {
		from := d.master.budgets[i]
		b.typical, b.mid, b.width = from.typical, from.mid, 2*from.width
	}
	r.trust = newTrust(r.structure, z, 0.02)
	first, err := r.evaluate(ctx, z)
	if err != nil {
		return nil, err
	}
	r.groupShares(first)
	r.center = first
	return r, nil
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

// recoverPlan makes a plan near the centre and offers it. The edges must have been priced there just before.
//
// Chunks with priced edges may trade stored energy with nobody, so they misjudge what the budgets
// need. The restricted problem corrects the investments for that, until a step promises less than gain.
func (d *decomposition) recoverPlan(ctx context.Context, gain float64) error {
	r := d
	if d.hasEdges() {
		var err error
		if r, err = d.restricted(ctx, withOwnBounds(d.Scaled), d.center.z); err != nil {
			return err
		}
		defer r.master.reset()
		if err := r.descend(ctx, gain); err != nil {
			return err
		}
	}
	if err := r.settle(ctx); err != nil {
		return err
	}
	d.best.offer(r.st.x)
	return nil
}

// descend steps until one promises less than gain, as a share of the cost. It proves nothing.
func (d *decomposition) descend(ctx context.Context, gain float64) error {
	for range 12 {
		z, predicted, err := d.nextPoint(ctx)
		if err != nil || d.center.cost-predicted < gain*math.Abs(d.center.cost) {
			return err
		}
		if err := d.try(ctx, z, predicted); errors.Is(err, errOutOfTime) {
			break
		} else if err != nil {
			return err
		}
	}
	return nil
}
