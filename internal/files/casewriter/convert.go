package casewriter

import (
	"cmp"
	"io"
	"os"
	"path/filepath"
	"slices"

	"github.com/gridplan/gridplan/internal/files/casefile"
	"github.com/gridplan/gridplan/internal/files/output"
	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/files/table"
)

// notesName is the table that keeps the titles and remarks which a plain header has no room for.
const notesName = "~notes"

var notesHeader = []string{"file", "sheet", "row", "text"}

// converter turns stored tables into documents, cell by cell.
type converter struct {
	casefile.Findings
	notes [][]table.Cell
}

// Convert copies a case's files, as data.Convert describes.
func Convert(path, dir string, asWorkbooks bool) error {
	folder := output.Folder{Path: dir}
	src, err := casefile.OpenSource(path)
	if err != nil {
		return err
	}
	if err := folder.Check(); err != nil {
		return err
	}
	documents, err := new(converter).convert(src, asWorkbooks)
	if err != nil {
		return err
	}
	return folder.Write(func(into string) error {
		if err := saveDocuments(documents, into, asWorkbooks); err != nil {
			return err
		}
		return copyFiles(src.Others, into)
	})
}

func (c *converter) convert(src *casefile.Source, asWorkbooks bool) ([]document, error) {
	var documents []document
	for _, stored := range src.Tables {
		if d := c.document(stored, asWorkbooks); len(d.pages) > 0 {
			documents = append(documents, d)
		}
	}
	if len(c.notes) > 0 {
		name := notesName
		for slices.ContainsFunc(documents, func(d document) bool { return table.SameKey(d.name, name) }) {
			name = "~" + name
		}
		rows := slices.Insert(c.notes, 0, textCells(notesHeader))
		documents = append(documents, document{name: name, pages: []page{gridPage(rows)}})
	}
	return documents, c.Err()
}

func (c *converter) document(stored *casefile.Stored, asWorkbooks bool) document {
	d := document{name: stored.Name, spec: stored.Spec}
	if spec := casefile.FindTable(stored.Name); spec != nil {
		d.name = spec.Name
	}
	parts, err := stored.Parts()
	c.Failed(stored.Place, err)
	used, _ := stored.Sheets()
	for _, p := range parts {
		sheet, err := p.Read()
		if c.Failed(p.Place, err) {
			continue
		}
		converted, ok := c.tidy(stored.Spec, sheet, p.IsSkipped())
		if !ok {
			converted = gridPage(gridOf(sheet))
		}
		// The only sheet serves every scenario, so its file needs no more than the table's name.
		isOnlySheet := len(used) == 1 && !p.IsSkipped() && p.Place.Sheet != "" && stored.Spec != casefile.LegoDSMTable
		if converted.label = p.Label; !asWorkbooks && isOnlySheet && p.Label != "" {
			converted.label = ""
			c.note(sheet, table.Row{Cells: textCells([]string{"the name of the sheet: " + p.Label})})
		}
		d.pages = append(d.pages, converted)
	}
	return d
}

// tidy returns a known table as a header and its rows. It is false for a sheet to be copied as it is.
func (c *converter) tidy(spec *schema.Table, sheet *table.Sheet, skipped bool) (page, bool) {
	switch {
	case spec == nil || casefile.IsStandIn(spec) || skipped:
		return page{}, false
	case spec.IsSettings:
		return c.tidySettings(spec, sheet)
	}
	f, ok := casefile.FindFrame(spec, sheet)
	if !ok || c.Failed(sheet.Place(), f.Overflow()) {
		return page{}, false
	}
	left := len(f.Header.Cells) // the empty margin goes
	for _, row := range slices.Concat(f.Data, []table.Row{f.Header}) {
		left = min(left, slices.IndexFunc(row.Cells, func(cell table.Cell) bool { return cell.Text != "" }))
	}
	header := f.Header.Texts()[left:]
	c.noteRemarks(sheet, f.Remarks, spec.HeadRows(header))
	numeric, plain, units := make([]bool, len(f.Header.Cells)), make([]bool, len(f.Header.Cells)), make([]string, len(f.Header.Cells))
	for i := range numeric {
		numeric[i] = holdsNumbers(spec, f, i)
		plain[i], units[i] = unitToKeep(spec, f, i, numeric[i])
	}
	rows := casefile.Collect(f.Data, func(row table.Row) []table.Cell {
		cells := make([]table.Cell, len(row.Cells))
		for i := range cells {
			cells[i] = c.cell(sheet, row, i, i < len(numeric) && numeric[i], i < len(plain) && plain[i])
		}
		return cells[left:]
	})
	p := gridPage(rows)
	if slices.ContainsFunc(units, func(unit string) bool { return unit != "" }) {
		p.units = units[left:]
	}
	// A CSV file's lines may not be longer than its header.
	for p.header = header; len(p.header) < p.width; {
		p.header = append(p.header, "note")
	}
	return p, true
}

// holdsNumbers reports whether a column is one that the engine reads as numbers.
func holdsNumbers(spec *schema.Table, f casefile.Frame, column int) bool {
	heading := f.Header.Cells[column].Text
	if spec.Values == nil {
		i := spec.ColumnIndex(heading)
		return i >= 0 && schema.IsNumeric(spec.DefaultOf(spec.Columns[i]))
	}
	isKey := table.HasKey([]string{casefile.PeriodKey, casefile.StepKey, "Type"}, heading) || table.HasKey(casefile.SeriesNameKeys, heading)
	return !isKey && !spec.IsIdle(heading) && !schema.Excl.IsNamed(heading) && (f.Timed == nil || !slices.Contains(f.Timed.Keys(), column))
}

// cell rewrites a number with a decimal point. One that is ambiguous is a problem, because the new file would settle it.
// A percentage stays one, unless the column is of plain numbers.
func (c *converter) cell(sheet *table.Sheet, row table.Row, column int, numeric, plain bool) table.Cell {
	cell := row.Cell(column)
	if !numeric || !cell.LooksNumeric() {
		return sheet.Portable(cell)
	}
	v, err := sheet.Number(cell)
	if !c.Failed(sheet.At(row, column), err) && cell.IsPercent() && !plain {
		return table.PercentCell(v)
	}
	return table.NumberCell(v)
}

func (c *converter) tidySettings(spec *schema.Table, sheet *table.Sheet) (page, bool) {
	settings, remarks := casefile.FindSettings(sheet)
	var rows [][]table.Cell
	for _, s := range settings {
		i := casefile.SettingsTable.ColumnIndex(s.Name())
		numeric := i >= 0 && schema.IsNumeric(casefile.SettingsTable.DefaultOf(casefile.SettingsTable.Columns[i]))
		name, plain := s.Row.Cell(s.NameAt), false
		if numeric {
			name.Text, plain = nameWithUnit(sheet, s, casefile.SettingsTable.Columns[i])
		}
		rows = append(rows, []table.Cell{name, c.cell(sheet, s.Row, s.ValueAt, numeric, plain)})
		c.Failed(sheet.Place(), s.Overflow(sheet))
		if !s.Row.Says(append([]string{s.Name(), s.Value().Text}, schema.ExplainSetting(s.Name())...)) && !s.Row.Says([]string{s.Name(), s.Value().Text}) {
			remarks = append(remarks, s.Row)
		}
	}
	if len(settings) == 0 {
		return page{}, false
	}
	slices.SortFunc(remarks, func(a, b table.Row) int { return cmp.Compare(a.Number, b.Number) })
	c.noteRemarks(sheet, remarks, append(spec.HeadRows(settingsHeader), settingsHeader))
	return page{header: settingsHeader, rows: slices.Values(rows)}, true
}

// noteRemarks keeps the remarks that are not our own explanations.
func (c *converter) noteRemarks(sheet *table.Sheet, remarks []table.Row, ours [][]string) {
	for _, row := range remarks {
		if !slices.ContainsFunc(ours, row.Says) {
			c.note(sheet, row)
		}
	}
}

func (c *converter) note(sheet *table.Sheet, row table.Row) {
	place := []table.Cell{{Text: sheet.File}, {Text: sheet.Name}, table.NumberCell(float64(row.Number))}
	c.notes = append(c.notes, append(place, row.Cells...))
}

// gridOf returns a sheet's cells in their places, but for very long runs of empty rows.
func gridOf(sheet *table.Sheet) [][]table.Cell {
	const longestGap = 20
	var grid [][]table.Cell
	previous := 0
	for _, row := range sheet.Rows {
		grid = append(grid, make([][]table.Cell, min(max(row.Number-previous-1, 0), longestGap))...)
		grid, previous = append(grid, casefile.Collect(row.Cells, sheet.Portable)), row.Number
	}
	return grid
}

func gridPage(rows [][]table.Cell) page {
	p := page{rows: slices.Values(rows)}
	for _, row := range rows {
		p.width = max(p.width, len(row))
	}
	return p
}

// copyFiles copies the files that are not tables, such as a README.
func copyFiles(paths []string, dir string) error {
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
			continue
		}
		err := output.WriteFile(filepath.Join(dir, filepath.Base(path)), func(w io.Writer) error {
			file, err := os.Open(path)
			if err != nil {
				return err
			}
			defer file.Close()
			_, err = io.Copy(w, file)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}
