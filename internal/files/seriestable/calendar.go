package seriestable

import (
	"time"

	"github.com/gridplan/gridplan/internal/files/casefile"
	"github.com/gridplan/gridplan/internal/files/series"
	"github.com/gridplan/gridplan/internal/files/table"
	"github.com/gridplan/gridplan/timerep"
)

// Calendar is a scenario's time structure, with what it takes to place other tables on it.
type Calendar struct {
	timerep.Calendar
	PeriodNames, StepNames *casefile.Names
	// StepSource is the table that gives the steps.
	StepSource string
	// Axis is the demand's time stamps, and nil with ready-made periods. Kept are its steps that are modelled.
	Axis *series.Axis
	Kept []int
	// Day is the parts of a demand that is one day, or else nil.
	Day *DayParts
}

// describe names a modelled step as the input does.
func (c *Calendar) describe(t int) string {
	if c.Axis != nil {
		return casefile.FormatTime(series.AtClock(c.Axis.Start.Add(time.Duration(c.Kept[t])*c.Axis.Step), time.UTC))
	}
	period, step := c.Names(t)
	return period + "-" + step
}

// source names the tables that give the modelled steps.
func (c *Calendar) source() string {
	if c.StepSource == casefile.StepTable.Name {
		return casefile.PeriodTable.Name + " with " + casefile.StepTable.Name
	}
	return c.StepSource
}

// Matching returns the modelled steps whose description, period or step fits a pattern.
func (c *Calendar) Matching(pattern string) []int {
	fits, all := table.Wildcard(pattern), pattern == "*"
	var found []int
	for t := range c.Len() {
		if period, step := c.Names(t); all || fits(c.describe(t)) || fits(period) || fits(step) {
			found = append(found, t)
		}
	}
	return found
}
