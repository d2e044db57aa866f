package seriestable

import (
	"cmp"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/gridplan/gridplan/internal/files/casefile"
	"github.com/gridplan/gridplan/internal/files/series"
	"github.com/gridplan/gridplan/internal/files/table"
	"github.com/gridplan/gridplan/timerep"
)

// stepNames returns the distinct values of a table's k, in order, and whether they are numbered.
func stepNames(f casefile.Frame) (steps []string, isNumbered bool) {
	stepAt := casefile.ColumnOf(f.Header, casefile.StepKey)
	distinct := casefile.NewNames("", casefile.Collect(f.Data, func(row table.Row) string { return row.Cell(stepAt).Text })...)
	steps = slices.DeleteFunc(distinct.List, func(name string) bool { return name == "" })
	return steps, casefile.SortByNumber(steps, func(name string) string { return name })
}

// DayParts cuts a day that repeats into the rows of a table with k alone.
type DayParts struct {
	*casefile.Names
	// starts are in hours from midnight, and rise. The last part may run on into the next day.
	starts, Hours []float64
	// The labels are times of day, or numbers in order, or else any words.
	byClock, numbered bool
}

// FindDayParts is nil where the labels do not cut up a day.
func FindDayParts(f casefile.Frame, r *casefile.Findings) *DayParts {
	const minutes, most = 24 * 60, 24 * 12
	steps, isNumbered := stepNames(f)
	at := f.At(f.Header, casefile.ColumnOf(f.Header, casefile.StepKey))
	if slices.ContainsFunc(steps, isClockLabel) {
		return partsByClock(steps, at, r)
	}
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
	day := &DayParts{Names: casefile.NewNames("", steps...), numbered: isNumbered}
	for i := range steps {
		day.starts, day.Hours = append(day.starts, 24*float64(i)/float64(len(steps))), append(day.Hours, 24/float64(len(steps)))
	}
	return day
}

func isClockLabel(label string) bool {
	_, _, ok := series.ParseClock(label)
	return ok
}

// partsByClock lets each row last until the next one's time. Times that run up to 24:00 end their parts.
func partsByClock(labels []string, at table.Place, r *casefile.Findings) *DayParts {
	if i := slices.IndexFunc(labels, func(label string) bool { return !isClockLabel(label) }); i >= 0 {
		r.Problem(at, "%s is not a time of day, as other steps are", table.Quote(labels[i]))
		return nil
	}
	hourOf := func(label string) float64 { clock, _, _ := series.ParseClock(label); return clock.Hours() }
	slices.SortStableFunc(labels, func(a, b string) int { return cmp.Compare(hourOf(a), hourOf(b)) })
	day := &DayParts{Names: casefile.NewNames("", labels...), starts: casefile.Collect(labels, hourOf), byClock: true}
	if last := len(labels) - 1; day.starts[last] == 24 {
		day.starts = append([]float64{0}, day.starts[:last]...)
	}
	for i, end := range append(slices.Clone(day.starts[1:]), day.starts[0]+24) {
		until := strings.TrimSpace(labels[i][strings.LastIndexAny(labels[i], "-–")+1:])
		_, isRange, _ := series.ParseClock(labels[i])
		switch day.Hours = append(day.Hours, end-day.starts[i]); {
		case day.Hours[i] == 0:
			r.Problem(at, "duplicate: the day has the time of %s twice", table.Quote(labels[i]))
		case isRange && math.Abs(math.Remainder(endOfRange(until)-end, 24)) > 1.5/60:
			r.Problem(at, "there is a gap or an overlap after %s", table.Quote(labels[i]))
		default:
			continue
		}
		return nil
	}
	if _, isRange, _ := series.ParseClock(labels[0]); !isRange && slices.Max(day.Hours) > slices.Min(day.Hours)+hourSlack {
		longest := slices.Index(day.Hours, slices.Max(day.Hours))
		r.Warn(at, "the times are not evenly spaced, so each row lasts until the next: %s for %g h", table.Quote(labels[longest]), day.Hours[longest])
	}
	return day
}

// endOfRange reads the hour after the dash, with or without minutes.
func endOfRange(text string) float64 {
	text = strings.TrimLeftFunc(strings.TrimSuffix(text, "h"), func(r rune) bool { return !unicode.IsDigit(r) })
	if !strings.Contains(text, ":") {
		text = strings.TrimSpace(text) + ":00"
	}
	clock, _, _ := series.ParseClock(text)
	return clock.Hours()
}

// overlaps returns the parts that lie in some hours from a time of day.
func (d *DayParts) overlaps(from, hours float64) (all []overlap) {
	from = math.Mod(from+hourSlack+24-d.starts[0], 24) + d.starts[0]
	i, _ := slices.BinarySearch(d.starts, from)
	i = max(i-1, 0)
	for left := d.starts[i] + d.Hours[i] - from + hourSlack; hours > 2*hourSlack; left = d.Hours[i] {
		within := math.Round(min(left, hours)*3600) / 3600
		all, hours, i = append(all, overlap{i, within}), hours-max(within, min(left, hours)), (i+1)%len(d.starts)
	}
	return all
}

// readRepeatedDay reads the layout with k alone: the calendar's own steps, or else the parts of a day.
func (s *Set) readRepeatedDay(stepAt int) {
	parts, overlapsOf := s.repeatedParts()
	rows := unplaced(s.frame.Data)
	if s.length = 0; parts != nil {
		s.length, s.describe = len(parts.List), func(position int) string { return parts.List[position] }
		s.hoursAt = func(position int) float64 { return parts.Hours[position] }
		for i := range rows {
			rows[i].position = s.lookUp(parts.Names, casefile.StepKey, rows[i].Row, stepAt)
		}
	}
	s.readColumns(rows, stepAt)
	if s.checkComplete(); parts != nil {
		s.retime(overlapsOf)
	}
}

// repeatedParts returns the parts that the table has, and those of each modelled step.
func (s *Set) repeatedParts() (*DayParts, func(t int) []overlap) {
	c := s.calendar
	if c == nil {
		return nil, nil
	}
	given, _ := stepNames(s.frame)
	own := &DayParts{Names: c.StepNames, Hours: casefile.Collect(c.Steps, func(step timerep.Step) float64 { return step.Hours })}
	if c.Day != nil && !c.Day.numbered {
		own = c.Day
	}
	unknown := slices.DeleteFunc(slices.Clone(given), func(name string) bool { return own.Find(name) >= 0 })
	if len(given) == len(c.Steps) && len(unknown) == 0 {
		return own, func(t int) []overlap { return []overlap{{t % len(c.Steps), c.Hours(t)}} }
	}
	// Ready-made periods of a day or less have their own steps, and another count is a mistake.
	if c.StepSource == casefile.StepTable.Name && len(given) != len(c.Steps) && !slices.ContainsFunc(given, isClockLabel) &&
		(s.spec == casefile.DemandTable && len(given) > len(c.Steps) || len(c.DaySteps()) == 1 && len(given) != 24) {
		s.Problem(s.place, "%s has %d steps, but %s has %d", s.spec.Name, len(given), casefile.StepTable.Name, len(c.Steps))
		return nil, nil
	}
	parts := FindDayParts(s.frame, s.Findings)
	if parts == nil {
		return nil, nil
	}
	if !parts.byClock && !parts.numbered && len(parts.List) > 1 {
		if len(unknown) > 0 && len(unknown) < len(given) {
			s.Problem(s.place, "%s is not a step of %s%s", table.Quote(unknown[0]), c.StepSource, table.Suggest(unknown[0], own.List))
			return nil, nil
		}
		s.Warn(s.place, "the steps have names that %s does not, so they are equal parts of a day in the order of the rows, %s first", c.StepSource, table.Quote(given[0]))
	}
	starts := s.timesOfDay(parts.byClock)
	if slices.Max(own.Hours) > slices.Min(parts.Hours)+hourSlack && len(parts.List) > 1 {
		s.Warn(s.place, "the table is finer than the steps of %s, so %s", c.StepSource, s.howRetimed())
	}
	return parts, func(t int) []overlap { return parts.overlaps(starts[t%len(starts)], c.Hours(t)) }
}

// timesOfDay returns the hour at which each step of a period starts: by the clock, or counted from the first step.
func (s *Set) timesOfDay(byClock bool) []float64 {
	c := s.calendar
	counted, clock, elapsed := make([]float64, len(c.Steps)), make([]float64, len(c.Steps)), 0.0
	for k, step := range c.Steps {
		switch counted[k], clock[k] = elapsed, elapsed; {
		case c.Axis != nil:
			clock[k] = c.Axis.Steps[c.Kept[k]].Clock.Hours()
		case c.Day != nil:
			clock[k] = c.Day.starts[k]
		case isClockLabel(c.Steps[0].Name):
			first, _, _ := series.ParseClock(c.Steps[0].Name)
			clock[k] += first.Hours()
		}
		elapsed += step.Hours
	}
	if byClock {
		return clock
	}
	for k := range counted {
		if math.Abs(math.Remainder(clock[k]-counted[k], 24)) > 1e-3 && len(s.frame.Data) > 1 {
			s.Warn(s.place, "this day starts with the first step and lasts 24 hours, so at %s it is out of step with the clock; "+
				"label its rows 00:00, 01:00 and so on to follow the clock", c.describe(k))
			break
		}
	}
	return counted
}
