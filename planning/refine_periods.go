package planning

import (
	"cmp"
	"math"
	"slices"

	"github.com/gridplan/gridplan/timerep"
)

// addPeriods chooses the periods of the next round, and tells whether they differ from the last.
func (r *refiner) addPeriods() (changed bool) {
	settings := &r.year.Settings
	for i := range r.year.Scenarios {
		s, short := &r.year.Scenarios[i], &r.predicted.Case.Scenarios[i].Calendar
		length := len(short.Steps)
		whole := s.Calendar.Len() / length
		scores := misjudgement(&s.Calendar, short.Index, &r.predicted.Operations[i], &r.operated.Operations[i], settings.UnservedCost)
		kept := slices.Concat(s.extremePeriods(settings.ExtremeDays, length), r.added[i])
		worst := worstPeriods(scores[:whole*length], length, kept)
		worst = worst[:min(len(worst), (r.count+1)/2, whole-len(short.Periods))]
		r.added[i] = append(r.added[i], worst...)
		changed = changed || len(worst) > 0
	}
	return changed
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
		period, step := year.Names(p)
		missed := short[period+" "+step]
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

// worstPeriods ranks the periods of length steps that are not kept yet by their total score, the highest first.
func worstPeriods(scores []float64, length int, kept []int) []int {
	totals := make([]float64, len(scores)/length)
	for p, score := range scores {
		totals[p/length] += score
	}
	var periods []int
	for period := range totals {
		if !slices.Contains(kept, period) {
			periods = append(periods, period)
		}
	}
	slices.SortStableFunc(periods, func(a, b int) int { return cmp.Compare(totals[b], totals[a]) })
	return periods
}
