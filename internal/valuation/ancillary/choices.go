package ancillary

import (
	"cmp"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/valuation/battery"
)

// choice is integer columns that are decided together.
type choice struct {
	cols []lp.Col
	// options returns the values worth trying at a relaxed point, the likeliest first.
	// Where there is only one, the rest of the point fits it as it stands.
	options func(x []float64) [][]float64
}

// switchChoice decides whether a unit runs.
func switchChoice(on lp.Col) choice {
	return choice{[]lp.Col{on}, func(x []float64) [][]float64 {
		nearest := math.Round(x[on])
		if math.Abs(x[on]-nearest) < 1e-6 {
			return [][]float64{{nearest}}
		}
		return [][]float64{{nearest}, {1 - nearest}}
	}}
}

// modeChoice decides the mode of the last of a battery's steps.
func modeChoice(s *site, steps []siteStep) choice {
	step, perDirection := &steps[len(steps)-1], len(s.modes)/2
	return choice{step.active, func(x []float64) [][]float64 {
		used, output := s.modesUsed(step, x)
		if len(used) == 0 {
			// An idle battery keeps its direction, so that a pause does not count as a new start of charging.
			return oneHot(len(s.modes), s.lastDirection(steps, x)*perDirection)
		}
		if mw := math.Abs(output); len(used) == 1 && mw >= s.modes[used[0]].low-battery.Idle {
			return oneHot(len(s.modes), used[0])
		}
		first := int(indicator(output < 0)) * perDirection
		fitting := first
		for fitting < first+perDirection-1 && math.Abs(output) > s.modes[fitting].high {
			fitting++
		}
		// The lowest modes allow zero power, so one of these is always feasible.
		other := fitting - 1
		if fitting == first {
			other = perDirection - first
		}
		if other > first && fitting > first {
			return oneHot(len(s.modes), fitting, other, first)
		}
		return oneHot(len(s.modes), fitting, other)
	}}
}

// modesUsed returns the modes with any power in a step, and the net MW.
func (s *site) modesUsed(step *siteStep, x []float64) (used []int, output float64) {
	for i, col := range step.power {
		if x[col] > battery.Idle {
			used, output = append(used, i), output+signs[s.modes[i].direction]*x[col]
		}
	}
	return used, output
}

// lastDirection returns the way in which the battery last moved.
func (s *site) lastDirection(steps []siteStep, x []float64) int {
	for k := range slices.Backward(steps) {
		if used, _ := s.modesUsed(&steps[k], x); len(used) > 0 {
			return s.modes[used[0]].direction
		}
	}
	return int(indicator(s.charging))
}

// regionChoice decides the region of a step's level. The point fits a region that has the power it relied on.
func regionChoice(s *site, step *siteStep) choice {
	return choice{step.inside, func(x []float64) [][]float64 {
		found := s.regionsAt(x[step.level])
		_, output := s.modesUsed(step, x)
		slices.SortStableFunc(found, func(a, b int) int { return cmp.Compare(s.regions[a].depthCost, s.regions[b].depthCost) })
		for _, i := range found {
			if power := s.regions[i].power; -power[down]-battery.Idle <= output && output <= power[up]+battery.Idle {
				return oneHot(len(s.regions), i)
			}
		}
		// Less power ends nearer to where the step began.
		neighbour := found[0] + int(math.Copysign(1, output))
		return oneHot(len(s.regions), found[0], max(0, min(len(s.regions)-1, neighbour)))
	}}
}

// oneHot returns, for each pick, n values of which only that one is 1.
func oneHot(n int, picks ...int) [][]float64 {
	options := make([][]float64, len(picks))
	for i, pick := range picks {
		options[i] = make([]float64, n)
		options[i][pick] = 1
	}
	return options
}
