package bench

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/gridplan/gridplan/internal/report"
)

// measured is a whole run of the program, from its start to its last file.
type measured struct {
	*report.Summary
	seconds, mb float64
}

// briefSeconds is the time below which a run is made three times, for the median: one hiccup of the machine would decide it.
const briefSeconds = 3

// run measures gridplan run, once for each job, and reports its figures.
func run(b *testing.B, j job) verdict {
	b.Helper()
	args, r := j.arguments(b), rowOf(j.name())
	if r.run == nil {
		tries := []measured{measure(b, args)}
		if tries[0].seconds < briefSeconds {
			tries = append(tries, measure(b, args), measure(b, args))
		}
		slices.SortFunc(tries, func(x, y measured) int { return cmp.Compare(x.seconds, y.seconds) })
		r.run = &tries[len(tries)/2]
	}
	m := r.run
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(m.seconds, "s")
	b.ReportMetric(m.Timings["solve"], "s-solve")
	b.ReportMetric(float64(m.Solver.Iterations), "iterations")
	b.ReportMetric(m.mb, "MB")
	b.ReportMetric(m.Objective/1e6, "M-cost")
	b.ReportMetric(m.gap()*100, "%gap")
	if !m.Priced {
		miss(b, "the plan has no prices")
	}
	return verdict{m, b, r}
}

func measure(b *testing.B, args []string) measured {
	b.Helper()
	dir := filepath.Join(b.TempDir(), "results")
	command := exec.CommandContext(b.Context(), builtProgram(b), append([]string{"run", "--out", dir}, args...)...)
	var printed bytes.Buffer
	command.Stderr = &printed
	began := time.Now()
	if err := command.Start(); err != nil {
		b.Fatal(err)
	}
	ended := make(chan error)
	go func() { ended <- command.Wait() }()
	var m measured
	for ticks := time.Tick(20 * time.Millisecond); ; {
		select {
		case <-ticks:
			m.mb = max(m.mb, peakMB(command.Process.Pid))
		case err := <-ended:
			if m.seconds = time.Since(began).Seconds(); err == nil {
				m.Summary, err = report.ReadSummary(dir)
			}
			if err != nil {
				b.Fatalf("%v\n%s", err, printed.String())
			}
			return m
		}
	}
}

var highWater = regexp.MustCompile(`VmHWM:\s*(\d+) kB`)

// peakMB reads a process's peak memory on Linux, and is zero elsewhere. The child's rusage would include this process's peak.
func peakMB(pid int) float64 {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
	found := highWater.FindSubmatch(status)
	if found == nil {
		return 0
	}
	kb, _ := strconv.ParseFloat(string(found[1]), 64)
	return kb / 1024
}

func (m measured) gap() float64 {
	if m.Gap == nil {
		return math.Inf(1)
	}
	return *m.Gap
}
