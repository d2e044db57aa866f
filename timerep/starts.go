package timerep

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// starts is how many random starts a local search gets. Each takes a millisecond or two on a year of days.
const starts = 20

// localSearch improves on some first centres. It returns the group of each point, and the sum of
// the squared distances from the points to their groups' centres.
type localSearch func(d distances, centres []int) (labels []int, cost float64)

// bestOfStarts returns the members of the k groups that the search finds from its best start.
func bestOfStarts(d distances, k int, random *rand.Rand, search localSearch) [][]int {
	var centres, labels [starts][]int
	var costs [starts]float64
	for i := range starts {
		centres[i] = spreadCentres(d, k, random) // in turn, so that the seed alone decides them
	}
	inParallel(starts, func(i int) { labels[i], costs[i] = search(d, centres[i]) })
	best := labels[floats.MinIdx(costs[:])]
	members := make([][]int, k)
	for i, label := range best {
		members[label] = append(members[label], i)
	}
	return members
}

// spreadCentres draws k different points, each with odds in proportion to its squared distance
// from those drawn before (k-means++; Arthur and Vassilvitskii 2007).
func spreadCentres(d distances, k int, random *rand.Rand) []int {
	// Even a copy of a centre has some odds, so that a year of equal days still yields k points.
	const leastOdds = 1e-12
	odds := make([]float64, len(d))
	floats.AddConst(1, odds)
	centres := make([]int, 0, k)
	for len(centres) < k {
		drawn, left := 0, random.Float64()*floats.Sum(odds)
		for i := 0; i < len(odds) && left >= 0; i++ {
			if odds[i] > 0 {
				drawn, left = i, left-odds[i]
			}
		}
		for i, gap := range d[drawn] {
			if len(centres) == 0 || gap+leastOdds < odds[i] {
				odds[i] = gap + leastOdds
			}
		}
		centres, odds[drawn] = append(centres, drawn), 0
	}
	return centres
}

// assignment is where each point stands among some centres.
type assignment struct {
	labels []int
	// nearest and second are the squared distances to the point's own centre and to the next best.
	nearest, second []float64
}

// assign puts each point with its nearest centre, and each centre with itself.
func assign(d distances, centres []int) assignment {
	a := assignment{make([]int, len(d)), make([]float64, len(d)), make([]float64, len(d))}
	for i, row := range d {
		a.nearest[i], a.second[i] = math.Inf(1), math.Inf(1)
		for label, centre := range centres {
			if gap := row[centre]; gap < a.nearest[i] || centre == i {
				a.labels[i], a.nearest[i], a.second[i] = label, gap, a.nearest[i]
			} else if gap < a.second[i] {
				a.second[i] = gap
			}
		}
	}
	return a
}

// leastGain is the smallest fall in cost for which a search makes a move. Smaller ones are rounding, and could cycle.
const leastGain = 1e-9
