package data

import (
	"github.com/gridplan/gridplan/internal/files/casefile"
	"github.com/gridplan/gridplan/internal/files/series"
)

// placeByTime matches a chronological table's time stamps to the demand's.
func (s *seriesSet) placeByTime() []placedRow {
	axis, err := s.frame.Axis()
	if s.Failed(s.place, err) || s.calendar == nil {
		s.length = 0
		return unplaced(s.frame.Data)
	}
	s.Warnings.Add(axis.Notices...)
	skipped, ok := s.align(axis)
	if !ok {
		s.length = 0
		return unplaced(s.frame.Data)
	}
	rows := make([]placedRow, 0, len(s.frame.Data))
	for t, step := range axis.Rows[skipped : skipped+s.length] {
		for _, row := range step {
			rows = append(rows, placedRow{row, t})
		}
	}
	return rows
}

// align returns how many of a table's steps come before the demand's first.
func (s *seriesSet) align(axis *series.Axis) (skipped int, ok bool) {
	demand, at := s.calendar.axis, s.frame.At(axis.Rows[0][0], s.frame.Timed.Time)
	if demand == nil {
		s.Problem(at, "%s has time stamps, but %s has none; give both in the same way", s.spec.Name, casefile.DemandTable.Name)
		return 0, false
	}
	lead := demand.Start.Sub(axis.Start)
	if !demand.HasOffsets || !axis.HasOffsets {
		lead = series.AtClock(demand.Start, axis.Start.Location()).Sub(axis.Start)
	}
	skipped = int(lead / axis.Step)
	if axis.Step != demand.Step || lead < 0 || lead%axis.Step != 0 || skipped+s.length > len(axis.Rows) {
		s.Problem(at, "%s has %d steps of %g h from %s, but %s has %d steps of %g h from %s", s.spec.Name, len(axis.Rows), axis.Step.Hours(),
			casefile.FormatTime(axis.Start), casefile.DemandTable.Name, s.length, demand.Step.Hours(), casefile.FormatTime(s.calendar.Start))
		return 0, false
	}
	if demand.HasOffsets != axis.HasOffsets {
		s.Warn(s.place, "only one of %s and %s gives its offset from UTC, so both are taken to show the same clock", s.spec.Name, casefile.DemandTable.Name)
	}
	if extra := len(axis.Rows) - s.length; extra > 0 {
		s.Warn(s.place, "%d steps lie outside the time that %s covers, and are not used", extra, casefile.DemandTable.Name)
	}
	return skipped, true
}
