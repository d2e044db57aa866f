package planning

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/gridplan/gridplan/internal/solve"
)

// Solve finds the cheapest plan for a case, with its prices and ledger. It first reduces the case
// to Settings.Days periods, where that is above zero. The case itself is not changed.
//
// When ctx ends or the time limit passes, Solve returns the best plan so far, or an error if it has none.
// A case that no plan satisfies gives an *InfeasibleError.
func Solve(ctx context.Context, c *Case, o Options) (*Result, error) {
	if err := o.validate(); err != nil {
		return nil, err
	}
	if o.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.TimeLimit)
		defer cancel()
	}
	clock := stopwatch{last: time.Now(), phases: map[string]time.Duration{}}
	c, err := prepare(c)
	if err != nil {
		return nil, err
	}
	clock.lap("cluster")
	m, err := newModel(c, o.FixedMW, o.form())
	if err != nil {
		return nil, err
	}
	clock.lap("build")
	outcome, missed, err := m.solve(ctx, m.solverOptions(o))
	if errors.Is(err, solve.ErrInfeasible) {
		err = explainInfeasible(ctx, c, o)
	}
	if err != nil {
		return nil, err
	}
	clock.lap("solve")
	r := m.result(c, o, outcome, missed)
	clock.lap("results")
	r.Timings = clock.phases
	return r, nil
}

// prepare returns the case that the model is built from.
func prepare(c *Case) (*Case, error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	return Reduce(c)
}

// solve fails at once where a requirement is out of reach, unless the investments are given.
func (m *model) solve(ctx context.Context, o solve.Options) (*solve.Outcome, misses, error) {
	if m.fixed {
		return m.operate(ctx, o)
	}
	if err := m.checkReach(); err != nil {
		return nil, nil, err
	}
	outcome, err := solve.Solve(ctx, m.Model, o)
	return outcome, nil, err
}

func (m *model) solverOptions(o Options) solve.Options {
	options := solve.Options{
		Relax: m.settings.Relax, Plain: o.Method == PlainMethod, Gap: o.Gap, Threads: o.Threads,
		FixedDuals: m.pricing(o) == FixedPricing, Tight: m.tight,
	}
	if o.Progress != nil {
		options.Progress = func(p solve.Progress) { o.Progress(Progress{Phase: p.Phase, Best: p.Best, Bound: p.Bound}) }
	}
	return options
}

// pricing returns the mode in force. A relaxed plan has no integers to fix.
func (m *model) pricing(o Options) Pricing {
	if m.settings.Relax {
		return RelaxedPricing
	}
	return cmp.Or(o.Pricing, RelaxedPricing)
}

func (o *Options) validate() error {
	var found caseProblems
	v := validator{found: &found}.at("options")
	v.choice("Method", string(cmp.Or(o.Method, AutoMethod)), string(AutoMethod), string(PlainMethod))
	v.choice("Pricing", string(cmp.Or(o.Pricing, RelaxedPricing)), string(RelaxedPricing), string(FixedPricing))
	v.number("Gap", o.Gap, notNegative)
	v.number("TimeLimit", o.TimeLimit.Seconds(), notNegative)
	v.number("Threads", float64(o.Threads), notNegative)
	return found.orNil()
}

type stopwatch struct {
	last   time.Time
	phases map[string]time.Duration
}

func (s *stopwatch) lap(phase string) {
	now := time.Now()
	s.phases[phase], s.last = now.Sub(s.last), now
}
