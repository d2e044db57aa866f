package dsm

import (
	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/model/grid"
	"github.com/gridplan/gridplan/timerep"
)

// shifting is one sector's load at one bus.
type shifting struct {
	bus      *grid.Asset
	sector   string
	up, down lp.Cols
}

// addShifting states 0 ≤ up ≤ Up·demand and 0 ≤ down ≤ Down·demand, and pays the price for down.
func addShifting(bus *grid.Asset, sector Sector, demand, price []float64) {
	s := shifting{
		bus: bus, sector: sector.Name,
		up:   bus.StepCols(family("shift_up", bus, sector.Name), 0, 0),
		down: bus.StepCols(family("shift_down", bus, sector.Name), 0, 0),
	}
	for t, load := range demand {
		bus.Model.SetBounds(s.up.At(t), 0, sector.Up[t]*max(load, 0))
		bus.Model.SetBounds(s.down.At(t), 0, sector.Down[t]*max(load, 0))
	}
	bus.Model.Oppose(s.up, s.down)
	bus.Inject(bus.Name, -1, s.up)
	bus.Inject(bus.Name, 1, s.down)
	if price != nil {
		bus.Pay(grid.ShiftingCost, s.down, 1, price, bus.Weight)
	}
	s.addJointLimit()
	s.addDailyEnergy()
	s.addDelay(sector.DelayHours)
	bus.Report(grid.UpSeries, sector.Name, s.up)
	bus.Report(grid.DownSeries, sector.Name, s.down)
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

// addDelay states that load moves only so far in time:
//
//	shift_delay:  up(k) ≤ Σ down over the other steps of the day within the delay of k
func (s shifting) addDelay(delayHours float64) {
	mostUp, mostDown := s.limits()
	rows := s.bus.StepRows(family("shift_delay", s.bus, s.sector), -lp.Inf, 0)
	calendar, first := s.bus.Calendar, 0
	days := calendar.DaySteps()
	var near []int
	for day := range len(days) * len(calendar.Periods) {
		steps := calendar.Steps[s.bus.Position(first):][:days[day%len(days)]]
		for k := range steps {
			t := first + k
			if mostUp[t] <= 0 {
				rows.Drop(t)
				continue
			}
			rows.Put(t, 1, s.up.At(t))
			near = appendNear(near[:0], steps, k, delayHours)
			for _, j := range near {
				if mostDown[first+j] > 0 {
					rows.Put(t, -1, s.down.At(first+j))
				}
			}
		}
		first += len(steps)
	}
}

// appendNear appends the other steps of a day that begin within the delay of step k's beginning,
// either side and wrapping around the day.
func appendNear(near []int, day []timerep.Step, k int, delayHours float64) []int {
	n, reach := len(day), delayHours+grid.HourTolerance
	ahead := 1
	for elapsed := day[k].Hours; ahead < n && elapsed <= reach; ahead++ {
		j := (k + ahead) % n
		near, elapsed = append(near, j), elapsed+day[j].Hours
	}
	elapsed := 0.0
	for back := 1; back <= n-ahead; back++ {
		j := (k - back + n) % n
		if elapsed += day[j].Hours; elapsed > reach {
			break
		}
		near = append(near, j)
	}
	return near
}
