package timerep

import (
	"fmt"
	"math"
	"slices"
	"time"
)

// Chronological returns the calendar of n steps of stepHours each, in order. A series outside
// 364 to 366 days is weighted up or down to a year of 8,760 hours.
func Chronological(start time.Time, n int, stepHours float64) Calendar {
	weight := 1.0
	if hours := float64(n) * stepHours; !isYear(hours) {
		weight = 8760 / hours
	}
	return inOrder(start, slices.Repeat([]float64{stepHours}, n), weight)
}

func isYear(hours float64) bool { return hours >= 364*24-hoursSlack && hours <= 366*24+hoursSlack }

// inOrder returns the calendar of one period whose steps last the given hours.
func inOrder(start time.Time, hours []float64, weight float64) Calendar {
	c := Calendar{Periods: []Period{{Name: periodName(0), Weight: weight}}, Start: start}
	c.Steps, c.Index = make([]Step, len(hours)), make([]int, len(hours))
	for k, h := range hours {
		c.Steps[k], c.Index[k] = Step{Name: fmt.Sprintf("k%04d", k+1), Hours: h}, k
	}
	return c
}

func periodName(r int) string { return fmt.Sprintf("rp%02d", r+1) }

// IsChronological reports whether every real step is modelled, in order and in one period.
func (c *Calendar) IsChronological() bool {
	for p, t := range c.Index {
		if p != t {
			return false
		}
	}
	return len(c.Periods) == 1 && len(c.Index) == len(c.Steps)
}

// Unrolled returns the chronological calendar of the real steps. An index outside
// 364 to 366 days is weighted to the hours that the periods' weights add up to.
func (c *Calendar) Unrolled() Calendar {
	hours, indexed := make([]float64, len(c.Index)), 0.0
	for p, t := range c.Index {
		hours[p] = c.Hours(t)
		indexed += hours[p]
	}
	if isYear(indexed) {
		return inOrder(c.Start, hours, 1)
	}
	weighted := 0.0
	for t := range c.Len() {
		weighted += c.Weight(t)
	}
	return inOrder(c.Start, hours, weighted/indexed)
}

// Unroll returns a series' value at each real step.
func (c *Calendar) Unroll(values []float64) []float64 {
	unrolled := make([]float64, len(c.Index))
	for p, t := range c.Index {
		unrolled[p] = values[t]
	}
	return unrolled
}

// PeriodSteps returns the number of steps in each period when a chronological calendar is cut into periods
// of the given hours. It fails unless there is a whole period, and all periods have the same steps.
func (c *Calendar) PeriodSteps(hours float64) (int, error) {
	n, elapsed := 0, 0.0
	for ; n < len(c.Steps) && (n == 0 || elapsed < hours-hoursSlack); n++ {
		elapsed += c.Steps[n].Hours
	}
	if elapsed < hours-hoursSlack {
		return 0, fmt.Errorf("the series last %.6g hours, less than one period of %.6g hours", elapsed, hours)
	}
	for k, step := range c.Steps {
		if math.Abs(step.Hours-c.Steps[k%n].Hours) > hoursSlack {
			return 0, fmt.Errorf("the steps have unequal lengths that do not repeat every %.6g hours", hours)
		}
	}
	if elapsed > hours+hoursSlack {
		return 0, fmt.Errorf("a period of %.6g hours is not a whole number of %.6g-hour steps", hours, c.Steps[n-1].Hours)
	}
	return n, nil
}
