package data

import (
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/files/table"
)

// stepNames returns the distinct values of a table's k, in order, and whether they are numbered.
func stepNames(f frame) (steps []string, isNumbered bool) {
	stepAt := columnOf(f.Header, stepKey)
	distinct := newNames("", collect(f.Data, func(row table.Row) string { return row.Cell(stepAt).Text })...)
	steps = slices.DeleteFunc(distinct.list, func(name string) bool { return name == "" })
	return steps, sortByNumber(steps, func(name string) string { return name })
}

// dayParts returns the steps of a table with k alone, which must cut a day into equal parts. It is nil where they do not.
func (r *systemReader) dayParts(f frame) *names {
	const minutes, most = 24 * 60, 24 * 12
	steps, isNumbered := stepNames(f)
	at := f.At(f.Header, columnOf(f.Header, stepKey))
	for i := 1; isNumbered && i < len(steps); i++ {
		_, previous, _ := splitNumber(steps[i-1])
		if _, number, _ := splitNumber(steps[i]); number != previous+1 {
			r.problem(at, "there is a gap: %s follows %s", table.Quote(steps[i]), table.Quote(steps[i-1]))
			return nil
		}
	}
	if len(steps) == 0 || len(steps) > most || minutes%len(steps) != 0 {
		r.problem(at, "a series with k alone is a day that repeats, but %d steps are not equal parts of a day; "+
			"for any other length, use a column of time stamps named time", len(steps))
		return nil
	}
	return newNames("", steps...)
}

// readRepeatedDay reads the layout with k alone: the calendar's own steps, or else the equal parts of a day.
func (s *seriesSet) readRepeatedDay(stepAt int) {
	parts, partOf := s.repeatedParts()
	rows := unplaced(s.frame.Data)
	if s.length = 0; parts != nil {
		s.length, s.describe = len(parts.list), func(position int) string { return parts.list[position] }
		for i := range rows {
			rows[i].position = s.lookUp(parts, stepKey, rows[i].Row, stepAt)
		}
	}
	s.readColumns(rows, stepAt)
	if s.checkComplete(); parts == nil {
		return
	}
	s.length = s.calendar.Len()
	for _, one := range s.list {
		day := one.values
		one.values = make([]float64, s.length)
		for t := range one.values {
			one.values[t] = day[partOf[t%len(partOf)]]
		}
	}
}

// repeatedParts returns the parts that the table has, and the part for each step of a period.
func (s *seriesSet) repeatedParts() (parts *names, partOf []int) {
	c := s.calendar
	if c == nil {
		return nil, nil
	}
	partOf = make([]int, len(c.Steps))
	given, _ := stepNames(s.frame)
	if len(given) == len(c.Steps) && !slices.ContainsFunc(given, func(name string) bool { return c.steps.find(name) < 0 }) {
		for k := range partOf {
			partOf[k] = k
		}
		return c.steps, partOf
	}
	// Ready-made periods of a day or less have their own steps, and another count is a mistake.
	if c.stepSource == stepTable.Name && len(given) != len(c.Steps) && (s.spec == demandTable && len(given) > len(c.Steps) || len(c.DaySteps()) == 1 && len(given) != 24) {
		s.problem(s.place, "%s has %d steps, but %s has %d", s.spec.Name, len(given), stepTable.Name, len(c.Steps))
		return nil, nil
	}
	if parts = s.dayParts(s.frame); parts == nil {
		return nil, nil
	}
	elapsed, partHours := 0.0, 24/float64(len(parts.list))
	for k, step := range c.Steps {
		elapsed += step.Hours
		partOf[k] = min(max(int(math.Mod(elapsed-1e-9, 24)/partHours), 0), len(parts.list)-1)
		if step.Hours > partHours+1e-9 {
			s.warn(s.place, "the table is finer than the steps of %s, so each step takes the row in which it ends", c.stepSource)
		}
	}
	return parts, partOf
}
