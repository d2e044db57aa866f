package lp

// Scaled is a model as the solver sees it. It is the one place where units change.
type Scaled struct {
	Problem
	model *Model
}

// Scaled returns the finished model in solver units.
func (m *Model) Scaled() *Scaled {
	p := &m.Problem
	s := &Scaled{model: m, Problem: Problem{
		Offset: p.Offset / m.MoneyScale, Integer: p.Integer, Start: p.Start, Index: p.Index,
		Cost: make([]float64, p.NumCols()), Lower: make([]float64, p.NumCols()), Upper: make([]float64, p.NumCols()),
		RowLower: make([]float64, p.NumRows()), RowUpper: make([]float64, p.NumRows()),
		Value: make([]float64, len(p.Value)),
	}}
	colScale := make([]float64, p.NumCols())
	m.eachScale(m.ColRuns, func(c int, scale float64) {
		colScale[c] = scale
		s.Cost[c], s.Lower[c], s.Upper[c] = p.Cost[c]*scale/m.MoneyScale, p.Lower[c]/scale, p.Upper[c]/scale
	})
	m.eachScale(m.RowRuns, func(r int, scale float64) {
		s.RowLower[r], s.RowUpper[r] = p.RowLower[r]/scale, p.RowUpper[r]/scale
		for i := p.Start[r]; i < p.Start[r+1]; i++ {
			s.Value[i] = p.Value[i] * colScale[p.Index[i]] / scale
		}
	})
	return s
}

// ColScale returns the user's units that the solver sees as 1 in a column.
func (s *Scaled) ColScale(col Col) float64 { return s.model.scale(s.model.ColRun(col)) }

// DualScale returns the dual in the user's units that the solver sees as 1 in a row.
func (s *Scaled) DualScale(row Row) float64 { return s.Money(1) / s.model.scale(s.model.RowRun(row)) }

// Money returns a cost in the user's currency.
func (s *Scaled) Money(cost float64) float64 { return cost * s.model.MoneyScale }

// Values returns a solution in the user's units.
func (s *Scaled) Values(x []float64) []float64 {
	values := make([]float64, len(x))
	s.model.eachScale(s.model.ColRuns, func(c int, scale float64) { values[c] = x[c] * scale })
	return values
}

// Duals returns row duals in the user's units.
func (s *Scaled) Duals(y []float64) []float64 {
	duals := make([]float64, len(y))
	s.model.eachScale(s.model.RowRuns, func(r int, scale float64) { duals[r] = s.Money(y[r]) / scale })
	return duals
}

func (m *Model) scale(run *Run) float64 {
	if run.Unit == Power {
		return m.PowerScale
	}
	return 1
}

func (m *Model) eachScale(runs []Run, visit func(index int, scale float64)) {
	for i := range runs {
		scale := m.scale(&runs[i])
		for index := runs[i].First; index < runs[i].First+runs[i].Len; index++ {
			visit(index, scale)
		}
	}
}
