package series

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/gridplan/gridplan/internal/files/table"
)

// Layout says where a sheet has its header and its time stamps.
type Layout struct {
	table.Frame
	// Time is the column of the stamps, and Clock that of a separate time of day, or -1.
	Time, Clock int
}

var timeHeadings = []string{
	"time", "timestamp", "datetime", "date", "snapshot", "utctimestamp", "timeutc", "start", "mtu", "datum", "datumvon", "zeit",
}

func isTimeHeading(heading string) bool {
	name, _ := table.SplitUnit(heading)
	return slices.Contains(timeHeadings, table.Key(name))
}

// FindLayout looks for a column of time stamps, by its heading or else by what it holds.
func FindLayout(s *table.Sheet) (Layout, bool) {
	top := s.Rows[:min(len(s.Rows), table.HeaderSearchRows)]
	header, column := -1, -1
	for i, row := range top {
		if header >= 0 && isStamp(s, row.Cell(column)) {
			break
		}
		if c := timeHeading(row); c >= 0 && (header < 0 || s.RowsToUnits(header) < i-header || s.RowsToUnits(i) > 0) {
			header, column = i, c
		} else if c := stampColumn(top, i); header < 0 && c >= 0 && i > 0 {
			header, column = headerAbove(s, i), c
			break
		}
	}
	if header < 0 {
		return Layout{}, false
	}
	l := Layout{Frame: s.Frame(header), Time: column, Clock: -1}
	if len(l.Data) > 0 && !strings.ContainsFunc(l.Data[0].Cell(column).Text, unicode.IsDigit) {
		l.DropUnitRow()
	}
	l.findClock()
	return l, true
}

// timeHeading returns the column with the best heading for time stamps, or -1.
func timeHeading(row table.Row) int {
	if c := slices.IndexFunc(row.Cells, func(c table.Cell) bool { return table.Key(c.Text) == "time" }); c >= 0 {
		return c
	}
	return slices.IndexFunc(row.Cells, func(c table.Cell) bool { return isTimeHeading(c.Text) })
}

// stampColumn returns the first column in which this row and the next have written-out stamps, or -1.
func stampColumn(rows []table.Row, i int) int {
	written := func(c table.Cell) bool {
		_, ok := parseStamp(c.Text)
		return ok && !c.LooksNumeric()
	}
	for c, cell := range rows[i].Cells {
		if i+1 < len(rows) && written(cell) && written(rows[i+1].Cell(c)) {
			return c
		}
	}
	return -1
}

// headerAbove returns the row before the data, or the first full row of a head that ends with units.
func headerAbove(s *table.Sheet, first int) int {
	for i := max(first-4, 0); i < first-1; i++ {
		if s.RowsToUnits(i) == first-1-i && len(s.Rows[i].Cells) >= len(s.Rows[first].Cells) {
			return i
		}
	}
	return first - 1
}

func isStamp(s *table.Sheet, c table.Cell) bool {
	_, ok := readStamp(s, c)
	return ok
}

func readStamp(s *table.Sheet, c table.Cell) (stamp, bool) {
	if st, ok := parseStamp(c.Text); ok {
		return st, true
	}
	v, err := s.Number(c)
	if err != nil {
		return stamp{}, false
	}
	return parseSerial(v)
}

var timeOfDay = regexp.MustCompile(`(?i)^\d\d?:\d\d(:\d\d)? ?([ap]m)?( - .*)?$`)

// findClock notices a date and a time of day in two neighbouring columns.
func (l *Layout) findClock() {
	if len(l.Data) == 0 {
		return
	}
	switch first := l.Data[0]; {
	case timeOfDay.MatchString(first.Cell(l.Time).Text) && isStamp(l.Sheet, first.Cell(l.Time-1)):
		l.Time, l.Clock = l.Time-1, l.Time
	case timeOfDay.MatchString(first.Cell(l.Time + 1).Text):
		if s, ok := readStamp(l.Sheet, first.Cell(l.Time)); ok && s.seconds == 0 {
			l.Clock = l.Time + 1
		}
	}
}

func (l Layout) stampCell(row table.Row) table.Cell {
	cell := row.Cell(l.Time)
	if l.Clock >= 0 {
		return table.Cell{Text: strings.TrimSuffix(cell.Text, " 00:00:00") + " " + row.Cell(l.Clock).Text}
	}
	return cell
}
