package lp

import (
	"math"
	"slices"
)

// Scaled is a view of a model in a solver's units. It is the one place where units change.
// Its costs and bounds are its own; the matrix's pattern belongs to the model.
type Scaled struct {
	Problem
	model *Model
	// relaxed tells whether all counts are scaled, and not only those that are too fine to search.
	relaxed bool
}

// Relaxed returns the view for an LP solver: counts and angles are scaled by their Size, so that
// every column and row is in comparable units of power. No column is integer.
func (m *Model) Relaxed() *Scaled { return m.view(true) }

// Scaled returns the view for a search over whole numbers, in which counts keep their values.
// Those that are Fine are as in Relaxed, so its optimum is a bound, and a plan once they are rounded.
func (m *Model) Scaled() *Scaled { return m.view(false) }

// Fine tells whether one count is so small that a solver would lose its coefficients.
func (m *Model) Fine(run *Run) bool {
	const finest = 1e-5
	return run.Unit == Count && run.Size > 0 && run.Size < finest*m.PowerScale
}

// Natural returns the amount of a family, in the model's units, that is worth PowerScale MW.
// Tolerances are shares of it.
func (m *Model) Natural(run *Run) float64 {
	switch {
	case run.Unit == Power:
		return m.PowerScale
	case run.Size > 0:
		return m.PowerScale / run.Size
	}
	return 1
}

// scale returns the amount of a family that the solver sees as 1.
func (s *Scaled) scale(run *Run) float64 {
	// Per MW, what a copy of 1e9 MW costs would vanish below the solver's dual tolerance of 1e-7.
	// This limit keeps the cost that it can overlook to about 1e-7 of a year's.
	const smallest = 0x1p-12
	switch {
	case run.Unit == Power:
		return s.model.PowerScale
	case s.relaxed || s.model.Fine(run):
		// A power of two keeps whole numbers whole on the way there and back.
		return max(math.Exp2(math.Round(math.Log2(s.model.Natural(run)))), smallest)
	}
	return 1
}

func (m *Model) view(relaxed bool) *Scaled {
	p := &m.Problem
	s := &Scaled{model: m, relaxed: relaxed, Problem: Problem{
		Offset: p.Offset / m.MoneyScale, Integer: make([]bool, p.NumCols()), Start: p.Start, Index: p.Index,
		Cost: make([]float64, p.NumCols()), Lower: make([]float64, p.NumCols()), Upper: make([]float64, p.NumCols()),
		RowLower: make([]float64, p.NumRows()), RowUpper: make([]float64, p.NumRows()),
		Value: make([]float64, len(p.Value)),
	}}
	colScale := make([]float64, p.NumCols())
	eachScale(m.ColRuns, s.scale, func(c int, scale float64) {
		colScale[c], s.Integer[c] = scale, p.Integer[c] && !relaxed && scale == 1
		s.Cost[c], s.Lower[c], s.Upper[c] = p.Cost[c]*scale/m.MoneyScale, p.Lower[c]/scale, p.Upper[c]/scale
	})
	eachScale(m.RowRuns, s.scale, func(r int, scale float64) {
		s.RowLower[r], s.RowUpper[r] = p.RowLower[r]/scale, p.RowUpper[r]/scale
		for i := p.Start[r]; i < p.Start[r+1]; i++ {
			s.Value[i] = p.Value[i] * colScale[p.Index[i]] / scale
		}
	})
	return s
}

// Model returns the model that this is a view of.
func (s *Scaled) Model() *Model { return s.model }

// WithOwnBounds returns a copy whose column bounds can be changed.
func (s *Scaled) WithOwnBounds() *Scaled {
	own := *s
	own.Lower, own.Upper = slices.Clone(s.Lower), slices.Clone(s.Upper)
	return &own
}

// Money returns a cost in the user's currency. It is the same for all views of a model.
func (s *Scaled) Money(cost float64) float64 { return cost * s.model.MoneyScale }

// Values returns a point of the view in the user's units.
func (s *Scaled) Values(x []float64) []float64 {
	values := make([]float64, len(x))
	eachScale(s.model.ColRuns, s.scale, func(c int, scale float64) { values[c] = x[c] * scale })
	return values
}

// FromValues is the inverse of Values.
func (s *Scaled) FromValues(values []float64) []float64 {
	x := make([]float64, len(values))
	eachScale(s.model.ColRuns, s.scale, func(c int, scale float64) { x[c] = values[c] / scale })
	return x
}

// Duals returns the view's row duals in the user's units.
func (s *Scaled) Duals(y []float64) []float64 {
	duals := make([]float64, len(y))
	eachScale(s.model.RowRuns, s.scale, func(r int, scale float64) { duals[r] = s.Money(y[r]) / scale })
	return duals
}

// FromDuals is the inverse of Duals.
func (s *Scaled) FromDuals(duals []float64) []float64 {
	y := make([]float64, len(duals))
	eachScale(s.model.RowRuns, s.scale, func(r int, scale float64) { y[r] = duals[r] * scale / s.Money(1) })
	return y
}

func eachScale(runs []Run, scaleOf func(*Run) float64, visit func(index int, scale float64)) {
	for i := range runs {
		scale := scaleOf(&runs[i])
		for index := runs[i].First; index < runs[i].First+runs[i].Len; index++ {
			visit(index, scale)
		}
	}
}
