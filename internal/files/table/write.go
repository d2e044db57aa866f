package table

import (
	"io"
	"strings"

	"github.com/gridplan/gridplan/internal/files/output"
)

// WriteCSVRow writes one line of UTF-8 CSV, padded to width, that ParseCSV reads back as the same cells.
// Text that a spreadsheet would run as a formula gets a leading apostrophe.
func WriteCSVRow(w io.Writer, cells []Cell, width int) error {
	var line []byte
	for c := range max(width, len(cells)) {
		if c > 0 {
			line = append(line, ',')
		}
		cell := Row{Cells: cells}.Cell(c)
		text := cell.Text
		if cell.Kind != Number {
			text = output.CSVText(text)
		}
		line = append(line, text...)
	}
	_, err := w.Write(append(line, '\n'))
	return err
}

// Portable returns a cell of unknown meaning in a form that keeps its value in another file: a number where it
// surely is one, and otherwise as it is. Text such as 007 or 1.10 stays text.
func (s *Sheet) Portable(c Cell) Cell {
	if c.Kind != Number && (s.delimiter == 0 || strings.Trim(c.Text, "0123456789.,-") != "") {
		return c
	}
	v, err := s.Number(c)
	switch number := NumberCell(v); {
	case err != nil:
	case c.Kind == Number, number.Text == c.Text:
		return number
	case s.delimiter != ',' && plainNumber(c.Text) != (reading{v, true}):
		return number
	}
	return c
}
