package series

import (
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/files/table"
)

// turnDays finds a sheet with a column for each hour or period of the day, and returns it with a row for each.
// The date is in each row, or else in the title, and the rows are then the day's series.
func turnDays(s *table.Sheet) (*table.Sheet, bool) {
	for i, header := range s.Rows[:min(max(len(s.Rows)-1, 0), table.HeaderSearchRows)] {
		first, end := periodsIn(header)
		if end-first < 23 {
			continue
		}
		t := turner{s, header, first, end}
		rows := s.Rows[i+1:]
		if dateAt := slices.IndexFunc(rows[0].Cells[:min(first, len(rows[0].Cells))], t.isDate); dateAt >= 0 {
			// Stamps with a time of day make these columns series that are named by numbers.
			if next := rows[min(1, len(rows)-1)].Cell(dateAt); t.isDate(next) || !isStamp(s, next) {
				return t.byDay(rows, dateAt), true
			}
			return nil, false
		}
		for _, title := range slices.Backward(s.Rows[:i]) {
			if dateAt := slices.IndexFunc(title.Cells, t.isDate); dateAt >= 0 && first > 0 && !isStamp(s, rows[0].Cell(0)) {
				return t.bySeries(rows, title, dateAt), true
			}
		}
		break
	}
	return nil, false
}

// periodsIn returns the columns of a header that begin with the first hour or period of a day, and go on with others.
func periodsIn(header table.Row) (first, end int) {
	first = slices.IndexFunc(header.Cells, func(c table.Cell) bool {
		m := periodNumber.FindStringSubmatch(c.Text)
		return isClock(c) || m != nil && number(m[1]) <= 1
	})
	end = max(first, 0)
	for first >= 0 && (isClock(header.Cell(end)) || periodNumber.MatchString(header.Cell(end).Text)) {
		end++
	}
	return max(first, 0), end
}

// turner has the periods in the columns first to end−1 of a header.
type turner struct {
	*table.Sheet
	header     table.Row
	first, end int
}

func (t turner) isDate(c table.Cell) bool {
	s, ok := parseStamp(c.Text)
	return ok && s.seconds == 0
}

func (t turner) head(names ...table.Cell) []table.Row {
	cells := append([]table.Cell{{Text: "date"}, {Text: "period"}}, names...)
	return []table.Row{{Number: t.header.Number, Cells: cells, Origin: func(int) table.Place { return t.At(t.header, 0) }}}
}

// isUsed is false for the blank columns that are kept for the days on which the clocks change.
func (t turner) isUsed(row table.Row, c int) bool {
	isSpare := strings.ContainsAny(t.header.Cell(c).Text, "bBxX*")
	return !isMissing(row.Cell(c)) || !isSpare && c < len(row.Cells) && slices.ContainsFunc(row.Cells[c:min(t.end, len(row.Cells))], table.Cell.LooksNumeric)
}

// byDay keeps the other columns before the periods, so that rows can be chosen by them.
func (t turner) byDay(days []table.Row, dateAt int) *table.Sheet {
	labels := func(row table.Row) (cells []table.Cell) {
		for c := range t.first {
			if c != dateAt {
				cells = append(cells, row.Cell(c))
			}
		}
		return cells
	}
	rows := t.head(append(labels(t.header), table.Cell{Text: "value"})...)
	for _, row := range days {
		for c := t.first; c < t.end; c++ {
			if t.isUsed(row, c) {
				cells := slices.Concat([]table.Cell{row.Cell(dateAt), t.header.Cell(c)}, labels(row), []table.Cell{row.Cell(c)})
				rows = append(rows, table.Row{Number: row.Number, Cells: cells, Origin: func(column int) table.Place {
					if column == 0 {
						return t.At(row, dateAt)
					}
					return t.At(row, c)
				}})
			}
		}
	}
	return t.WithRows(rows)
}

func (t turner) bySeries(all []table.Row, title table.Row, dateAt int) *table.Sheet {
	all = slices.DeleteFunc(slices.Clone(all), func(row table.Row) bool { return !t.isUsed(row, t.first) })
	var names []table.Cell
	for _, row := range all {
		names = append(names, row.Cell(t.first-1))
	}
	rows := t.head(names...)
	for c := t.first; c < t.end; c++ {
		cells := []table.Cell{title.Cell(dateAt), t.header.Cell(c)}
		for _, row := range all {
			cells = append(cells, row.Cell(c))
		}
		if slices.ContainsFunc(all, func(row table.Row) bool { return t.isUsed(row, c) }) {
			rows = append(rows, table.Row{Number: t.header.Number, Cells: cells, Origin: func(column int) table.Place {
				if column < 2 || column-2 >= len(all) {
					return t.At(title, dateAt)
				}
				return t.At(all[column-2], c)
			}})
		}
	}
	return t.WithRows(rows)
}
