// Package bench holds the speed and memory targets. Times are stated in T, plain HiGHS's time on
// the relaxed 9-bus case in the same run, so that they hold on any machine.
//
// Each runs once, and may be chosen alone:
//
//	go test ./bench -run '^$' -benchtime 1x -timeout 0 -bench Table/mesh6/auto
//
// GRIDPLAN_BENCH_FULL=1 adds the long runs and the peers. GRIDPLAN_BENCH_T=SECONDS gives T, to save measuring it while tuning.
package bench

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"testing"
)

const sharedCases = "../../shared/cases"

func full() bool { return os.Getenv("GRIDPLAN_BENCH_FULL") != "" }

func onlyInFull(b *testing.B) {
	b.Helper()
	if !full() {
		b.Skip("make bench-full runs this")
	}
}

// scratch lasts as long as the process, since benchmarks share the program and some runs.
var scratch string

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "gridplan-bench"); err != nil {
		panic(err)
	}
	defer func() { _ = os.RemoveAll(scratch) }()
	m.Run()
	printResults(os.Stdout)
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
