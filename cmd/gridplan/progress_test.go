package main

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/gridplan/gridplan/planning"
)

func TestALogGetsFewProgressLines(t *testing.T) {
	var log strings.Builder
	p := &progress{out: &log, started: time.Now(), seen: map[milestone]bool{}}
	p.update(planning.Progress{Phase: "search", Best: math.Inf(1), Bound: math.Inf(-1)})
	for best := 200e6; best >= 100e6; best -= 1e6 {
		p.update(planning.Progress{Phase: "search", Best: best, Bound: 99e6})
		p.tick(p.shownAt.Add(time.Second))
	}
	p.tick(p.shownAt.Add(logInterval))
	p.tick(p.shownAt.Add(logInterval))

	var got []string
	for line := range strings.Lines(log.String()) {
		got = append(got, strings.Join(strings.Fields(line)[1:], " "))
	}
	want := "search|best 200.00 M bound 99.00 M gap 50.50% search|best 100.00 M bound 99.00 M gap 1.00% search"
	if strings.Join(got, "|") != want {
		t.Errorf("got\n%s", &log)
	}
}

func TestATerminalGetsOneLineThatFits(t *testing.T) {
	var screen strings.Builder
	p := &progress{out: &screen, started: time.Now(), seen: map[milestone]bool{}, columns: func() int { return 40 }}
	p.update(planning.Progress{Phase: "search", Best: 2e9, Bound: 1e9})
	p.tick(time.Now())
	drawn := strings.FieldsFunc(screen.String(), func(r rune) bool { return r == '\r' })
	if len(drawn) != 2 || len(drawn[1]) != 39 || strings.Contains(screen.String(), "\n") {
		t.Errorf("got %q", &screen)
	}
}
