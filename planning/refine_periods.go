package planning

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/timerep"
)

// addPeriods chooses the periods of the next round, and tells whether they differ from the last. Single periods
// mend the errors that a few days cause, and more clusters mend those that are spread over the year.
func (r *refiner) addPeriods() (changed bool) {
	for i := range r.choices {
		choice, short := &r.choices[i], &r.predicted.Case.Scenarios[i].Calendar
		left := r.year.Scenarios[i].Calendar.Len()/len(short.Steps) - len(short.Periods)
		changed = changed || left > 0
		more := (choice.count + 1) / 2
		// Where a cap fails, any step may be the unserved one and all prices are the cap's: they single out no period.
		if !r.operated.capFails(i) || r.predicted.capFails(i) {
			worst := r.worstPeriods(i)[:min(more, left)]
			choice.added, left = append(choice.added, worst...), left-len(worst)
		}
		choice.count += min(more, left)
	}
	return changed
}

// worstPeriods ranks a scenario's real periods that are not yet kept, the most misjudged first. It returns their first steps.
func (r *refiner) worstPeriods(scenario int) []int {
	s, short, settings := &r.year.Scenarios[scenario], &r.predicted.Case.Scenarios[scenario].Calendar, &r.year.Settings
	length := len(short.Steps)
	scores := misjudgement(&s.Calendar, short.Index, &r.predicted.Operations[scenario], &r.operated.Operations[scenario], settings.UnservedCost)
	kept := append(s.extremeSteps(settings.ExtremeDays, length), r.choices[scenario].added...)
	totals := make([]float64, len(scores)/length)
	var starts []int
	for period := range totals {
		totals[period] = floats.Sum(scores[period*length:][:length])
		if !slices.ContainsFunc(kept, func(p int) bool { return p/length == period }) {
			starts = append(starts, period*length)
		}
	}
	slices.SortStableFunc(starts, func(a, b int) int { return cmp.Compare(totals[b/length], totals[a/length]) })
	return starts
}

// misjudgement returns, for each real step, the money by which the prediction was wrong: the gap in
// what consumers pay, and the cost of unforeseen failures. A shortfall counts as losing the step's demand.
func misjudgement(year *timerep.Calendar, index []int, predicted, operated *Operation, unservedCost float64) []float64 {
	short := map[string]bool{}
	for _, shortfall := range operated.Shortfalls {
		for _, step := range shortfall.Steps {
			short[step] = true
		}
	}
	scores := make([]float64, len(index))
	for p, t := range index {
		missed := short[stepName(year, p)]
		for b := range operated.Buses {
			was, said := &operated.Buses[b], &predicted.Buses[b]
			failure := math.Abs(was.Unserved[p] + was.Excess[p] - said.Unserved[t] - said.Excess[t])
			if missed {
				failure += math.Abs(was.Demand[p])
			}
			scores[p] += year.Hours(p) * (math.Abs(was.Price[p]*was.Demand[p]-said.Price[t]*said.Demand[t]) + unservedCost*failure)
		}
	}
	return scores
}
