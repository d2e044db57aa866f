package main

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gridplan/gridplan/planning"
)

// expectLog runs work on a clock that needs no waiting, and compares the lines that it logs.
func expectLog(t *testing.T, work func(p *progress), want ...string) {
	t.Helper()
	synctest.Test(t, func(t *testing.T) {
		var log strings.Builder
		p := startProgress(&log, "loading")
		work(p)
		p.stop()
		time.Sleep(time.Minute)
		var got []string
		for line := range strings.Lines(log.String()) {
			got = append(got, strings.Join(strings.Fields(line), " "))
		}
		if strings.Join(got, "|") != strings.Join(want, "|") {
			t.Errorf("got\n%s", &log)
		}
	})
}

func TestALogIsNeverSilentForFiveSeconds(t *testing.T) {
	expectLog(t, func(p *progress) {
		time.Sleep(9100 * time.Millisecond)
		p.enter("building")
		time.Sleep(4 * time.Second)
		p.update(planning.Progress{Phase: "search", Best: 100e6, Bound: 99e6})
		time.Sleep(5 * time.Second)
		p.enter("writing")
		time.Sleep(4 * time.Second)
	}, "4s loading", "8s loading", "12s building", "13s best 100.00 M bound 99.00 M gap 1.00% search",
		"17s best 100.00 M bound 99.00 M gap 1.00% search", "21s best 100.00 M bound 99.00 M gap 1.00% writing")
}

func TestIterationsAreNotLoggedOneByOne(t *testing.T) {
	expectLog(t, func(p *progress) {
		for i := range 20 {
			p.update(planning.Progress{Phase: fmt.Sprint("interior point, iteration ", i), Best: math.Inf(1), Bound: math.Inf(-1)})
			time.Sleep(330 * time.Millisecond)
		}
		p.update(planning.Progress{Phase: "interior point, iteration 20", Best: 5e6, Bound: math.Inf(-1)})
	}, "0s interior point, iteration 0", "4s interior point, iteration 12", "7s best 5.00 M interior point, iteration 20")
}

func TestBriefPhasesAreNotLogged(t *testing.T) {
	expectLog(t, func(p *progress) {
		time.Sleep(3 * time.Second)
		fmt.Fprintln(p, "a run has ended")
		p.enter("writing")
		time.Sleep(3 * time.Second)
	}, "a run has ended")
}

func TestATerminalGetsOneLineThatFits(t *testing.T) {
	var screen strings.Builder
	p := newProgress(&screen, "loading", time.Now())
	p.columns = func() int { return 40 }
	p.update(planning.Progress{Phase: "search", Best: 2e9, Bound: 1e9})
	p.tick(time.Now())
	drawn := strings.FieldsFunc(screen.String(), func(r rune) bool { return r == '\r' })
	if len(drawn) != 2 || len(drawn[1]) != 39 || strings.Contains(screen.String(), "\n") {
		t.Errorf("got %q", &screen)
	}
}

func TestAMessageClearsTheLiveLine(t *testing.T) {
	var screen strings.Builder
	p := newProgress(&screen, "loading", time.Now())
	p.columns = func() int { return 20 }
	p.tick(time.Now())
	fmt.Fprintln(p, "Hi")
	if want := "\r" + strings.Repeat(" ", 19) + "\rHi\n"; !strings.HasSuffix(screen.String(), want) {
		t.Errorf("got %q", &screen)
	}
}
