package lp

import (
	"math"
	"slices"
)

// ReducedCosts returns Cost − Aᵀy.
func (p *Problem) ReducedCosts(y []float64) []float64 {
	reduced := slices.Clone(p.Cost)
	for r, dual := range y {
		if dual != 0 {
			cols, coefs := p.Entries(Row(r))
			for i, col := range cols {
				reduced[col] -= dual * coefs[i]
			}
		}
	}
	return reduced
}

// Bound returns a cost that no feasible point is below, from any duals y whatever, by weak duality:
//
//	Cost·x = y·Ax + (Cost − Aᵀy)·x,
//
// and each term on the right is at least its value at one of its bounds. An infinite bound can make the result −Inf:
// see Boxed and Signed.
func (p *Problem) Bound(y []float64) float64 {
	bound := p.Offset
	for r, dual := range y {
		bound += Least(dual, p.RowLower[r], p.RowUpper[r])
	}
	for c, reduced := range p.ReducedCosts(y) {
		bound += Least(reduced, p.Lower[c], p.Upper[c])
	}
	return bound
}

// Least returns the least of rate·value for a value between two bounds.
func Least(rate, lower, upper float64) float64 {
	switch {
	case rate > 0:
		return rate * lower
	case rate < 0:
		return rate * upper
	}
	return rate // zero, or NaN
}

// Signed zeroes, in place, the duals that press on a side which their row lacks.
func (p *Problem) Signed(y []float64) []float64 {
	for r, dual := range y {
		if math.IsInf(Least(dual, p.RowLower[r], p.RowUpper[r]), 0) {
			y[r] = 0
		}
	}
	return y
}
