package ipm

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// measure takes the product of the matrix and p from the stretch's residual. It leaves there what the constraints
// still lack, and sets the diagonal for the next step.
func (s *stretch) measure(t *tally, regularisation float64) {
	sign, n := s.sign(), len(s.p)
	p, side, residual, diagonal := s.p, s.side[:n], s.residual[:n], s.diagonal[:n]
	var cost, products, worst, atUpper float64
	switch {
	case s.isFree():
		for i := range p {
			lack := side[i] - residual[i]
			residual[i], diagonal[i], cost = lack, sign*regularisation, cost+side[i]*p[i]
			worst = larger(worst, math.Abs(lack))
		}
	case s.class == boxedCol:
		q, room, dual := s.q[:n], s.upper.p[:n], s.upper.q[:n]
		for i := range p {
			lack := side[i] - residual[i] - q[i] + dual[i]
			residual[i], diagonal[i], cost = lack, -(q[i]/p[i] + dual[i]/room[i] + regularisation), cost+side[i]*p[i]
			products, atUpper = products+(p[i]*q[i]+room[i]*dual[i]), atUpper+(p[i]+room[i])*dual[i]
			worst = larger(worst, math.Abs(lack))
		}
	default:
		q := s.q[:n]
		for i := range p {
			lack := side[i] - residual[i] + sign*q[i]
			residual[i], diagonal[i], cost = lack, sign*(q[i]/p[i]+regularisation), cost+side[i]*p[i]
			products += p[i] * q[i]
			worst = larger(worst, math.Abs(lack))
		}
	}
	if t.products += products; s.isRow() {
		t.dualCost, t.primalResidual = t.dualCost+cost, max(t.primalResidual, worst)
	} else {
		t.primalCost, t.dualCost, t.dualResidual = t.primalCost+cost, t.dualCost-atUpper, max(t.dualResidual, worst)
	}
}

// A direction is asked for by the relative change that it should make to each product, which waits in dq.

// aimAtZero asks for the affine-scaling step.
func (v *pairs) aimAtZero() {
	dq := v.dq[step]
	for i := range dq {
		dq[i] = -1
	}
}

// aimAt asks for a step to products of target, allowing for the affine step's second-order term.
func (v *pairs) aimAt(target float64) { v.aim(v.p, v.q, v.dp[step], v.dq[step], target) }

// aimAtCentre asks for a correction that brings the outlying products, after a step of these lengths, to between low and high.
func (v *pairs) aimAtCentre(l lengths, low, high float64) {
	ofP, ofQ := v.split(l)
	v.centre(v.p, v.q, v.dp[step], v.dq[step], v.dq[correction], ofP, ofQ, low, high)
}

// aimAtSame asks for a correction that leaves the products alone.
func (v *pairs) aimAtSame() { clear(v.dq[correction]) }

func (v *pairs) split(l lengths) (ofP, ofQ float64) {
	if v.pIsDual {
		return l.dual, l.primal
	}
	return l.primal, l.dual
}

// rightSide writes to sum the augmented system's for a direction, which takes on a share of the residual.
func (s *stretch) rightSide(sum []float64, direction int, share float64) {
	if s.isFree() {
		s.combine(sum, s.residual, s.residual, s.residual, share, 0)
		return
	}
	s.combine(sum, s.residual, s.q, s.dq[direction], share, s.sign())
	if s.class == boxedCol {
		s.combine(sum, sum, s.upper.q, s.upper.dq[direction], 1, 1)
	}
}

// takeSolution reads a direction from the augmented system's solution.
func (s *stretch) takeSolution(direction int) {
	if s.isFree() {
		copy(s.dp[direction], s.work)
		return
	}
	s.relate(s.dp[direction], s.dq[direction], s.p, s.work, 1)
	if s.class == boxedCol {
		s.relate(s.upper.dp[direction], s.upper.dq[direction], s.upper.p, s.work, -1)
	}
}

// absoluteStep writes the step's change of p to work.
func (s *stretch) absoluteStep() {
	if s.isFree() {
		copy(s.work, s.dp[step])
	} else {
		s.combine(s.work, s.p, s.p, s.dp[step], 0, 1)
	}
}

// tallyStep finds how far the step can go, and what it does to the products.
func (v *pairs) tallyStep(t *tally) {
	e := v.effect(v.p, v.q, v.dp[step], v.dq[step])
	if v.pIsDual {
		e = effect{e.qFall, e.pFall, e.byQ, e.byP, e.byBoth}
	}
	t.primalFall[0], t.dualFall[0] = max(t.primalFall[0], e.pFall), max(t.dualFall[0], e.qFall)
	t.byPrimal, t.byDual, t.byBoth = t.byPrimal+e.byP, t.byDual+e.byQ, t.byBoth+e.byBoth
}

// tallyCorrection finds how far the step can go with each weight of the correction.
func (v *pairs) tallyCorrection(t *tally) {
	primal, dual := v.falls(v.dp[step], v.dp[correction], weights), v.falls(v.dq[step], v.dq[correction], weights)
	if v.pIsDual {
		primal, dual = dual, primal
	}
	for i := range weights {
		t.primalFall[i], t.dualFall[i] = max(t.primalFall[i], primal[i]), max(t.dualFall[i], dual[i])
	}
}

// correct adds a weight of the correction to the step.
func (s *stretch) correct(weight float64) {
	for _, v := range [...]*pairs{&s.pairs, &s.upper} {
		s.addTo(v.dp[step], v.dp[correction], weight)
		s.addTo(v.dq[step], v.dq[correction], weight)
	}
}

// advance takes the step, and tallies its size.
func (s *stretch) advance(t *tally, l lengths) {
	s.absoluteStep()
	if squares := floats.Dot(s.work, s.work); s.isRow() {
		t.dualSquares += squares
	} else {
		t.primalSquares += squares
	}
	ofP, ofQ := s.split(l)
	if s.isFree() {
		s.addTo(s.p, s.dp[step], ofP)
		return
	}
	for _, v := range [...]*pairs{&s.pairs, &s.upper} {
		s.grow(v.p, v.dp[step], ofP)
		s.grow(v.q, v.dq[step], ofQ)
	}
}
