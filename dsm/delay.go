package dsm

import (
	"iter"
	"slices"
	"strconv"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/model/grid"
	"github.com/gridplan/gridplan/settings"
	"github.com/gridplan/gridplan/timerep"
)

// addDelay states that load moves only so far in time. One shift down may serve the rows of several shifts up.
//
//	shift_delay:  up(k) ≤ Σ down over the other steps of the day within the delay of k
func (s shifting) addDelay(delayHours float64) {
	mostUp, mostDown := s.limits()
	rows := s.bus.StepRows(family("shift_delay", s.bus, s.sector), -lp.Inf, 0)
	for t, near := range neighbours(s.bus.Calendar, delayHours) {
		if mostUp[t] <= 0 {
			rows.Drop(t)
			continue
		}
		rows.Put(t, 1, s.up.At(t))
		for _, j := range near {
			if mostDown[j] > 0 {
				rows.Put(t, -1, s.down.At(j))
			}
		}
	}
}

// matchShifts follows each MWh, with moved(j, k) those that go from step j to a step k within the delay:
//
//	shift_to:    Δ·up(k) = Σ moved(j, k) over j
//	shift_from:  Δ·down(j) = Σ moved(j, k) over k
func (s shifting) matchShifts(delayHours float64) {
	mostUp, mostDown := s.limits()
	mostUp, mostDown, hours := slices.Clone(mostUp), slices.Clone(mostDown), s.bus.Hours
	to := s.bus.StepRows(family("shift_to", s.bus, s.sector), 0, 0).AddTimes(-1, hours, s.up)
	from := s.bus.StepRows(family("shift_from", s.bus, s.sector), 0, 0).AddTimes(-1, hours, s.down)
	var moved []lp.Cols // by the place of j among the neighbours of k
	for k, near := range neighbours(s.bus.Calendar, delayHours) {
		for i, j := range near {
			if i == len(moved) {
				moved = append(moved, s.bus.StepCols(family("moved_"+strconv.Itoa(i+1), s.bus, s.sector), 0, 0))
			}
			if mostUp[k] > 0 && mostDown[j] > 0 {
				s.bus.Model.SetBounds(moved[i].At(k), 0, min(hours[k]*mostUp[k], hours[j]*mostDown[j]))
				to.Put(k, 1, moved[i].At(k))
				from.Put(j, 1, moved[i].At(k))
			}
		}
	}
}

// days yields the first modelled step of each day, and its steps.
func days(calendar *timerep.Calendar) iter.Seq2[int, []timerep.Step] {
	return func(yield func(int, []timerep.Step) bool) {
		lengths, first := calendar.DaySteps(), 0
		for day := range len(lengths) * len(calendar.Periods) {
			steps := calendar.Steps[first%len(calendar.Steps):][:lengths[day%len(lengths)]]
			if !yield(first, steps) {
				return
			}
			first += len(steps)
		}
	}
}

// neighbours yields each modelled step with the others of its day within the delay.
func neighbours(calendar *timerep.Calendar, delayHours float64) iter.Seq2[int, []int] {
	return func(yield func(int, []int) bool) {
		var near []int
		for first, steps := range days(calendar) {
			for k := range steps {
				near = appendNear(near[:0], steps, k, delayHours)
				for i := range near {
					near[i] += first
				}
				if !yield(first+k, near) {
					return
				}
			}
		}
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

// reviewDelays names those that the calendar cannot represent in full, and those that the plan gets around.
func reviewDelays(sectors []Sector, s *grid.Solution) {
	var cut, stuck []string
	day := min(s.PeriodHours(), 24)
	for _, sector := range sectors {
		if sector.DelayHours > day {
			cut = append(cut, sector.Name)
		}
		if sector.DelayHours > 0 && sector.DelayHours+grid.HourTolerance < slices.Min(s.Hours) {
			stuck = append(stuck, sector.Name)
		}
	}
	s.WarnOf(cut, "shift delays are cut to the day's "+grid.Amount(day)+" hours")
	s.WarnOf(stuck, "no load can be shifted where the delay is shorter than a step")
	if s.Settings.DSMDelay != settings.ExactDelay {
		reviewMatches(sectors, s)
	}
}

func reviewMatches(sectors []Sector, s *grid.Solution) {
	var names []string
	total := 0.0
	for _, sector := range sectors {
		mwh := 0.0
		for _, a := range s.Accounts {
			if a.Unit.Kind != grid.DSMKind {
				continue
			}
			labels, ups := s.Parts(a, grid.UpSeries)
			if i := slices.Index(labels, sector.Name); i >= 0 {
				_, downs := s.Parts(a, grid.DownSeries)
				for first, steps := range days(s.Calendar) {
					if short := unmatched(steps, ups[i][first:], downs[i][first:], sector.DelayHours); short > float64(len(steps))*s.Noise() {
						mwh += s.Repeats[first] * short
					}
				}
			}
		}
		if mwh > 0 {
			names, total = append(names, sector.Name), total+mwh
		}
	}
	s.WarnOf(names, "at least "+grid.Amount(total)+" MWh a year of load moves further than DelayTime, which pDSMDelay = exact forbids")
}

// unmatched returns the most MWh by which the shifts up in a run of steps pass the shifts down within the delay of that run.
func unmatched(day []timerep.Step, up, down []float64, delayHours float64) (most float64) {
	n := len(day)
	near, reached := make([][]int, n), make([]bool, n)
	for k := range n {
		if up[k] > 0 {
			near[k] = appendNear(nil, day, k, delayHours)
		}
	}
	for first := range n {
		clear(reached)
		for k, short, count := first, 0.0, 0; up[first] > 0 && k < first+n && count < n; k++ {
			short += day[k%n].Hours * up[k%n]
			for _, j := range near[k%n] {
				if !reached[j] {
					reached[j], short, count = true, short-day[j].Hours*down[j], count+1
				}
			}
			most = max(most, short)
		}
	}
	return most
}
