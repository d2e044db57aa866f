package casefile

import (
	"regexp"
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/files/table"
)

var (
	// scaledUnit matches the units that differ from ours by a factor, which would be misread.
	scaledUnit = regexp.MustCompile(`(?i)\b[kgt]?wh?\b|^(%|percent|min|minutes|days?|rad)$|^k ?(€|\$|eur|usd)`)
	inMillions = regexp.MustCompile(`(?i)^(m ?(€|\$|eur|usd)|million)`)
	inCurrency = regexp.MustCompile(`(?i)^(€|\$|eur|usd|currency)(/|$)`)
)

// CheckHeadingUnit refuses a heading such as "MaxProd [kW]".
func (f *Findings) CheckHeadingUnit(in table.Frame, column int, want string) {
	heading := in.Header.Cell(column).Text
	if _, unit := table.SplitUnit(heading); isMisread(in, column, unit, want) {
		f.Problem(in.At(in.Header, column), "%s has the unit %s, but gridplan reads it in %s; convert the values and the heading",
			table.Quote(heading), unit, unitInWords(want))
	}
}

// ReviewUnitRow only warns of such a unit below the heading, because that row often comes unread with a template.
func (f *Findings) ReviewUnitRow(in table.Frame, column int, want string) {
	if unit := strings.Trim(in.Units.Cell(column).Text, "[]"); isMisread(in, column, unit, want) {
		f.Warn(in.At(in.Units, column), "the unit here is %s, but gridplan reads the column in %s, and converts nothing",
			table.Quote(unit), unitInWords(want))
	}
}

// isMisread reports whether values in unit would be wrong when read in want. A percentage is fine where its cells say so themselves.
func isMisread(f table.Frame, column int, unit, want string) bool {
	switch {
	case unit == "":
		return false
	case unit == "%":
		return slices.ContainsFunc(f.Data, func(row table.Row) bool {
			v, err := f.Number(row.Cell(column))
			return err == nil && v > 1
		})
	case inMillions.MatchString(want):
		return scaledUnit.MatchString(unit) || inCurrency.MatchString(unit)
	}
	return scaledUnit.MatchString(unit) || inMillions.MatchString(unit)
}

func unitInWords(unit string) string {
	if unit == "" || unit == "share" {
		return "shares of 1"
	}
	return unit
}
