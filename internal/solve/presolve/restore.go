package presolve

import (
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
)

// Values returns the original problem's point for one of the reduced problem.
func (r *Reduced) Values(x []float64) []float64 {
	values := slices.Clone(r.lower)
	for i, col := range r.Cols {
		values[col] = x[i]
	}
	return values
}

// Duals returns the original rows' duals for those of the reduced problem.
// Last to first, each row that became a bound takes over the reduced cost that presses on that bound.
func (r *Reduced) Duals(y []float64) []float64 {
	p := r.original
	duals := make([]float64, p.NumRows())
	for i, row := range r.Rows {
		duals[row] = y[i]
	}
	reduced := p.ReducedCosts(duals)
	for _, l := range slices.Backward(r.limits) {
		col := p.Index[l.entry]
		if pressure := reduced[col]; l.upper && pressure < 0 || !l.upper && pressure > 0 {
			r.addDual(l.row, pressure/p.Value[l.entry], duals, reduced)
			reduced[col] = 0
		}
	}
	return duals
}

func (r *Reduced) addDual(row lp.Row, dual float64, duals, reduced []float64) {
	duals[row] += dual
	cols, coefs := r.original.Entries(row)
	for i, col := range cols {
		reduced[col] -= dual * coefs[i]
	}
}
