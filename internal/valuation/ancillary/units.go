package ancillary

import (
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
)

// unitState is whether a unit runs at the end of a day, and for how many more steps it must stay so.
type unitState struct {
	on   bool
	held int
}

// advance moves the state on by a step, and tells whether the unit starts.
func (s *unitState) advance(u *unitData, on bool) (started bool) {
	if on != s.on {
		started, s.on, s.held = on, on, u.minDown
		if on {
			s.held = u.minUp
		}
	}
	s.held = max(0, s.held-1)
	return started
}

// unitStep has a unit's columns. Its output is base·on + move[up] - move[down], which is as tight as a step can be.
type unitStep struct {
	on   lp.Col
	move [2]lp.Col
}

func (d *day) addUnit(u *unitData, before unitState) []unitStep {
	steps := make([]unitStep, d.span.Len())
	var moves []lp.Term
	for k := range steps {
		steps[k] = d.addUnitStep(u, k)
		moves = append(moves, lp.T(d.Clock.Hours(), steps[k].move[up]), lp.T(-d.Clock.Hours(), steps[k].move[down]))
		if on := steps[k].on; u.Type == hydro || k < before.held {
			d.problem.Lower[on], d.problem.Upper[on] = indicator(before.on), indicator(before.on)
		}
	}
	if u.Type == thermal {
		d.addCommitment(u, before, steps)
	} else {
		d.problem.AddRow(-limitOf(u.DailyDownMWh), limitOf(u.DailyUpMWh), moves...)
	}
	return steps
}

func (d *day) addUnitStep(u *unitData, k int) unitStep {
	p, hours, t := &d.problem, d.Clock.Hours(), d.span.From+k
	base, o := u.base(t), &d.offers[u.zone][k]
	room := [2]float64{up: max(0, u.MaxMW-base), down: base - u.MinMW}

	// A unit that is off buys its whole schedule back. One that runs unscheduled sells its minimum.
	refund := hours * u.bid[down][t] * u.schedule[t]
	p.Offset -= refund
	step := unitStep{on: p.AddCol(refund+hours*u.bid[up][t]*(base-u.schedule[t]), 0, 1)}
	for direction, sign := range signs {
		step.move[direction] = p.AddCol(sign*hours*u.bid[direction][t], 0, room[direction])
	}
	o.balance = append(o.balance, lp.T(base, step.on), lp.T(1, step.move[up]), lp.T(-1, step.move[down]))
	o.scheduled += u.schedule[t]

	var band []lp.Term
	if d.hasSecondary && u.SecondaryMW > 0 {
		col := p.AddCol(0, 0, u.SecondaryMW)
		p.AddRow(0, lp.Inf, lp.T(u.SecondaryMW, step.on), lp.T(-1, col))
		band = []lp.Term{lp.T(-1, col)}
		o.secondary[up], o.secondary[down] = append(o.secondary[up], lp.T(1, col)), append(o.secondary[down], lp.T(1, col))
	}
	for direction, sign := range signs {
		// All the room that a running unit has left is reserve, and its secondary band must fit in that.
		left := []lp.Term{lp.T(room[direction], step.on), lp.T(-sign, step.move[up]), lp.T(sign, step.move[down])}
		p.AddRow(0, lp.Inf, slices.Concat(left, band)...)
		o.reserve[direction] = append(o.reserve[direction], left...)
	}
	return step
}

// addCommitment adds a thermal unit's starts and minimum times.
func (d *day) addCommitment(u *unitData, before unitState, steps []unitStep) {
	p := &d.problem
	// on[k] is the state before step k.
	on := []lp.Col{p.AddCol(0, indicator(before.on), indicator(before.on))}
	var starts []lp.Term
	for k, step := range steps {
		p.Integer[step.on], on = true, append(on, step.on)
		d.choices = append(d.choices, switchChoice(step.on))
		starts = append(starts, lp.T(1, p.AddCol(0, 0, 1)))
		p.AddRow(0, lp.Inf, lp.T(1, on[k]), lp.T(-1, step.on), starts[k])
		if u.minUp > 1 {
			p.AddRow(-lp.Inf, 0, append([]lp.Term{lp.T(-1, step.on)}, starts[max(0, k+1-u.minUp):]...)...)
		}
		if first := max(0, k+1-u.minDown); u.minDown > 1 {
			p.AddRow(-lp.Inf, 1, append([]lp.Term{lp.T(1, on[first])}, starts[first:]...)...)
		}
	}
	paid := p.AddCol(u.StartCost, 0, lp.Inf)
	p.AddRow(-lp.Inf, u.scheduledStarts(d.span), append(starts, lp.T(-1, paid))...)
}

// output returns a unit's MW in step t.
func (s unitStep) output(u *unitData, t int, x []float64) float64 {
	return u.base(t)*math.Round(x[s.on]) + x[s.move[up]] - x[s.move[down]]
}

func indicator(yes bool) float64 {
	if yes {
		return 1
	}
	return 0
}

func limitOf(limit *float64) float64 {
	if limit == nil {
		return lp.Inf
	}
	return *limit
}
