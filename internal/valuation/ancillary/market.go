package ancillary

import (
	"fmt"
	"math"

	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

const up, down = 0, 1

// signs turns a change of output into a change in each direction.
var signs = [2]float64{up: 1, down: -1}

// field is a setting that takes a Value. An amount cannot be negative.
type field struct {
	key                     string
	value                   Value
	amount, required, price bool
}

func (s *Service) fields() []field {
	var all []field
	add := func(table string, i int, fields ...field) {
		for _, f := range fields {
			f.key = fmt.Sprintf("%s.%d.%s", table, i, f.key)
			all = append(all, f)
		}
	}
	for i, z := range s.Zones {
		add("zone", i, field{key: "shortage_mw", value: z.Shortage}, field{key: "secondary_mw", value: z.Secondary, amount: true},
			field{key: "tertiary_up_mw", value: z.TertiaryUp, amount: true}, field{key: "tertiary_down_mw", value: z.TertiaryDown, amount: true})
	}
	for i, l := range s.Links {
		add("link", i, field{key: "schedule_mw", value: l.Schedule})
	}
	for i, u := range s.Units {
		add("unit", i, field{key: "schedule_mw", value: u.Schedule, amount: true, required: true},
			field{key: "bid_up", value: u.BidUp, required: true, price: true}, field{key: "bid_down", value: u.BidDown, required: true, price: true})
	}
	return all
}

func numberOf(v Value) (float64, bool) {
	switch number := v.(type) {
	case float64:
		return number, true
	case int64:
		return float64(number), true
	}
	return 0, false
}

// Needs implements service.Service.
func (s *Service) Needs() []service.Need {
	var needs []service.Need
	for _, f := range s.fields() {
		if name, ok := f.value.(string); ok {
			need := service.Signed(name)
			if f.amount {
				need = service.Amount(name)
			}
			need.Key, need.PerMWh = "ancillary."+f.key, f.price
			needs = append(needs, need)
		}
	}
	return needs
}

// market is the spec with each Value as a series.
type market struct {
	*Service
	service.Inputs
	zones []zoneData
	links []linkData
	units []unitData
	// hasSecondary and hasReserve tell whether any zone ever needs secondary reserve, or reserve of either kind.
	hasSecondary, hasReserve bool
}

type zoneData struct {
	Zone
	shortage, secondary []float64
	tertiary            [2][]float64
}

type linkData struct {
	Link
	from, to int
	schedule []float64
}

type unitData struct {
	Unit
	zone     int
	schedule []float64
	bid      [2][]float64
	// minUp and minDown are in steps.
	minUp, minDown int
}

// scheduledOn tells whether the day-ahead market has the unit running in step t.
func (u *unitData) scheduledOn(t int) bool { return u.Type == hydro || u.schedule[t] > 0 }

// base is the output, nearest to the schedule, of the unit when it runs.
func (u *unitData) base(t int) float64 { return max(u.MinMW, u.schedule[t]) }

// scheduledStarts counts the starts that the day-ahead market has paid for.
func (u *unitData) scheduledStarts(day service.Span) float64 {
	starts := 0.0
	for t := max(1, day.From); t < day.To; t++ {
		if u.scheduledOn(t) && !u.scheduledOn(t-1) {
			starts++
		}
	}
	return starts
}

func (s *Service) newMarket(in service.Inputs) (*market, error) {
	series := func(v Value) []float64 {
		if name, ok := v.(string); ok {
			return in.Series[name]
		}
		number, _ := numberOf(v)
		return in.Clock.Constant(number)
	}
	steps := func(hours float64) int { return max(1, int(math.Ceil(hours/in.Clock.Hours()-1e-9))) }
	m := &market{Service: s, Inputs: in}
	for _, z := range s.Zones {
		m.zones = append(m.zones, zoneData{z, series(z.Shortage), series(z.Secondary), [2][]float64{series(z.TertiaryUp), series(z.TertiaryDown)}})
		m.hasSecondary = m.hasSecondary || z.Secondary != nil
		m.hasReserve = m.hasReserve || z.Secondary != nil || z.TertiaryUp != nil || z.TertiaryDown != nil
	}
	for _, l := range s.Links {
		m.links = append(m.links, linkData{l, s.zoneIndex(l.From), s.zoneIndex(l.To), series(l.Schedule)})
	}
	for _, u := range s.Units {
		m.units = append(m.units, unitData{
			u, s.zoneIndex(u.Zone), series(u.Schedule), [2][]float64{series(u.BidUp), series(u.BidDown)},
			steps(u.MinUpHours), steps(u.MinDownHours),
		})
	}
	return m, m.checkUnits()
}

// checkUnits refuses schedules that a unit cannot run, and bids that would pay it for moving up and down at once.
func (m *market) checkUnits() error {
	for i, u := range m.units {
		fault := func(key string, v Value, t int, format string, args ...any) error {
			if name, ok := v.(string); ok {
				return service.SeriesFault(name, t, format, args...)
			}
			return service.KeyFault(fmt.Sprintf("ancillary.unit.%d.%s", i, key), format, args...)
		}
		for t, mw := range u.schedule {
			if u.scheduledOn(t) && (mw < u.MinMW-battery.Idle || mw > u.MaxMW+battery.Idle) {
				return fault("schedule_mw", u.Schedule, t, "%s cannot run at %g MW, outside %g to %g MW", u.Name, mw, u.MinMW, u.MaxMW)
			}
			if u.bid[down][t] > u.bid[up][t] {
				return fault("bid_down", u.BidDown, t, "%s bids %g down, which is above its %g up", u.Name, u.bid[down][t], u.bid[up][t])
			}
		}
	}
	return nil
}
