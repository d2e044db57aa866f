package table

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// sheetReader turns a worksheet's tags into rows. It keeps only cells with values,
// so neither the range that a sheet claims nor its formatted blanks take any memory.
type sheetReader struct {
	sheet    *Sheet
	lookups  *lookups
	from1904 bool
	// unsure is set where the workbook asks to be calculated when it is opened. Its formulas that are not saved as 0 are then counted.
	unsure  bool
	nonzero int

	row    Row
	column int // of the open cell, from 1
	cell   rawCell
	inline richText
	merged int // cells visited for merged ranges
}

type rawCell struct {
	kind            string // the t attribute
	style           int
	value, formula  string
	isFormula, hasV bool
}

func (r *sheetReader) visit(t *tag) error {
	switch string(t.name) {
	case "c":
		if t.opens {
			r.openCell(t)
		}
		if t.closes {
			return r.closeCell()
		}
	case "v":
		r.cell.value, r.cell.hasV = t.text(), true
	case "f":
		r.cell.formula, r.cell.isFormula = t.text(), true
	case "t", "rPh":
		r.inline.visit(t)
	case "row":
		return r.visitRow(t)
	case "mergeCell":
		return r.merge(t.attribute("ref"))
	}
	return nil
}

func (r *sheetReader) visitRow(t *tag) error {
	if t.opens {
		r.row.Number, r.row.Cells, r.column = cmp.Or(wholeNumber(t.attribute("r")), r.row.Number+1), r.row.Cells[:0], 0
	}
	if t.closes {
		return r.sheet.add(Row{Number: r.row.Number, Cells: slices.Clone(r.row.Cells)})
	}
	return nil
}

func (r *sheetReader) openCell(t *tag) {
	r.cell = rawCell{}
	r.column++
	for name, value := t.nextAttribute(); name != nil; name, value = t.nextAttribute() {
		switch string(name) {
		case "r":
			_, r.column = splitAddress(value)
		case "s":
			r.cell.style = wholeNumber(value)
		case "t":
			r.cell.kind = string(value)
		}
	}
}

func (r *sheetReader) closeCell() error {
	cell, err := r.value()
	if err != nil || cell.Text == "" {
		return err
	}
	if r.column < 1 || r.column > MaxColumns {
		return r.sheet.Place().Errorf("row %d has a cell outside the limit of %d columns", r.row.Number, MaxColumns)
	}
	r.row.set(r.column-1, cell)
	return nil
}

func (r *Row) set(column int, cell Cell) {
	if missing := column + 1 - len(r.Cells); missing > 0 {
		r.Cells = append(r.Cells, make([]Cell, missing)...)
	}
	r.Cells[column] = cell
}

func (r *sheetReader) value() (Cell, error) {
	raw, text := r.cell, trim(r.cell.value)
	switch inline := r.inline.take(); {
	case inline != "":
		return Cell{Text: inline}, nil
	case text == "" && raw.isFormula && (raw.kind != "str" || !raw.hasV):
		return Cell{Text: "=" + raw.formula, Kind: Broken}, nil
	case text == "":
		return Cell{}, nil
	}
	switch raw.kind {
	case "s":
		index, err := strconv.Atoi(text)
		if err != nil || index < 0 || index >= len(r.lookups.strings) {
			return Cell{}, fmt.Errorf("cell %s points to a text that is not there", Address(r.row.Number, r.column-1))
		}
		return Cell{Text: r.lookups.strings[index]}, nil
	case "b":
		return Cell{Text: strings.ToUpper(strconv.FormatBool(text != "0" && text != "false"))}, nil
	case "e":
		return Cell{Text: text, Kind: Broken}, nil
	case "d":
		return Cell{Text: text, Kind: Date}, nil
	case "str", "inlineStr":
		return Cell{Text: text}, nil
	}
	var style numberStyle
	if raw.style < len(r.lookups.styles) {
		style = r.lookups.styles[raw.style]
	}
	switch {
	case r.unsure && raw.isFormula && text == "0":
		return Cell{Text: "=" + raw.formula, Kind: Broken, shownAsPercent: style.isPercent, savedAsZero: true}, nil
	case r.unsure && raw.isFormula:
		r.nonzero++
	}
	if style.isDate {
		return dateCell(text, r.from1904), nil
	}
	return Cell{Text: text, Kind: Number, shownAsPercent: style.isPercent}, nil
}

// settleFormulas leaves the formulas broken where all were saved as 0, as XlsxWriter and so pandas do. Otherwise something has calculated them.
func (r *sheetReader) settleFormulas() {
	if r.nonzero == 0 {
		return
	}
	r.sheet.Notices = append(r.sheet.Notices, r.sheet.Place().Problemf(
		"the workbook asks to be calculated anew, so its formulas' saved values may be out of date; open it in a spreadsheet program and save it"))
	for _, row := range r.sheet.Rows {
		for c, cell := range row.Cells {
			if cell.savedAsZero {
				row.Cells[c] = Cell{Text: "0", Kind: Number, shownAsPercent: cell.shownAsPercent}
			}
		}
	}
}

// merge gives a merged range's value to the cells that appear to hold it: those below, and for a number also those beside.
// Text merged sideways is a title.
func (r *sheetReader) merge(ref []byte) error {
	from, to, _ := bytes.Cut(ref, []byte(":"))
	top, left := splitAddress(from)
	bottom, right := splitAddress(to)
	rows := r.sheet.Rows
	first, found := slices.BinarySearchFunc(rows, top, func(row Row, number int) int { return row.Number - number })
	if !found || rows[first].Cell(left-1).Text == "" {
		return nil
	}
	cell := rows[first].Cell(left - 1)
	if cell.Kind != Number || right < left || right > MaxColumns {
		right = left
	}
	for i := first; i < len(rows) && rows[i].Number <= bottom; i++ {
		if r.merged += right; r.merged > MaxCells {
			return r.sheet.Place().Errorf("the merged ranges have more than the limit of %d cells", MaxCells)
		}
		for column := left; column <= right; column++ {
			rows[i].set(column-1, cell)
		}
	}
	return nil
}

// splitAddress returns the row and column of an address such as C9, both from 1.
func splitAddress(address []byte) (row, column int) {
	for len(address) > 0 && address[0] >= 'A' && address[0] <= 'Z' {
		column, address = min(column*26+int(address[0]-'A')+1, MaxColumns+1), address[1:]
	}
	return wholeNumber(address), column
}

// wholeNumber is zero for anything but a few digits.
func wholeNumber(digits []byte) int {
	n := 0
	for _, digit := range digits {
		if digit < '0' || digit > '9' || len(digits) > 9 {
			return 0
		}
		n = n*10 + int(digit-'0')
	}
	return n
}
