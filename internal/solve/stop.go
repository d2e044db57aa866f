package solve

import (
	"context"
	"errors"
	"math"
	"time"

	"github.com/gridplan/gridplan/internal/lp"
)

// errOutOfTime ends the steps while there is still time to make a plan before the deadline.
var errOutOfTime = errors.New("out of time")

// grace is the time that a stopped solve may take to turn its work into a plan.
const grace = 3 * time.Second

// stepsPerPlan is about how many steps take as long as making a plan.
const stepsPerPlan = 8

// withGrace returns a context that ends some time after ctx does.
func withGrace(ctx context.Context, extra time.Duration) (context.Context, context.CancelFunc) {
	longer, cancel := context.WithCancel(context.WithoutCancel(ctx))
	stop := context.AfterFunc(ctx, func() { time.AfterFunc(extra, cancel) })
	return longer, func() { stop(); cancel() }
}

// nearDeadline tells whether the time left is too short for a plan, going by how long a step takes.
func nearDeadline(ctx context.Context, step time.Duration) bool {
	deadline, ok := ctx.Deadline()
	return ok && time.Until(deadline)+grace/2 < stepsPerPlan*step
}

// hasCenter tells whether a point that meets the master's rows has been evaluated.
func (d *decomposition) hasCenter() bool { return d.center != nil && d.center.cost < lp.Inf }

// isNearOptimum tells whether the centre is good enough for its plan to be quick to make, and worth having.
func (d *decomposition) isNearOptimum() bool {
	const near = 0.02
	bound := &d.master.bound.solution
	return bound.X != nil && d.center.cost-max(bound.Objective, d.proven) < near*math.Abs(d.center.cost)
}

// salvage gets a plan, if one is wanted, and then a bound and prices from a solve that was cut short.
// Whatever there is no time for stays as it was.
func (d *decomposition) salvage(ctx context.Context, plan bool) {
	if !d.hasCenter() {
		return
	}
	plan = plan && d.best.x == nil
	extra := grace
	if plan && d.isNearOptimum() {
		// A year needs longer than the grace, but without a plan all of its work would be lost.
		extra += stepsPerPlan * d.slowestStep
	}
	ctx, cancel := withGrace(ctx, extra)
	defer cancel()
	if plan {
		d.best.enter("making a plan")
		_ = d.recoverPlan(ctx, 1)
	}
	if _, err := d.converge(ctx, 0, 0); err == nil && d.best.duals == nil {
		_, _ = d.review(ctx, lp.Inf, 0)
	}
}
