// Command gridplan plans the generation, lines and storage of a power system, and prices the plan.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/gridplan/gridplan/internal/badinput"
	"github.com/gridplan/gridplan/internal/solve/highs"
	"github.com/gridplan/gridplan/planning"
)

// The exit statuses.
const (
	exitOK         = 0
	exitFailure    = 1
	exitBadInput   = 2
	exitInfeasible = 3
)

// signalEcho is the time within which two signals are one request: timeout(1) signals both a process and its group.
const signalEcho = 200 * time.Millisecond

// A large heap is a few arrays without pointers, so collecting early is cheap and saves a third of the memory.
// A small one would then be collected all the time. The ballast, which is never touched and so takes no
// memory itself, leaves it room to grow.
const (
	gcPercent    = 30
	ballastBytes = 32 << 20
)

var errInterrupted = errors.New("interrupted")

func main() {
	// Go ends a crash, or a lack of memory, with status 2, which here means bad input. This makes it an abort.
	debug.SetTraceback("crash")
	var ballast []byte
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(gcPercent)
		ballast = make([]byte, ballastBytes)
	}
	highs.LetIdleThreadsSleep()
	err := execute(interruptContext(), newRootCommand())
	runtime.KeepAlive(ballast)
	if err != nil {
		fmt.Fprintln(os.Stderr, "gridplan:", err)
	}
	os.Exit(exitStatus(err))
}

func exitStatus(err error) int {
	var infeasible *planning.InfeasibleError
	switch {
	case err == nil:
		return exitOK
	case badinput.Is(err):
		return exitBadInput
	case errors.As(err, &infeasible):
		return exitInfeasible
	default:
		return exitFailure
	}
}

// interruptContext ends at the first Ctrl-C or SIGTERM. A second one ends the process.
func interruptContext() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		first := time.Now()
		fmt.Fprintln(os.Stderr, "Stopping. Press Ctrl-C again to quit at once.")
		cancel(errInterrupted)
		for range signals {
			if time.Since(first) > signalEcho {
				os.Exit(exitFailure)
			}
		}
	}()
	return ctx
}
