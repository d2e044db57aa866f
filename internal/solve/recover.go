package solve

import (
	"context"
	"math"
)

// recoverPlan makes a plan near the centre and offers it. The edges must have just been priced there.
//
// Edge prices leave each chunk indifferent to how much energy it takes over from the last, so the
// chunks may meet a budget on paper only. The restricted problem has no such freedom, and corrects
// the investments for it, to about gap.
func (d *decomposition) recoverPlan(ctx context.Context, gap float64) error {
	r := d
	if d.hasEdges() {
		var err error
		if r, err = d.restricted(ctx, withOwnBounds(d.Scaled), d.center.z); err != nil {
			return err
		}
		defer r.master.reset()
		if err := d.checkEdges(r.center, gap); err != nil {
			return err
		}
		if err := r.descend(ctx, min(gap/stageRatio, 1e-4)); err != nil {
			return err
		}
		for i, b := range d.master.budgets {
			b.restricted = r.master.budgets[i].mid
		}
	}
	if err := r.settle(ctx); err != nil {
		return err
	}
	d.best.offer(r.st.x)
	return nil
}

// descend steps until neither the next step nor the missed targets are worth gain, as a share
// of the cost. It proves nothing.
func (d *decomposition) descend(ctx context.Context, gain float64) error {
	for range 12 {
		z, predicted, err := d.nextPoint(ctx)
		if err != nil {
			return err
		}
		if worth := max(d.center.cost-predicted, d.missedWorth()); d.hasCenter() && worth < gain*math.Abs(d.center.cost) {
			break
		}
		if err := d.try(ctx, z, predicted); isSetback(err) && d.hasCenter() {
			break
		} else if err != nil {
			return err
		}
	}
	return nil
}

// missedWorth estimates what it would cost to make the centre meet its budgets.
func (d *decomposition) missedWorth() float64 {
	worth := 0.0
	for _, b := range d.master.budgets {
		missed := 0.0
		for _, sh := range b.shares {
			missed += d.center.taken[sh.variable] - d.center.z[sh.variable]
		}
		if b.ceiling == 0 && b.mid == 0 {
			missed = max(0, missed) // a cap that is not reached
		}
		worth += math.Abs(missed) * b.width
	}
	return worth
}
