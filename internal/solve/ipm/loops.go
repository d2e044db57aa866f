package ipm

// loops are the passes over a part's values that an iteration makes most often. All slices of a call are of one length.
type loops struct {
	// addTo is sum += weight·values, and grow is values ·= 1 + length·relative.
	addTo, grow func(values, other []float64, factor float64)
	// combine is sum = a·first + b·second·third.
	combine func(sum, first, second, third []float64, a, b float64)
	// relate is dp = sign·change/p, and dq −= dp.
	relate func(dp, dq, p, change []float64, sign float64)
	// aim is dq = target/(p·q) − 1 − dp·dq.
	aim func(p, q, dp, dq []float64, target float64)
	// centre finds each product after a step of two lengths, and wishes it between low and high, but lower by high at most.
	centre func(p, q, dp, dq, wish []float64, pLength, qLength, low, high float64)
	effect func(p, q, dp, dq []float64) effect
	// falls returns the largest −(step + weight·correction) for each weight, and at least zero.
	falls func(step, correction []float64, weights [3]float64) [3]float64
}

// effect is what a step does to some pairs: the largest relative falls, and the sums of p·q times dp, dq and both.
type effect struct{ pFall, qFall, byP, byQ, byBoth float64 }

var plainLoops = &loops{addTo, grow, combine, relate, aim, centre, effectOf, falls}

// larger is quicker than max, which must look out for NaN.
func larger(a, b float64) float64 {
	if b > a {
		return b
	}
	return a
}

func addTo(sum, values []float64, weight float64) {
	for i, value := range values[:len(sum)] {
		sum[i] += weight * value
	}
}

func grow(values, relative []float64, length float64) {
	for i, change := range relative[:len(values)] {
		values[i] *= 1 + length*change
	}
}

func combine(sum, first, second, third []float64, a, b float64) {
	first, second, third = first[:len(sum)], second[:len(sum)], third[:len(sum)]
	for i := range sum {
		sum[i] = a*first[i] + b*second[i]*third[i]
	}
}

func relate(dp, dq, p, change []float64, sign float64) {
	dq, p, change = dq[:len(dp)], p[:len(dp)], change[:len(dp)]
	for i := range dp {
		relative := sign * change[i] / p[i]
		dp[i], dq[i] = relative, dq[i]-relative
	}
}

func aim(p, q, dp, dq []float64, target float64) {
	q, dp, dq = q[:len(p)], dp[:len(p)], dq[:len(p)]
	for i := range p {
		dq[i] = target/(p[i]*q[i]) - 1 - dp[i]*dq[i]
	}
}

func centre(p, q, dp, dq, wish []float64, pLength, qLength, low, high float64) {
	q, dp, dq, wish = q[:len(p)], dp[:len(p)], dq[:len(p)], wish[:len(p)]
	for i := range p {
		now := p[i] * q[i]
		then := now * (1 + pLength*dp[i]) * (1 + qLength*dq[i])
		wish[i] = max(min(max(then, low), high)-then, -high) / now
	}
}

func effectOf(p, q, dp, dq []float64) effect {
	q, dp, dq = q[:len(p)], dp[:len(p)], dq[:len(p)]
	var pFall, qFall, byP, byQ, byBoth float64
	for i := range p {
		product := p[i] * q[i]
		byP, byQ, byBoth = byP+product*dp[i], byQ+product*dq[i], byBoth+product*dp[i]*dq[i]
		pFall, qFall = larger(pFall, -dp[i]), larger(qFall, -dq[i])
	}
	return effect{pFall, qFall, byP, byQ, byBoth}
}

func falls(step, correction []float64, weights [3]float64) [3]float64 {
	var a, b, c float64
	for i, change := range correction[:len(step)] {
		a, b, c = larger(a, -step[i]-weights[0]*change), larger(b, -step[i]-weights[1]*change), larger(c, -step[i]-weights[2]*change)
	}
	return [3]float64{a, b, c}
}
