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
	Data   []Row
	// Remarks are the titles, descriptions, units and comments.
	Remarks []Row
}

// Frame parts the sheet at the header, which is given as an index into Rows.
func (s *Sheet) Frame(header int) Frame {
	first := header + 1 + s.RowsToUnits(header)
	f := Frame{Sheet: s, Header: s.Rows[header], Remarks: slices.Concat(s.Rows[:header], s.Rows[header+1:first])}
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
// It is zero where there is no such row, or where numbers come first.
func (s *Sheet) RowsToUnits(header int) int {
	for i, row := range s.Rows[header+1:] {
		switch {
		case row.Number > s.Rows[header].Number+3 || slices.ContainsFunc(row.Cells, Cell.LooksNumeric):
			return 0
		case row.IsUnits():
			return i + 1
		}
	}
	return 0
}

// IsUnits reports whether every value in the row is in square brackets.
func (r Row) IsUnits() bool {
	return !slices.ContainsFunc(r.Cells, func(c Cell) bool { return c.Text != "" && !c.IsUnit() })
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
