package solve

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
)

const (
	// Each stage ends nearer to the optimum, and so gives the next one better edge prices.
	firstStage, stageRatio = 2e-3, 8
	// finest is the gap that the cuts of a model without edges are taken to, for the sake of its prices.
	finest = 1e-7
)

// errTooShort asks for longer chunks.
var errTooShort = errors.New("the chunks are too short")

// relax runs until a plan is within gap of the bound. With exact, it takes the cuts further than
// that needs, because prices converge more slowly than the cost.
func (d *decomposition) relax(ctx context.Context, gap float64, exact bool) error {
	if d.hasEdges() {
		return d.relaxInStages(ctx, gap, exact)
	}
	if _, err := d.optimise(ctx, firstStage, d.manySteps()); err != nil {
		return err
	}
	for goal := gap / 2; goal > gap/100; goal /= 3 {
		reached, err := d.optimise(ctx, goal, d.manySteps())
		if err == nil && !reached {
			err = errStalled
		}
		if err == nil && exact {
			_, err = d.optimise(ctx, finest, 15)
		}
		if err == nil {
			err = d.recoverPlan(ctx, 0)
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

// relaxInStages alternates between steps and new edge prices. Short chunks take the first stage,
// where the steps are long. They have too many edges for a fine gap, and return errTooShort then.
func (d *decomposition) relaxInStages(ctx context.Context, gap float64, exact bool) error {
	// More steps would mostly exploit edge prices that have gone stale.
	const stepsPerStage = 14
	goal, open := max(firstStage, gap/2), lp.Inf
	if d.lengthened {
		goal = max(firstStage/stageRatio, gap/2)
	}
	for range 20 {
		reached, err := d.optimise(ctx, goal, stepsPerStage)
		final := reached && goal <= gap/2
		done := func() bool { return d.best.within(gap) && (final || !exact) }
		if err != nil || done() {
			return err
		}
		if err := d.priceEdges(ctx, d.center.z); err != nil {
			return err
		}
		// The first plan is there for a user who cannot wait.
		if final || reached && d.best.x == nil {
			if err := d.recoverPlan(ctx, goal); err != nil || done() {
				return err
			}
		}
		if reached && !d.lengthened && gap < firstStage/4 {
			return errTooShort
		}
		if final {
			if d.best.cost-d.best.bound > 0.8*open {
				break
			}
			open = d.best.cost - d.best.bound
		}
		fresh, err := d.evaluate(ctx, d.center.z)
		if err == nil {
			err = d.checkEdges(fresh, goal)
		}
		if err != nil {
			return err
		}
		if d.center = fresh; reached {
			goal = max(goal/stageRatio, gap/10)
		}
	}
	return errStalled
}

// lengthen returns a third of the breaks: the calmer of the first two in every three.
// It moves the budgets' prices towards the restricted problem's, where there are edges enough to bias them.
func (d *decomposition) lengthen() breaks {
	const manyEdges, trust = 30, 0.7
	if len(d.chunks) >= manyEdges {
		for _, b := range d.master.budgets {
			b.mid += trust * (b.restricted - b.mid)
		}
	}
	at := make(breaks, len(d.breaks))
	for three := range slices.Chunk(d.chunks, 3) {
		if len(three) > 1 {
			calmest := slices.MinFunc(three[:len(three)-1], func(a, b *chunk) int { return cmp.Compare(a.regret, b.regret) })
			at[calmest.next.blocks[0]] = true
		}
	}
	return at
}

// optimise converges to gap with every part that would profit awake.
func (d *decomposition) optimise(ctx context.Context, gap float64, steps int) (reached bool, err error) {
	for woke := true; woke && err == nil; {
		if reached, err = d.converge(ctx, gap, steps); err != nil || !reached && d.hasEdges() {
			break
		}
		woke, err = d.review(ctx, gap*math.Abs(d.center.cost)/2)
	}
	return reached, err
}
