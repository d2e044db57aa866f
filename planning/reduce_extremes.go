package planning

import (
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// The entries of pExtremeDays.
const (
	peakExtreme    = "peak"
	netPeakExtreme = "netpeak"
	lullExtreme    = "lull"
)

const (
	// assumedRenewableShare of demand is met by renewables when extremes are chosen, which is before any plan.
	assumedRenewableShare = 0.5
	// lullQuantile is the share of the year's days, those with the least renewable output, that count as still.
	lullQuantile = 0.25
)

func extremeNames(list string) []string {
	return strings.FieldsFunc(strings.ToLower(list), func(r rune) bool { return r == ',' || unicode.IsSpace(r) })
}

// extremeSteps finds the listed extremes within the whole periods, of length steps each, of a chronological scenario.
func (s *Scenario) extremeSteps(list string, length int) []int {
	names := extremeNames(list)
	if len(names) == 0 {
		return nil
	}
	demand, n := s.systemDemand(), s.Calendar.Len()/length*length
	renewable := s.assumedRenewableOutput(demand)
	net := floats.SubTo(make([]float64, n), demand[:n], renewable[:n])
	var steps []int
	for _, name := range names {
		switch name {
		case peakExtreme:
			steps = append(steps, floats.MaxIdx(demand[:n]))
		case netPeakExtreme:
			steps = append(steps, floats.MaxIdx(net))
		case lullExtreme:
			from, to := stillestDay(renewable[:n], s.Calendar.DaySteps())
			steps = append(steps, from+floats.MaxIdx(net[from:to]))
		}
	}
	return steps
}

// assumedRenewableOutput is the output of the existing units, and of the same share of every candidate,
// as far as is needed to reach assumedRenewableShare.
func (s *Scenario) assumedRenewableOutput(demand []float64) []float64 {
	existing, possible := make([]float64, len(demand)), make([]float64, len(demand))
	for _, r := range s.Renewables {
		share := r.availableShare(&s.Calendar)
		floats.AddScaled(existing, r.Existing*r.MaxOutput, share)
		floats.AddScaled(possible, r.MaxNew*r.MaxOutput, share)
	}
	missing := assumedRenewableShare*s.Calendar.Energy(demand) - s.Calendar.Energy(existing)
	if most := s.Calendar.Energy(possible); missing > 0 && most > 0 {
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
