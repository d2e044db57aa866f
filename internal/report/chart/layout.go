package chart

import (
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
)

// layOut returns the nodes' own places if all differ. Otherwise it finds places whose distances
// resemble the numbers of links between the nodes.
func layOut(nodes []Node, ends [][2]int) []vg.Point {
	points := make([]vg.Point, len(nodes))
	distinct := map[vg.Point]bool{}
	for i, node := range nodes {
		points[i] = vg.Point{X: vg.Length(node.X), Y: vg.Length(node.Y)}
		if finite(node.X + node.Y) {
			distinct[points[i]] = true
		}
	}
	if len(distinct) == len(nodes) {
		return points
	}
	hops := hopCounts(len(nodes), ends)
	points = firstGuess(hops)
	const pairVisits = 3_000_000 // some tens of milliseconds
	for range min(200, pairVisits/(len(nodes)*len(nodes))) {
		for i := range points {
			points[i] = leastStress(i, points, hops[i])
		}
	}
	return points
}

// hopCounts returns the fewest links between each pair. Islands lie one link beyond the longest path.
func hopCounts(nodes int, ends [][2]int) [][]float64 {
	neighbours := make([][]int, nodes)
	for _, pair := range ends {
		neighbours[pair[0]] = append(neighbours[pair[0]], pair[1])
		neighbours[pair[1]] = append(neighbours[pair[1]], pair[0])
	}
	hops, longest := make([][]float64, nodes), 0.0
	for from := range hops {
		row := slices.Repeat([]float64{math.Inf(1)}, nodes)
		row[from] = 0
		for queue := []int{from}; len(queue) > 0; queue = queue[1:] {
			for _, next := range neighbours[queue[0]] {
				if math.IsInf(row[next], 1) {
					row[next] = row[queue[0]] + 1
					longest, queue = max(longest, row[next]), append(queue, next)
				}
			}
		}
		hops[from] = row
	}
	for _, row := range hops {
		for i := range row {
			row[i] = min(row[i], longest+1)
		}
	}
	return hops
}

// firstGuess places each node between two far ends of the network, and by its distance from a third
// node far from both. A small turn for each node parts those that would coincide.
func firstGuess(hops [][]float64) []vg.Point {
	farthest := func(row []float64) int { return slices.Index(row, slices.Max(row)) }
	left := farthest(hops[0])
	right := farthest(hops[left])
	nearer := make([]float64, len(hops))
	for i := range nearer {
		nearer[i] = min(hops[left][i], hops[right][i])
	}
	top := farthest(nearer)
	points := make([]vg.Point, len(hops))
	for i := range points {
		sin, cos := math.Sincos(float64(i))
		points[i] = vg.Point{X: vg.Length((hops[left][i]-hops[right][i])/2 + cos/10), Y: vg.Length(-hops[top][i] + sin/10)}
	}
	return points
}

// leastStress is one step of stress majorisation: the mean of the places where each other node would
// have node i, near nodes counting most.
func leastStress(i int, points []vg.Point, hops []float64) vg.Point {
	var sum vg.Point
	var weights vg.Length
	for j, other := range points {
		away := points[i].Sub(other)
		if distance := math.Sqrt(float64(away.Dot(away))); distance > 0 {
			weight := vg.Length(1 / (hops[j] * hops[j]))
			sum = sum.Add(other.Add(away.Scale(vg.Length(hops[j] / distance))).Scale(weight))
			weights += weight
		}
	}
	return sum.Scale(1 / weights)
}
