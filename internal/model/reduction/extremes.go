package reduction

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// The entries of pExtremeDays.
const (
	Peak    = "peak"
	NetPeak = "netpeak"
	Lull    = "lull"
)

const (
	// assumedWeatherShare of demand is met by wind, sun and rivers when extremes are chosen, which is before any plan.
	assumedWeatherShare = 0.5
	// lullQuantile is the share of the year's days, those with the least of their output, that count as still.
	lullQuantile = 0.25
)

// ExtremeSteps finds the named extremes within the whole periods, of length steps each, of a chronological year.
func (y Year) ExtremeSteps(names []string, length int) (steps []int) {
	if len(names) == 0 {
		return nil
	}
	demand, n := y.Demand(), y.Calendar.Len()/length*length
	output := y.assumedOutput(demand)
	net := floats.SubTo(make([]float64, n), demand[:n], output[:n])
	for _, name := range names {
		switch name {
		case Peak:
			steps = append(steps, floats.MaxIdx(demand[:n]))
		case NetPeak:
			steps = append(steps, floats.MaxIdx(net))
		case Lull:
			from, to := stillestDay(output[:n], y.Calendar.DaySteps())
			steps = append(steps, from+floats.MaxIdx(net[from:to]))
		}
	}
	return steps
}

// assumedOutput is what the weather gives the existing units, and the same share of every candidate,
// as far as is needed to reach assumedWeatherShare.
func (y Year) assumedOutput(demand []float64) []float64 {
	existing, possible := make([]float64, len(demand)), make([]float64, len(demand))
	for _, d := range y.Drivers {
		if w := d.Weather; w != nil {
			floats.AddScaled(existing, w.ExistingMW, w.Available)
			floats.AddScaled(possible, w.NewMW, w.Available)
		}
	}
	missing := assumedWeatherShare*y.Calendar.Energy(demand) - y.Calendar.Energy(existing)
	if most := y.Calendar.Energy(possible); missing > 0 && most > 0 {
		floats.AddScaled(existing, min(1, missing/most), possible)
	}
	return existing
}

// stillestDay returns the steps of the day with the least output in the longest run of still days.
func stillestDay(output []float64, stepsPerDay []int) (from, to int) {
	starts, means := []int{0}, []float64(nil)
	for day := 0; starts[day] < len(output); day++ {
		starts = append(starts, min(starts[day]+stepsPerDay[day], len(output)))
		means = append(means, stat.Mean(output[starts[day]:starts[day+1]], nil))
	}
	limit := stat.Quantile(lullQuantile, stat.Empirical, slices.Sorted(slices.Values(means)), nil)
	best, longest, run := 0, 0, 0
	for day, mean := range means {
		// A day at the limit is still only if no day is below it: else a steady year would be one long lull.
		if mean > limit || mean == limit && limit > floats.Min(means) {
			run = 0
			continue
		}
		run++
		first := day + 1 - run
		if worst := first + floats.MinIdx(means[first:day+1]); run > longest || run == longest && means[worst] < means[best] {
			best, longest = worst, run
		}
	}
	return starts[best], starts[best+1]
}
