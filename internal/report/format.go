package report

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/report/chart"
)

// Money formats an amount for reading, in millions from a million up.
func Money(amount float64) string { return MoneyBeside(amount, amount) }

// MoneyBeside is Money for an amount that stands beside another. Next to millions, a bare -31 would be read as millions too.
func MoneyBeside(amount, other float64) string {
	if max(math.Abs(amount), math.Abs(other)) >= 1e6 && IfFinite(amount) != nil {
		return chart.Fixed(amount/1e6, 2) + " M"
	}
	return chart.Fixed(amount, 0)
}

// Percent formats a fraction for reading, with more digits for a small one.
func Percent(fraction float64) string {
	switch size := math.Abs(fraction); {
	case math.IsNaN(size) || math.IsInf(size, 0):
		return chart.Number(size)
	case size < 5e-7:
		return "0%"
	case size < 5e-4:
		return chart.Fixed(100*fraction, 4) + "%"
	default:
		return chart.Fixed(100*fraction, 2) + "%"
	}
}

func share(fraction float64) string { return chart.Fixed(100*fraction, 0) + "%" }

// Price formats one per MWh.
func Price(amount float64) string { return chart.Fixed(amount, 2) }

// Quantity formats MW, MWh, cycles or years.
func Quantity(x float64) string {
	if math.Abs(x) < 1e-3 {
		return "0"
	}
	return chart.Number(x)
}

// Rounded drops the solver's noise, which would double the size of the files.
func Rounded(x float64) float64 { return math.Round(x*1e6) / 1e6 }

// LargestFirst returns the keys by falling value, and by name where values are equal.
func LargestFirst(values map[string]float64) []string {
	return slices.SortedFunc(maps.Keys(values), func(a, b string) int {
		return cmp.Or(cmp.Compare(values[b], values[a]), strings.Compare(a, b))
	})
}

// LeastMWh is the output below which a unit's is the solver's noise.
const LeastMWh = 1e-4

// LifeOrNaN turns the zero of a unit that never wears out into a blank.
func LifeOrNaN(years float64) float64 { return cmp.Or(years, math.NaN()) }

// IfFinite is nil for a number that JSON cannot hold.
func IfFinite(x float64) *float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return nil
	}
	return &x
}

// MoneyScale returns the divisor and the unit for a chart of yearly amounts up to about largest.
func MoneyScale(largest float64) (divisor float64, unit string) {
	if math.Abs(largest) >= 1e6 {
		return 1e6, "million a year"
	}
	return 1, "currency a year"
}
