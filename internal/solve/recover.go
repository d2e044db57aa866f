package solve

import (
	"cmp"
	"context"
	"math"

	"github.com/gridplan/gridplan/internal/lp"
)

// recoverPlan makes a plan near the centre and offers it, aiming for gap.
//
// Edge prices leave each chunk indifferent to how much energy it takes over from the last, so the
// chunks may meet a budget on paper only. The restricted problem corrects the investments for that.
// Its edges then suit the old investments and prices, so a second round with new stitches is cheaper still.
func (d *decomposition) recoverPlan(ctx context.Context, gap float64) error {
	if !d.hasEdges() {
		return d.settleAndOffer(ctx, d.best)
	}
	const rounds = 4
	from, prices, last := d.center, d.master.budgets, lp.Inf
	for round := 1; ; round++ {
		if err := d.stitch(ctx, from, prices); err != nil {
			return err
		}
		r, err := d.restricted(ctx, d.ownBounds(), from.z, prices)
		if err != nil {
			return err
		}
		err = r.descend(ctx, gap/6)
		r.master.reset()
		cost := r.center.cost
		enough := round == rounds || cost-d.best.bound < 0.8*gap*math.Abs(cost) || last-cost < gap*math.Abs(cost)/2
		if err != nil {
			return err
		}
		if enough {
			return cmp.Or(r.settleAndOffer(ctx, d.best), d.checkEdges(r.center, gap))
		}
		from, prices, last = r.center, r.master.budgets, cost
	}
}

func (d *decomposition) settleAndOffer(ctx context.Context, to *incumbent) error {
	err := d.settle(ctx)
	if err == nil {
		to.offer(d.st.x)
	}
	return err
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
		// To leave some unused loses its price at most, but to find more can cost far above it.
		if missed*b.mid < 0 || missed > 0 && b.ceiling == 0 {
			worth += math.Abs(missed) * b.typical
		} else {
			worth += math.Abs(missed) * min(b.width, math.Abs(b.mid))
		}
	}
	return worth
}
