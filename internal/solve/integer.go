package solve

import (
	"context"
	"errors"
	"time"

	"github.com/gridplan/gridplan/internal/highs"
)

// integer finds an integer plan, a bound and duals. The relaxation gives the bound and the
// duals, a heuristic the plan, and HiGHS's branch and bound whatever is still wanted after that.
func (j *job) integer(ctx context.Context) error {
	d, err := j.relaxForInteger(ctx)
	if err != nil {
		return err
	}
	if d != nil && d.hasCenter() {
		h := &heuristic{decomposition: d, free: d.given, plans: j.best}
		// A heuristic may run into a dead end without the model being at fault.
		if err := h.run(ctx, j.gap()); err != nil && !isSetback(err) && ctx.Err() == nil {
			return err
		}
	}
	if ctx.Err() == nil && (j.best.x == nil || j.Gap != 0 && !j.best.within(j.Gap)) {
		if err := j.search(ctx); err != nil {
			return err
		}
	}
	if j.FixedDuals {
		return j.priceFixed(ctx, d)
	}
	return nil
}

// relaxForInteger solves the relaxation in at most half of the time that is left.
func (j *job) relaxForInteger(ctx context.Context) (*decomposition, error) {
	if deadline, ok := ctx.Deadline(); ok {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, time.Until(deadline)/2)
		defer cancel()
	}
	relaxed := newIncumbent(j.scaled, false, nil)
	if j.direct {
		relaxed.problem = j.model.Relaxed()
	}
	relaxed.progress = func(p Progress) {
		j.best.bound = relaxed.bound // a relaxed plan is no plan here, but its bound holds
		j.best.enter(p.Phase)
	}
	d, err := j.relax(ctx, relaxed, DefaultRelaxedGap)
	j.best.prove(relaxed.bound, relaxed.dualsIn(j.scaled))
	if ctx.Err() != nil {
		err = nil
	}
	return d, err
}

// isSetback tells whether err is a failure of one method, which another method may get past.
func isSetback(err error) bool {
	_, isStatus := errors.AsType[*highs.StatusError](err)
	return isStatus || errors.Is(err, errStalled) || errors.Is(err, errOutOfTime)
}

// priceFixed takes the duals from the LP with the plan's integers fixed.
func (j *job) priceFixed(ctx context.Context, d *decomposition) error {
	if j.best.duals = nil; j.best.x == nil {
		return nil
	}
	j.best.enter("prices")
	fixed, pricing := newIncumbent(fixedAt(j.scaled, j.best.x), false, nil), *j
	if j.direct {
		fixed.problem = j.model.Holding(j.best.plan)
	}
	if pricing.Guess, pricing.Relax = nil, true; d != nil && d.hasCenter() {
		pricing.Guess = func(context.Context) *Guess {
			return d.guessAt(d.center.z).converted(j.scaled.ColScale, j.scaled.DualScale)
		}
	}
	ctx, cancel := withGrace(ctx, grace)
	defer cancel()
	_, err := pricing.relax(ctx, fixed, DefaultRelaxedGap)
	if errors.Is(err, ErrInfeasible) && !j.direct {
		fixed = newIncumbent(j.model.Holding(j.best.plan), false, nil)
		err = j.relaxDirectly(ctx, fixed)
	}
	if err != nil {
		return err
	}
	if fixed.x != nil {
		j.best.offerValues(fixed.plan)
	}
	j.best.duals = fixed.dualsIn(j.scaled)
	return nil
}
