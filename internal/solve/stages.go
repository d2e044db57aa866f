package solve

import (
	"context"
	"math"

	"github.com/gridplan/gridplan/internal/lp"
)

const (
	// Each stage ends nearer to the optimum, and so gives the next one better edge prices.
	firstStage, stageRatio = 2e-3, 8
	// finest is the gap that the cuts of a model without edges are taken to, for the sake of its prices.
	finest = 1e-7
	// clearProfit is the return on its cost above which a part's profit is more than noise in the prices.
	clearProfit = 0.04
)

// relax runs until a plan is within gap of the bound. With exact, it takes the cuts further than
// that needs, because prices converge more slowly than the cost.
func (d *decomposition) relax(ctx context.Context, gap float64, exact bool) error {
	if d.hasEdges() {
		return d.relaxInStages(ctx, gap, exact)
	}
	if _, err := d.optimise(ctx, firstStage, d.manySteps(), true); err != nil {
		return err
	}
	for goal := gap / 2; goal > gap/100; goal /= 3 {
		reached, err := d.optimise(ctx, goal, d.manySteps(), false)
		if err == nil && !reached {
			err = errStalled
		}
		if err == nil && exact {
			_, err = d.optimise(ctx, finest, 15, false)
		}
		if err == nil {
			err = d.recoverPlan(ctx, gap)
		}
		if err != nil || d.best.within(gap) {
			return err
		}
		if err := d.widenRanges(ctx); err != nil {
			return err
		}
	}
	return errStalled
}

// manySteps is more steps than a healthy run needs.
func (d *decomposition) manySteps() int { return 100 + len(d.shared) }

// widenRanges makes missed targets dearer, for when the centre turned out to lean on them.
func (d *decomposition) widenRanges(ctx context.Context) (err error) {
	for _, b := range d.master.budgets {
		b.width *= 3
	}
	d.center, err = d.evaluate(ctx, d.center.z)
	return err
}

// relaxInStages alternates between steps and new edge prices.
func (d *decomposition) relaxInStages(ctx context.Context, gap float64, exact bool) error {
	// More steps would mostly exploit edge prices that have gone stale.
	const stepsPerStage = 14
	goal, open := firstStage, lp.Inf
	if gap >= firstStage/2 {
		goal = gap / 2 // one stage will do
	}
	for range 20 {
		reached, err := d.optimise(ctx, goal, stepsPerStage, goal > gap/2)
		if err == nil && d.mayRestart && d.pricesDrifted() {
			return errDrifted
		}
		final := reached && (goal <= gap/2 || d.center.cost-d.proven <= gap/2*math.Abs(d.center.cost))
		if err == nil && final && exact {
			err, exact = d.sharpenPrices(ctx, gap), false
		}
		if err == nil && final && !d.best.within(gap) {
			err = d.recoverPlan(ctx, gap)
			d.planFellShort = !d.best.within(gap)
		}
		if err != nil || d.best.within(gap) && !exact {
			return err
		}
		if final {
			if d.best.cost-d.best.bound > 0.8*open {
				break
			}
			open = d.best.cost - d.best.bound
		}
		if err := d.reprice(ctx, goal); err != nil {
			return err
		}
		if reached {
			goal = max(goal/stageRatio, gap/10)
		}
	}
	return errStalled
}

// reprice gives the edges new prices at the centre, and evaluates it again.
func (d *decomposition) reprice(ctx context.Context, gap float64) error {
	if err := d.priceEdges(ctx, d.center.z); err != nil {
		return err
	}
	fresh, err := d.evaluate(ctx, d.center.z)
	if err == nil {
		err = d.checkEdges(fresh, gap)
	}
	if err == nil {
		d.center = fresh
	}
	return err
}

// optimise converges to gap with every part awake that would profit, or if rough, that would clearly profit.
func (d *decomposition) optimise(ctx context.Context, gap float64, steps int, rough bool) (reached bool, err error) {
	margin := 0.0
	if rough {
		margin = clearProfit
	}
	for woke := true; woke && err == nil; {
		if reached, err = d.converge(ctx, gap, steps); err != nil || !reached && d.hasEdges() {
			break
		}
		woke, err = d.review(ctx, gap*math.Abs(d.center.cost)/2, margin)
	}
	return reached, err
}
