package casefile

import (
	"regexp"
	"slices"
	"time"

	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/files/series"
	"github.com/gridplan/gridplan/internal/files/table"
)

// Frame is a sheet whose header is found.
type Frame struct {
	table.Frame
	// Timed is the layout of a chronological series, and nil for any other table.
	Timed *series.Layout
	// IsOlder marks a series in LEGO's older layout, whose names have no headings.
	IsOlder bool
}

// The key columns of series with ready-made periods.
const (
	PeriodKey = "rp"
	StepKey   = "k"
)

// FindFrame parts a sheet into the table's header and its data.
func FindFrame(spec *schema.Table, sheet *table.Sheet) (Frame, bool) {
	f, ok := findHeader(spec, sheet)
	if ok {
		f.dropExplanations(spec)
	}
	return f, ok
}

// findHeader looks for a table's header by the names in it.
func findHeader(spec *schema.Table, sheet *table.Sheet) (Frame, bool) {
	if spec.Values == nil {
		header := bestHeader(sheet, func(heading string) bool { return spec.ColumnIndex(heading) >= 0 })
		if header < 0 {
			return Frame{}, false
		}
		f := sheet.Frame(header)
		headUnheaded(&f, spec.Unheaded, func(heading string) bool { return spec.ColumnIndex(heading) >= 0 })
		f.DropUnitRow(slices.IndexFunc(f.Header.Cells, func(c table.Cell) bool { return spec.ColumnIndex(c.Text) == 0 }))
		return Frame{Frame: f}, true
	}
	header := bestHeader(sheet, func(heading string) bool { return table.HasKey([]string{PeriodKey, StepKey}, heading) })
	has := func(heading string) bool { return ColumnOf(sheet.Rows[header], heading) >= 0 }
	if header < 0 || has("time") && (!has(PeriodKey) || !has(StepKey)) { // a bus may be named RP or K
		layout, ok := series.FindLayout(sheet)
		if first := bestHeader(sheet, legoStep.MatchString); !ok && first >= 0 {
			f := sheet.Frame(first)
			ok = headUnheaded(&f, []string{PeriodKey, "g"}, legoStep.MatchString)
			return Frame{Frame: f, IsOlder: true}, ok
		}
		return Frame{Frame: layout.Frame, Timed: &layout}, ok
	}
	f := sheet.Frame(header)
	f.DropUnitRow(ColumnOf(f.Header, PeriodKey), ColumnOf(f.Header, StepKey))
	return Frame{Frame: f}, true
}

var legoStep = regexp.MustCompile(`^k\d{4}$`)

// headUnheaded names the columns before the first known one, if they have no headings, as in LEGO's older layout.
func headUnheaded(f *table.Frame, headings []string, known func(string) bool) bool {
	first := slices.IndexFunc(f.Header.Cells, func(c table.Cell) bool { return known(c.Text) }) - len(headings)
	if len(headings) == 0 || first < 0 || ColumnOf(f.Header, headings...) >= 0 ||
		slices.ContainsFunc(f.Header.Cells[first:][:len(headings)], func(c table.Cell) bool { return c.Text != "" }) {
		return false
	}
	f.Header.Cells = slices.Clone(f.Header.Cells)
	for i, heading := range headings {
		f.Header.Cells[first+i].Text = heading
	}
	return true
}

// dropExplanations takes out the rows that explain a written workbook's columns. The row of units marks their end,
// unless a user has deleted it or has put a row above them.
func (f *Frame) dropExplanations(spec *schema.Table) {
	const within = 20
	for i := min(len(f.Data), within) - 1; i >= 0; i-- {
		if row := f.Data[i]; !slices.ContainsFunc(row.Cells, table.Cell.LooksNumeric) && spec.IsExplanation(row, f.Header) {
			f.Data = slices.Delete(f.Data, i, i+1)
		}
	}
}

// DropExcluded takes out the rows that are marked in excl.
func (f *Frame) DropExcluded() {
	if excl := ExclColumnOf(f.Header); excl >= 0 {
		f.Data = slices.DeleteFunc(slices.Clone(f.Data), func(row table.Row) bool { return schema.IsExcluded(row.Cell(excl)) })
	}
}

// Axis reads the time stamps of a chronological series.
func (f Frame) Axis() (*series.Axis, error) {
	layout := *f.Timed
	layout.Frame = f.Frame
	return series.ReadAxis(&layout)
}

// bestHeader returns the index of the row with the most known names, or -1. LEGO has a row of captions
// above the header with many of the same words, so of equals the one nearer the units comes first.
func bestHeader(sheet *table.Sheet, known func(heading string) bool) int {
	best, bestScore := -1, 0
	for i, row := range sheet.Rows[:min(len(sheet.Rows), table.HeaderSearchRows)] {
		score := 0
		for _, cell := range row.Cells {
			if cell.Kind == table.Text && cell.Text != "" && known(cell.Text) {
				score += 2
			}
		}
		aboveUnits := score > 0 && sheet.RowsToUnits(i) > 0
		if aboveUnits {
			score++
		}
		if score > bestScore || score == bestScore && aboveUnits {
			best, bestScore = i, score
		}
	}
	return best
}

// ColumnOf returns the first column with one of the headings, or -1.
func ColumnOf(header table.Row, headings ...string) int {
	return slices.IndexFunc(header.Cells, func(c table.Cell) bool { return table.HasKey(headings, c.Text) })
}

// ExclColumnOf returns the column that marks rows to skip, or -1.
func ExclColumnOf(header table.Row) int {
	return slices.IndexFunc(header.Cells, func(c table.Cell) bool { return schema.Excl.IsNamed(c.Text) })
}

// SeriesNameKeys head the column of names in LEGO's layout.
var SeriesNameKeys = []string{"i", "g", "hub", "sec", "name"}

// FormatTime writes a stamp as briefly as it can be read back. UTC stands for a time without a zone.
func FormatTime(t time.Time) string {
	layout := "2006-01-02 15:04"
	if t.Second() != 0 {
		layout += ":05"
	}
	if _, offset := t.Zone(); offset != 0 {
		layout += "-07:00"
	}
	return t.Format(layout)
}

var rowNumbers = regexp.MustCompile(`(?i)^(|#|unnamed: 0|index|row|no\.?|nr\.?)$`)

// HeadsRowNumbers tells the headings that data tools give a first column of row numbers.
func HeadsRowNumbers(heading string) bool { return rowNumbers.MatchString(heading) }
