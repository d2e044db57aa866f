package solve

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/gridplan/gridplan/internal/highs"
	"github.com/gridplan/gridplan/internal/lp"
)

// awakeProblem returns the master's problem with the gates of the dormant parts shut.
func (d *decomposition) awakeProblem() *lp.Problem {
	p := d.master.withEstimates()
	for part, awake := range d.awake {
		if !awake {
			p.Upper[d.sharedIndex[d.gates[part]]] = 0
		}
	}
	return p
}

// stepProblem returns the master's problem near the centre, and the part of each cost that only steers the step.
func (d *decomposition) stepProblem() (p *lp.Problem, steering []float64) {
	p = d.awakeProblem()
	own := slices.Clone(p.Cost)
	for v, r := range d.radius {
		if d.whole {
			r = max(r, 2)
		}
		p.Lower[v], p.Upper[v] = max(p.Lower[v], d.center.z[v]-r), min(p.Upper[v], d.center.z[v]+r)
	}
	// A part that would barely gain is not worth a larger LP, until the steps stall without it.
	for _, gate := range d.gates[1:] {
		if v := d.sharedIndex[gate]; d.center.z[v] == 0 && !d.whole {
			p.Cost[v] *= 1 + clearProfit*d.pull
		}
	}
	d.addPull(p, d.center.taken, d.pull, nil)
	steering = slices.Clone(p.Cost)
	for c, cost := range own {
		steering[c] -= cost
	}
	return p, steering
}

// nextPoint minimises the cuts near the centre, and moves the budgets' price ranges.
// It returns the point and its cost by the cuts.
func (d *decomposition) nextPoint(ctx context.Context) (z []float64, predicted float64, err error) {
	for range 40 {
		if z, predicted, err = d.solveStep(ctx); !ended(err, highs.Infeasible) {
			break
		}
		d.scaleRadii(2) // a guess may break the master's own rows
	}
	if err != nil {
		return nil, 0, err
	}
	overrun := d.overrunsBudgets()
	for _, b := range d.master.budgets {
		d.center.cost -= b.deviationCost(d.center)
		width := b.width
		if b.follow(d.master.step.solution.Dual[b.index]); overrun {
			b.width = min(max(b.width, 4*width), max(2*d.penalty, width))
		}
		d.center.cost += b.deviationCost(d.center)
	}
	return z, predicted, nil
}

func (d *decomposition) solveStep(ctx context.Context) (z []float64, predicted float64, err error) {
	m := d.master
	p, steering := d.stepProblem()
	if d.whole {
		if err := m.fixIntegers(ctx, p); err != nil {
			return nil, 0, err
		}
	}
	step, err := m.solve(ctx, &m.step, p)
	if err != nil {
		return nil, 0, err
	}
	predicted = step.Objective
	for c, cost := range steering {
		predicted -= cost * step.X[c]
	}
	return slices.Clone(step.X[:m.base.NumCols()]), predicted, nil
}

// overrunsBudgets tells whether the centre takes so much more than its budgets that their prices must be far too low.
func (d *decomposition) overrunsBudgets() bool {
	const gross = 0.015 // of the cost
	if !d.hasCenter() {
		return false
	}
	worth := 0.0
	for _, b := range d.master.budgets {
		worth -= b.mid * b.missed(d.center)
	}
	return worth > gross*math.Abs(d.center.cost)
}

// try evaluates a step, and moves the centre there if it is better.
func (d *decomposition) try(ctx context.Context, z []float64, predicted float64) error {
	began := time.Now()
	next, err := d.evaluate(ctx, z)
	if err != nil {
		return err
	}
	// Older cuts may know that today's prices flatter this point.
	next.cost = max(next.cost, predicted)
	d.judge(next, predicted)
	d.master.dropCuts(max(30, len(d.shared)))
	took := time.Since(began)
	d.slowestStep = max(d.slowestStep, took)
	if nearDeadline(ctx, took) {
		return errOutOfTime
	}
	return nil
}
