package series

import (
	"maps"
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/files/table"
)

// Choice says which part of some files to read.
type Choice struct {
	// Sheet is a name or a pattern. Without one, a workbook's first sheet with time stamps is read, and those that continue it.
	Sheet string
	// Where has the text that a row must have, by its column.
	Where map[string]string
	// Marks is as in a Layout.
	Marks string
}

// ReadFiles reads CSV files or workbooks that together cover one span of time.
func ReadFiles(paths []string, choice Choice) (*Table, error) {
	var layouts []*Layout
	var notices []table.Problem
	for _, path := range paths {
		sheets, err := choice.layoutsIn(path)
		if err != nil {
			return nil, err
		}
		if choice.Sheet == "" && len(sheets) > 1 {
			sheets, notices = continuing(sheets, notices)
		}
		layouts = append(layouts, sheets...)
	}
	return newTable(layouts, notices)
}

func (c Choice) layoutsIn(path string) (layouts []*Layout, err error) {
	place := table.Place{File: path}
	if !table.IsWorkbook(path) {
		sheet, err := table.ReadCSV(path, path)
		if err != nil {
			return nil, err
		} else if c.Sheet != "" {
			return nil, place.Errorf("this is no workbook, so it has no sheet %s", table.Quote(c.Sheet))
		}
		l, err := c.layoutOf(sheet)
		return []*Layout{l}, err
	}
	book, err := table.OpenWorkbook(path, path)
	if err != nil {
		return nil, err
	}
	for _, name := range book.Sheets {
		if c.Sheet == "" && strings.HasPrefix(name, "~") || c.Sheet != "" && !table.Wildcard(c.Sheet)(name) {
			continue
		}
		sheet, err := book.Sheet(name)
		if err != nil {
			return nil, err
		}
		if _, ok := findAnyLayout(sheet); !ok && c.Sheet == "" {
			continue
		}
		l, err := c.layoutOf(sheet)
		if err != nil {
			return nil, err
		}
		layouts = append(layouts, l)
	}
	switch {
	case layouts != nil:
		return layouts, nil
	case c.Sheet != "":
		return nil, place.Errorf("there is no sheet %s%s", table.Quote(c.Sheet), table.Suggest(c.Sheet, book.Sheets))
	}
	return nil, place.Errorf("no sheet has a header with a column of time stamps below it")
}

func findAnyLayout(sheet *table.Sheet) (Layout, bool) {
	if turned, ok := turnDays(sheet); ok {
		sheet = turned
	}
	return FindLayout(sheet)
}

func (c Choice) layoutOf(sheet *table.Sheet) (*Layout, error) {
	l, ok := findAnyLayout(sheet)
	if !ok {
		return nil, sheet.Place().Errorf("there is no header with a column of time stamps below it")
	}
	if err := l.Overflow(); err != nil {
		return nil, err
	}
	l.preferUTC()
	l.Marks = c.Marks
	for _, name := range slices.Sorted(maps.Keys(c.Where)) {
		if err := l.keepRows(name, c.Where[name]); err != nil {
			return nil, err
		}
	}
	return &l, nil
}

// keepRows drops the rows that lack a text, or an equal number, in a column.
func (l *Layout) keepRows(name, wanted string) error {
	column, err := l.column(name, func(int) bool { return true })
	if err != nil {
		return err
	}
	others := l.distinct(column)
	number, notANumber := table.ParseNumber(wanted)
	l.Data = slices.DeleteFunc(slices.Clone(l.Data), func(row table.Row) bool {
		v, err := l.Number(row.Cell(column))
		return table.Fold(row.Cell(column).Text) != table.Fold(wanted) && (notANumber != nil || err != nil || v != number)
	})
	if len(l.Data) == 0 {
		return l.At(l.Header, column).Errorf("no row has %s in this column%s", table.Quote(wanted), table.Suggest(wanted, others))
	}
	return nil
}

// distinct returns a column's texts, each once, in the order of the rows.
func (l *Layout) distinct(column int) (texts []string) {
	seen := map[string]bool{}
	for _, row := range l.Data {
		if text := row.Cell(column).Text; !seen[text] {
			seen[text], texts = true, append(texts, text)
		}
	}
	return texts
}

// continuing returns the first sheet and those with its headings, if their times follow one another. It tells of any other.
func continuing(sheets []*Layout, notices []table.Problem) ([]*Layout, []table.Problem) {
	alike := slices.DeleteFunc(slices.Clone(sheets), func(l *Layout) bool { return !l.Header.Says(sheets[0].Header.Texts()) })
	why := "their headings differ"
	overlaps := func(s Step) bool { return s.Rows[0].Of != s.Rows[len(s.Rows)-1].Of }
	startsAlike := func(l *Layout) bool {
		return len(l.Data) > 0 && len(sheets[0].Data) > 0 && l.stampText(l.Data[0]) == sheets[0].stampText(sheets[0].Data[0])
	}
	if axis, err := ReadAxis(alike...); err != nil && !slices.ContainsFunc(alike[1:], startsAlike) {
		alike, why = sheets[:1], sheets[0].Place().Explain(err)[0].String()
	} else if err != nil || slices.ContainsFunc(axis.Steps, overlaps) {
		alike, why = sheets[:1], "their times overlap"
	}
	var others []string
	for _, l := range sheets {
		if !slices.Contains(alike, l) {
			others = append(others, table.Quote(l.Name))
		}
	}
	if others != nil {
		notices = append(notices, sheets[0].Place().Problemf("other sheets do not continue this one, and are not read: %s (%s); the series' sheet picks one",
			strings.Join(others, ", "), why))
	}
	return alike, notices
}
