package data

import (
	"regexp"
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/series"
	"github.com/gridplan/gridplan/internal/table"
)

// frame is a sheet whose header is found.
type frame struct {
	table.Frame
	// timed is the layout of a chronological series, and nil for any other table.
	timed *series.Layout
}

// The key columns of series with ready-made periods.
const periodKey, stepKey = "rp", "k"

// findFrame looks for a table's header by the names in it.
func findFrame(spec *tableSpec, sheet *table.Sheet) (frame, bool) {
	if spec.values == nil {
		header := bestHeader(sheet, func(heading string) bool { return spec.columnIndex(heading) >= 0 })
		if header < 0 {
			return frame{}, false
		}
		f := sheet.Frame(header)
		f.DropUnitRow(slices.IndexFunc(f.Header.Cells, func(c table.Cell) bool { return spec.columnIndex(c.Text) == 0 }))
		return frame{Frame: f}, true
	}
	header := bestHeader(sheet, func(heading string) bool { return hasKey([]string{periodKey, stepKey}, heading) })
	if header < 0 || columnOf(sheet.Rows[header], periodKey) < 0 && columnOf(sheet.Rows[header], "time") >= 0 {
		layout, ok := series.FindLayout(sheet)
		return frame{Frame: layout.Frame, timed: &layout}, ok
	}
	f := sheet.Frame(header)
	f.DropUnitRow(columnOf(f.Header, periodKey), columnOf(f.Header, stepKey))
	return frame{Frame: f}, true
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

// columnOf returns the first column with one of the headings, or -1.
func columnOf(header table.Row, headings ...string) int {
	return slices.IndexFunc(header.Cells, func(c table.Cell) bool { return hasKey(headings, c.Text) })
}

func exclColumnOf(header table.Row) int {
	return slices.IndexFunc(header.Cells, func(c table.Cell) bool { return exclColumn.isNamed(c.Text) })
}

// scaledUnit matches the units that differ from ours by a factor, which would be misread.
var scaledUnit = regexp.MustCompile(`(?i)\b[kgt]?wh?\b|^(%|percent|min|minutes|days?|rad)$|^k ?(€|\$|eur|usd)`)

var inMillions = regexp.MustCompile(`(?i)^(m ?(€|\$|eur|usd)|million)`)

// checkUnit refuses a heading such as "MaxProd [kW]". A percentage is fine where its cells say so themselves.
func checkUnit(f table.Frame, column int, want string, found *findings) {
	heading := f.Header.Cell(column).Text
	_, unit := table.SplitUnit(heading)
	scaled := scaledUnit.MatchString(unit) || inMillions.MatchString(unit) && !inMillions.MatchString(want)
	if !scaled || unit == "%" && !slices.ContainsFunc(f.Data, func(row table.Row) bool {
		v, err := f.Number(row.Cell(column))
		return err == nil && v > 1
	}) {
		return
	}
	if want == "" || strings.EqualFold(want, "share") {
		want = "shares of 1"
	}
	found.problem(f.At(f.Header, column), "%s has the unit %s, but gridplan reads it in %s; convert the values and the heading",
		table.Quote(heading), unit, want)
}
