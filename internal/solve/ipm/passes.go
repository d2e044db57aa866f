package ipm

import "math"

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

// larger is quicker than max, which must look out for NaN.
func larger(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}

// A direction is asked for by the relative change that it should make to each product, which waits in dq.

// aimAtZero asks for the affine-scaling step.
func (v *pairs) aimAtZero() {
	for i := range v.dq[step] {
		v.dq[step][i] = -1
	}
}

// aimAt asks for a step to products of target, allowing for a share of the affine step's second-order term.
func (v *pairs) aimAt(target, share float64) {
	n := len(v.p)
	p, q, dp, dq := v.p, v.q[:n], v.dp[step][:n], v.dq[step][:n]
	for i := range p {
		dq[i] = target/(p[i]*q[i]) - 1 - share*dp[i]*dq[i]
	}
}

// aimAtCentre asks for a correction that brings the outlying products, after a step of these lengths, to between low and high.
func (v *pairs) aimAtCentre(primal, dual, low, high float64) {
	if v.pIsDual {
		primal, dual = dual, primal
	}
	n := len(v.p)
	p, q, dp, dq, wish := v.p, v.q[:n], v.dp[step][:n], v.dq[step][:n], v.dq[correction][:n]
	for i := range p {
		now := p[i] * q[i]
		then := now * (1 + primal*dp[i]) * (1 + dual*dq[i])
		wish[i] = max(min(max(then, low), high)-then, -high) / now
	}
}

// rightSide writes the augmented system's for a direction, which takes on a share of the residual.
func (s *stretch) rightSide(direction int, share float64) {
	sign, n := s.sign(), len(s.p)
	work, residual := s.work[:n], s.residual[:n]
	switch {
	case s.isFree():
		for i := range work {
			work[i] = share * residual[i]
		}
	case s.class == boxedCol:
		q, wish, dual, upperWish := s.q[:n], s.dq[direction][:n], s.upper.q[:n], s.upper.dq[direction][:n]
		for i := range work {
			work[i] = share*residual[i] - q[i]*wish[i] + dual[i]*upperWish[i]
		}
	default:
		q, wish := s.q[:n], s.dq[direction][:n]
		for i := range work {
			work[i] = share*residual[i] + sign*q[i]*wish[i]
		}
	}
}

// takeSolution reads a direction from the augmented system's solution.
func (s *stretch) takeSolution(direction int) {
	if s.isFree() {
		copy(s.dp[direction], s.work)
		return
	}
	s.relate(direction, 1, s.work)
	if s.class == boxedCol {
		s.upper.relate(direction, -1, s.work)
	}
}

func (v *pairs) relate(direction int, sign float64, change []float64) {
	n := len(change)
	p, dp, dq := v.p[:n], v.dp[direction][:n], v.dq[direction][:n]
	for i := range change {
		relative := sign * change[i] / p[i]
		dp[i], dq[i] = relative, dq[i]-relative
	}
}

// tallyStep finds how far the step can go, and what it does to the products.
func (v *pairs) tallyStep(t *tally) {
	n := len(v.p)
	p, q, dp, dq := v.p, v.q[:n], v.dp[step][:n], v.dq[step][:n]
	var pFall, qFall, byP, byQ, byBoth float64
	for i := range p {
		product := p[i] * q[i]
		byP, byQ, byBoth = byP+product*dp[i], byQ+product*dq[i], byBoth+product*dp[i]*dq[i]
		pFall, qFall = larger(pFall, -dp[i]), larger(qFall, -dq[i])
	}
	if v.pIsDual {
		pFall, qFall, byP, byQ = qFall, pFall, byQ, byP
	}
	t.primalFall[0], t.dualFall[0] = max(t.primalFall[0], pFall), max(t.dualFall[0], qFall)
	t.byPrimal, t.byDual, t.byBoth = t.byPrimal+byP, t.byDual+byQ, t.byBoth+byBoth
}

// tallyCorrection finds how far the step can go with each weight of the correction.
func (v *pairs) tallyCorrection(t *tally) {
	pFall, qFall := &t.primalFall, &t.dualFall
	if v.pIsDual {
		pFall, qFall = qFall, pFall
	}
	falls(pFall, v.dp[step], v.dp[correction])
	falls(qFall, v.dq[step], v.dq[correction])
}

func falls(worst *[len(weights)]float64, step, correction []float64) {
	a, b, c := worst[0], worst[1], worst[2]
	correction = correction[:len(step)]
	for i := range step {
		a, b, c = larger(a, -step[i]-weights[0]*correction[i]), larger(b, -step[i]-weights[1]*correction[i]), larger(c, -step[i]-weights[2]*correction[i])
	}
	worst[0], worst[1], worst[2] = a, b, c
}

// addTo adds weight·values to sum.
func addTo(sum []float64, weight float64, values []float64) {
	sum = sum[:len(values)]
	for i, value := range values {
		sum[i] += weight * value
	}
}

func (v *pairs) correct(primal, dual float64) {
	if v.pIsDual {
		primal, dual = dual, primal
	}
	addTo(v.dp[step], primal, v.dp[correction])
	addTo(v.dq[step], dual, v.dq[correction])
}

func (s *stretch) advance(primal, dual float64) {
	if s.pIsDual {
		primal, dual = dual, primal
	}
	if s.isFree() {
		addTo(s.p, primal, s.dp[step])
		return
	}
	grow(s.p, primal, s.dp[step])
	grow(s.q, dual, s.dq[step])
	grow(s.upper.p, primal, s.upper.dp[step])
	grow(s.upper.q, dual, s.upper.dq[step])
}

func grow(values []float64, length float64, relative []float64) {
	values = values[:len(relative)]
	for i, change := range relative {
		values[i] *= 1 + length*change
	}
}
