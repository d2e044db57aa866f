package valuation

import (
	"fmt"
	"io"
	"math/rand/v2"
	"path/filepath"
	"testing"
	"time"

	"github.com/gridplan/gridplan/internal/files/output"
	"github.com/gridplan/gridplan/internal/valuation/synthetic"
)

// BenchmarkAncillaryYear clears the bundled market of six zones for 365 days, with batteries and without.
func BenchmarkAncillaryYear(b *testing.B) {
	spec := load(b, "ancillary", filepath.Join(examples, "ancillary.toml"))
	doc := spec.points[0].doc
	doc.File, doc.Ancillary.CompareDays = filepath.Join(b.TempDir(), "year.csv"), 0
	if err := output.WriteFile(doc.File, func(w io.Writer) error { return output.WriteCSV(w, synthetic.Zones(365)) }); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		r, err := spec.Run(b.Context(), Options{})
		if err != nil {
			b.Fatal(err)
		}
		checkBalances(b, r)
		b.ReportMetric(figure(r, "benefit")/1e6, "M-saved")
		b.ReportMetric(100*figure(r, "cost_gap")/figure(r, "benefit"), "%-gap-of-saving")
	}
}

// BenchmarkFiveMinuteMonth trades 31 days of 5-minute prices that are negative for eight hours a day.
func BenchmarkFiveMinuteMonth(b *testing.B) {
	const target = 10 * time.Second
	random, prices := rand.New(rand.NewPCG(1, 0)), make([]float64, 31*288)
	for t := range prices {
		if prices[t] = 60 + 70*random.Float64(); t%288 >= 8*12 && t%288 < 16*12 {
			prices[t] = -5 - 55*random.Float64()
		}
	}
	for _, hours := range []int{2, 8} {
		b.Run(fmt.Sprint(hours, "h"), func(b *testing.B) {
			path := arbitrageSpec(b, time.Date(2031, 1, 1, 0, 0, 0, 0, time.UTC), 5*time.Minute, prices, "round_trip_efficiency = 0.87")
			for b.Loop() {
				spec := load(b, "arbitrage", path)
				spec.points[0].doc.Battery.EnergyMWh = float64(hours)
				r, err := spec.Run(b.Context(), Options{})
				if err != nil {
					b.Fatal(err)
				}
				checkBalances(b, r)
			}
			if each := b.Elapsed() / time.Duration(b.N); each > target {
				b.Errorf("it takes %s, and the target is %s", each, target)
			}
		})
	}
}
