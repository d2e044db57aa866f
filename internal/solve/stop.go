package solve

import (
	"context"
	"errors"
	"time"

	"github.com/gridplan/gridplan/internal/lp"
)

// errOutOfTime ends the steps while there is still time to make a plan before the deadline.
var errOutOfTime = errors.New("out of time")

// grace is the time that a stopped solve may take to turn its work into a plan.
const grace = 3 * time.Second

// withGrace returns a context that ends a little after ctx does.
func withGrace(ctx context.Context) (context.Context, context.CancelFunc) {
	longer, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })
	return longer, func() { stop(); cancel() }
}

// nearDeadline tells whether the time left is too short for a plan, going by how long a step takes.
func nearDeadline(ctx context.Context, step time.Duration) bool {
	const stepsPerPlan = 8
	deadline, ok := ctx.Deadline()
	return ok && time.Until(deadline)+grace/2 < stepsPerPlan*step
}

// hasCenter tells whether a point that meets the master's rows has been evaluated.
func (d *decomposition) hasCenter() bool { return d.center != nil && d.center.cost < lp.Inf }

// salvage gets a plan, if one is wanted, and then a bound and prices from a solve that was cut short.
// Whatever there is no time for stays as it was.
func (d *decomposition) salvage(ctx context.Context, plan bool) {
	if !d.hasCenter() {
		return
	}
	ctx, cancel := withGrace(ctx)
	defer cancel()
	if plan && d.best.x == nil {
		_ = d.recoverPlan(ctx, 1)
	}
	if _, err := d.converge(ctx, 0, 0); err == nil && d.best.duals == nil {
		_, _ = d.review(ctx, lp.Inf, 0)
	}
}
