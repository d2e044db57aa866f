package seriestable

import (
	"slices"
	"time"

	"github.com/gridplan/gridplan/internal/files/casefile"
	"github.com/gridplan/gridplan/internal/files/series"
)

// readByTime reads a chronological table on its own steps, and then carries it over to the demand's.
func (s *Set) readByTime() {
	rows, overlapsOf := unplaced(s.frame.Data), (func(t int) []overlap)(nil)
	s.length = 0
	if axis, err := s.frame.Axis(); !s.Failed(s.place, err) && s.calendar != nil {
		s.Warnings.Add(axis.Notices...)
		if lead, ok := s.align(axis); ok {
			rows, overlapsOf = s.placeByTime(axis, lead)
		}
	}
	s.readColumns(rows, s.frame.Timed.Keys()...)
	if s.checkComplete(); overlapsOf != nil {
		s.retime(overlapsOf)
	}
}

// placeByTime numbers the steps that the demand's time covers. The demand starts some time after the table.
func (s *Set) placeByTime(axis *series.Axis, lead time.Duration) (rows []placedRow, overlapsOf func(t int) []overlap) {
	demand := s.calendar.Axis
	var used []int
	overlaps := make([][]overlap, len(s.calendar.Kept))
	for t, kept := range s.calendar.Kept {
		from := lead + time.Duration(kept)*demand.Step
		for at := from.Truncate(axis.Step); at < from+demand.Step; at += axis.Step {
			if own := int(at / axis.Step); len(used) == 0 || used[len(used)-1] != own {
				used = append(used, own)
			}
			overlaps[t] = append(overlaps[t], overlap{len(used) - 1, (min(from+demand.Step, at+axis.Step) - max(from, at)).Hours()})
		}
	}
	rows = make([]placedRow, 0, len(used))
	outside := len(axis.Steps) - len(used)
	for position, own := range used {
		if axis.Steps[own].Absent {
			s.Warn(s.place, "29 February is left out, but %s has it, so the day before is repeated", casefile.DemandTable.Name)
		}
		for _, row := range axis.Steps[own].Rows {
			rows = append(rows, placedRow{row.Row, position})
		}
	}
	for own, step := range axis.Steps {
		if _, isUsed := slices.BinarySearch(used, own); step.Absent && !isUsed {
			outside--
		}
	}
	if outside > 0 {
		s.Warn(s.place, "%d steps lie outside the time that %s covers, and are not used", outside, casefile.DemandTable.Name)
	}
	s.length, s.hoursAt = len(used), func(position int) float64 { return axis.Steps[used[position]].Length.Hours() }
	s.describe = func(position int) string {
		return casefile.FormatTime(series.AtClock(axis.Start.Add(time.Duration(used[position])*axis.Step), time.UTC))
	}
	return rows, func(t int) []overlap { return overlaps[t] }
}

// align returns how long before the demand a table starts.
func (s *Set) align(axis *series.Axis) (lead time.Duration, ok bool) {
	demand, at := s.calendar.Axis, s.frame.At(axis.Steps[0].Rows[0].Row, s.frame.Timed.Time)
	if demand == nil {
		s.Problem(at, "%s has time stamps, but %s has none; give both in the same way", s.spec.Name, casefile.DemandTable.Name)
		return 0, false
	}
	lead = demand.Start.Sub(axis.Start)
	if !demand.HasOffsets || !axis.HasOffsets {
		lead = series.AtClock(demand.Start, axis.Start.Location()).Sub(axis.Start)
	}
	span := func(a *series.Axis) time.Duration { return time.Duration(len(a.Steps)) * a.Step }
	if lead < 0 || lead%min(axis.Step, demand.Step) != 0 || lead+span(demand) > span(axis) {
		s.Problem(at, "%s has %d steps of %g h from %s, but %s has %d steps of %g h from %s", s.spec.Name, len(axis.Steps), axis.Step.Hours(),
			casefile.FormatTime(axis.Start), casefile.DemandTable.Name, len(demand.Steps), demand.Step.Hours(), casefile.FormatTime(s.calendar.Start))
		return 0, false
	}
	if demand.HasOffsets != axis.HasOffsets {
		s.Warn(s.place, "only one of %s and %s gives its offset from UTC, so both are taken to show the same clock", s.spec.Name, casefile.DemandTable.Name)
	}
	if axis.Step != demand.Step {
		s.Warn(s.place, "the steps are of %g h, and those of %s of %g h, so %s", axis.Step.Hours(), casefile.DemandTable.Name, demand.Step.Hours(), s.howRetimed())
	}
	return lead, true
}
