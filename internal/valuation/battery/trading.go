package battery

import (
	"cmp"
	"math"
	"slices"
)

// Offer is what a battery can do in one step, in MWh of level: rise by at most Rise at RiseCost for each, or fall by at most Fall at FallCost.
type Offer struct{ Rise, RiseCost, Fall, FallCost float64 }

func (o Offer) cost(change float64) float64 {
	return max(change, 0)*o.RiseCost + max(-change, 0)*o.FallCost
}

// Trade returns the level after each step in the cheapest use of some offers, and of equal ones in that which moves least.
// The last level is as near to end as it can be, unless that is nil.
//
// A battery cannot rise and fall in one step, which at negative prices makes a hard integer programme. But the level is
// the only state, so dynamic programming is exact and quick: the least cost from a step on is piecewise linear in the level.
func (b Spec) Trade(offers []Offer, start float64, end *float64) []float64 {
	low, high, dearest := b.Floor(), b.Ceiling(), 1e-3
	for _, o := range offers {
		dearest = max(dearest, math.Abs(o.RiseCost), math.Abs(o.FallCost))
	}
	// The cost of moving breaks ties. It is far below any margin, and far above the rounding errors.
	const moving, rounding = 1e-7, 1e-13
	offers = slices.Clone(offers)
	ahead := make([]polyline, len(offers)+1)
	ahead[len(offers)] = polyline{{low, 0}, {high, 0}}
	if end != nil {
		aim := max(low, min(high, *end))
		ahead[len(offers)] = polyline{{low, 4 * dearest * (aim - low)}, {aim, 0}, {high, 4 * dearest * (high - aim)}}
	}
	noise := point{rounding * high, 10 * rounding * high * dearest}
	for t := range slices.Backward(offers) {
		offers[t].RiseCost, offers[t].FallCost = offers[t].RiseCost+moving*dearest, offers[t].FallCost+moving*dearest
		ahead[t] = ahead[t+1].before(offers[t], noise)
	}
	levels, level := make([]float64, len(offers)), max(low, min(high, start))
	for t, o := range offers {
		level = ahead[t+1].bestFrom(level, o, noise.cost)
		levels[t] = level
	}
	return levels
}

type point struct{ level, cost float64 }

// polyline is a cost for each level, by its corners from the floor to the ceiling.
type polyline []point

func (p polyline) at(level float64) float64 {
	i, _ := slices.BinarySearchFunc(p, level, func(corner point, level float64) int { return cmp.Compare(corner.level, level) })
	if i == 0 || i == len(p) {
		return p[max(i-1, 0)].cost
	}
	return between(p[i-1], p[i], level)
}

func between(a, b point, level float64) float64 {
	return a.cost + (b.cost-a.cost)*(level-a.level)/(b.level-a.level)
}

// bestFrom returns the cheapest level to go to. It is where the battery is, at the end of its reach, or at a corner.
func (p polyline) bestFrom(level float64, o Offer, noise float64) float64 {
	from, to := max(p[0].level, level-o.Fall), min(p[len(p)-1].level, level+o.Rise)
	best := point{level, p.at(level)}
	for _, next := range append(polyline{{from, p.at(from)}, {to, p.at(to)}}, p...) {
		next.cost += o.cost(next.level - level)
		isNearer := next.cost <= best.cost+noise && math.Abs(next.level-level) < math.Abs(best.level-level)
		if from <= next.level && next.level <= to && (next.cost < best.cost-noise || isNearer) {
			best = next
		}
	}
	return best.level
}

// before returns the least cost from one step earlier. Between two levels from which a corner comes into reach or leaves it,
// each of five moves has a linear cost: to stay, to go as far as possible either way, or to go to the best corner either way.
func (p polyline) before(o Offer, noise point) polyline {
	low, high := p[0].level, p[len(p)-1].level
	cuts := make([]float64, 0, 3*len(p))
	for _, corner := range p {
		cuts = append(cuts, corner.level, max(low, corner.level-o.Rise), min(high, corner.level+o.Fall))
	}
	slices.Sort(cuts)
	above, below := slidingMinimum{corners: p, slope: o.RiseCost}, slidingMinimum{corners: p, slope: -o.FallCost}
	earlier, a := make(polyline, 0, 2*len(p)), low
	for _, b := range cuts {
		if b-a <= noise.level {
			continue
		}
		middle := (a + b) / 2
		moves := append(make([][2]float64, 0, 5), [2]float64{p.at(a), p.at(b)})
		for _, change := range [2]float64{o.Rise, -o.Fall} {
			if low <= middle+change && middle+change <= high {
				moves = append(moves, [2]float64{p.at(a+change) + o.cost(change), p.at(b+change) + o.cost(change)})
			}
		}
		if least, ok := above.within(middle, middle+o.Rise); ok {
			moves = append(moves, [2]float64{least - above.slope*a, least - above.slope*b})
		}
		if least, ok := below.within(middle-o.Fall, middle); ok {
			moves = append(moves, [2]float64{least - below.slope*a, least - below.slope*b})
		}
		earlier, a = earlier.addLowest(a, b, moves, noise), b
	}
	if len(earlier) == 0 {
		return p
	}
	earlier[len(earlier)-1].level = high
	for i := range slices.Backward(earlier) { // only differences count, and small numbers keep their digits
		earlier[i].cost -= earlier[0].cost
	}
	return earlier
}

// addLowest appends the lower envelope of some lines, each given by its costs at the levels a and b.
func (p polyline) addLowest(a, b float64, lines [][2]float64, noise point) polyline {
	lowest := slices.MinFunc(lines, func(x, y [2]float64) int { return cmp.Compare(x[0], y[0]) })
	if len(p) == 0 {
		p = append(p, point{a, lowest[0]})
	}
	for {
		next, first := lowest, 1.0
		for _, line := range lines {
			if gain := lowest[1] - line[1]; gain > 0 {
				if lead := max(line[0]-lowest[0], 0); lead/(lead+gain) <= first {
					next, first = line, lead/(lead+gain)
				}
			}
		}
		if next == lowest {
			return p.add(point{b, lowest[1]}, noise)
		}
		p, lowest = p.add(point{a + first*(b-a), lowest[0] + first*(lowest[1]-lowest[0])}, noise), next
	}
}

// add appends a corner, in place of the last if that is none after all.
func (p polyline) add(corner point, noise point) polyline {
	n := len(p)
	switch {
	case corner.level <= p[n-1].level:
		return p
	case n > 1 && math.Abs(between(p[n-2], corner, p[n-1].level)-p[n-1].cost) <= noise.cost:
		p = p[:n-1]
	}
	return append(p, corner)
}

// slidingMinimum finds the least of cost + slope·level over the corners in a window that only moves up.
type slidingMinimum struct {
	corners polyline
	slope   float64
	// rising are the corners passed so far that no later one beats, with that sum as their cost.
	rising polyline
}

func (s *slidingMinimum) within(from, to float64) (float64, bool) {
	for ; len(s.corners) > 0 && s.corners[0].level <= to; s.corners = s.corners[1:] {
		next := point{s.corners[0].level, s.corners[0].cost + s.slope*s.corners[0].level}
		for len(s.rising) > 0 && s.rising[len(s.rising)-1].cost >= next.cost {
			s.rising = s.rising[:len(s.rising)-1]
		}
		s.rising = append(s.rising, next)
	}
	for len(s.rising) > 0 && s.rising[0].level < from {
		s.rising = s.rising[1:]
	}
	if len(s.rising) == 0 {
		return 0, false
	}
	return s.rising[0].cost, true
}
