package timerep

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func randomPoints(random *rand.Rand, n int) [][]float64 {
	points := make([][]float64, n)
	for i := range points {
		points[i] = []float64{random.Float64(), random.Float64()}
	}
	return points
}

// scatter is the sum of the squared distances from the members to their mean, from coordinates.
func scatter(points [][]float64, members []int) float64 {
	sum := 0.0
	for axis := range points[0] {
		var values []float64
		for _, m := range members {
			values = append(values, points[m][axis])
		}
		sum += stat.PopVariance(values, nil) * float64(len(values))
	}
	return sum
}

// medoidScatter is the same sum around the best of the members.
func medoidScatter(points [][]float64, members []int) float64 {
	least := math.Inf(1)
	for _, centre := range members {
		sum := 0.0
		for _, m := range members {
			gap := math.Hypot(points[m][0]-points[centre][0], points[m][1]-points[centre][1])
			sum += gap * gap
		}
		least = min(least, sum)
	}
	return least
}

func TestSearchesFindTheBestSplitOfFewPoints(t *testing.T) {
	const n = 9
	costs := map[ClusterMethod]func([][]float64, []int) float64{KMeans: scatter, KMedoids: medoidScatter}
	for seed := range uint64(20) {
		points := randomPoints(rand.New(rand.NewPCG(seed, 1)), n)
		for method, cost := range costs {
			best := math.Inf(1)
			for split := 1; split < 1<<n-1; split++ {
				var sides [2][]int
				for i := range n {
					sides[split>>i&1] = append(sides[split>>i&1], i)
				}
				best = min(best, cost(points, sides[0])+cost(points, sides[1]))
			}
			found := Clustering{Method: method}.partition(newDistances(points), 2)
			if got := cost(points, found[0]) + cost(points, found[1]); math.Abs(got-best) > 1e-9 {
				t.Errorf("%s, seed %d: cost %v, and the best of all splits has %v", method, seed, got, best)
			}
		}
	}
}

func TestWardMakesTheCheapestMergeEachTime(t *testing.T) {
	points := randomPoints(rand.New(rand.NewPCG(1, 1)), 25)
	d := newDistances(points)
	want := ward(d, len(points))
	for len(want) > 1 {
		a, b, least := 0, 0, math.Inf(1)
		for j := range want {
			for i := range j {
				if rise := scatter(points, slices.Concat(want[i], want[j])) - scatter(points, want[i]) - scatter(points, want[j]); rise < least {
					a, b, least = i, j, rise
				}
			}
		}
		want[a] = slices.Sorted(slices.Values(slices.Concat(want[a], want[b])))
		want = slices.Delete(want, b, b+1)
		got := ward(d, len(want))
		slices.SortFunc(got, slices.Compare)
		if !reflect.DeepEqual(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}
