package ipm

import (
	"context"
	"math"
)

// weights are the shares of a correction that are tried (Colombo and Gondzio 2008).
var weights = [3]float64{1, 0.5, 0.2}

// lengths are the shares of a direction by which the primal and the dual values move.
type lengths struct{ primal, dual float64 }

func (l lengths) both() float64 { return l.primal * l.dual }

func (l lengths) each(f func(float64) float64) lengths { return lengths{f(l.primal), f(l.dual)} }

// longest returns the lengths at which a value would reach zero, with one of the weights, and at most 1.
func (t *tally) longest(weight int) lengths {
	return lengths{1 / max(1, t.primalFall[weight]), 1 / max(1, t.dualFall[weight])}
}

// Step makes the next iterate. An error other than the context's says why there is no use in going on.
func (s *Solver) Step(ctx context.Context) error {
	stopped := func() bool { return ctx.Err() != nil }
	if s.system.Factorise(s.diagonal, s.guard(), stopped); stopped() {
		return ctx.Err()
	}
	target := s.predict()
	t := s.direction(step, 1, func(v *pairs) { v.aimAt(target) })
	l := t.longest(0)
	const longEnough = 0.8
	for tries, helped := 0, true; tries < s.correctors() && helped && min(l.primal, l.dual) <= longEnough && !stopped(); tries++ {
		l, helped = s.recentre(l, target)
	}
	if stopped() {
		return ctx.Err()
	}
	if rough := l; s.refining {
		// A direction that refinement shortens much was mostly rounding errors, and so is the refined one.
		if l = s.refine(); l.both() < rough.both()/100 && s.stiffen() {
			l = lengths{}
		}
	}
	// A short step stops well before the boundary, to leave room for the next.
	l = l.each(func(length float64) float64 { return length * (0.9 + 0.099*length) })
	s.each(func(t *stretch, sum *tally) { t.advance(sum, l) })
	t = s.total()
	before, used := s.State, s.regularisation
	s.rebalance(&t, l)
	s.measure()
	if s.Iterations++; used.spoilt(&before, &s.State, &t, l) {
		if s.refining {
			s.stiffen()
		}
		s.refining = true
	}
	return s.judge(&s.State)
}

// correctors returns how many a step may have. Each takes a solve, so more pay where the factorisation is dear.
func (s *Solver) correctors() int {
	const least, most, flopsPerEntry = 2, 5, 250
	return min(least+int(s.system.Flops/(flopsPerEntry*s.system.Entries+1)), most)
}

// predict finds the affine-scaling step, and returns the product to aim at: the lower, the further that step gets (Mehrotra 1992).
func (s *Solver) predict() float64 {
	t := s.direction(step, 1, (*pairs).aimAtZero)
	l := t.longest(0)
	left := 1 + (l.primal*t.byPrimal+l.dual*t.byDual+l.both()*t.byBoth)/max(s.mu*s.pairCount, math.SmallestNonzeroFloat64)
	return s.mu * min(max(left*left*left, 1e-3), 0.3)
}

// recentre corrects the step for the products that would stop a longer one, if that lengthens it (Gondzio 1996).
func (s *Solver) recentre(l lengths, target float64) (_ lengths, helped bool) {
	const band, leastGain = 10, 1.05
	wanted := l.each(func(length float64) float64 { return min(1, 1.5*length+0.2) })
	t := s.direction(correction, 0, func(v *pairs) { v.aimAtCentre(wanted, target/band, target*band) })
	best := 0
	for i := range weights {
		if t.longest(i).both() > t.longest(best).both() {
			best = i
		}
	}
	if t.longest(best).both() < leastGain*l.both() {
		return l, false
	}
	s.each(func(t *stretch, _ *tally) { t.correct(weights[best]) })
	return t.longest(best), true
}

// refine corrects the step for what rounding and regularisation have made it miss of the constraints.
func (s *Solver) refine() lengths {
	s.each(func(t *stretch, _ *tally) { t.absoluteStep() })
	// The factor is made, so the diagonal's room is free.
	s.system.Multiply(s.diagonal, s.work, func(part int) {
		s.eachStretch(part, func(t *stretch, _ *tally) {
			t.rightSide(t.residual, step, 1)
			t.addTo(t.residual, t.diagonal, -1)
		})
	})
	s.direction(correction, 1, (*pairs).aimAtSame)
	s.workers.Each(len(s.parts), func(_, part int) {
		s.eachStretch(part, func(t *stretch, _ *tally) { t.correct(1) })
		for _, v := range s.parts[part].paired {
			v.tallyStep(&s.parts[part].tally)
		}
	})
	t := s.total()
	return t.longest(0)
}

// direction solves for the step or the correction that aim asks for, which takes on a share of the residuals.
func (s *Solver) direction(direction int, share float64, aim func(*pairs)) tally {
	count := (*pairs).tallyStep
	if direction == correction {
		count = (*pairs).tallyCorrection
	}
	s.system.Solve(s.work, func(part int) {
		for _, v := range s.parts[part].paired {
			aim(v)
		}
		s.eachStretch(part, func(t *stretch, _ *tally) { t.rightSide(t.work, direction, share) })
	}, func(part int) {
		s.eachStretch(part, func(t *stretch, _ *tally) { t.takeSolution(direction) })
		for _, v := range s.parts[part].paired {
			count(v, &s.parts[part].tally)
		}
	})
	return s.total()
}
