package solve

import (
	"github.com/gridplan/gridplan/internal/highs"
)

// storeBasis writes the section's basis in the model's terms: a column at a bound that a limit
// sets is basic there, and the limit's row is not.
func (c *section) storeBasis(st *state) {
	basis := c.basis
	if basis == nil {
		return
	}
	for i, row := range c.rows {
		st.rowStatus[row] = int8(basis.Rows[i])
	}
	for _, l := range c.limits {
		st.rowStatus[l.row] = int8(highs.Basic)
	}
	for i, col := range c.cols {
		status, by := basis.Cols[i], int32(-1)
		if status != highs.Basic && c.problem.Lower[i] == c.problem.Upper[i] {
			status = sideOf(c.solution.Reduced[i] >= 0)
		}
		switch status {
		case highs.AtLower:
			by = c.lowerBy[i]
		case highs.AtUpper:
			by = c.upperBy[i]
		default:
		}
		if by >= 0 {
			l := c.limits[by]
			st.rowStatus[l.row] = int8(sideOf((status == highs.AtLower) == (l.coef > 0)))
			status = highs.Basic
		}
		st.colStatus[col] = int8(status)
	}
}

// suggest gives the section the basis of an earlier one like it, if that has its shape.
func (c *section) suggest(basis *highs.Basis) {
	if basis != nil && len(basis.Cols) == c.problem.NumCols() && len(basis.Rows) == c.problem.NumRows() {
		c.basis = basis
	}
}

func sideOf(lower bool) highs.BasisStatus {
	if lower {
		return highs.AtLower
	}
	return highs.AtUpper
}

// basisFrom returns the section's share of the basis in st, or nil if that knows too little of it.
// The rank may be wrong at the section's edges, which HiGHS repairs.
func (c *section) basisFrom(st *state) *highs.Basis {
	p := &c.problem
	basis := &highs.Basis{Cols: make([]highs.BasisStatus, p.NumCols()), Rows: make([]highs.BasisStatus, p.NumRows())}
	known := 0
	for i, col := range c.cols {
		basis.Cols[i] = highs.Nonbasic
		if status := st.colStatus[col]; status != unknown {
			basis.Cols[i] = highs.BasisStatus(status)
			known++
		}
	}
	if 2*known < len(c.cols) {
		return nil
	}
	for i, row := range c.rows {
		basis.Rows[i] = highs.BasisStatus(st.rowStatus[row])
	}
	for _, l := range c.limits {
		if status := highs.BasisStatus(st.rowStatus[l.row]); status != highs.Basic {
			basis.Cols[l.local] = sideOf((status == highs.AtLower) == (l.coef > 0))
		}
	}
	return basis
}
