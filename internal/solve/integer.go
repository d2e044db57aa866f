package solve

import (
	"context"
)

// integer finds an integer plan, a bound and duals.
func (j *job) integer(ctx context.Context) error {
	relaxed := newIncumbent(j.scaled, false, nil)
	if j.Progress != nil {
		// A relaxed plan is no plan here, but its bound holds.
		relaxed.progress = func(p Progress) {
			j.best.bound = relaxed.bound
			j.best.enter(p.Phase)
		}
	}
	d, err := j.relax(ctx, relaxed, DefaultRelaxedGap)
	j.best.prove(relaxed.bound, relaxed.duals)
	if err != nil {
		return err
	}
	if d != nil {
		_ = d
	}
	if j.best.x == nil || j.Gap != 0 && !j.best.within(j.Gap) {
		if err := j.search(ctx); err != nil {
			return err
		}
	}
	if j.FixedDuals {
		j.best.duals = nil
		return j.priceFixed(ctx, d)
	}
	return nil
}

// priceFixed takes the duals from the LP with the plan's integers fixed.
func (j *job) priceFixed(ctx context.Context, d *decomposition) error {
	if j.best.x == nil {
		return nil
	}
	j.best.enter("prices")
	fixed, pricing := newIncumbent(fixedAt(j.scaled, j.best.x), false, nil), *j
	if pricing.Guess = nil; d != nil {
		pricing.Guess = func(context.Context) *Guess { return d.guess().converted(j.scaled.ColScale, j.scaled.DualScale) }
	}
	ctx, cancel := withGrace(ctx)
	defer cancel()
	if _, err := pricing.relax(ctx, fixed, DefaultRelaxedGap); err != nil {
		return err
	}
	j.best.offer(fixed.x)
	j.best.duals = fixed.duals
	return nil
}
