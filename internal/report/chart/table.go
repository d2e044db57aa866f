package chart

import (
	"strings"

	"github.com/mattn/go-runewidth"
)

// Table is a table of text. Columns of numbers are set flush right.
type Table struct {
	Title  string
	Header []string
	Rows   [][]string
}

// Text returns the header and rows as aligned lines for a terminal.
func (t Table) Text() string {
	rows := append([][]string{t.Header}, t.Rows...)
	widths, numeric := map[int]int{}, t.numericColumns()
	for _, row := range rows {
		for i, cell := range row {
			widths[i] = max(widths[i], runewidth.StringWidth(Printable(cell)))
		}
	}
	var text strings.Builder
	for _, row := range rows {
		cells := make([]string, len(row))
		for i, cell := range row {
			cells[i] = runewidth.FillRight(Printable(cell), widths[i])
			if numeric[i] {
				cells[i] = runewidth.FillLeft(Printable(cell), widths[i])
			}
		}
		text.WriteString(strings.TrimRight(strings.Join(cells, "  "), " ") + "\n")
	}
	return text.String()
}

// numericColumns finds the columns in which most cells with any text start like a number.
func (t Table) numericColumns() map[int]bool {
	votes := map[int]int{}
	for _, row := range t.Rows {
		for i, cell := range row {
			switch rest := strings.TrimLeft(cell, "+-−–~"); {
			case rest == "":
			case rest[0] >= '0' && rest[0] <= '9':
				votes[i]++
			default:
				votes[i]--
			}
		}
	}
	numeric := map[int]bool{}
	for i, vote := range votes {
		numeric[i] = i > 0 && vote > 0
	}
	return numeric
}
