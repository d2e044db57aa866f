package report

import (
	"math"

	"github.com/gridplan/gridplan/internal/report/chart"
)

// Money formats an amount for reading, in millions from a million up.
func Money(amount float64) string { return MoneyBeside(amount, amount) }

// MoneyBeside is Money for an amount that stands beside another. Next to millions, a bare -31 would be read as millions too.
func MoneyBeside(amount, other float64) string {
	if max(math.Abs(amount), math.Abs(other)) >= 1e6 && ifFinite(amount) != nil {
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

func price(amount float64) string { return chart.Fixed(amount, 2) }

// quantity formats MW, MWh, cycles or years.
func quantity(x float64) string {
	if math.Abs(x) < 1e-3 {
		return "0"
	}
	return chart.Number(x)
}
