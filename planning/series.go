package planning

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/timerep"
)

// retiming carries each sort of series over to another calendar.
type retiming struct {
	calendar timerep.Calendar
	// power is for series in MW or shares of a capacity, whose yearly energy must not change.
	power func([]float64) []float64
	// condition is for prices and shares of demand, which have no energy of their own.
	condition func([]float64) []float64
}

// retimed returns a copy of the scenario on another calendar. It is the one place that lists every series.
func (s *Scenario) retimed(to retiming) Scenario {
	inflow := func(mwh []float64) []float64 {
		values := to.power(perHour(&s.Calendar, mwh))
		for t := range values {
			values[t] *= to.calendar.Hours(t)
		}
		return values
	}
	move := func(series *[]float64, by func([]float64) []float64) {
		if *series != nil {
			*series = by(*series)
		}
	}
	out := *s
	out.Calendar = to.calendar
	out.Buses, out.Lines, out.Hubs = slices.Clone(s.Buses), slices.Clone(s.Lines), slices.Clone(s.Hubs)
	out.Thermal, out.Renewables, out.Storage = slices.Clone(s.Thermal), slices.Clone(s.Renewables), slices.Clone(s.Storage)
	out.DSM.Sectors, out.DSM.Shedding = slices.Clone(s.DSM.Sectors), slices.Clone(s.DSM.Shedding)
	for i := range out.Buses {
		move(&out.Buses[i].Demand, to.power)
	}
	for i := range out.Renewables {
		move(&out.Renewables[i].Profile, to.power)
		move(&out.Renewables[i].Inflow, inflow)
	}
	for i := range out.Storage {
		move(&out.Storage[i].Inflow, inflow)
	}
	for i := range out.Hubs {
		move(&out.Hubs[i].Volume, to.power)
		move(&out.Hubs[i].Price, to.condition)
	}
	for i := range out.DSM.Sectors {
		move(&out.DSM.Sectors[i].Up, to.condition)
		move(&out.DSM.Sectors[i].Down, to.condition)
	}
	if s.DSM.ShiftCost != nil {
		out.DSM.ShiftCost = make(map[string][]float64, len(s.DSM.ShiftCost))
		for bus, cost := range s.DSM.ShiftCost {
			out.DSM.ShiftCost[bus] = to.condition(cost)
		}
	}
	return out
}

// perHour turns MWh in each step into MW.
func perHour(c *timerep.Calendar, mwh []float64) []float64 {
	mw := make([]float64, len(mwh))
	for t, energy := range mwh {
		mw[t] = energy / c.Hours(t)
	}
	return mw
}

// systemDemand returns the demand of all buses together.
func (s *Scenario) systemDemand() []float64 {
	total := make([]float64, s.Calendar.Len())
	for _, b := range s.Buses {
		if b.Demand != nil {
			floats.Add(total, b.Demand)
		}
	}
	return total
}

// availableShare returns the share of MaxOutput that is available at each step.
func (r *Renewable) availableShare(c *timerep.Calendar) []float64 {
	if r.Profile != nil {
		return r.Profile
	}
	share := make([]float64, c.Len())
	for t, mwh := range r.Inflow {
		if mwh > 0 {
			share[t] = min(1, mwh/(c.Hours(t)*r.MaxOutput))
		}
	}
	return share
}
