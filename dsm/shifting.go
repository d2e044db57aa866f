package dsm

import (
	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/model/grid"
	"github.com/gridplan/gridplan/settings"
)

// shifting is one sector's load at one bus.
type shifting struct {
	bus      *grid.Asset
	sector   string
	up, down lp.Cols
}

// addShifting states 0 ≤ up ≤ Up·demand and 0 ≤ down ≤ Down·demand, and pays the price for down, which it returns.
func addShifting(bus *grid.Asset, sector Sector, demand, price []float64) lp.Cols {
	s := shifting{
		bus: bus, sector: sector.Name,
		up:   bus.StepCols(family("shift_up", bus, sector.Name), 0, 0),
		down: bus.StepCols(family("shift_down", bus, sector.Name), 0, 0),
	}
	for t, load := range demand {
		bus.Model.SetBounds(s.up.At(t), 0, sector.Up[t]*max(load, 0))
		bus.Model.SetBounds(s.down.At(t), 0, sector.Down[t]*max(load, 0))
	}
	if bus.Settings.DSMDelay != settings.ExactDelay {
		bus.Model.Oppose(s.up, s.down)
	}
	bus.Inject(bus.Name, -1, s.up)
	bus.Inject(bus.Name, 1, s.down)
	if price != nil {
		bus.Pay(grid.ShiftingCost, s.down, 1, price, bus.Weight)
	}
	s.addJointLimit()
	if bus.Settings.DSMDelay == settings.ExactDelay {
		s.matchShifts(sector.DelayHours)
	} else {
		s.addDailyEnergy()
		s.addDelay(sector.DelayHours)
	}
	bus.Report(grid.UpSeries, sector.Name, s.up)
	bus.Report(grid.DownSeries, sector.Name, s.down)
	return s.down
}

func (s shifting) limits() (up, down []float64) {
	upper := s.bus.Model.Problem.Upper
	return s.up.Of(upper), s.down.Of(upper)
}

// addJointLimit states that one appliance cannot move both ways at once:
//
//	shift_limit:  up + down ≤ the larger of their limits
func (s shifting) addJointLimit() {
	mostUp, mostDown := s.limits()
	var rows grid.Equation
	for t := range mostUp {
		if min(mostUp[t], mostDown[t]) <= 0 {
			continue
		}
		if rows.Len == 0 {
			rows = s.bus.StepRows(family("shift_limit", s.bus, s.sector), -lp.Inf, lp.Inf)
		}
		s.bus.Model.SetRowBounds(rows.At(t), -lp.Inf, max(mostUp[t], mostDown[t]))
	}
	rows.Add(1, s.up).Add(1, s.down)
}

// addDailyEnergy states that shifted load is served on the same day:
//
//	shift_energy:  Σ Δ·(up − down) = 0 over each day
func (s shifting) addDailyEnergy() {
	days := s.bus.Calendar.DaySteps()
	rows := s.bus.Rows(family("shift_energy", s.bus, s.sector), len(days)*len(s.bus.Calendar.Periods), 0, 0)
	t := 0
	for day := range rows.Len {
		for range days[day%len(days)] {
			rows.Put(day, s.bus.Hours[t], s.up.At(t))
			rows.Put(day, -s.bus.Hours[t], s.down.At(t))
			t++
		}
	}
}
