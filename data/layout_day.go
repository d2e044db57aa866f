package data

import (
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/files/casefile"
	"github.com/gridplan/gridplan/internal/files/table"
)

// stepNames returns the distinct values of a table's k, in order, and whether they are numbered.
func stepNames(f casefile.Frame) (steps []string, isNumbered bool) {
	stepAt := casefile.ColumnOf(f.Header, casefile.StepKey)
	distinct := casefile.NewNames("", casefile.Collect(f.Data, func(row table.Row) string { return row.Cell(stepAt).Text })...)
	steps = slices.DeleteFunc(distinct.List, func(name string) bool { return name == "" })
	return steps, casefile.SortByNumber(steps, func(name string) string { return name })
}

// dayParts returns the steps of a table with k alone, which must cut a day into equal parts. It is nil where they do not.
func (r *systemReader) dayParts(f casefile.Frame) *casefile.Names {
	const minutes, most = 24 * 60, 24 * 12
	steps, isNumbered := stepNames(f)
	at := f.At(f.Header, casefile.ColumnOf(f.Header, casefile.StepKey))
	for i := 1; isNumbered && i < len(steps); i++ {
		_, previous, _ := casefile.SplitNumber(steps[i-1])
		if _, number, _ := casefile.SplitNumber(steps[i]); number != previous+1 {
			r.Problem(at, "there is a gap: %s follows %s", table.Quote(steps[i]), table.Quote(steps[i-1]))
			return nil
		}
	}
	if len(steps) == 0 || len(steps) > most || minutes%len(steps) != 0 {
		r.Problem(at, "a series with k alone is a day that repeats, but %d steps are not equal parts of a day; "+
			"for any other length, use a column of time stamps named time", len(steps))
		return nil
	}
	return casefile.NewNames("", steps...)
}

// readRepeatedDay reads the layout with k alone: the calendar's own steps, or else the equal parts of a day.
func (s *seriesSet) readRepeatedDay(stepAt int) {
	parts, partOf := s.repeatedParts()
	rows := unplaced(s.frame.Data)
	if s.length = 0; parts != nil {
		s.length, s.describe = len(parts.List), func(position int) string { return parts.List[position] }
		for i := range rows {
			rows[i].position = s.lookUp(parts, casefile.StepKey, rows[i].Row, stepAt)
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
func (s *seriesSet) repeatedParts() (parts *casefile.Names, partOf []int) {
	c := s.calendar
	if c == nil {
		return nil, nil
	}
	partOf = make([]int, len(c.Steps))
	given, _ := stepNames(s.frame)
	if len(given) == len(c.Steps) && !slices.ContainsFunc(given, func(name string) bool { return c.steps.Find(name) < 0 }) {
		for k := range partOf {
			partOf[k] = k
		}
		return c.steps, partOf
	}
	// Ready-made periods of a day or less have their own steps, and another count is a mistake.
	if c.stepSource == casefile.StepTable.Name && len(given) != len(c.Steps) && (s.spec == casefile.DemandTable && len(given) > len(c.Steps) || len(c.DaySteps()) == 1 && len(given) != 24) {
		s.Problem(s.place, "%s has %d steps, but %s has %d", s.spec.Name, len(given), casefile.StepTable.Name, len(c.Steps))
		return nil, nil
	}
	if parts = s.dayParts(s.frame); parts == nil {
		return nil, nil
	}
	elapsed, partHours := 0.0, 24/float64(len(parts.List))
	for k, step := range c.Steps {
		elapsed += step.Hours
		partOf[k] = min(max(int(math.Mod(elapsed-1e-9, 24)/partHours), 0), len(parts.List)-1)
		if step.Hours > partHours+1e-9 {
			s.Warn(s.place, "the table is finer than the steps of %s, so each step takes the row in which it ends", c.stepSource)
		}
	}
	return parts, partOf
}
