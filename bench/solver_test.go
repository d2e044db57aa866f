package bench

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func BenchmarkNineBus(b *testing.B) {
	path := sharedCase(b, "ninebus-7lrp")
	b.Run("relaxed", func(b *testing.B) { run(b, path, "--relax").takes(0.2).uses(500).costs(1_267_926_467) })
	b.Run("integer", func(b *testing.B) {
		m := run(b, path).takes(1).uses(500).proves(0.015)
		m.atMost("the cost", m.Objective, 1285.0e6)
	})
}

func BenchmarkLEGOExample(b *testing.B) {
	run(b, sharedCase(b, "lego-example")).takes(0.05).costs(34_921_159_861)
}

func BenchmarkFourWeeks(b *testing.B) {
	path := sharedCase(b, "ninebus-spain2018-4weeks")
	b.Run("full", func(b *testing.B) { run(b, path, "--relax").takes(1).costs(1_156_551_273) })
	b.Run("lean", func(b *testing.B) { run(b, path, leanWith("--relax")...).takes(1).costs(1_145_214_772) })
}

func BenchmarkHourlyYear(b *testing.B) {
	path := sharedCase(b, "ninebus-spain2018")
	inKnownRange := func(m measured) {
		m.atMost("the least known cost", 1333.42e6, m.Objective).atMost("the bound", m.LowerBound(), 1333.75e6)
	}
	b.Run("lean-0.1%", func(b *testing.B) {
		inKnownRange(run(b, path, leanWith("--relax", "--gap", "0.001")...).takes(3).uses(2000).proves(1e-3))
	})
	b.Run("full-0.1%", func(b *testing.B) { run(b, path, "--relax", "--gap", "0.001").takes(15).uses(4000).proves(1e-3) })
	b.Run("lean", func(b *testing.B) { inKnownRange(run(b, path, leanWith("--relax")...).proves(1e-4)) })
	b.Run("lean-integer", func(b *testing.B) {
		relaxed := run(b, path, leanWith("--relax")...)
		m := run(b, path, lean...).proves(0.025)
		m.atMost("the time over the relaxed run's", m.seconds/relaxed.seconds, 5)
	})
	b.Run("full", func(b *testing.B) {
		if !full() {
			b.Skip("this takes long; make bench-full runs it")
		}
		run(b, path, "--relax").uses(4000).proves(1e-4)
	})
}

// BenchmarkHorizon checks that time and memory grow at most 1.5 times faster than the horizon.
func BenchmarkHorizon(b *testing.B) {
	year := sharedCase(b, "ninebus-spain2018")
	var last measured
	lastWeeks := 0.0
	for _, weeks := range []float64{4, 13, 52} {
		b.Run(fmt.Sprint(weeks, "weeks"), func(b *testing.B) {
			path := year
			if weeks < 52 {
				path = someWeeks(b, year, 13, int(weeks))
			}
			m := run(b, path, leanWith("--relax")...).proves(1e-4)
			if allowed := 1.5 * weeks / lastWeeks; lastWeeks > 0 {
				m.atMost("the growth in time", m.seconds/last.seconds, allowed).uses(allowed * last.mb)
			}
			last, lastWeeks = m, weeks
		})
	}
}

// BenchmarkWinter is the hardest quarter: the clean share is dear, and one battery stands behind a congested line.
func BenchmarkWinter(b *testing.B) {
	run(b, someWeeks(b, sharedCase(b, "ninebus-spain2018"), 0, 13), leanWith("--relax")...).takes(2).proves(1e-4)
}

func BenchmarkNREL118(b *testing.B) {
	path := sharedCase(b, "lego-nrel118")
	b.Run("relaxed", func(b *testing.B) { run(b, path, "--relax").takes(3).costs(60_728_156_879) })
	b.Run("integer", func(b *testing.B) { run(b, path).takes(15).proves(0.02) })
}

// BenchmarkPlain has HiGHS alone solve the larger cases that it can.
func BenchmarkPlain(b *testing.B) {
	if !full() {
		b.Skip("this takes long; make bench-full runs it")
	}
	for name, known := range map[string]float64{"ninebus-spain2018-4weeks": 1_156_551_273, "lego-nrel118": 60_728_156_879} {
		b.Run(name, func(b *testing.B) { run(b, sharedCase(b, name), "--relax", "--method", "plain").costs(known) })
	}
}

func leanWith(args ...string) []string { return slices.Concat(lean, args) }

// someWeeks copies a year's case with its series cut to some weeks, after skipping some.
func someWeeks(b *testing.B, year string, skipped, weeks int) string {
	b.Helper()
	dir := b.TempDir()
	files, err := filepath.Glob(filepath.Join(year, "*.csv"))
	if err != nil {
		b.Fatal(err)
	}
	for _, file := range files {
		content, err := os.ReadFile(file)
		if err != nil {
			b.Fatal(err)
		}
		lines := strings.SplitAfter(string(content), "\n")
		if strings.HasPrefix(lines[0], "time,") {
			lines = slices.Concat(lines[:1], lines[1+skipped*168:][:weeks*168])
		}
		if err := os.WriteFile(filepath.Join(dir, filepath.Base(file)), []byte(strings.Join(lines, "")), 0o600); err != nil {
			b.Fatal(err)
		}
	}
	return dir
}
