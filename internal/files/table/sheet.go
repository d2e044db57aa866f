// Package table reads the cells of CSV files and workbooks as people save them, and remembers where each one was.
package table

import (
	"math/big"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unicode"
)

// Kind says how far a cell's text can be trusted.
type Kind uint8

// The kinds of cell.
const (
	Text   Kind = iota // as a person typed it; every CSV cell
	Number             // a workbook's own number, always with a decimal point
	Date               // a workbook's own date or time, in ISO form
	Broken             // an error value such as #REF!, or a formula that was never calculated
)

// Cell is one value, without the spaces around it.
type Cell struct {
	Text string
	Kind Kind
	// shownAsPercent is a workbook's number format, and savedAsZero marks a formula while its sheet is read.
	shownAsPercent, savedAsZero bool
}

// IsPercent tells whether a number is written, or shown, as a percentage.
func (c Cell) IsPercent() bool {
	return c.shownAsPercent || c.Kind == Text && (strings.IndexByte(c.Text, '%') >= 0 || strings.HasSuffix(c.Text, "％"))
}

// NumberCell returns the cell that holds exactly v.
func NumberCell(v float64) Cell {
	text := strconv.FormatFloat(v, 'f', -1, 64)
	if len(text) > 24 {
		text = strconv.FormatFloat(v, 'g', -1, 64)
	}
	return Cell{Text: text, Kind: Number}
}

// PercentCell returns the text that holds exactly v, as a percentage.
func PercentCell(v float64) Cell {
	exact, _ := new(big.Rat).SetString(NumberCell(v).Text)
	decimals, _ := exact.Mul(exact, big.NewRat(100, 1)).FloatPrec()
	if decimals == 3 { // they could be taken for thousands
		decimals++
	}
	return Cell{Text: exact.FloatString(decimals) + "%"}
}

// Row is a row with at least one value. Its cells end at its last value.
type Row struct {
	Number int // from 1; the line in a CSV file
	Cells  []Cell
	// Origin, unless nil, gives the places of cells that were gathered from elsewhere.
	Origin func(column int) Place
}

// Cell returns the cell in a column counted from 0. It is blank outside the row.
func (r Row) Cell(column int) Cell {
	if column < 0 || column >= len(r.Cells) {
		return Cell{}
	}
	return r.Cells[column]
}

// Sheet is a CSV file, or one sheet of a workbook.
type Sheet struct {
	File string
	Name string // empty for a CSV file
	Rows []Row
	// Notices are the guesses that reading it took.
	Notices []Problem

	delimiter rune // zero in a workbook
	cells     int
	marksOnce sync.Once
	marks     decimalMarks
}

// WithRows returns a sheet of other rows, whose numbers are written in the same way.
func (s *Sheet) WithRows(rows []Row) *Sheet {
	return &Sheet{File: s.File, Name: s.Name, Rows: rows, Notices: s.Notices, delimiter: s.delimiter}
}

// Place returns the place of the whole sheet.
func (s *Sheet) Place() Place { return Place{File: s.File, Sheet: s.Name} }

// At returns the place of a cell.
func (s *Sheet) At(row Row, column int) Place {
	if row.Origin != nil {
		return row.Origin(column)
	}
	return Place{File: s.File, Sheet: s.Name, Cell: Address(row.Number, column)}
}

// add keeps a row unless it is empty, and refuses a sheet that grows past the limits.
func (s *Sheet) add(row Row) error {
	for len(row.Cells) > 0 && row.Cells[len(row.Cells)-1].Text == "" {
		row.Cells = row.Cells[:len(row.Cells)-1]
	}
	if len(row.Cells) == 0 {
		return nil
	}
	s.Rows = append(s.Rows, row)
	s.cells += len(row.Cells)
	switch {
	case len(row.Cells) > MaxColumns:
		return s.At(row, 0).Errorf("the row has more than the limit of %d columns", MaxColumns)
	case len(s.Rows) > MaxRows:
		return s.Place().Errorf("the table has more than the limit of %d rows", MaxRows)
	case s.cells > MaxCells:
		return s.Place().Errorf("the table has more than the limit of %d cells", MaxCells)
	}
	return nil
}

// Address returns a spreadsheet's name for a cell, such as C9. Columns count from 0.
func Address(row, column int) string {
	letters := ""
	for n := max(column, 0) + 1; n > 0; n = (n - 1) / 26 {
		letters = string(rune('A'+(n-1)%26)) + letters
	}
	return letters + strconv.Itoa(row)
}

// trim removes spaces, and the invisible characters that copying from web pages leaves behind.
func trim(s string) string {
	if s != "" && s[0] > ' ' && s[0] < unicode.MaxASCII && s[len(s)-1] > ' ' && s[len(s)-1] < unicode.MaxASCII {
		return s
	}
	return strings.TrimFunc(s, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || r == '\x1a' })
}

// Texts returns those of the row's cells.
func (r Row) Texts() (texts []string) {
	for _, cell := range r.Cells {
		texts = append(texts, cell.Text)
	}
	return texts
}

// Says compares a row with texts, leaving out the blanks of both.
func (r Row) Says(texts []string) bool {
	blank := func(text string) bool { return text == "" }
	return slices.Equal(slices.DeleteFunc(r.Texts(), blank), slices.DeleteFunc(slices.Clone(texts), blank))
}
