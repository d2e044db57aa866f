// Package presolve takes out of an LP what needs no solving, and puts it back into a solution, duals included
// (Andersen and Andersen, "Presolving in linear programming", 1995). Besides saving work, that gives
// the rest an interior: a unit that is off would otherwise leave its columns no room between their limits.
package presolve

import (
	"errors"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
)

// ErrInfeasible reports a row that no values within the bounds can meet.
var ErrInfeasible = errors.New("a row cannot be met")

const (
	// tight is the room below which a bound counts as reached, relative to the figures compared.
	tight = 1e-11
	// broken is the breach above which a row is infeasible, and not just rounded.
	broken = lp.Tolerance / 10
)

// Reduced is what is left of a problem.
type Reduced struct {
	lp.Problem
	// Cols and Rows are the originals of its columns and rows.
	Cols, Rows []int32

	original *lp.Problem
	// lower and upper are the original's bounds, tightened.
	lower, upper []float64
	// rowLower and rowUpper are the original's, without the sides that cannot bind.
	rowLower, rowUpper []float64
	limits             []limit
}

// limit records that a row which was taken out set a bound of a column, and so is owed that bound's dual.
type limit struct {
	row   lp.Row
	entry int32
	upper bool
}

// Reduce returns a smaller problem with the same optimum. It keeps p, and does not change it.
func Reduce(p *lp.Problem) (*Reduced, error) {
	r := &Reduced{
		original: p, lower: slices.Clone(p.Lower), upper: slices.Clone(p.Upper),
		rowLower: slices.Clone(p.RowLower), rowUpper: slices.Clone(p.RowUpper), Rows: make([]int32, p.NumRows()),
	}
	for row := range r.Rows {
		r.Rows[row] = int32(row)
	}
	locks := make([]lock, p.NumCols())
	// A chain through time would give way one step at a pass, and the passes would cost more than they save.
	const mostPasses = 12
	for pass, changed := 0, true; changed && pass < mostPasses; pass++ {
		before, kept := len(r.limits), r.Rows[:0]
		clear(locks)
		for _, row := range r.Rows {
			keep, err := r.examine(lp.Row(row))
			if err != nil {
				return nil, err
			}
			if keep {
				kept = append(kept, row)
				r.lockColumns(lp.Row(row), locks)
			}
		}
		r.Rows, changed = kept, r.fixUnlocked(locks) || len(r.limits) > before
	}
	r.extract()
	return r, nil
}

// examine tells whether a row must stay. One that need not may first pass its limits on to its columns.
func (r *Reduced) examine(row lp.Row) (keep bool, err error) {
	p := r.original
	var fixed, least, most, size float64
	open, last := 0, int32(0)
	for i := p.Start[row]; i < p.Start[row+1]; i++ {
		low, high := p.Value[i]*r.lower[p.Index[i]], p.Value[i]*r.upper[p.Index[i]]
		if r.isSettled(i) {
			fixed, size = fixed+low, size+math.Abs(low)
			continue
		}
		if low > high {
			low, high = high, low
		}
		least, most, open, last = least+low, most+high, open+1, i
	}
	lower, upper, size := r.rowLower[row]-fixed, r.rowUpper[row]-fixed, size+1
	switch {
	case least > upper+broken*size || most < lower-broken*size:
		return false, ErrInfeasible
	case least >= lower-tight && most <= upper+tight || open == 0:
	case least >= upper-tight:
		r.force(row, false)
	case most <= lower+tight:
		r.force(row, true)
	case open == 1:
		r.bound(row, last, lower, upper)
	default:
		if lower != upper && least >= lower {
			r.rowLower[row] = -lp.Inf
		} else if lower != upper && most <= upper {
			r.rowUpper[row] = lp.Inf
		}
		return true, nil
	}
	return false, nil
}

// isSettled tells whether an entry's term cannot change by more than a rounding error. A profile of 1e-17 at dusk
// must not pass that error on to a whole investment.
func (r *Reduced) isSettled(entry int32) bool {
	col := r.original.Index[entry]
	return math.Abs(r.original.Value[entry])*(r.upper[col]-r.lower[col]) <= 100*tight
}

// force fixes a row's columns where they make it highest or lowest.
func (r *Reduced) force(row lp.Row, highest bool) {
	p := r.original
	for i := p.Start[row]; i < p.Start[row+1]; i++ {
		switch col := p.Index[i]; {
		case r.isSettled(i):
		case highest == (p.Value[i] > 0):
			r.lower[col], r.limits = r.upper[col], append(r.limits, limit{row, i, false})
		default:
			r.upper[col], r.limits = r.lower[col], append(r.limits, limit{row, i, true})
		}
	}
}

// bound turns the limits of a row's only open entry into bounds.
func (r *Reduced) bound(row lp.Row, entry int32, lower, upper float64) {
	col, coef := r.original.Index[entry], r.original.Value[entry]
	if lower, upper = lower/coef, upper/coef; coef < 0 {
		lower, upper = upper, lower
	}
	if lower > r.lower[col] {
		r.lower[col], r.limits = min(lower, r.upper[col]), append(r.limits, limit{row, entry, false})
	}
	if upper < r.upper[col] {
		r.upper[col], r.limits = max(upper, r.lower[col]), append(r.limits, limit{row, entry, true})
	}
}

// lock tells in which directions some row may stop a column.
type lock struct{ down, up bool }

func (r *Reduced) lockColumns(row lp.Row, locks []lock) {
	hasLower, hasUpper := r.rowLower[row] > -lp.Inf, r.rowUpper[row] < lp.Inf
	cols, coefs := r.original.Entries(row)
	for i, col := range cols {
		down, up := hasLower, hasUpper
		if coefs[i] < 0 {
			down, up = up, down
		}
		locks[col] = lock{locks[col].down || down, locks[col].up || up}
	}
}

// fixUnlocked moves each column to its bound where neither its cost nor a row is against that.
func (r *Reduced) fixUnlocked(locks []lock) (changed bool) {
	for col, l := range locks {
		switch cost := r.original.Cost[col]; {
		case r.lower[col] == r.upper[col]:
		case cost == 0 && !l.down && !l.up:
			r.lower[col] = min(max(0, r.lower[col]), r.upper[col])
			r.upper[col] = r.lower[col]
		case cost >= 0 && !l.down && r.lower[col] > -lp.Inf:
			r.upper[col], changed = r.lower[col], true
		case cost <= 0 && !l.up && r.upper[col] < lp.Inf:
			r.lower[col], changed = r.upper[col], true
		}
	}
	return changed
}

func (r *Reduced) extract() {
	p := r.original
	r.Offset, r.Cols = p.Offset, make([]int32, 0, p.NumCols())
	place := make([]lp.Col, p.NumCols())
	for col, cost := range p.Cost {
		if place[col] = -1; r.lower[col] == r.upper[col] {
			r.Offset += cost * r.lower[col]
		} else {
			place[col], r.Cols = lp.Col(len(r.Cols)), append(r.Cols, int32(col))
		}
	}
	r.Cost, r.Lower, r.Upper = Pick(p.Cost, r.Cols), Pick(r.lower, r.Cols), Pick(r.upper, r.Cols)
	r.RowLower, r.RowUpper = Pick(r.rowLower, r.Rows), Pick(r.rowUpper, r.Rows)
	r.Start, r.Index, r.Value = make([]int32, 1, len(r.Rows)+1), make([]lp.Col, 0, len(p.Index)), make([]float64, 0, len(p.Index))
	for i, row := range r.Rows {
		cols, coefs := p.Entries(lp.Row(row))
		fixed := 0.0
		for k, col := range cols {
			if place[col] < 0 {
				fixed += coefs[k] * r.lower[col]
			} else {
				r.Index, r.Value = append(r.Index, place[col]), append(r.Value, coefs[k])
			}
		}
		r.RowLower[i], r.RowUpper[i], r.Start = r.RowLower[i]-fixed, r.RowUpper[i]-fixed, append(r.Start, int32(len(r.Index)))
	}
	r.upper, r.rowLower, r.rowUpper = nil, nil, nil
}

// Pick returns the values at some indices.
func Pick[T any](values []T, indices []int32) []T {
	picked := make([]T, len(indices))
	for i, index := range indices {
		picked[i] = values[index]
	}
	return picked
}
