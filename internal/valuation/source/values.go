package source

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/gridplan/gridplan/internal/valuation/service"
)

// divide divides by another column. Nothing over nothing is zero, and something over nothing is missing.
func (c *column) divide(divisors []float64) {
	for i, divisor := range divisors {
		if c.values[i] != 0 || divisor != 0 {
			c.values[i] /= divisor
		}
		if math.IsInf(c.values[i], 0) {
			c.values[i] = math.NaN()
		}
	}
}

// used returns the column's steps that overlap the clock.
func (c *column) used(clock service.Clock) service.Span {
	return service.Span{From: int(clock.Start.Sub(c.start) / c.step), To: int((clock.Time(clock.Len).Sub(c.start) + c.step - 1) / c.step)}
}

// adjust scales, limits and fills the values as the spec asks, and returns a note of each change in the used steps.
func (c *column) adjust(used service.Span) []string {
	s, limited := c.source, 0
	for i, value := range c.values {
		if s.Scale != nil {
			value *= *s.Scale
		}
		c.values[i] = value
		switch {
		case s.Min != nil && value < *s.Min:
			c.values[i] = *s.Min
		case s.Max != nil && value > *s.Max:
			c.values[i] = *s.Max
		default:
			continue
		}
		if used.From <= i && i < used.To {
			limited++
		}
	}
	var notes []string
	if limited > 0 {
		notes = append(notes, fmt.Sprintf("%d values of the series %s are held to its min or max.", limited, c.name))
	}
	if missing := countMissing(used.Of(c.values)); missing > 0 && s.Fill != "" {
		fill(c.values, s.Fill)
		notes = append(notes, fmt.Sprintf("%d missing values of the series %s are filled (%s).", missing, c.name, s.Fill))
	}
	return notes
}

func countMissing(values []float64) int {
	count := 0
	for _, value := range values {
		if math.IsNaN(value) {
			count++
		}
	}
	return count
}

// fill replaces missing values. Those without the neighbours that the method needs stay missing.
func fill(values []float64, method string) {
	last := -1
	for i, value := range values {
		switch {
		case !math.IsNaN(value):
			for j := last + 1; method == fillLinear && last >= 0 && j < i; j++ {
				values[j] = values[last] + (value-values[last])*float64(j-last)/float64(i-last)
			}
			last = i
		case method == fillZero:
			values[i] = 0
		case method == fillPrevious && last >= 0:
			values[i] = values[last]
		}
	}
}

// check refuses the first of the used values that is missing or out of range.
func (c *column) check(need service.Need, used service.Span) error {
	values := used.Of(c.values)
	if i := slices.IndexFunc(values, math.IsNaN); i >= 0 && !need.Blanks {
		advice := fmt.Sprintf(`mend the file, or set the series' fill to "%s", "%s" or "%s"`, fillLinear, fillPrevious, fillZero)
		switch before, after := c.values[:used.From+i], c.values[used.From+i:]; {
		case countMissing(c.values) == len(c.values):
			advice = "the column is empty, so name another"
		case countMissing(before) == len(before):
			advice = "its values begin later, so set a later from, or none"
		case countMissing(after) == len(after):
			advice = "its values end here, so set an earlier to, or none"
		}
		return c.place(used.From+i).Errorf("the series %s has no value here (%d missing in all); %s", c.name, countMissing(values), advice)
	}
	for i, value := range values {
		if fault := outOfRange(need, value); fault != "" {
			return c.place(used.From+i).Errorf("the series %s %s; mend the file, or give the series a scale, min or max", c.name, fault)
		}
	}
	return nil
}

func outOfRange(need service.Need, value float64) string {
	if value < need.Low {
		return fmt.Sprintf("is %g, and must be at least %g", value, need.Low)
	}
	if value > need.High {
		return fmt.Sprintf("is %g, and must be at most %g", value, need.High)
	}
	return ""
}

// resample returns the column's mean over each step of the clock.
func (c *column) resample(clock service.Clock) []float64 {
	means := clock.Zeros()
	for t := range means {
		from := clock.Time(t).Sub(c.start)
		to := from + clock.Step
		for at := from.Truncate(c.step); at < to; at += c.step {
			overlap := min(to, at+c.step) - max(from, at)
			means[t] += c.values[at/c.step] * (float64(overlap) / float64(clock.Step))
		}
	}
	return means
}

func commonDivisor(a, b time.Duration) time.Duration {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
