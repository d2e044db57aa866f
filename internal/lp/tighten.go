package lp

import (
	"math"
	"slices"
)

// WithOwnBounds returns a copy of the finished model whose column bounds may be changed.
func (m *Model) WithOwnBounds() *Model {
	own := *m
	own.Problem.Lower, own.Problem.Upper = slices.Clone(m.Problem.Lower), slices.Clone(m.Problem.Upper)
	return &own
}

// LimitCost lowers the upper bounds to what a whole plan can have if it costs at most ceiling.
func (m *Model) LimitCost(ceiling float64) {
	p := &m.Problem
	spare := ceiling - p.Offset
	for c, cost := range p.Cost {
		if cost != 0 {
			spare -= min(cost*p.Lower[c], cost*p.Upper[c])
		}
	}
	for c, cost := range p.Cost {
		if cost > 0 && p.Lower[c] > -Inf {
			p.Upper[c] = min(p.Upper[c], p.Lower[c]+max(spare, 0)/cost)
		}
		if p.Integer[c] {
			p.Upper[c] = math.Floor(p.Upper[c] + Tolerance)
		}
	}
}

// CutCoefficients lowers the integer columns' coefficients that are far above anything the rest of their
// row can reach within its bounds. The whole plans stay the same, but the relaxation and its duals do not.
// It changes its own copy of the rows.
func (m *Model) CutCoefficients() {
	p := &m.Problem
	p.Value, p.RowLower, p.RowUpper = slices.Clone(p.Value), slices.Clone(p.RowLower), slices.Clone(p.RowUpper)
	for _, run := range m.RowRuns {
		for r := run.First; r < run.First+run.Len && run.Unit == Power; r++ {
			row := inequality{Problem: p, margin: m.PowerScale}
			row.cols, row.coefs = p.Entries(Row(r))
			switch below, above := p.RowLower[r] > -Inf, p.RowUpper[r] < Inf; {
			case above && !below:
				row.sign, row.limit = 1, &p.RowUpper[r]
			case below && !above:
				row.sign, row.limit = -1, &p.RowLower[r]
			default:
				continue
			}
			row.cutCapacities()
			row.cutSwitch()
		}
	}
}

// worthCutting is how many times smaller a coefficient must become.
const worthCutting = 10

// inequality is the row sign·Σ coefs·cols ≤ sign·limit.
type inequality struct {
	*Problem
	cols  []Col
	coefs []float64
	sign  float64
	limit *float64
	// margin keeps a cut coefficient well clear of the least that would do.
	margin float64
}

func (q *inequality) isOpenInteger(i int) bool {
	return q.Integer[q.cols[i]] && q.Lower[q.cols[i]] < q.Upper[q.cols[i]]
}

// reach returns the range of the sum of the terms that are not left out.
func (q *inequality) reach(leftOut func(i int) bool) (low, high float64) {
	for i, col := range q.cols {
		if !leftOut(i) {
			a, b := q.sign*q.coefs[i]*q.Lower[col], q.sign*q.coefs[i]*q.Upper[col]
			low, high = low+min(a, b), high+max(a, b)
		}
	}
	return low, high
}

// cutCapacities treats s − Σ M·x ≤ b, where one of any x is enough for the largest s.
func (q *inequality) cutCapacities() {
	_, high := q.reach(func(int) bool { return false })
	enough := max(high-q.sign**q.limit, 0) + q.margin
	for i, col := range q.cols {
		if q.isOpenInteger(i) && q.Lower[col] == 0 && -q.sign*q.coefs[i] > worthCutting*enough {
			q.coefs[i] = -q.sign * enough
		}
	}
}

// cutSwitch treats s + M·w ≤ b, where w is a sum or difference of integers. If M is above the range of s,
// then s is limited at one value of w only: it is free below that, and no plan lies above.
func (q *inequality) cutSwitch() {
	large := 0.0
	for i, coef := range q.coefs {
		if q.isOpenInteger(i) {
			large = max(large, math.Abs(coef))
		}
	}
	inSwitch := func(i int) bool { return q.isOpenInteger(i) && math.Abs(q.coefs[i]) == large }
	low, high := q.reach(inSwitch)
	enough, limit := high-low+q.margin, q.sign**q.limit
	if large <= worthCutting*enough {
		return
	}
	// Half of the margin absorbs the rounding in limit, and admits no w that the rest of the row then allows.
	w := math.Floor((limit - low + q.margin/2) / large)
	*q.limit = q.sign * (min(limit-large*w, high) + enough*w)
	for i, coef := range q.coefs {
		if inSwitch(i) {
			q.coefs[i] = math.Copysign(enough, coef)
		}
	}
}
