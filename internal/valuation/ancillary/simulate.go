package ancillary

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/valuation/service"
)

// simulation is a market that has been cleared day after day. Energy is a sum over those days.
type simulation struct {
	*market
	sites  []*site
	states []unitState

	// moveCost is by direction. A move down is paid for by the unit, so its cost is mostly negative.
	moveCost             [2]service.Cash
	startCost, unmetCost service.Cash
	// moved is all units' MW by direction and step, and unmet the deficit less the surplus of all zones.
	moved                 [2][]float64
	unmet                 []float64
	unmetMWh, missingMWh  float64
	unitMWh               [][2]float64
	unitStarts            []float64
	days                  []dayResult
	integers, constraints int
}

// dayResult is a day's cost, wear included, and by how much at most it is above the least possible.
type dayResult struct{ cost, gap, turnover float64 }

// simulate clears the days with batteries at the sites. Each day knows nothing of the next.
func (m *market) simulate(ctx context.Context, days []service.Span, sites []*site) (*simulation, error) {
	s := &simulation{
		market: m, sites: sites, moved: [2][]float64{m.Clock.Zeros(), m.Clock.Zeros()}, unmet: m.Clock.Zeros(),
		moveCost: [2]service.Cash{m.Clock.Zeros(), m.Clock.Zeros()}, startCost: m.Clock.Zeros(), unmetCost: m.Clock.Zeros(),
		unitMWh: make([][2]float64, len(m.units)), unitStarts: make([]float64, len(m.units)),
	}
	for i := range m.units {
		s.states = append(s.states, unitState{on: m.units[i].scheduledOn(0)})
	}
	var best plan
	for _, span := range days {
		d := m.newDay(span, s.states, sites)
		var err error
		if best, err = d.solve(ctx, best.basis); err != nil {
			return nil, fmt.Errorf("clearing %s: %w", m.Clock.Date(span.From), err)
		}
		s.days = append(s.days, dayResult{best.cost, max(0, best.cost-best.bound), d.turnover(best.x)})
		s.measure(d)
		for i := range m.units {
			s.followUnit(i, d, best.x)
		}
		s.followZones(d, best.x)
		for i, site := range sites {
			site.follow(d.siteSteps[i], best.x)
		}
		if sites != nil {
			m.Done(len(s.days), len(days))
		}
	}
	return s, nil
}

// measure keeps the size of the largest day.
func (s *simulation) measure(d *day) {
	integers := 0
	for _, whole := range d.problem.Integer {
		integers += int(indicator(whole))
	}
	s.integers, s.constraints = max(s.integers, integers), max(s.constraints, d.problem.NumRows())
}

func (s *simulation) followUnit(i int, d *day, x []float64) {
	u, hours, starts := &s.units[i], s.Clock.Hours(), 0.0
	for k, step := range d.unitSteps[i] {
		t := d.span.From + k
		starts += indicator(s.states[i].advance(u, x[step.on] > 0.5))
		for direction, sign := range signs {
			mw := max(0, sign*(step.output(u, t, x)-u.schedule[t]))
			s.moved[direction][t] += mw
			s.unitMWh[i][direction] += hours * mw
			s.moveCost[direction][t] += sign * hours * mw * u.bid[direction][t]
		}
	}
	paid := max(0, starts-u.scheduledStarts(d.span))
	s.unitStarts[i] += paid
	s.startCost[d.span.From] += paid * u.StartCost
}

func (s *simulation) followZones(d *day, x []float64) {
	hours := s.Clock.Hours()
	for _, steps := range d.zoneSteps {
		for k, step := range steps {
			s.unmet[d.span.From+k] += x[step.deficit] - x[step.surplus]
			s.unmetMWh += hours * (x[step.deficit] + x[step.surplus])
			s.unmetCost[d.span.From+k] += hours * (s.DeficitCost*x[step.deficit] + s.SurplusCost*x[step.surplus])
			for _, col := range step.missingReserve {
				s.missingMWh += hours * x[col]
				s.unmetCost[d.span.From+k] += hours * s.ReserveCost * x[col]
			}
		}
	}
}

// systemCost returns the market's cost without the batteries' wear.
func (s *simulation) systemCost() float64 {
	return floats.Sum(s.moveCost[up].Plus(s.moveCost[down]).Plus(s.startCost).Plus(s.unmetCost))
}

// ageingCost returns the batteries' wear and depth (1).
func (s *simulation) ageingCost() float64 {
	sum := 0.0
	for _, site := range s.sites {
		sum += site.cost
	}
	return sum
}

// total sums the days.
func (s *simulation) total() dayResult {
	var sum dayResult
	for _, day := range s.days {
		sum = dayResult{sum.cost + day.cost, sum.gap + day.gap, sum.turnover + day.turnover}
	}
	return sum
}
