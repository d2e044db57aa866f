// Package bench holds the speed and memory targets. Each is stated in T, plain HiGHS's time on
// the relaxed 9-bus case in the same run, so that it holds on any machine.
package bench

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"sync"
	"testing"
	"time"

	"github.com/gridplan/gridplan/data"
	"github.com/gridplan/gridplan/internal/report"
	"github.com/gridplan/gridplan/internal/solve"
	"github.com/gridplan/gridplan/planning"
)

const sharedCases = "../../shared/cases"

var lean = []string{"--set", "pEnableCDSF=No", "--set", "pEnableDSMPower=No"}

func full() bool { return os.Getenv("GRIDPLAN_BENCH_FULL") != "" }

// scratch lasts as long as the process, since benchmarks share the program and some runs.
var scratch string

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "gridplan-bench"); err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	m.Run()
}

var buildProgram = sync.OnceValues(func() (string, error) {
	program := filepath.Join(scratch, "gridplan")
	return program, exec.CommandContext(context.Background(), "go", "build", "-o", program, "../cmd/gridplan").Run()
})

func builtProgram(b *testing.B) string {
	b.Helper()
	program, err := buildProgram()
	if err != nil {
		b.Fatal(err)
	}
	return program
}

func sharedCase(b *testing.B, name string) string {
	b.Helper()
	path := filepath.Join(sharedCases, name)
	if _, err := os.Stat(path); err != nil {
		b.Skipf("the benchmark cases are absent: %v", err)
	}
	return path
}

// plainSeconds times HiGHS alone on the relaxed 9-bus case, by the best of its methods, without reading or writing.
var plainSeconds = sync.OnceValues(func() (float64, error) {
	c, err := data.Load(filepath.Join(sharedCases, "ninebus-7lrp"), data.Options{Set: []string{"pEnableRMIP=Yes"}})
	if err != nil {
		return 0, err
	}
	defer func(usual string) { solve.FirstLPMethod = usual }(solve.FirstLPMethod)
	var best time.Duration
	for _, solve.FirstLPMethod = range []string{"simplex", "ipx", "hipo"} {
		result, err := planning.Solve(context.Background(), c, planning.Options{Method: planning.PlainMethod, TimeLimit: best})
		switch {
		case err == nil:
			best = result.Timings["solve"]
			fmt.Printf("plain HiGHS by %s: %.1f s\n", solve.FirstLPMethod, best.Seconds())
		case errors.Is(err, solve.ErrNoPlan):
			fmt.Printf("plain HiGHS by %s: slower\n", solve.FirstLPMethod)
		default:
			return 0, err
		}
	}
	return best.Seconds(), nil
})

// unitT returns T in seconds.
func unitT(b *testing.B) float64 {
	b.Helper()
	sharedCase(b, "ninebus-7lrp")
	seconds, err := plainSeconds()
	if err != nil {
		b.Fatal(err)
	}
	return seconds
}

// measured is a whole run of the program, from its start to its last file.
type measured struct {
	*report.Summary
	b           *testing.B
	seconds, mb float64
}

var runs = map[string]measured{}

// run measures gridplan run, once for each set of arguments, and reports its figures.
func run(b *testing.B, casePath string, args ...string) measured {
	b.Helper()
	t, key := unitT(b), fmt.Sprint(casePath, args)
	m, known := runs[key]
	if !known {
		m = measure(b, casePath, args)
		runs[key] = m
	}
	m.b = b
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(m.seconds, "s")
	b.ReportMetric(m.seconds/t, "T")
	b.ReportMetric(m.mb, "MB")
	b.ReportMetric(m.Objective/1e6, "M-cost")
	b.ReportMetric(m.gap()*100, "%gap")
	if !m.Priced {
		b.Error("the plan has no prices")
	}
	return m
}

func measure(b *testing.B, casePath string, args []string) measured {
	b.Helper()
	dir := filepath.Join(b.TempDir(), "results")
	command := exec.CommandContext(b.Context(), builtProgram(b), append([]string{"run", casePath, "--out", dir}, args...)...)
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

func (m measured) atMost(what string, got, limit float64) measured {
	m.b.Helper()
	if !(got <= limit) {
		m.b.Errorf("%s is %.6g, above the target of %.6g", what, got, limit)
	}
	return m
}

func (m measured) takes(ts float64) measured {
	m.b.Helper()
	return m.atMost("the time in T", m.seconds/unitT(m.b), ts)
}

func (m measured) uses(mb float64) measured {
	m.b.Helper()
	return m.atMost("the memory in MB", m.mb, mb)
}

func (m measured) proves(gap float64) measured {
	m.b.Helper()
	return m.atMost("the gap", m.gap(), gap)
}

// costs compares the cost with one that a separate model found.
func (m measured) costs(known float64) measured {
	m.b.Helper()
	return m.atMost("the error in the cost", math.Abs(m.Objective/known-1), 1e-4)
}
