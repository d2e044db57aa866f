package timerep

import (
	"math"
	"slices"
)

// ward starts with a group for each point, and merges the two whose union adds the least variance until k are left.
func ward(d distances, k int) [][]int {
	w := merger{members: make([][]int, len(d)), costs: make([][]float64, len(d)), partner: make([]int, len(d))}
	for i := range d {
		w.members[i], w.costs[i] = []int{i}, slices.Clone(d[i])
		w.costs[i][i] = math.Inf(1)
		w.findPartner(i)
	}
	for range len(d) - k {
		best := -1
		for i, members := range w.members {
			if members != nil && (best < 0 || w.costs[i][w.partner[i]] < w.costs[best][w.partner[best]]) {
				best = i
			}
		}
		w.merge(best, w.partner[best])
	}
	return slices.DeleteFunc(w.members, func(members []int) bool { return members == nil })
}

// merger holds the groups of Ward's method. A group that was merged away has no members and infinite costs.
type merger struct {
	members [][]int
	costs   [][]float64
	partner []int // the cheapest group to merge with
}

func (w *merger) findPartner(i int) {
	w.partner[i] = slices.Index(w.costs[i], slices.Min(w.costs[i]))
}

// merge moves group b into a, and updates the costs by the formula of Lance and Williams.
func (w *merger) merge(a, b int) {
	sizeA, sizeB, between := float64(len(w.members[a])), float64(len(w.members[b])), w.costs[a][b]
	w.members[a], w.members[b] = append(w.members[a], w.members[b]...), nil
	slices.Sort(w.members[a])
	w.costs[a][b] = math.Inf(1)
	for i, members := range w.members {
		if members == nil || i == a {
			continue
		}
		size := float64(len(members))
		cost := ((sizeA+size)*w.costs[i][a] + (sizeB+size)*w.costs[i][b] - size*between) / (sizeA + sizeB + size)
		w.costs[i][a], w.costs[a][i], w.costs[i][b] = cost, cost, math.Inf(1)
		if w.partner[i] == a || w.partner[i] == b {
			w.findPartner(i)
		}
	}
	w.findPartner(a)
}
