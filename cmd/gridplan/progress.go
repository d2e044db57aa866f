package main

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/gridplan/gridplan/internal/report"
	"github.com/gridplan/gridplan/planning"
)

const (
	redrawInterval = 200 * time.Millisecond
	// logInterval is the silence after which a log gets the latest state. It leaves a busy machine a second of the five that are promised.
	logInterval = 4 * time.Second
)

// progress shows the state of a command: as one live line on a terminal, and as sparse lines elsewhere.
type progress struct {
	out     io.Writer
	started time.Time
	// columns returns the terminal's width. It is nil where there is no terminal.
	columns func() int
	// stop ends the display, and may be called again.
	stop func()

	mu     sync.Mutex
	latest planning.Progress
	// spokeAt is the time of the last output.
	spokeAt time.Time
	seen    map[milestone]bool
}

// milestone is a state that is shown as soon as it is first reached.
type milestone struct {
	// phase ends before the first comma. What follows that may change at every iteration.
	phase   string
	hasPlan bool
}

func newProgress(out io.Writer, phase string, now time.Time) *progress {
	return &progress{
		out: out, started: now, spokeAt: now, columns: terminalWidth(out), seen: map[milestone]bool{},
		latest: planning.Progress{Phase: phase, Best: math.Inf(1), Bound: math.Inf(-1)},
	}
}

// startProgress begins in the given phase, as enter does.
func startProgress(out io.Writer, phase string) *progress {
	p := newProgress(out, phase, time.Now())
	quit := make(chan struct{})
	var drawing sync.WaitGroup
	drawing.Go(func() {
		for ticks := time.Tick(redrawInterval); ; {
			select {
			case now := <-ticks:
				p.tick(now)
			case <-quit:
				return
			}
		}
	})
	p.stop = sync.OnceFunc(func() {
		close(quit)
		drawing.Wait()
		if p.columns != nil {
			p.draw("")
		}
	})
	return p
}

func terminalWidth(w io.Writer) func() int {
	file, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(file.Fd())) {
		return nil
	}
	return func() int {
		if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 1 {
			return width
		}
		return 80
	}
}

// enter moves to a phase that is usually brief, and so is shown only if it lasts.
func (p *progress) enter(phase string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.latest.Phase = phase
}

// Write prints whole lines, clear of the live one.
func (p *progress) Write(lines []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.spokeAt = time.Now(); p.columns != nil {
		p.draw("")
	}
	return p.out.Write(lines)
}

func (p *progress) update(state planning.Progress) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.latest = state
	phase, _, _ := strings.Cut(state.Phase, ",")
	if reached := (milestone{phase, !math.IsInf(state.Best, 0)}); !p.seen[reached] {
		p.seen[reached] = true
		p.show(time.Now())
	}
}

func (p *progress) tick(now time.Time) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.columns != nil || now.Sub(p.spokeAt) >= logInterval {
		p.show(now)
	}
}

func (p *progress) show(now time.Time) {
	p.spokeAt = now
	if line := progressLine(now.Sub(p.started), p.latest); p.columns != nil {
		p.draw(line)
	} else {
		fmt.Fprintln(p.out, line)
	}
}

// draw overwrites the current line with spaces and returns only, which every terminal understands.
func (p *progress) draw(line string) {
	width := p.columns() - 1
	fmt.Fprintf(p.out, "\r%-*.*s\r", width, width, line)
}

// progressLine ends with the phase, which is what a narrow terminal can best spare.
func progressLine(elapsed time.Duration, state planning.Progress) string {
	line := fmt.Sprintf("%6s", elapsed.Round(time.Second))
	hasBest, hasBound := !math.IsInf(state.Best, 0), !math.IsInf(state.Bound, 0)
	if hasBest {
		line += "  best " + report.Money(state.Best)
	}
	if hasBound {
		line += "  bound " + report.Money(state.Bound)
	}
	if hasBest && hasBound && state.Best != 0 {
		line += "  gap " + report.Percent(max(state.Best-state.Bound, 0)/math.Abs(state.Best))
	}
	return line + "  " + state.Phase
}
