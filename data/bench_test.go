package data

import (
	"fmt"
	"math"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/gridplan/gridplan/internal/testkit/need"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/timerep"
)

// hourlyYear writes a chain of buses, each with a year of demand and wind.
func hourlyYear(b *testing.B, buses int, f Format) string {
	const hours = 8760
	s := planning.Scenario{Weight: 1, Calendar: timerep.Chronological(time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC), hours, 1)}
	for i := range buses {
		name, demand, wind := fmt.Sprint("bus", i), make([]float64, hours), make([]float64, hours)
		for t := range hours {
			wave := math.Abs(math.Sin(float64(t + 7*i)))
			demand[t], wind[t] = math.Round(5e4*wave)/100, math.Round(1e4*wave)/1e4
		}
		s.Buses = append(s.Buses, network.Bus{Name: name, Demand: demand})
		s.Renewables = append(s.Renewables, planning.Renewable{Name: "wind at " + name, Bus: name, Existing: 1, MaxOutput: 100, Profile: wind})
		if i > 0 {
			s.Lines = append(s.Lines, network.Line{From: s.Buses[i-1].Name, To: name, Circuit: "c1", MaxFlow: 500, Reactance: 0.1})
		}
	}
	dir := filepath.Join(b.TempDir(), "case")
	must(b, Write(&planning.Case{Settings: planning.DefaultSettings(), Scenarios: []planning.Scenario{s}}, dir, f))
	return dir
}

// measureLoad returns the shortest time of three loads, and the bytes that one allocates.
func measureLoad(b *testing.B, dir string) (seconds, bytes float64) {
	seconds = math.Inf(1)
	for range 3 {
		var before, after runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&before)
		start := time.Now()
		_, err := Load(dir, Options{})
		seconds = min(seconds, time.Since(start).Seconds())
		runtime.ReadMemStats(&after)
		must(b, err)
		bytes = float64(after.TotalAlloc - before.TotalAlloc)
	}
	return seconds, bytes
}

// BenchmarkLoadTenTimesTheData loads an hourly year of 12 buses and one of 120. Neither ratio should be much above 10.
func BenchmarkLoadTenTimesTheData(b *testing.B) {
	for _, f := range []Format{CSV, XLSX} {
		b.Run(string(f), func(b *testing.B) {
			usual, large := hourlyYear(b, 12, f), hourlyYear(b, 120, f)
			for b.Loop() {
				usualSeconds, usualBytes := measureLoad(b, usual)
				largeSeconds, largeBytes := measureLoad(b, large)
				b.ReportMetric(largeSeconds, "s/120-buses")
				b.ReportMetric(largeBytes/1e6, "MB-allocated/120-buses")
				b.ReportMetric(largeSeconds/usualSeconds, "time-ratio")
				b.ReportMetric(largeBytes/usualBytes, "memory-ratio")
			}
		})
	}
}

func BenchmarkLoadLEGO(b *testing.B) {
	for _, name := range []string{"lego-example", "lego-nrel118"} {
		b.Run(name, func(b *testing.B) {
			dir := need.Shared(b, "cases", name)
			b.ReportAllocs()
			for b.Loop() {
				mustLoad(b, dir, Options{})
			}
		})
	}
}
