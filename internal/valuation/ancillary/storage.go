package ancillary

import (
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/valuation/battery"
)

// siteStep has a battery's columns in one step. Exactly one mode is active, and the level is in exactly one region.
// Giving each mode its own power is the convex hull of the paper's big-M rows, and so far easier to solve.
type siteStep struct {
	power, active []lp.Col // by mode
	inside        []lp.Col // by region
	level         lp.Col
	depthCost     lp.Col
}

func (d *day) addSite(s *site) []siteStep {
	steps := make([]siteStep, d.span.Len())
	level := d.problem.AddCol(0, s.store.Level(), s.store.Level())
	for k := range steps {
		step, o := &steps[k], &d.offers[s.zone][k]
		output := d.addModes(s, step, level)
		o.balance = append(o.balance, output...)
		d.addRegions(s, step)
		for direction, sign := range signs {
			// room is the power that the state of charge allows, less that in use (5, 6, 38, 39).
			room := scaled(-sign, output)
			for i, r := range s.regions {
				room = append(room, lp.T(r.power[direction], step.inside[i]))
			}
			if s.detail.Reserve && d.hasReserve {
				room = append(room, lp.T(-1, d.addReserve(s, step, o, direction)))
			} else if !s.detail.Power {
				continue
			}
			d.problem.AddRow(0, lp.Inf, room...)
		}
		if s.detail.Depth {
			d.addDepth(s, steps[:k+1])
		}
		d.choices = append(d.choices, modeChoice(s, steps[:k+1]), regionChoice(s, step))
		level = step.level
	}
	return steps
}

// addModes adds the power and the level (2 to 4, 11, 12, 17 to 24), and returns the terms of the net output.
func (d *day) addModes(s *site, step *siteStep, before lp.Col) []lp.Term {
	p := &d.problem
	var output, gains []lp.Term
	step.active = d.addOneOf(len(s.modes))
	for i, m := range s.modes {
		power := p.AddCol(max(s.ageingPerMW(m), battery.TieCost*d.Clock.Hours()), 0, m.high)
		p.AddRow(-lp.Inf, 0, lp.T(-m.high, step.active[i]), lp.T(1, power))
		if m.low > 0 {
			p.AddRow(0, lp.Inf, lp.T(-m.low, step.active[i]), lp.T(1, power))
		}
		step.power = append(step.power, power)
		output, gains = append(output, lp.T(signs[m.direction], power)), append(gains, lp.T(m.inflow()*d.Clock.Hours(), power))
	}
	step.level = s.faded().AddLevel(p, before, gains...)
	return output
}

// addRegions places the level at the step's end in a region (13 to 15).
func (d *day) addRegions(s *site, step *siteStep) {
	if len(s.regions) == 1 {
		step.inside = []lp.Col{d.problem.AddCol(0, 1, 1)}
		return
	}
	step.inside = d.addOneOf(len(s.regions))
	above, below := []lp.Term{lp.T(1, step.level)}, []lp.Term{lp.T(1, step.level)}
	for i, r := range s.regions {
		above, below = append(above, lp.T(-r.low*s.capacity, step.inside[i])), append(below, lp.T(-r.high*s.capacity, step.inside[i]))
	}
	d.problem.AddRow(0, lp.Inf, above...)
	d.problem.AddRow(-lp.Inf, 0, below...)
}

// addOneOf adds n binary columns of which exactly one is 1.
func (d *day) addOneOf(n int) []lp.Col {
	cols, sum := make([]lp.Col, n), make([]lp.Term, n)
	for i := range cols {
		cols[i] = d.problem.AddInteger(0, 0, 1)
		sum[i] = lp.T(1, cols[i])
	}
	d.problem.AddRow(1, 1, sum...)
	return cols
}

// addReserve adds and returns the reserve in one direction, for which the level must have the energy or the space
// (36, 37, 40). A part of it may be secondary.
func (d *day) addReserve(s *site, step *siteStep, o *offers, direction int) lp.Col {
	p, b := &d.problem, s.faded()
	reserve := p.AddCol(0, 0, [2]float64{up: b.Power(), down: b.ChargePower()}[direction])
	p.AddRow(b.Floor(), b.Ceiling(), lp.T(1, step.level), lp.T(d.ReserveHours*b.Efficiency().Inflow(signs[direction]), reserve))
	o.reserve[direction] = append(o.reserve[direction], lp.T(1, reserve))
	if d.hasSecondary {
		secondary := p.AddCol(0, 0, d.SecondaryShare*b.Power())
		p.AddRow(0, lp.Inf, lp.T(1, reserve), lp.T(-1, secondary))
		o.secondary[direction] = append(o.secondary[direction], lp.T(1, secondary))
	}
	return reserve
}

// addDepth charges the last of the steps for the region that it starts from, if charging begins there (32 to 35).
func (d *day) addDepth(s *site, steps []siteStep) {
	p, step := &d.problem, &steps[len(steps)-1]
	step.depthCost = p.AddCol(1, 0, lp.Inf)
	charging := func(step *siteStep) []lp.Term {
		var terms []lp.Term
		for i, m := range s.modes {
			terms = append(terms, lp.T(indicator(m.direction == down), step.active[i]))
		}
		return terms
	}
	if len(steps) == 1 {
		cost := s.depthCostNow() * indicator(!s.charging)
		p.AddRow(0, lp.Inf, append(scaled(-cost, charging(step)), lp.T(1, step.depthCost))...)
		return
	}
	before, dearest := &steps[len(steps)-2], 0.0
	terms := []lp.Term{lp.T(1, step.depthCost)}
	for i, r := range s.regions {
		terms, dearest = append(terms, lp.T(-r.depthCost, before.inside[i])), max(dearest, r.depthCost)
	}
	p.AddRow(-dearest, lp.Inf, slices.Concat(terms, scaled(-dearest, charging(step)), scaled(dearest, charging(before)))...)
}

func scaled(factor float64, terms []lp.Term) []lp.Term {
	result := make([]lp.Term, len(terms))
	for i, term := range terms {
		result[i] = lp.T(factor*term.Coef, term.Col)
	}
	return result
}
