package table

import (
	"slices"
	"strings"
)

// HeaderSearchRows is how many rows with text may come before a header.
const HeaderSearchRows = 100

// Frame is a sheet parted into its header, its data and the remarks around them.
type Frame struct {
	*Sheet
	Header Row
	// Units is the row of units below the header, if there is one. It is also among the remarks.
	Units Row
	Data  []Row
	// Remarks are the titles, descriptions, units and comments.
	Remarks []Row
}

// Frame parts the sheet at the header, which is given as an index into Rows.
func (s *Sheet) Frame(header int) Frame {
	first := header + 1 + s.RowsToUnits(header)
	f := Frame{Sheet: s, Header: s.Rows[header], Remarks: slices.Concat(s.Rows[:header], s.Rows[header+1:first])}
	if first > header+1 {
		f.Units = s.Rows[first-1]
	}
	f.Data = make([]Row, 0, len(s.Rows)-first)
	for _, row := range s.Rows[first:] {
		if row.isComment() {
			f.Remarks = append(f.Remarks, row)
		} else {
			f.Data = append(f.Data, row)
		}
	}
	return f
}

// RowsToUnits counts the rows after the header up to a row of [units], which is at most three rows below it.
// It is zero where there is no such row, or where numbers stand above the units.
func (s *Sheet) RowsToUnits(header int) int {
	below := s.Rows[header+1 : min(header+4, len(s.Rows))]
	units := slices.IndexFunc(below, Row.IsUnits)
	for _, row := range below[:max(units, 0)] {
		for c, cell := range row.Cells {
			if below[units].Cell(c).IsUnit() && cell.LooksNumeric() {
				return 0
			}
		}
	}
	return units + 1
}

// IsUnits reports whether most of the row's values are in square brackets.
func (r Row) IsUnits() bool {
	lead := 0
	for _, c := range r.Cells {
		if c.IsUnit() {
			lead++
		} else if c.Text != "" {
			lead--
		}
	}
	return lead > 0
}

// DropUnitRow takes the first row of data for one of units, such as MW and EUR, if it has no number and no key.
func (f *Frame) DropUnitRow(keys ...int) {
	if len(f.Data) == 0 || slices.ContainsFunc(f.Data[0].Cells, Cell.LooksNumeric) {
		return
	}
	if !slices.ContainsFunc(keys, func(c int) bool { return strings.Trim(f.Data[0].Cell(c).Text, "-") != "" }) {
		f.Units, f.Remarks, f.Data = f.Data[0], append(f.Remarks, f.Data[0]), f.Data[1:]
	}
}

// IsUnit reports whether the cell's text is in square brackets.
func (c Cell) IsUnit() bool { return strings.HasPrefix(c.Text, "[") && strings.HasSuffix(c.Text, "]") }

// isComment wants a space after the #, because a name may be #1.
func (r Row) isComment() bool {
	return strings.HasPrefix(r.Cells[0].Text, "# ") && !slices.ContainsFunc(r.Cells, Cell.LooksNumeric)
}

// Overflow finds the first line of a CSV file with more cells than the header, which shifts values into wrong columns.
func (f Frame) Overflow() error {
	for _, row := range f.Data {
		if f.delimiter != 0 && len(row.Cells) > len(f.Header.Cells) {
			return f.At(row, len(f.Header.Cells)).Errorf(
				"the line has %d cells, but the header has %d; put quotes around any number or text with %q in it, or name the extra column",
				len(row.Cells), len(f.Header.Cells), f.delimiter)
		}
	}
	return nil
}

// HasNumbers reports whether any data row has a number in the column.
func (f Frame) HasNumbers(column int) bool {
	return slices.ContainsFunc(f.Data, func(row Row) bool { return row.Cell(column).LooksNumeric() })
}
