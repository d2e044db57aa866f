package data

import (
	"math"
	"reflect"
	"slices"
	"time"

	"github.com/gridplan/gridplan/internal/files/casefile"
	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/files/series"
	"github.com/gridplan/gridplan/internal/files/seriestable"
	"github.com/gridplan/gridplan/internal/files/table"
	"github.com/gridplan/gridplan/timerep"
)

var calendarTables = []*schema.Table{casefile.PeriodTable, casefile.StepTable, casefile.IndexTable}

// readCalendar lets the layout of the demand decide the kind of calendar. It is nil where there is a problem.
func (r *systemReader) readCalendar(demand casefile.Frame) *seriestable.Calendar {
	switch {
	case demand.Timed != nil:
		return r.chronologicalCalendar(demand)
	case casefile.ColumnOf(demand.Header, casefile.PeriodKey) < 0 && !slices.ContainsFunc(calendarTables, r.has):
		return r.repeatedDayCalendar(demand)
	}
	return r.readyMadeCalendar()
}

func calendarOfDemand(c timerep.Calendar) *seriestable.Calendar {
	return &seriestable.Calendar{
		Calendar: c, StepSource: casefile.DemandTable.Name,
		PeriodNames: casefile.NewNames("a period of "+casefile.DemandTable.Name, c.Periods[0].Name),
		StepNames:   casefile.NewNames("a step of "+casefile.DemandTable.Name, casefile.Collect(c.Steps, func(s timerep.Step) string { return s.Name })...),
	}
}

func (r *systemReader) chronologicalCalendar(demand casefile.Frame) *seriestable.Calendar {
	for _, spec := range calendarTables {
		// An empty sheet lets one scenario be chronological beside others that are not.
		if f, ok := r.frame(spec); ok && len(f.Data) > 0 {
			r.Problem(f.Place(), "%s has %d rows for ready-made periods, but %s is chronological, with %d time stamps; "+
				"remove %[1]s, or give the demand by rp and k", spec.Name, len(f.Data), casefile.DemandTable.Name, len(demand.Data))
		}
	}
	axis, err := demand.Axis()
	if r.Failed(demand.Place(), err) {
		return nil
	}
	start := axis.Start
	if !axis.HasOffsets {
		start = series.AtClock(start, time.UTC)
	}
	var kept []int
	for t, step := range axis.Steps {
		if !step.Absent {
			kept = append(kept, t)
		}
	}
	if len(kept) < len(axis.Steps) {
		r.Warn(demand.Place(), "29 February is left out, so results date the days after it one day early")
	}
	c := timerep.Chronological(start, len(kept), axis.Step.Hours())
	if weight := c.Periods[0].Weight; weight != 1 {
		r.Warn(demand.Place(), "the series covers %g hours, not a year, so it is weighted by 8760/%[1]g = %.6g",
			float64(len(kept))*axis.Step.Hours(), weight)
	}
	made := calendarOfDemand(c)
	made.Axis, made.Kept = axis, kept
	return made
}

func (r *systemReader) repeatedDayCalendar(demand casefile.Frame) *seriestable.Calendar {
	day := seriestable.FindDayParts(demand, r.Findings)
	if day == nil {
		return nil
	}
	r.Warn(demand.Place(), "the demand is one day of %d steps, so it is weighted by 365", len(day.List))
	c := calendarOfDemand(timerep.Chronological(time.Time{}, len(day.List), 24/float64(len(day.List))))
	for k := range c.Steps {
		c.Steps[k].Hours = day.Hours[k]
	}
	c.Day = day
	return c
}

func (r *systemReader) readyMadeCalendar() *seriestable.Calendar {
	const why = "demand without time stamps needs it"
	before := r.Problems.Count
	periods, periodNames := r.readRecords(casefile.PeriodTable, "period")
	steps, stepNames := r.readRecords(casefile.StepTable, "step")
	r.requireRows(casefile.StepTable, stepNames, why)
	if !r.has(casefile.PeriodTable) && r.has(casefile.IndexTable) && len(steps) > 0 {
		periods, periodNames = r.countPeriods(len(steps))
	} else {
		r.requireRows(casefile.PeriodTable, periodNames, why)
	}
	if len(periods) == 0 || len(steps) == 0 {
		return nil
	}
	if len(periods)*len(steps) > casefile.MaxElementSteps {
		r.Problem(periods[0].table.Place(), "the model is too large: periods times steps pass the limit of %d", casefile.MaxElementSteps)
		return nil
	}
	c := &seriestable.Calendar{Calendar: timerep.Calendar{Periods: values[timerep.Period](periods), Steps: values[timerep.Step](steps)}, PeriodNames: periodNames, StepSource: casefile.StepTable.Name}
	casefile.SortByNumber(c.Steps, func(s timerep.Step) string { return s.Name })
	c.StepNames = casefile.NewNames(stepNames.What, casefile.Collect(c.Steps, func(s timerep.Step) string { return s.Name })...)
	c.StepNames.Excluded = stepNames.Excluded
	if r.has(casefile.IndexTable) {
		r.readIndex(c)
	} else {
		r.assumeIndex(c)
	}
	if r.Problems.Count == before {
		r.reviewWeights(c, periods)
	}
	return c
}

// countPeriods stands in for a missing table of periods: each weighs as often as the index has it.
func (r *systemReader) countPeriods(steps int) (periods []*row, listed *casefile.Names) {
	rows, _ := r.readRecords(casefile.IndexTable, "step")
	listed = casefile.NewNames("a period of " + casefile.IndexTable.Name)
	counts := map[int]float64{}
	for _, step := range values[casefile.IndexRow](rows) {
		if listed.Find(step.Period) < 0 {
			listed.Add(step.Period)
		}
		counts[listed.Find(step.Period)]++
	}
	for p, name := range listed.List {
		periods = append(periods, &row{value: reflect.ValueOf(timerep.Period{Name: name, Weight: counts[p] / float64(steps)}), table: rows[0].table, name: name})
	}
	casefile.SortByNumber(periods, func(p *row) string { return p.name })
	if len(periods) == 0 {
		r.require(casefile.PeriodTable, "demand without time stamps needs it")
	} else {
		r.Warn(rows[0].table.Place(), "there is no %s, so each period weighs as often as it occurs here", casefile.PeriodTable.Name)
	}
	return periods, casefile.NewNames(listed.What, casefile.Collect(periods, func(p *row) string { return p.name })...)
}

func (r *systemReader) readIndex(c *seriestable.Calendar) {
	rows, listed := r.readRecords(casefile.IndexTable, "step")
	if len(rows) == 0 {
		r.requireRows(casefile.IndexTable, listed, "")
		return
	}
	casefile.SortByNumber(rows, func(rec *row) string { return rec.name })
	c.Index = make([]int, len(rows))
	blamed := map[string]bool{}
	find := func(listed *casefile.Names, name string, rec *row, column string) int {
		i := listed.Find(name)
		if i < 0 && !blamed[column+name] {
			blamed[column+name] = true
			listed.Resolve(name, rec.at(column), r.Findings)
		}
		return max(i, 0)
	}
	index := values[casefile.IndexRow](rows)
	for i, rec := range rows {
		c.Index[i] = find(c.PeriodNames, index[i].Period, rec, casefile.PeriodKey)*len(c.Steps) + find(c.StepNames, index[i].Step, rec, casefile.StepKey)
	}
	if text := index[0].Start; text != "" {
		var err error
		c.Start, err = series.ParseTime(text)
		r.Failed(rows[0].at("YearStart"), err)
	}
}

// assumeIndex lets each period's occurrences follow one another.
func (r *systemReader) assumeIndex(c *seriestable.Calendar) {
	for p, period := range c.Periods {
		repeats := max(1, math.Round(period.Weight))
		if float64(len(c.Index))+repeats*float64(len(c.Steps)) > table.MaxRows {
			r.require(casefile.IndexTable, "these weights make too long a year to assume one")
			return
		}
		for i := range int(repeats) * len(c.Steps) {
			c.Index = append(c.Index, p*len(c.Steps)+i%len(c.Steps))
		}
	}
	if len(c.Periods) > 1 {
		r.Warn(table.Place{File: r.source.Name}, "there is no %s, so the year is taken as each period's occurrences in turn; "+
			"this order matters to long-duration storage and to --hourly", casefile.IndexTable.Name)
	}
}

// reviewWeights warns where the weights do not make a year, or not the same year as the index.
func (r *systemReader) reviewWeights(c *seriestable.Calendar, periods []*row) {
	hours, occurrences := 0.0, 0.0
	for t := range c.Len() {
		hours += c.Weight(t)
	}
	if hours < 364*24-1e-3 || hours > 366*24+1e-3 {
		r.Warn(periods[0].table.Place(), "the weights of periods and steps add up to %g hours, not a year; they are used as they are", math.Round(hours*100)/100)
	}
	indexed := make([]float64, len(c.Periods))
	for _, t := range c.Index {
		indexed[t/len(c.Steps)] += 1 / float64(len(c.Steps))
	}
	for _, period := range c.Periods {
		occurrences += period.Weight
	}
	// A short index with weights scaled up to a year is in order.
	scale := occurrences * float64(len(c.Steps)) / float64(len(c.Index))
	for p, period := range c.Periods {
		if math.Abs(indexed[p]*scale-period.Weight) > max(1, scale) && r.has(casefile.IndexTable) {
			r.Warn(periods[p].at("pWeight_rp"), "%s has the weight %g, but occurs %.4g times in %s", table.Quote(period.Name), period.Weight, indexed[p], casefile.IndexTable.Name)
			return
		}
	}
}
