package ancillary

import (
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/valuation/battery"
)

// fadeAtEndOfLife is the share of its capacity that a battery has lost when its cycle life is used up.
const fadeAtEndOfLife = 0.2

// site is a zone's battery, with the state that it carries from day to day.
type site struct {
	zone    int
	detail  Detail
	store   *battery.Store
	modes   []mode
	regions []region

	// capacity is the nominal MWh that fade has left.
	capacity float64
	charging bool
	// cycles counts full cycles of the capacity left (25), and worn the share of its life that they have used.
	cycles, worn float64
	// cost is that of wear and depth so far (1).
	cost float64
}

func (m *market) newSites(detail Detail) []*site {
	var sites []*site
	for z, zone := range m.zones {
		if zone.Batteries > 0 {
			b := zone.Battery(m.Battery).Faded(m.Fade)
			b = b.Sized(zone.Batteries*b.Power(), zone.Batteries*b.Energy())
			sites = append(sites, &site{
				zone: z, detail: detail, store: battery.NewStore(b, m.Clock.Hours()), capacity: b.Energy(),
				modes: m.Curves.modes(b, detail), regions: m.Curves.regions(b, detail),
			})
		}
	}
	return sites
}

// faded returns the battery with the capacity that it has left.
func (s *site) faded() battery.Spec { return s.store.Spec.Sized(s.store.Spec.Power(), s.capacity) }

// cyclesPerMW returns the full cycles that a step of 1 MW in a mode makes.
func (s *site) cyclesPerMW(m mode) float64 {
	return s.faded().Cycles(math.Abs(m.inflow()) * s.store.Hours)
}

// ageingPerMW returns what such a step costs (1).
func (s *site) ageingPerMW(m mode) float64 {
	return s.store.Spec.AgeingCost(s.cyclesPerMW(m), m.cycleLife)
}

// regionsAt returns the regions that hold a level: two where it is on their border.
func (s *site) regionsAt(level float64) []int {
	const border = 1e-7
	soc := max(s.regions[0].low, min(s.regions[len(s.regions)-1].high, level/s.capacity))
	var found []int
	for i, r := range s.regions {
		if r.low-border <= soc && soc <= r.high+border {
			found = append(found, i)
		}
	}
	return found
}

// depthCostNow returns the cost of starting to charge from the present level.
func (s *site) depthCostNow() float64 {
	cost := math.Inf(1)
	for _, i := range s.regionsAt(s.store.Level()) {
		cost = min(cost, s.regions[i].depthCost)
	}
	return cost
}

// follow records a day's plan, and then lets the capacity fade (26).
func (s *site) follow(steps []siteStep, x []float64) {
	for _, step := range steps {
		i := slices.IndexFunc(step.active, func(col lp.Col) bool { return x[col] > 0.5 })
		m, flows := s.modes[i], [2]float64{}
		flows[m.direction] = max(0, x[step.power[i]])
		s.store.Record(flows[down], flows[up], m.efficiency)
		cycles := s.cyclesPerMW(m) * flows[m.direction]
		s.cycles, s.worn = s.cycles+cycles, s.worn+cycles/m.cycleLife
		s.charging = m.direction == down
		s.cost += s.ageingPerMW(m) * flows[m.direction]
		if s.detail.Depth {
			s.cost += x[step.depthCost]
		}
	}
	if s.detail.Fade {
		s.capacity = s.store.Spec.Energy() * (1 - fadeAtEndOfLife*min(1, s.worn))
		s.store.Trim(s.faded().Ceiling())
	}
}

// cycleLife returns how many cycles like those so far the battery lasts.
func (s *site) cycleLife() float64 {
	if s.worn == 0 {
		return s.modes[0].cycleLife
	}
	return s.cycles / s.worn
}
