// Package series reads time series from CSV files and workbooks, as markets and weather services publish them.
// It makes the time stamps even across clock changes, refuses gaps, and never fills a missing value.
package series

import (
	"math"
	"slices"
	"strings"
	"time"

	"github.com/gridplan/gridplan/internal/files/table"
)

// Table is a file of series that share their time stamps.
type Table struct {
	// Times are the starts of the steps, in the file's own zone.
	Times []time.Time
	Step  time.Duration
	// Notices are the guesses that reading the file took.
	Notices []string

	layout     Layout
	rows       [][]table.Row
	hasOffsets bool
}

// ReadFile reads a CSV file, or the first sheet of a workbook that has time stamps.
func ReadFile(path string) (*Table, error) {
	if !table.IsWorkbook(path) {
		sheet, err := table.ReadCSV(path, path)
		if err != nil {
			return nil, err
		}
		return read(sheet)
	}
	book, err := table.OpenWorkbook(path, path)
	if err != nil {
		return nil, err
	}
	for _, name := range book.Sheets {
		if strings.HasPrefix(name, "~") {
			continue
		}
		sheet, err := book.Sheet(name)
		if err != nil {
			return nil, err
		}
		if _, ok := FindLayout(sheet); ok {
			return read(sheet)
		}
	}
	return nil, table.Place{File: path}.Errorf("no sheet has a header with a column of time stamps below it")
}

func read(sheet *table.Sheet) (*Table, error) {
	layout, ok := FindLayout(sheet)
	if !ok {
		return nil, sheet.Place().Errorf("there is no header with a column of time stamps below it")
	}
	if err := layout.Overflow(); err != nil {
		return nil, err
	}
	axis, err := layout.Axis()
	if err != nil {
		return nil, err
	}
	t := &Table{Times: make([]time.Time, len(axis.Rows)), Step: axis.Step, layout: layout, rows: axis.Rows, hasOffsets: axis.HasOffsets}
	for i := range t.Times {
		t.Times[i] = axis.Start.Add(time.Duration(i) * axis.Step)
	}
	for _, notice := range slices.Concat(sheet.Notices, axis.Notices) {
		t.Notices = append(t.Notices, notice.String())
	}
	return t, nil
}

// Names returns the headings of the columns that hold numbers.
func (t *Table) Names() []string {
	var names []string
	for c, heading := range t.layout.Header.Cells {
		if c != t.layout.Time && heading.Text != "" && t.layout.HasNumbers(c) {
			names = append(names, heading.Text)
		}
	}
	return names
}

// column finds a heading by its whole text, then by its key, then without its unit, then by its beginning.
func (t *Table) column(name string) (int, error) {
	header, key := t.layout.Header, table.Key(name)
	for _, matches := range []func(string) bool{
		func(heading string) bool { return heading == name },
		func(heading string) bool { return table.Key(heading) == key },
		func(heading string) bool { bare, _ := table.SplitUnit(heading); return table.Key(bare) == key },
		func(heading string) bool { return strings.HasPrefix(table.Key(heading), key) },
	} {
		var found []int
		for c, heading := range header.Cells {
			if c != t.layout.Time && heading.Text != "" && matches(heading.Text) && (name != "" || t.layout.HasNumbers(c)) {
				found = append(found, c)
			}
		}
		if len(found) == 1 {
			return found[0], nil
		} else if len(found) > 1 {
			return 0, t.layout.At(header, found[1]).Errorf("the column %s could be %s or %s; name one",
				table.Quote(name), table.Quote(header.Cells[found[0]].Text), table.Quote(header.Cells[found[1]].Text))
		}
	}
	return 0, t.layout.At(header, 0).Errorf("there is no column %s%s", table.Quote(name), table.Suggest(name, t.Names()))
}

// Values returns a column, with NaN where a value is missing. The name may be in any letter case, or just
// the beginning of a heading. An empty name stands for the only column of numbers.
func (t *Table) Values(name string) ([]float64, error) {
	column, err := t.column(name)
	if err != nil {
		return nil, err
	}
	values := make([]float64, len(t.rows))
	var problems table.Problems
	for i, rows := range t.rows {
		values[i] = math.NaN()
		for _, row := range rows {
			cell := row.Cell(column)
			if isMissing(cell) {
				continue
			}
			if !math.IsNaN(values[i]) {
				problems = append(problems, t.layout.At(row, column).Problemf(
					"duplicate: row %d has the time stamp of row %d", row.Number, rows[0].Number))
			} else if values[i], err = t.layout.Number(cell); err != nil {
				problems = append(problems, t.layout.At(row, column).Problemf("%v", err))
			}
		}
	}
	if err := t.layout.shorten(problems); err != nil {
		return nil, err
	}
	return values, nil
}

// Place returns the cell of a column's value at a step, or just the file if Values does not know the column.
func (t *Table) Place(name string, step int) table.Place {
	column, err := t.column(name)
	if err != nil {
		return t.layout.Place()
	}
	return t.layout.At(t.rows[step][0], column)
}

// HasOffsets tells whether the time stamps state their offset from UTC, so that Times are known instants.
func (t *Table) HasOffsets() bool { return t.hasOffsets }

// isMissing also takes the dash that market operators print for no price.
func isMissing(c table.Cell) bool { return c.IsMissing() || c.Text == "-" || c.Text == "–" }
