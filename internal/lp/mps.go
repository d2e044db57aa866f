package lp

import (
	"bufio"
	"cmp"
	"io"
	"math"
	"slices"
	"strconv"
)

const objectiveName = "cost"

// IsFree tells whether a row has no bounds. A run of rows marks those that it leaves out in this way.
func (p *Problem) IsFree(row Row) bool {
	return math.IsInf(p.RowLower[row], -1) && math.IsInf(p.RowUpper[row], 1)
}

// WriteMPS writes the finished model in free MPS format and the user's units, without its free rows.
// With relax, integrality is dropped.
func (m *Model) WriteMPS(w io.Writer, name string, relax bool) error {
	out := mpsWriter{Writer: bufio.NewWriter(w), Problem: &m.Problem, cols: newNamer(m.ColRuns), rows: newNamer(m.RowRuns), relax: relax}
	out.section("NAME " + cmp.Or(sanitised(name), "model"))
	out.writeRows()
	out.writeColumns()
	out.writeRightSides()
	out.writeBounds()
	out.section("ENDATA")
	return out.Flush()
}

// mpsWriter leaves write errors to the final Flush, which repeats the first one.
type mpsWriter struct {
	*bufio.Writer
	*Problem
	cols, rows *namer
	relax      bool
}

func (w *mpsWriter) section(title string) { _, _ = w.WriteString(title + "\n") }

func (w *mpsWriter) line(fields ...string) {
	for _, field := range fields {
		_ = w.WriteByte(' ')
		_, _ = w.WriteString(field)
	}
	_ = w.WriteByte('\n')
}

func number(value float64) string { return strconv.FormatFloat(value, 'g', -1, 64) }

// sense returns a row's type and right-hand side. A row with two bounds is a G row with a range.
func (w *mpsWriter) sense(row int) (string, float64) {
	switch lower, upper := w.RowLower[row], w.RowUpper[row]; lower {
	case upper:
		return "E", lower
	case -Inf:
		return "L", upper
	default:
		return "G", lower
	}
}

func (w *mpsWriter) writeRows() {
	w.section("ROWS")
	w.line("N", objectiveName)
	for row := range w.NumRows() {
		if !w.IsFree(Row(row)) {
			sense, _ := w.sense(row)
			w.line(sense, w.rows.name(row))
		}
	}
}

func (w *mpsWriter) writeColumns() {
	w.section("COLUMNS")
	start, rows, values := w.byColumn()
	inIntegers := false
	mark := func(whole bool) {
		if whole && !inIntegers {
			w.line("MARKER", "'MARKER'", "'INTORG'")
		} else if inIntegers && !whole {
			w.line("MARKER", "'MARKER'", "'INTEND'")
		}
		inIntegers = whole
	}
	for col := range w.NumCols() {
		mark(w.Integer[col] && !w.relax)
		name := w.cols.name(col)
		// Every column needs one entry to exist.
		if w.Cost[col] != 0 || start[col] == start[col+1] {
			w.line(name, objectiveName, number(w.Cost[col]))
		}
		for i := start[col]; i < start[col+1]; i++ {
			w.line(name, w.rows.name(int(rows[i])), number(values[i]))
		}
	}
	mark(false)
}

// byColumn returns the matrix without its free rows, stored by column.
func (w *mpsWriter) byColumn() (start []int32, rows []Row, values []float64) {
	each := func(visit func(row Row, col Col, value float64)) {
		for row := range Row(w.NumRows()) {
			if cols, coefs := w.Entries(row); !w.IsFree(row) {
				for i, col := range cols {
					visit(row, col, coefs[i])
				}
			}
		}
	}
	start = make([]int32, w.NumCols()+1)
	each(func(_ Row, col Col, _ float64) { start[col+1]++ })
	for col := range w.NumCols() {
		start[col+1] += start[col]
	}
	rows, values = make([]Row, len(w.Value)), make([]float64, len(w.Value))
	next := slices.Clone(start)
	each(func(row Row, col Col, value float64) {
		rows[next[col]], values[next[col]] = row, value
		next[col]++
	})
	return start, rows, values
}

func (w *mpsWriter) writeRightSides() {
	w.section("RHS")
	if w.Offset != 0 {
		w.line("RHS", objectiveName, number(-w.Offset))
	}
	for row := range w.NumRows() {
		if _, side := w.sense(row); side != 0 && !w.IsFree(Row(row)) {
			w.line("RHS", w.rows.name(row), number(side))
		}
	}
	w.section("RANGES")
	for row := range w.NumRows() {
		if width := w.RowUpper[row] - w.RowLower[row]; width > 0 && width < Inf {
			w.line("RANGE", w.rows.name(row), number(width))
		}
	}
}

func (w *mpsWriter) writeBounds() {
	w.section("BOUNDS")
	for col := range w.NumCols() {
		bound := func(kind string, value ...string) {
			w.line(append([]string{kind, "BOUND", w.cols.name(col)}, value...)...)
		}
		lower, upper := w.Lower[col], w.Upper[col]
		switch {
		case lower == upper:
			bound("FX", number(lower))
			continue
		case lower == -Inf && upper == Inf:
			bound("FR")
			continue
		case lower == -Inf:
			bound("MI")
		case lower != 0:
			bound("LO", number(lower))
		}
		if upper < Inf {
			bound("UP", number(upper))
		} else if w.Integer[col] && !w.relax {
			bound("PL") // some readers take an integer without bounds for a binary
		}
	}
}
