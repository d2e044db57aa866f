package timerep

import "gonum.org/v1/gonum/floats"

// spread is what k-means needs to know of a group. It follows from the distances alone,
// so the search costs the same however many series a case has.
type spread struct {
	size  float64
	pairs float64   // the sum of the squared distances between each two members
	sums  []float64 // for every point, the sum of its squared distances to the members
}

// cost is the sum of the squared distances from the members to their mean.
func (s *spread) cost() float64 { return s.pairs / s.size }

// change returns how the cost changes if point i joins (by = 1) or leaves (by = -1).
func (s *spread) change(i int, by float64) float64 {
	return (s.pairs+by*s.sums[i])/(s.size+by) - s.cost()
}

func (s *spread) move(d distances, i int, by float64) {
	s.size += by
	s.pairs += by * s.sums[i]
	floats.AddScaled(s.sums, by, d[i])
}

// kMeans moves single points between groups for as long as that lowers the cost (Hartigan's method).
func kMeans(d distances, centres []int) (labels []int, cost float64) {
	labels = assign(d, centres).labels
	groups := make([]spread, len(centres))
	for g := range groups {
		groups[g].sums = make([]float64, len(d))
	}
	for i, label := range labels {
		groups[label].move(d, i, 1)
	}
	for i, sinceMove := 0, 0; sinceMove < len(d); i = (i + 1) % len(d) {
		sinceMove++
		from := labels[i]
		if groups[from].size == 1 {
			continue
		}
		least := -groups[from].change(i, -1) - leastGain
		for to := range groups {
			if rise := groups[to].change(i, 1); to != from && rise < least {
				labels[i], least = to, rise
			}
		}
		if labels[i] != from {
			groups[from].move(d, i, -1)
			groups[labels[i]].move(d, i, 1)
			sinceMove = 0
		}
	}
	for g := range groups {
		cost += groups[g].cost()
	}
	return labels, cost
}
