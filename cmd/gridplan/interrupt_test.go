//go:build unix

package main

import (
	"bufio"
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/gridplan/gridplan/internal/report"
)

// process is a running gridplan, and what it says on standard error.
type process struct {
	*exec.Cmd
	t      *testing.T
	stderr *bufio.Scanner
}

func startGridplan(t *testing.T, args ...string) process {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, "gridplan", args...)
	stderr, err := cmd.StderrPipe()
	if err == nil {
		err = cmd.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	return process{cmd, t, bufio.NewScanner(stderr)}
}

func (p process) await(text string) {
	p.t.Helper()
	for p.stderr.Scan() {
		if p.t.Log(p.stderr.Text()); strings.Contains(p.stderr.Text(), text) {
			return
		}
	}
	p.t.Fatalf("gridplan ended without saying %q", text)
}

func (p process) pressCtrlC() {
	p.t.Helper()
	if err := p.Process.Signal(os.Interrupt); err != nil {
		p.t.Fatal(err)
	}
}

// wait logs what is left on standard error, and returns the exit status.
func (p process) wait() int {
	for p.stderr.Scan() {
		p.t.Log(p.stderr.Text())
	}
	_ = p.Wait() // the status says it all
	return p.ProcessState.ExitCode()
}

// trigger calls a function when some text is written to it. The solve waits for that write.
type trigger struct {
	text string
	call func()
}

func (w trigger) Write(line []byte) (int, error) {
	if strings.Contains(string(line), w.text) {
		w.call()
	}
	return len(line), nil
}

func TestCtrlCWritesTheBestPlanSoFar(t *testing.T) {
	out := filepath.Join(t.TempDir(), "results")
	ctx, pressCtrlC := context.WithCancel(t.Context())
	defer pressCtrlC()
	cmd := newRunCommand()
	cmd.SetArgs([]string{"../../cases/ninebus", "--days", "2", "--gap", "0", "--out", out, "--set", "pEnableCDSF=No", "--set", "pEnableDSMPower=No"})
	cmd.SetOut(io.Discard)
	cmd.SetErr(trigger{"best", pressCtrlC})
	if err := cmd.ExecuteContext(ctx); err != nil {
		t.Fatal(err)
	}
	s, err := report.ReadSummary(out)
	if err != nil {
		t.Fatal(err)
	}
	if !s.Interrupted || len(s.BuiltMW) == 0 || s.LowerBound() > s.Objective {
		t.Errorf("interrupted %v, built %v, bound %v, cost %v", s.Interrupted, s.BuiltMW, s.LowerBound(), s.Objective)
	}
}

func TestASecondCtrlCQuitsAtOnce(t *testing.T) {
	// Writing to a pipe that nobody reads is work that the first Ctrl-C cannot end.
	pipe := filepath.Join(t.TempDir(), "model.mps")
	if err := syscall.Mkfifo(pipe, 0o666); err != nil {
		t.Fatal(err)
	}
	p := startGridplan(t, "export", "testdata/twobus", pipe)
	p.await("Warning") // about the two-day series, and after the signal handler is in place
	p.pressCtrlC()
	p.await("Ctrl-C again")
	time.Sleep(2 * signalEcho)
	p.pressCtrlC()
	if status := p.wait(); status != exitFailure {
		t.Error("exit status", status)
	}
}

func TestCtrlCEndsAnExportAndLeavesNoFile(t *testing.T) {
	dir := t.TempDir()
	p := startGridplan(t, "export", "../../cases/ninebus", filepath.Join(dir, "year.mps"), "--hourly")
	for entries, _ := os.ReadDir(dir); len(entries) == 0; entries, _ = os.ReadDir(dir) {
		time.Sleep(time.Millisecond)
	}
	p.pressCtrlC()
	status := p.wait()
	if entries, _ := os.ReadDir(dir); status != exitFailure || len(entries) > 0 {
		t.Errorf("exit status %d, with %v", status, entries)
	}
}

// SIGQUIT takes the Go runtime through the same exit as a crash or a lack of memory.
func TestACrashIsNotTakenForBadInput(t *testing.T) {
	p := startGridplan(t, "run", "../../cases/ninebus", "--hourly", "--out", filepath.Join(t.TempDir(), "out"))
	p.await("interior point")
	if err := p.Process.Signal(syscall.SIGQUIT); err != nil {
		t.Fatal(err)
	}
	if status := p.wait(); status == exitBadInput || status == exitOK {
		t.Errorf("exit status %d", status)
	}
}
