package storage

import (
	"iter"
	"math"
	"slices"
)

// Rainflow returns the range of every cycle in a series of levels that repeats, in the levels' unit.
// Counting starts and ends at the highest level, so every cycle is a whole one.
func Rainflow(levels []float64) []float64 {
	if len(levels) == 0 {
		return nil
	}
	var ranges, turns []float64
	top := slices.Index(levels, slices.Max(levels))
	for i := range len(levels) + 1 {
		turns = appendTurn(turns, levels[(top+i)%len(levels)])
		// A swing closes as a cycle once the next one is at least as large.
		for n := len(turns); n >= 3; n = len(turns) {
			inner := math.Abs(turns[n-2] - turns[n-3])
			if math.Abs(turns[n-1]-turns[n-2]) < inner {
				break
			}
			ranges, turns = append(ranges, inner), append(turns[:n-3], turns[n-1])
		}
	}
	return ranges
}

// DepthBins is the number of equal bins that cycles are counted in.
const DepthBins = 10

// Cycles yields the bin and the depth, a share of capacity, of each Rainflow cycle that is deeper than noise.
// A bin includes its upper limit, since cycles often end at that of an ageing segment.
func Cycles(levels []float64, capacity, noise float64) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		for _, swing := range Rainflow(levels) {
			bin := min(int(math.Ceil(DepthBins*(swing-noise)/capacity)), DepthBins) - 1
			if swing > noise && capacity > 0 && !yield(bin, swing/capacity) {
				return
			}
		}
	}
}

// appendTurn extends the last swing where the level goes on the same way, and starts one where it turns.
func appendTurn(turns []float64, level float64) []float64 {
	n := len(turns)
	switch {
	case n >= 1 && level == turns[n-1]:
	case n >= 2 && (level > turns[n-1]) == (turns[n-1] > turns[n-2]):
		turns[n-1] = level
	default:
		turns = append(turns, level)
	}
	return turns
}
