package lp

import "math"

// Violation is the worst breach of a problem by a point.
type Violation struct {
	// Size is the breach, divided by the row's largest term where that is above 1.
	Size  float64
	IsRow bool
	Index int
}

func (v *Violation) note(size float64, isRow bool, index int) {
	if math.IsNaN(size) {
		size = Inf
	}
	if size > v.Size {
		*v = Violation{size, isRow, index}
	}
}

// Check measures x against every bound and row, and against integrality if whole is set.
func (p *Problem) Check(x []float64, whole bool) Violation {
	var worst Violation
	for c, value := range x {
		worst.note(max(p.Lower[c]-value, value-p.Upper[c])/max(1, math.Abs(value)), false, c)
		if whole && p.Integer[c] {
			worst.note(math.Abs(value-math.Round(value)), false, c)
		}
	}
	for r := range p.NumRows() {
		cols, coefs := p.Entries(Row(r))
		sum, largest := 0.0, 1.0
		for i, col := range cols {
			term := coefs[i] * x[col]
			sum, largest = sum+term, max(largest, math.Abs(term))
		}
		worst.note(max(p.RowLower[r]-sum, sum-p.RowUpper[r])/largest, true, r)
	}
	return worst
}
