package service

import (
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
)

// Clock is a run of equal steps. Days and hours of the day are those of Start's time zone.
type Clock struct {
	Start time.Time
	Step  time.Duration
	Len   int
}

// Span is the steps from From up to, but not including, To.
type Span struct{ From, To int }

// Len returns the number of steps.
func (s Span) Len() int { return s.To - s.From }

// Of returns the span's part of a series.
func (s Span) Of(values []float64) []float64 { return values[s.From:s.To] }

// Time returns when step t begins.
func (c Clock) Time(t int) time.Time { return c.Start.Add(time.Duration(t) * c.Step) }

// Date returns the day of step t, as 2024-01-31.
func (c Clock) Date(t int) string { return c.Time(t).Format(time.DateOnly) }

// Month returns the month of step t, as 2024-01.
func (c Clock) Month(t int) string { return c.Time(t).Format("2006-01") }

// Hours returns the length of a step.
func (c Clock) Hours() float64 { return c.Step.Hours() }

// InDays returns the length of the run in days of 24 hours.
func (c Clock) InDays() float64 { return float64(c.Len) * c.Hours() / 24 }

// Years returns the length of the run in years. 364 to 366 days count as one year, as they do in a planning run.
func (c Clock) Years() float64 {
	days := c.InDays()
	if days > 364-1e-6 && days < 366+1e-6 {
		return 1
	}
	return days / 365
}

// Zeros returns a series of zeros.
func (c Clock) Zeros() []float64 { return make([]float64, c.Len) }

// Constant returns a series with one value throughout.
func (c Clock) Constant(value float64) []float64 { return slices.Repeat([]float64{value}, c.Len) }

// Energy returns the MWh of a series in MW.
func (c Clock) Energy(mw []float64) float64 { return floats.Sum(mw) * c.Hours() }

// Yearly returns the MWh a year of a series in MW.
func (c Clock) Yearly(mw []float64) float64 { return c.Energy(mw) / c.Years() }

// Worth returns the money a year that a series in MW makes at a series of prices.
func (c Clock) Worth(mw, price []float64) float64 {
	return floats.Dot(mw, price) * c.Hours() / c.Years()
}

// Within tells whether step t begins between two hours of the day. The range may run over midnight.
func (c Clock) Within(t int, from, to float64) bool {
	hour, minute, _ := c.Time(t).Clock()
	at := float64(hour) + float64(minute)/60
	if from <= to {
		return from <= at && at < to
	}
	return from <= at || at < to
}

// Days splits the run at each midnight. A clock change makes a day of 23 or 25 hours.
func (c Clock) Days() []Span { return Split(c, func(t int) int { return c.Time(t).YearDay() }) }

// Months splits the run at the start of each month.
func (c Clock) Months() []Span { return Split(c, func(t int) time.Month { return c.Time(t).Month() }) }

// Split cuts the run wherever a step's key differs from that of the step before.
func Split[K comparable](c Clock, key func(t int) K) []Span {
	var spans []Span
	var last K
	for t := range c.Len {
		if now := key(t); t == 0 || now != last {
			spans, last = append(spans, Span{From: t}), now
		}
		spans[len(spans)-1].To = t + 1
	}
	return spans
}
