package casewriter

import (
	"cmp"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"

	"github.com/gridplan/gridplan/internal/files/output"
	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/files/table"
)

// headStyles are those of the rows that headRows returns.
var headStyles = []*excelize.Style{
	{Font: &excelize.Font{Bold: true, Size: 14}},
	{Font: &excelize.Font{Color: "595959"}},
	{},
	{Font: &excelize.Font{Bold: true, Color: "FFFFFF"}, Fill: solid("1F4E79")},
	{Font: &excelize.Font{Size: 9}, Fill: solid("DDEBF7"), Alignment: &excelize.Alignment{WrapText: true, Vertical: "top"}},
	{Font: &excelize.Font{Size: 9, Italic: true}, Fill: solid("DDEBF7"), Alignment: &excelize.Alignment{WrapText: true, Vertical: "top"}},
	{Font: &excelize.Font{Size: 9, Bold: true}, Fill: solid("DDEBF7")},
}

func solid(colour string) excelize.Fill {
	return excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{colour}}
}

func (d document) writeWorkbook(w io.Writer) error {
	book := excelize.NewFile()
	defer book.Close()
	for i, p := range d.pages {
		name := cmp.Or(p.label, sheetSafe(d.name))
		var err error
		if i == 0 {
			err = book.SetSheetName(book.GetSheetName(0), name)
		} else {
			_, err = book.NewSheet(name)
		}
		if err == nil {
			err = d.writeSheet(sheetWriter{book, name}, p)
		}
		if err != nil {
			return table.Place{File: d.name + ".xlsx", Sheet: name}.Errorf("this cannot be written as a workbook: %v; use CSV", err)
		}
	}
	return book.Write(w)
}

// sheetSafe makes a table's name fit for a sheet. The file keeps the name itself.
func sheetSafe(name string) string {
	runes := []rune(strings.NewReplacer("[", "(", "]", ")", "'", "_", ":", "_", "?", "_", "*", "_", `\`, "_", "/", "_").Replace(name))
	return string(runes[:min(len(runes), excelize.MaxSheetNameLength)])
}

func (d document) writeSheet(w sheetWriter, p page) error {
	var head [][]string
	isSettings := p.header != nil && d.spec.IsSettings
	if p.header != nil {
		head = d.spec.HeadRows(p.header)
		for i, unit := range p.units {
			head[len(head)-1][i] = cmp.Or(unit, head[len(head)-1][i])
		}
		if err := w.writeHead(head, isSettings); err != nil {
			return err
		}
	}
	number := len(head)
	for cells := range p.rows {
		if isSettings {
			cells = slices.Concat([]table.Cell{{}}, cells, textCells(schema.ExplainSetting(cells[0].Text)))
		}
		number++
		if err := w.writeRow(number, cells); err != nil {
			return err
		}
	}
	return nil
}

// sheetWriter sets cells one by one, because excelize's stream writer cuts numbers to 15 digits.
type sheetWriter struct {
	book  *excelize.File
	sheet string
}

func (w sheetWriter) writeHead(head [][]string, isSettings bool) error {
	width := len(head[schema.HeaderRow-1])
	last, err := excelize.ColumnNumberToName(width)
	panes := excelize.Panes{Freeze: true, YSplit: len(head), TopLeftCell: table.Address(len(head)+1, 0), ActivePane: "bottomLeft"}
	err = errors.Join(err, w.book.SetPanes(w.sheet, &panes), w.book.SetColWidth(w.sheet, "A", last, 19))
	if isSettings {
		err = errors.Join(err, w.book.SetColWidth(w.sheet, "A", "A", 2), w.book.SetColWidth(w.sheet, "B", "B", 42),
			w.book.SetColWidth(w.sheet, "D", "D", 40), w.book.SetColWidth(w.sheet, "E", "E", 80))
	}
	for i, row := range head {
		style, styleErr := w.book.NewStyle(headStyles[i])
		err = errors.Join(err, styleErr, w.writeRow(i+1, textCells(row)),
			w.book.SetCellStyle(w.sheet, table.Address(i+1, 0), table.Address(i+1, len(row)-1), style))
	}
	return err
}

// writeRow writes numbers in full, and text as text, so that no spreadsheet runs it.
func (w sheetWriter) writeRow(number int, cells []table.Cell) error {
	for c, cell := range cells {
		var err error
		switch {
		case cell.Text == "":
		case cell.Kind == table.Number:
			err = w.book.SetCellDefault(w.sheet, table.Address(number, c), cell.Text)
		case utf8.RuneCountInString(cell.Text) > excelize.TotalCellChars:
			err = excelize.ErrCellCharsLength
		default:
			err = w.book.SetCellStr(w.sheet, table.Address(number, c), output.EscapeForWorkbook(cell.Text))
		}
		if err != nil {
			return err
		}
	}
	return nil
}
