package arma

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Scenario is a path with its probability.
type Scenario struct {
	Path        []float64
	Probability float64
}

// Reduce keeps some of equally likely paths by fast-forward selection: each pick is the path that lowers the
// Kantorovich distance to the whole set most. A dropped path's probability goes to the nearest one that is kept.
func Reduce(paths [][]float64, keep int) []Scenario {
	distance := make([][]float64, len(paths))
	for i := range paths {
		distance[i] = make([]float64, len(paths))
		for j := range i {
			distance[i][j] = floats.Distance(paths[i], paths[j], 2)
			distance[j][i] = distance[i][j]
		}
	}
	nearest, owner := slices.Repeat([]float64{math.Inf(1)}, len(paths)), make([]int, len(paths))
	var kept []Scenario
	for len(kept) < keep && floats.Max(nearest) > 0 {
		pick := closest(distance, nearest)
		for i, d := range distance[pick] {
			if d < nearest[i] {
				nearest[i], owner[i] = d, len(kept)
			}
		}
		kept = append(kept, Scenario{Path: paths[pick]})
	}
	for _, k := range owner {
		kept[k].Probability += 1 / float64(len(paths))
	}
	return kept
}

// closest returns the path whose addition leaves the least distance from all paths to their nearest kept one.
func closest(distance [][]float64, nearest []float64) int {
	left := make([]float64, len(distance))
	for candidate, row := range distance {
		for i, d := range row {
			left[candidate] += min(d, nearest[i])
		}
	}
	return floats.MinIdx(left)
}
