package vpp

import (
	"context"
	"math"
	"os"
	"regexp"
	"runtime"
	"strconv"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/files/series"
	"github.com/gridplan/gridplan/internal/solve/highs"
	"github.com/gridplan/gridplan/internal/testkit/need"
	"github.com/gridplan/gridplan/internal/valuation/service"
	st "github.com/gridplan/gridplan/internal/valuation/servicetest"
)

func spain2018(b *testing.B) (*Service, service.Inputs) {
	path := need.Shared(b, "data", "spain-2018-market.csv")
	file, err := series.ReadFiles([]string{path}, series.Choice{})
	if err != nil {
		b.Fatal(err)
	}
	all := st.Series{}
	for name, column := range map[string]string{
		"price": "spot_price", "band_price": "band_price", "up_energy_price": "energy_up_price", "down_energy_price": "energy_down_price", "generation": "wind_cf",
	} {
		if all[name], err = file.Values(column); err != nil {
			b.Fatal(err)
		}
	}
	floats.Scale(6.283, all["generation"])
	s, in := paperPlant(all)
	in.Threads = runtime.GOMAXPROCS(0)
	return s, in
}

// BenchmarkYear sets a year of six batteries against the same year as one MILP. Unless GRIDPLAN_BENCH_FULL is set,
// that MILP is stopped at 15 times our time, and the ratio is then only a lower limit.
func BenchmarkYear(b *testing.B) {
	s, in := spain2018(b)
	var o *service.Outcome
	for b.Loop() {
		o = st.Run(b, s, in)
	}
	ours := b.Elapsed() / time.Duration(b.N)
	if peak, ok := peakMB(); ok {
		b.ReportMetric(peak, "peak-MB")
		if peak > 500 {
			b.Errorf("the peak memory is %.0f MB, and the target 500", peak)
		}
	}

	problem, start := wholeProblem(b, s, in), time.Now()
	ctx, cancel := context.WithTimeout(b.Context(), 15*ours)
	defer cancel()
	if os.Getenv("GRIDPLAN_BENCH_FULL") != "" {
		ctx = b.Context()
	}
	whole, err := highs.Solve(ctx, problem, false, nil)
	ratio := float64(time.Since(start)) / float64(ours)
	switch {
	case err == nil:
		b.ReportMetric(ratio, "times-faster")
		st.Within(b, "the MILP's profit", -whole.Objective, st.Figure(b, o, "expected_profit"), 1e-4*math.Abs(whole.Objective))
	case ctx.Err() != nil:
		b.ReportMetric(ratio, "times-faster-at-least")
	default:
		b.Fatal(err)
	}
	if ratio < 10 {
		b.Errorf("the days apart are %.1f times faster than one MILP, and the target is 10", ratio)
	}
}

// peakMB returns the most memory that the process has held, HiGHS's included, where the system tells.
func peakMB() (float64, bool) {
	status, _ := os.ReadFile("/proc/self/status")
	match := regexp.MustCompile(`VmHWM:\s*(\d+) kB`).FindSubmatch(status)
	if match == nil {
		return 0, false
	}
	kilobytes, err := strconv.ParseFloat(string(match[1]), 64)
	return kilobytes / 1024, err == nil
}
