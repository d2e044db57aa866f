package ipm

import (
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve/kkt"
)

// The classes of node. In the standard form a column is from zero up, or free, and a row is at least its right side, or equal to it.
const (
	boxedCol kkt.Class = iota
	lowerCol
	freeCol
	inequalityRow
	equalityRow
)

// Problem is an LP with the labels of its columns and rows, and the cycles of their steps.
type Problem struct {
	*lp.Problem
	ColLabels, RowLabels []lp.Label
	Cycles               []lp.Cycle
}

// form is a problem in the standard form, scaled. Its slices are by node: the columns, and then the rows.
type form struct {
	kkt.Matrix
	// side is a column's cost or a row's right side, and width a boxed column's upper bound.
	side, width []float64
	offset      float64
	conversion
}

// conversion leads from the standard form back to the problem:
//
//	x = origin + scale·p for a column,   y = money·scale·p for a row
type conversion struct {
	origin, scale []float64
	money         float64
}

// newForm takes over the problem's arrays.
func newForm(given Problem) *form {
	p, labels := withoutRanges(given)
	cols := p.NumCols()
	f := &form{Matrix: kkt.Matrix{Problem: p, Labels: labels, Cycles: given.Cycles, Classes: make([]kkt.Class, len(labels))}}
	f.origin, f.scale, f.side, f.width = make([]float64, cols), equilibrate(p), make([]float64, len(labels)), make([]float64, cols)
	f.offset = p.Offset
	for c := range cols {
		f.convertCol(c)
	}
	for r := range p.NumRows() {
		f.convertRow(r)
	}
	f.money = typical(f.side[:cols])
	f.offset /= f.money
	for c := range cols {
		f.side[c] /= f.money
	}
	return f
}

// withoutRanges makes each row with two limits an equation, with a column of its own.
func withoutRanges(given Problem) (*lp.Problem, []lp.Label) {
	p, labels := given.Problem, given.ColLabels
	isRange := func(r int) bool {
		return p.RowLower[r] > -lp.Inf && p.RowLower[r] < p.RowUpper[r] && p.RowUpper[r] < lp.Inf
	}
	first := 0
	for first < p.NumRows() && !isRange(first) {
		first++
	}
	if first == p.NumRows() {
		return p, slices.Concat(labels, given.RowLabels)
	}
	var terms []lp.Term
	wider := lp.Problem{Offset: p.Offset, Cost: p.Cost, Lower: p.Lower, Upper: p.Upper}
	families := slices.MaxFunc(slices.Concat(labels, given.RowLabels), func(a, b lp.Label) int { return int(a.Family - b.Family) }).Family + 1
	for r, label := range given.RowLabels {
		cols, coefs := p.Entries(lp.Row(r))
		terms = terms[:0]
		for i, col := range cols {
			terms = append(terms, lp.T(coefs[i], col))
		}
		if !isRange(r) {
			wider.AddRow(p.RowLower[r], p.RowUpper[r], terms...)
			continue
		}
		wider.AddRow(0, 0, append(terms, lp.T(-1, wider.AddCol(0, p.RowLower[r], p.RowUpper[r])))...)
		labels = append(labels, lp.Label{Family: families + label.Family, Step: label.Step})
	}
	return &wider, slices.Concat(labels, given.RowLabels)
}

func (f *form) convertCol(c int) {
	lower, upper := f.Lower[c], f.Upper[c]
	const hugeBound = 1e5
	// Such bounds stand for "no limit", and would ruin the start and the precision. The caller's check still has them.
	if lower < -hugeBound && upper > -hugeBound/2 {
		lower = -lp.Inf
	}
	if upper > hugeBound && lower < hugeBound/2 {
		upper = lp.Inf
	}
	switch {
	case lower > -lp.Inf && upper < lp.Inf:
		f.Classes[c], f.origin[c], f.width[c] = boxedCol, lower, (upper-lower)/f.scale[c]
	case lower > -lp.Inf:
		f.Classes[c], f.origin[c] = lowerCol, lower
	case upper < lp.Inf:
		f.Classes[c], f.origin[c], f.scale[c] = lowerCol, upper, -f.scale[c]
	default:
		f.Classes[c] = freeCol
	}
	f.side[c], f.offset = f.Cost[c]*f.scale[c], f.offset+f.Cost[c]*f.origin[c]
}

func (f *form) convertRow(r int) {
	node, side := f.NumCols()+r, f.RowLower[r]
	if f.Classes[node] = inequalityRow; side == f.RowUpper[r] {
		f.Classes[node] = equalityRow
	} else if side == -lp.Inf {
		side, f.scale[node] = f.RowUpper[r], -f.scale[node]
	}
	cols, coefs := f.Entries(lp.Row(r))
	for i, col := range cols {
		side -= coefs[i] * f.origin[col]
		coefs[i] *= f.scale[node] * f.scale[col]
	}
	f.side[node] = side * f.scale[node]
}

// typical returns the geometric mean of the sizes that are not zero, or 1.
func typical(values []float64) float64 {
	sum, count := 0, 0
	for _, value := range values {
		if value != 0 {
			_, exponent := math.Frexp(value)
			sum, count = sum+exponent, count+1
		}
	}
	return math.Exp2(float64(sum) / float64(max(count, 1)))
}
