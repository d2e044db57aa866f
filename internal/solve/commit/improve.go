package commit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve/highs"
)

// move changes some integers by one each: a stretch of one series, or the same stretch of two in opposite ways.
type move struct {
	changes []lp.Term
	// floor is the least that the plan can cost after the move, by the LPs solved so far.
	floor float64
}

// support is a plane below the cost as a function of the integers, from one solved LP.
type support struct {
	constant float64
	slope    []float64
}

// improve tries moves from a fixed commitment until none helps or its work passes budget.
// Every LP that it solves bounds the cost of all the other moves, so most need no LP.
func (c *commitment) improve(ctx context.Context, budget int) error {
	cost := c.solution.Objective
	margin := 1e-6 * math.Abs(cost)
	supports := []support{c.support()}
	for improved := true; improved && c.work < budget; {
		improved = false
		moves := c.moves()
		for _, s := range supports {
			c.raiseFloors(moves, s)
		}
		for !improved && c.work < budget {
			moves = slices.DeleteFunc(moves, func(m *move) bool { return m.floor > cost-margin })
			if len(moves) == 0 {
				break
			}
			next := slices.MinFunc(moves, func(a, b *move) int { return cmp.Compare(a.floor, b.floor) })
			next.floor = lp.Inf
			undo := c.apply(next)
			c.solver.Set(highs.Options{"objective_bound": cost})
			feasible, err := c.resolve(ctx)
			if highs.Ended(err, highs.Stopped) {
				err = nil
			}
			if err != nil {
				return err
			}
			if feasible {
				supports = append(supports, c.support())
			}
			if improved = feasible && c.solution.Objective < cost-margin; improved {
				cost = c.solution.Objective
			} else if undo(); feasible {
				c.raiseFloors(moves, supports[len(supports)-1])
			}
		}
	}
	c.solver.Set(highs.Options{"objective_bound": "inf"})
	return c.rerun(ctx)
}

func (c *commitment) support() support {
	s := support{constant: c.solution.Objective, slope: make([]float64, c.problem.NumCols())}
	for _, series := range c.series {
		for _, col := range series {
			s.slope[col] = c.solution.Reduced[col]
			s.constant -= s.slope[col] * c.lower[col]
		}
	}
	return s
}

func (c *commitment) raiseFloors(moves []*move, s support) {
	here := s.constant
	for _, series := range c.series {
		for _, col := range series {
			here += s.slope[col] * c.lower[col]
		}
	}
	for _, m := range moves {
		floor := here
		for _, change := range m.changes {
			floor += s.slope[change.Col] * change.Coef
		}
		m.floor = max(m.floor, floor)
	}
}

func (c *commitment) apply(m *move) (undo func()) {
	cols, values := make([]lp.Col, len(m.changes)), make([]float64, len(m.changes))
	for i, change := range m.changes {
		cols[i], values[i] = change.Col, c.lower[change.Col]+change.Coef
	}
	return c.setBounds(cols, values, values)
}

// stretch is length steps from start, wrapping around.
type stretch struct{ start, length int }

// moves lists the ways to lengthen, shorten, drop, bridge or hand over a run of one value.
func (c *commitment) moves() []*move {
	var moves []*move
	add := func(parts ...[]lp.Term) {
		if !slices.ContainsFunc(parts, func(changes []lp.Term) bool { return changes == nil }) {
			moves = append(moves, &move{changes: slices.Concat(parts...), floor: -lp.Inf})
		}
	}
	for i, series := range c.series {
		for _, part := range c.stretches(series) {
			for _, by := range []float64{-1, 1} {
				changes := c.shifted(series, part, by)
				if changes == nil {
					continue
				}
				add(changes)
				for k, other := range c.series {
					if k != i && len(c.series) <= pairedSeries {
						add(changes, c.shifted(other, part, -by))
					}
				}
			}
		}
	}
	return moves
}

// pairedSeries is the most series for which handing over between every two is worth trying.
const pairedSeries = 30

// stretches lists each run of one value, and its first and last few steps.
func (c *commitment) stretches(series []lp.Col) []stretch {
	const longestEnd = 3
	n := len(series)
	var starts []int
	for k, col := range series {
		if c.lower[col] != c.lower[series[(k+n-1)%n]] || k == 0 && !c.cyclic {
			starts = append(starts, k)
		}
	}
	if len(starts) == 0 {
		return []stretch{{0, n}}
	}
	var parts []stretch
	for i, start := range starts {
		length := (starts[(i+1)%len(starts)]-start+n-1)%n + 1
		parts = append(parts, stretch{start, length})
		for end := 1; end <= longestEnd && end < length; end++ {
			parts = append(parts, stretch{start, end}, stretch{start + length - end, end})
		}
	}
	return parts
}

// shifted returns the changes that move a stretch of a series up or down, or nil if that leaves its bounds.
func (c *commitment) shifted(series []lp.Col, part stretch, by float64) []lp.Term {
	changes := make([]lp.Term, part.length)
	for k := range changes {
		col := series[(part.start+k)%len(series)]
		if least, most := c.span(col); c.lower[col]+by < least || c.lower[col]+by > most {
			return nil
		}
		changes[k] = lp.T(by, col)
	}
	return changes
}
