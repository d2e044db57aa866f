package solve

import (
	"context"
	"time"
)

// integer finds an integer plan, a bound and duals. The relaxation gives the bound and the
// duals, a heuristic the plan, and HiGHS's branch and bound whatever is still wanted after that.
func (j *job) integer(ctx context.Context) error {
	relaxed, err := j.relaxForInteger(ctx)
	if err != nil {
		return err
	}
	if j.workers != nil && relaxed.plan != nil {
		if err := j.runHeuristic(ctx, relaxed); err != nil {
			return err
		}
	}
	if ctx.Err() == nil && (j.best.plan == nil || j.Gap != 0 && !j.best.within(j.Gap)) {
		if err := j.search(ctx); err != nil {
			return err
		}
	}
	if j.FixedDuals {
		return j.priceFixed()
	}
	return nil
}

// relaxForInteger solves the relaxation in at most half of the time that is left.
func (j *job) relaxForInteger(ctx context.Context) (*incumbent, error) {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	relaxed := j.best.aside(j.model)
	err := j.linear(ctx, j.model.Relaxed(), relaxed, DefaultRelaxedGap)
	j.best.prices = relaxed.prices
	j.best.prove(relaxed.bound)
	if ctx.Err() != nil {
		err = nil
	}
	return relaxed, err
}

// priceFixed takes the duals from the LP with the plan's integers fixed.
func (j *job) priceFixed() error {
	if j.best.duals, j.best.residual = nil, 0; j.best.plan == nil {
		return nil
	}
	fixed := newIncumbent(j.model, false, func(p Progress) { j.best.enter("prices: " + p.Phase) })
	if err := j.linear(j.lastChance, j.model.Holding(j.best.plan), fixed, DefaultRelaxedGap); err != nil {
		return err
	}
	if j.best.prices = fixed.prices; fixed.plan != nil {
		j.best.offer(fixed.plan)
	}
	return nil
}
