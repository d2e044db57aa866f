// Package lp holds sparse linear and mixed-integer programmes.
//
// A Problem is the bare arrays that a solver takes. A Model adds what the
// planning engine needs: names, units, and the block that each column is in.
package lp

import "math"

// Inf is the bound of a side that has no limit.
var Inf = math.Inf(1)

// Col is the index of a column.
type Col int32

// Row is the index of a row.
type Row int32

// Term is one coefficient of a row.
type Term struct {
	Coef float64
	Col  Col
}

// T returns the term coef·col.
func T(coef float64, col Col) Term { return Term{Coef: coef, Col: col} }

// Problem minimises Offset + Cost·x within column and row bounds. The matrix is stored by row.
// The zero value is an empty problem.
type Problem struct {
	Offset             float64
	Cost, Lower, Upper []float64
	Integer            []bool
	RowLower, RowUpper []float64
	// Row r has the entries Start[r] to Start[r+1]-1 of Index and Value.
	Start []int32
	Index []Col
	Value []float64
}

// NumCols returns the number of columns.
func (p *Problem) NumCols() int { return len(p.Cost) }

// NumRows returns the number of rows.
func (p *Problem) NumRows() int { return len(p.RowLower) }

// AddCol appends a continuous column.
func (p *Problem) AddCol(cost, lower, upper float64) Col {
	p.Cost = append(p.Cost, cost)
	p.Lower = append(p.Lower, lower)
	p.Upper = append(p.Upper, upper)
	p.Integer = append(p.Integer, false)
	return Col(len(p.Cost) - 1)
}

// AddInteger appends an integer column.
func (p *Problem) AddInteger(cost, lower, upper float64) Col {
	col := p.AddCol(cost, lower, upper)
	p.Integer[col] = true
	return col
}

// AddRow appends lower ≤ Σ terms ≤ upper. Terms on one column are summed and zeros are dropped.
func (p *Problem) AddRow(lower, upper float64, terms ...Term) Row {
	if len(p.Start) == 0 {
		p.Start = append(p.Start, 0)
	}
	for _, term := range merged(terms) {
		p.Index = append(p.Index, term.Col)
		p.Value = append(p.Value, term.Coef)
	}
	p.Start = append(p.Start, int32(len(p.Index)))
	p.RowLower = append(p.RowLower, lower)
	p.RowUpper = append(p.RowUpper, upper)
	return Row(len(p.RowLower) - 1)
}

// Entries returns a row's columns and coefficients. They belong to the problem.
func (p *Problem) Entries(row Row) ([]Col, []float64) {
	from, to := p.Start[row], p.Start[row+1]
	return p.Index[from:to], p.Value[from:to]
}

// Activity returns the value of a row at x.
func (p *Problem) Activity(row Row, x []float64) float64 {
	cols, coefs := p.Entries(row)
	sum := 0.0
	for i, col := range cols {
		sum += coefs[i] * x[col]
	}
	return sum
}

// Objective returns the cost of x.
func (p *Problem) Objective(x []float64) float64 {
	sum := p.Offset
	for col, cost := range p.Cost {
		sum += cost * x[col]
	}
	return sum
}
