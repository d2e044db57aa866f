package solve

import (
	"cmp"
	"context"
	"math"

	"github.com/gridplan/gridplan/internal/lp"
)

// recoverPlan makes a plan near the centre and offers it, aiming for gap.
// The centre's chunks need not fit together, so it stitches them and solves the restricted problem.
// Holding an edge has a cost, so if that plan is not good enough, the next holds fewer, and other ones.
func (d *decomposition) recoverPlan(ctx context.Context, gap float64) error {
	if !d.hasEdges() {
		return d.settleAndOffer(ctx, d.best)
	}
	if err := d.stitch(ctx, d.center); err != nil {
		return err
	}
	from, last, enough := d, lp.Inf, d.best.bound+0.95*gap*math.Abs(d.best.bound)
	allowed := gap * math.Abs(d.center.cost)
	for round, every := range []int{1, 3, 6} {
		at := d.someBreaks(every, round)
		if round > 0 && d.best.x != nil && longest(d.cutChunks(at)) > longestWorthwhile {
			break
		}
		r, err := from.restricted(ctx, withOwnBounds(d.given.Scaled), at, d.center.parts)
		if err == nil && round == 0 {
			r, err = d.sweep(ctx, r, enough, allowed/4)
		}
		if err != nil {
			return err
		}
		from = r
		err = r.descend(ctx, gap/6, enough)
		r.master.reset()
		if err == nil {
			err = r.settleAndOffer(ctx, d.best)
		}
		// A plan near the centre is best proven by better cuts.
		cost := r.Objective(r.st.x)
		if err != nil || d.best.within(gap) || cost-d.center.cost < 0.8*allowed || last-cost < allowed/4 {
			return cmp.Or(err, d.checkEdges(r.center, gap))
		}
		last = cost
	}
	return nil
}

// sweep moves the held edges of a restricted problem to the middles of the chunks and back,
// until it costs no more than enough or a move is worth less than gain.
func (d *decomposition) sweep(ctx context.Context, r *decomposition, enough, gain float64) (*decomposition, error) {
	const mostMoves = 4
	for move := 0; move < mostMoves && r.center.cost > enough; move++ {
		at := make(breaks, len(d.breaks))
		for _, c := range r.chunks {
			at[c.blocks[len(c.blocks)/2]] = true
		}
		if err := d.rearrange(ctx, r.st.x); err != nil {
			return nil, err
		}
		last := r.center.cost
		var err error
		if r, err = r.restricted(ctx, withOwnBounds(d.given.Scaled), at, d.center.parts); err != nil {
			return nil, err
		}
		if last-r.center.cost < gain {
			break
		}
	}
	return r, nil
}

// someBreaks returns one in every so many breaks, from an offset.
func (d *decomposition) someBreaks(every, offset int) breaks {
	at := make(breaks, len(d.breaks))
	for i, c := range d.chunks {
		at[c.blocks[0]] = (i+offset)%every == 0
	}
	return at
}

func (d *decomposition) settleAndOffer(ctx context.Context, to *incumbent) error {
	err := d.settle(ctx)
	if err == nil {
		to.offer(d.st.x)
	}
	return err
}

// descend steps until neither the next step nor the missed targets are worth gain, as a share
// of the cost, or until the plan would cost no more than enough. It proves nothing.
func (d *decomposition) descend(ctx context.Context, gain, enough float64) error {
	const caution = 8 // settling a large miss has cost several times the estimate
	for range 12 {
		if d.center.cost+caution*d.missedWorth() <= enough {
			break
		}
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
		missed := b.missed(d.center)
		// To leave some unused loses its price at most, but to find more can cost far above it.
		if missed*b.mid < 0 || missed > 0 && b.ceiling == 0 {
			worth += math.Abs(missed) * b.typical
		} else {
			worth += math.Abs(missed) * min(b.width, math.Abs(b.mid))
		}
	}
	return worth
}
