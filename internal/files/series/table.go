// Package series reads time series from CSV files and workbooks, as markets and weather services publish them.
// It makes the time stamps even across clock changes, refuses gaps, and never fills a missing value.
package series

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode"

	"github.com/gridplan/gridplan/internal/files/table"
)

// Table is some series that share their time stamps.
type Table struct {
	// Times are the starts of the steps, in the file's own zone.
	Times []time.Time
	Step  time.Duration
	// Notices are the guesses that reading the files took.
	Notices []string

	layouts []*Layout
	axis    *Axis
}

func newTable(layouts []*Layout, notices []table.Problem) (*Table, error) {
	axis, err := ReadAxis(layouts...)
	if err != nil {
		return nil, err
	}
	t := &Table{Times: make([]time.Time, len(axis.Steps)), Step: axis.Step, layouts: layouts, axis: axis}
	for i := range t.Times {
		t.Times[i] = axis.Start.Add(time.Duration(i) * axis.Step)
	}
	for _, l := range layouts {
		notices = append(notices, l.Notices...)
	}
	if slices.ContainsFunc(axis.Steps, func(s Step) bool { return s.Absent }) {
		notices = append(notices, layouts[0].Place().Problemf("29 February is left out, so the day before is repeated"))
	}
	for _, notice := range append(notices, axis.Notices...) {
		t.Notices = append(t.Notices, notice.String())
	}
	return t, nil
}

// Names returns the headings of the columns that hold numbers.
func (t *Table) Names() []string { return t.layouts[0].names(t.layouts[0].HasNumbers) }

func (l *Layout) names(isWanted func(column int) bool) (names []string) {
	for c, heading := range l.Header.Cells {
		if !slices.Contains(l.Keys(), c) && heading.Text != "" && isWanted(c) {
			names = append(names, heading.Text)
		}
	}
	return names
}

// column finds a heading by its whole text, then by its key, then without its unit, then by its beginning.
// An empty name stands for the only one that isLikely.
func (l *Layout) column(name string, isLikely func(column int) bool) (int, error) {
	header, key := l.Header, table.Key(name)
	for _, matches := range []func(string) bool{
		func(heading string) bool { return heading == name },
		func(heading string) bool { return table.Key(heading) == key },
		func(heading string) bool { bare, _ := table.SplitUnit(heading); return table.Key(bare) == key },
		func(heading string) bool { return strings.HasPrefix(table.Key(heading), key) },
	} {
		var found []int
		for c, heading := range header.Cells {
			if !slices.Contains(l.Keys(), c) && heading.Text != "" && matches(heading.Text) && (name != "" || isLikely(c)) {
				found = append(found, c)
			}
		}
		if len(found) == 1 {
			return found[0], nil
		} else if len(found) > 1 {
			return 0, l.At(header, found[1]).Errorf("the column %s could be %s or %s; name one",
				table.Quote(name), table.Quote(header.Cells[found[0]].Text), table.Quote(header.Cells[found[1]].Text))
		}
	}
	return 0, l.At(header, 0).Errorf("there is no column %s%s", table.Quote(name), table.Suggest(name, l.names(isLikely)))
}

// Cell is a value of a series, with all that says what it means.
type Cell struct {
	Row
	Column int
	// Hours is the time that it stands for.
	Hours float64
}

// Number reads it as it stands.
func (c Cell) Number() (float64, error) { return c.Of.Number(c.Cell(c.Column)) }

// Values returns a column, with NaN where a value is missing. The name may be in any letter case, or just
// the beginning of a heading. An empty name stands for the only column of numbers.
func (t *Table) Values(name string) ([]float64, error) { return t.ValuesBy(name, Cell.Number) }

// ValuesBy is Values, with another way to read each cell.
func (t *Table) ValuesBy(name string, read func(Cell) (float64, error)) ([]float64, error) {
	columns := map[*Layout]int{}
	for _, l := range t.layouts {
		var err error
		if columns[l], err = l.column(name, l.HasNumbers); err != nil {
			return nil, err
		}
	}
	values := make([]float64, len(t.Times))
	var problems table.Problems
	for i, step := range t.axis.Steps {
		values[i] = math.NaN()
		for _, row := range step.Rows {
			column := columns[row.Of]
			if isMissing(row.Cell(column)) {
				continue
			}
			var err error
			if at := row.Of.At(row.Row, column); math.IsNaN(values[i]) {
				if values[i], err = read(Cell{row, column, step.Length.Hours()}); err != nil && !slices.Contains(problems, at.Explain(err)[0]) {
					problems = append(problems, at.Explain(err)...)
				}
			} else if err := row.Of.explainSeveral(step.Rows, column); err != nil {
				return nil, err
			} else {
				problems = append(problems, at.Problemf("duplicate: row %d has the time stamp of %s", row.Number, row.nameOf(step.Rows[0])))
			}
		}
		if len(problems) > 100*mostProblems {
			break
		}
	}
	if err := t.layouts[0].shorten(problems); err != nil {
		return nil, err
	}
	return values, nil
}

func (r Row) nameOf(other Row) string {
	if other.Of == r.Of {
		return "row " + strconv.Itoa(other.Number)
	}
	return other.stampPlace().String()
}

// explainSeveral names the column that tells apart the rows of one time, such as one of zones. It is nil if there is none.
func (l *Layout) explainSeveral(rows []Row, values int) error {
	best, labels := -1, []string(nil)
	for c := range l.Header.Cells {
		differs := slices.ContainsFunc(rows, func(r Row) bool { return r.Of == l && r.Cell(c) != rows[0].Cell(c) })
		if c == values || slices.Contains(l.Keys(), c) || !differs || rows[0].Of != l {
			continue
		}
		// A label comes again and again, and a word says more than a number.
		if texts := l.distinct(c); len(texts) <= len(rows) && 2*len(texts) <= len(l.Data) && (best < 0 || l.HasNumbers(best) && !l.HasNumbers(c)) {
			best, labels = c, texts
		}
	}
	if best < 0 {
		return nil
	}
	heading := l.Header.Cell(best).Text
	if strings.ContainsFunc(heading, func(r rune) bool { return r > unicode.MaxASCII || !unicode.IsLetter(r) && r != '_' }) {
		heading = strconv.Quote(heading)
	}
	return l.At(l.Header, best).Errorf("each time has a row for each of the %d values of this column, such as %s and %s; choose one, as in where = { %[4]s = %[2]s }",
		len(labels), table.Quote(labels[0]), table.Quote(labels[len(labels)-1]), heading)
}

// Place returns the cell of a column's value at a step, or just the file if Values does not know the column.
func (t *Table) Place(name string, step int) table.Place {
	row := t.axis.Steps[step].Rows[0]
	column, err := row.Of.column(name, row.Of.HasNumbers)
	if err != nil {
		return row.Of.Place()
	}
	return row.Of.At(row.Row, column)
}

// HasOffsets tells whether the time stamps state their offset from UTC, so that Times are known instants.
func (t *Table) HasOffsets() bool { return t.axis.HasOffsets }

// Zone returns the one that the heading of the time stamps names, as in "Time (CET)", or nil.
func (t *Table) Zone() *time.Location { return t.layouts[0].headingZone() }

// isMissing also takes the dash that market operators print for no price.
func isMissing(c table.Cell) bool { return c.IsMissing() || c.Text == "-" || c.Text == "–" }
