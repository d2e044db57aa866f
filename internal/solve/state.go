package solve

import (
	"slices"

	"github.com/gridplan/gridplan/internal/highs"
	"github.com/gridplan/gridplan/internal/lp"
)

// state is a value, a dual and a place in the basis for the whole model. Sections read their
// surroundings from it and write their own share, so that any section can start from the others' work.
type state struct {
	x, y                 []float64
	colStatus, rowStatus []int8
}

// unknown is the status of a column that no section has solved.
const unknown = -1

func (s *structure) newState() *state {
	return &state{
		x: make([]float64, s.NumCols()), y: make([]float64, s.NumRows()),
		colStatus: slices.Repeat([]int8{unknown}, s.NumCols()),
		rowStatus: slices.Repeat([]int8{int8(highs.Basic)}, s.NumRows()),
	}
}

func (st *state) clone() *state {
	return &state{slices.Clone(st.x), slices.Clone(st.y), slices.Clone(st.colStatus), slices.Clone(st.rowStatus)}
}

func (st *state) dual(row lp.Row) float64 { return st.y[row] }
