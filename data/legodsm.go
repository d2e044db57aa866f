package data

import (
	"slices"

	"github.com/gridplan/gridplan/internal/files/casefile"
	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/files/table"
)

// legoDSMFrame returns a sheet of Power_DSM.xlsx with the headings that LEGO leaves out filled in.
func (l *loader) legoDSMFrame(spec *schema.Table) (casefile.Frame, bool) {
	stored, wanted := l.source.Find(casefile.LegoDSMTable), casefile.LegoDSMSheetFor(spec)
	if stored == nil || wanted == nil {
		return casefile.Frame{}, false
	}
	parts, err := stored.Sheets()
	if l.Failed(stored.Place, err) {
		return casefile.Frame{}, false
	}
	i := slices.IndexFunc(parts, func(p casefile.Part) bool { return casefile.LegoDSMSheetOf(p.Label) == wanted })
	if i < 0 {
		l.Problem(stored.Place, "the sheet %s is missing", wanted.Name)
		return casefile.Frame{}, false
	}
	sheet := l.sheet(parts[i])
	if sheet == nil {
		return casefile.Frame{}, false
	}
	f, keys, ok := splitLegoSheet(sheet)
	if !ok {
		l.Problem(sheet.Place(), "no rows of names and numbers are found below a header")
		return casefile.Frame{}, false
	}
	switch spec {
	case casefile.SectorTable:
		l.checkOneDelay(f, keys)
		f.Header.Cells = f.Header.Cells[:keys+1]
		nameColumns(f.Header, keys+1, "sec", "DelayTime")
	case casefile.ShiftCostTable:
		nameColumns(f.Header, keys, casefile.PeriodKey, "i")
	case casefile.ShedTable:
		nameColumns(f.Header, keys, "seg")
	default:
		nameColumns(f.Header, keys, casefile.StepKey)
	}
	return casefile.Frame{Frame: f}, true
}

// splitLegoSheet takes the rows from the first one with a number as data, and the last row above them that is not
// units as the header. It also returns the first column of numbers.
func splitLegoSheet(sheet *table.Sheet) (f table.Frame, firstNumber int, ok bool) {
	first := slices.IndexFunc(sheet.Rows, func(row table.Row) bool { return slices.ContainsFunc(row.Cells, table.Cell.LooksNumeric) })
	header := first - 1
	for header >= 0 && sheet.Rows[header].IsUnits() {
		header--
	}
	if header < 0 {
		return f, 0, false
	}
	f = table.Frame{Sheet: sheet, Header: sheet.Rows[header], Data: sheet.Rows[first:], Remarks: sheet.Rows[:header]}
	if header < first-1 {
		f.Units = sheet.Rows[first-1]
	}
	f.Header.Cells = slices.Clone(f.Header.Cells)
	firstNumber = slices.IndexFunc(f.Header.Cells, func(c table.Cell) bool { return c.Text != "" })
	return f, firstNumber, firstNumber > 0
}

// nameColumns writes headings into the columns just before end.
func nameColumns(header table.Row, end int, headings ...string) {
	for i, heading := range headings {
		if c := end - len(headings) + i; c >= 0 {
			header.Cells[c] = table.Cell{Text: heading}
		}
	}
}

func (l *loader) checkOneDelay(f table.Frame, first int) {
	for _, row := range f.Data {
		want, _ := f.Number(row.Cell(first)) // reading the column reports the error
		for c := first + 1; c < len(f.Header.Cells); c++ {
			if v, err := f.Number(row.Cell(c)); err != nil || v != want {
				l.Problem(f.At(row, c), "gridplan takes one delay for each sector, but %s differs from its %g h in %s",
					table.Quote(row.Cell(c).Text), want, table.Quote(f.Header.Cell(first).Text))
				break
			}
		}
	}
}
