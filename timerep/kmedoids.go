package timerep

import "gonum.org/v1/gonum/floats"

// kMedoids swaps a centre for another point for as long as that lowers the cost. One pass over
// the points prices a newcomer against all centres at once (Schubert and Rousseeuw 2021).
func kMedoids(d distances, centres []int) (labels []int, cost float64) {
	a := assign(d, centres)
	losses := make([]float64, len(centres))
	for newcomer, sinceSwap := 0, 0; sinceSwap < len(d); newcomer = (newcomer + 1) % len(d) {
		sinceSwap++
		clear(losses)
		gain := 0.0
		for i, gap := range d[newcomer] {
			if gap < a.nearest[i] {
				gain += a.nearest[i] - gap
			} else {
				losses[a.labels[i]] += min(gap, a.second[i]) - a.nearest[i]
			}
		}
		if leaver := floats.MinIdx(losses); gain-losses[leaver] > leastGain {
			centres[leaver] = newcomer
			a, sinceSwap = assign(d, centres), 0
		}
	}
	return a.labels, floats.Sum(a.nearest)
}
