package ancillary

import (
	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// day is the programme of one day's market.
type day struct {
	*market
	span    service.Span
	problem lp.Problem
	// offers has, by zone and step of the day, what units, batteries and links can do there.
	offers [][]offers
	// choices has all the integer columns, in the order in which a dive decides them.
	choices []choice

	unitSteps [][]unitStep
	siteSteps [][]siteStep
	zoneSteps [][]zoneStep
}

// offers are the terms of a zone's rows in one step, in MW.
type offers struct {
	balance []lp.Term
	// reserve counts secondary and tertiary together. Both are by direction.
	secondary, reserve [2][]lp.Term
	// scheduled is the day-ahead supply, which the terms of balance include.
	scheduled float64
}

// zoneStep has the columns for what no offer meets.
type zoneStep struct {
	deficit, surplus lp.Col
	missingReserve   []lp.Col
}

// newDay builds a day's programme from the state that the day before has left.
func (m *market) newDay(span service.Span, units []unitState, sites []*site) *day {
	d := &day{market: m, span: span}
	for range m.zones {
		d.offers = append(d.offers, make([]offers, span.Len()))
	}
	for i := range m.units {
		d.unitSteps = append(d.unitSteps, d.addUnit(&m.units[i], units[i]))
	}
	for _, s := range sites {
		d.siteSteps = append(d.siteSteps, d.addSite(s))
	}
	for _, link := range m.links {
		for k := range span.Len() {
			d.addLink(link, k)
		}
	}
	for z := range m.zones {
		steps := make([]zoneStep, span.Len())
		for k := range steps {
			steps[k] = d.addZone(z, k)
		}
		d.zoneSteps = append(d.zoneSteps, steps)
	}
	return d
}

// addLink adds a link's flow. Zones share reserve through further flows within the same limits:
// those that the link would carry if the reserve were called.
func (d *day) addLink(link linkData, k int) {
	from, to := &d.offers[link.from][k], &d.offers[link.to][k]
	newFlow := func() lp.Col { return d.problem.AddCol(0, -link.backward(), link.ForwardMW) }
	flow := newFlow()
	from.balance, to.balance = append(from.balance, lp.T(-1, flow)), append(to.balance, lp.T(1, flow))
	from.scheduled -= link.schedule[d.span.From+k]
	to.scheduled += link.schedule[d.span.From+k]
	gather := func(sign float64, from, to *[]lp.Term) {
		called := newFlow()
		*from, *to = append(*from, lp.T(sign, flow), lp.T(-sign, called)), append(*to, lp.T(-sign, flow), lp.T(sign, called))
	}
	for direction, sign := range signs {
		if d.hasSecondary {
			gather(sign, &from.secondary[direction], &to.secondary[direction])
		}
		if d.hasReserve {
			gather(sign, &from.reserve[direction], &to.reserve[direction])
		}
	}
}

// addZone adds a zone's balance and its needs for reserve.
func (d *day) addZone(z, k int) zoneStep {
	p, hours, t := &d.problem, d.Clock.Hours(), d.span.From+k
	zone, o := &d.zones[z], &d.offers[z][k]
	step := zoneStep{deficit: p.AddCol(hours*d.DeficitCost, 0, lp.Inf), surplus: p.AddCol(hours*d.SurplusCost, 0, lp.Inf)}
	need := o.scheduled + zone.shortage[t]
	p.AddRow(need, need, append(o.balance, lp.T(1, step.deficit), lp.T(-1, step.surplus))...)
	missing := func(most float64) lp.Term {
		col := p.AddCol(hours*d.ReserveCost, 0, most)
		step.missingReserve = append(step.missingReserve, col)
		return lp.T(1, col)
	}
	for direction := range signs {
		reserve := o.reserve[direction]
		if d.hasSecondary {
			short := missing(zone.secondary[t])
			p.AddRow(zone.secondary[t], lp.Inf, append(o.secondary[direction], short)...)
			reserve = append(reserve, short)
		}
		if d.hasReserve {
			p.AddRow(zone.secondary[t]+zone.tertiary[direction][t], lp.Inf, append(reserve, missing(lp.Inf))...)
		}
	}
	return step
}
