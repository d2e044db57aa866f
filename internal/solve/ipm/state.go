package ipm

import (
	"slices"

	"github.com/gridplan/gridplan/internal/solve/kkt"
	"github.com/gridplan/gridplan/internal/solve/ldl"
)

// Every node has an unknown p of the augmented system: x for a column, and y for a row. Unless it is free,
// p is positive, and so is its complement q: a column's reduced cost, or a row's slack. Their product goes to zero.

// pairs are complementary values, with two directions: the step, and a correction to it.
type pairs struct {
	p, q []float64
	// A direction is held relative to the values, as dp/p and dq/q, which makes the longest step a plain maximum.
	dp, dq [2][]float64
	// pIsDual tells whether p moves by the dual step's length, and q by the primal's.
	pIsDual bool
	*loops
}

// The two directions.
const (
	step = iota
	correction
)

// stretch is some nodes of one class. Free ones have only p and dp, which is not relative.
type stretch struct {
	class kkt.Class
	pairs
	// upper has, for boxed columns, the room to the upper bound and that bound's dual.
	upper pairs
	// These are its share of the solver's vectors.
	side, residual, diagonal, work []float64
}

// part is what one worker takes at a time.
type part struct {
	stretches []stretch
	// paired lists the pairs of all its stretches.
	paired []*pairs
	tally
}

// tally is a part's sums and maxima from the last pass. They are combined in order, so threads cannot change them.
type tally struct {
	primalCost, dualCost, products float64
	primalResidual, dualResidual   float64
	// primalFall and dualFall are the largest relative falls, for each of the weights of a correction.
	primalFall, dualFall [len(weights)]float64
	// The step changes the sum of the products by these, times the primal length, the dual one, and both.
	byPrimal, byDual, byBoth float64
	// These are the squared lengths of the direction taken.
	primalSquares, dualSquares float64
}

func (t *tally) add(u *tally) {
	t.primalCost, t.dualCost, t.products = t.primalCost+u.primalCost, t.dualCost+u.dualCost, t.products+u.products
	t.primalResidual, t.dualResidual = max(t.primalResidual, u.primalResidual), max(t.dualResidual, u.dualResidual)
	t.byPrimal, t.byDual, t.byBoth = t.byPrimal+u.byPrimal, t.byDual+u.byDual, t.byBoth+u.byBoth
	t.primalSquares, t.dualSquares = t.primalSquares+u.primalSquares, t.dualSquares+u.dualSquares
	for i := range weights {
		t.primalFall[i], t.dualFall[i] = max(t.primalFall[i], u.primalFall[i]), max(t.dualFall[i], u.dualFall[i])
	}
}

// total sums the parts' tallies, and clears them.
func (s *Solver) total() tally {
	var sum tally
	for i := range s.parts {
		sum.add(&s.parts[i].tally)
		s.parts[i].tally = tally{}
	}
	return sum
}

func (s *stretch) isRow() bool { return s.class >= inequalityRow }

func (s *stretch) isFree() bool { return s.class == freeCol || s.class == equalityRow }

// sign is that of the nodes' pivots.
func (s *stretch) sign() float64 {
	if s.isRow() {
		return 1
	}
	return -1
}

// allocate cuts the vectors into stretches, and gives them the form's figures.
func (s *Solver) allocate(f *form) {
	size := s.system.Size
	s.p, s.work, s.diagonal, s.residual = ldl.Aligned(size), ldl.Aligned(size), ldl.Aligned(size), ldl.Aligned(size)
	side, width, own := ldl.Aligned(size), s.work, 0
	for _, g := range slices.Concat(s.system.Parts...) {
		own += [...]int{boxedCol: 11, lowerCol: 5, freeCol: 2, inequalityRow: 5, equalityRow: 2}[g.Class] * roundUp(g.To-g.From)
		// An empty slot gets a problem of its own that cannot be in the way, such as to minimise x ≥ 0.
		for i := g.From; i < g.To; i++ {
			side[i], width[i] = [...]float64{boxedCol: 1, lowerCol: 1, inequalityRow: -1, equalityRow: 0}[g.Class], 1
		}
	}
	for v, place := range s.system.Place {
		if side[place] = f.side[v]; v < len(f.width) {
			width[place] = f.width[v]
		}
	}
	room := arena(ldl.Aligned(own))
	s.parts = make([]part, len(s.system.Parts))
	for i, segments := range s.system.Parts {
		p := &s.parts[i]
		p.stretches = make([]stretch, len(segments))
		for j, g := range segments {
			t := &p.stretches[j]
			if *t = s.newStretch(g, side, &room); !t.isFree() {
				p.paired, s.pairCount = append(p.paired, &t.pairs), s.pairCount+float64(len(t.p))
			}
			if g.Class == boxedCol {
				p.paired, s.pairCount = append(p.paired, &t.upper), s.pairCount+float64(copy(t.upper.p, width[g.From:g.To]))
			}
		}
	}
}

func (s *Solver) newStretch(g kkt.Segment, side []float64, room *arena) stretch {
	take := func() []float64 { return room.take(g.To - g.From) }
	t := stretch{class: g.Class, side: side[g.From:g.To], residual: s.residual[g.From:g.To], diagonal: s.diagonal[g.From:g.To], work: s.work[g.From:g.To]}
	t.pairs = pairs{p: s.p[g.From:g.To], dp: [2][]float64{take(), take()}, pIsDual: t.isRow(), loops: plainLoops}
	if len(t.p)%4 == 0 {
		t.loops = vectorLoops()
	}
	if !t.isFree() {
		t.q, t.dq = take(), [2][]float64{take(), take()}
	}
	if g.Class == boxedCol {
		t.upper = pairs{p: take(), q: take(), dp: [2][]float64{take(), take()}, dq: [2][]float64{take(), take()}, loops: t.loops}
	}
	return t
}

// arena hands out slices that begin on a cache line.
type arena []float64

func (a *arena) take(n int) (values []float64) {
	values, *a = (*a)[:n], (*a)[roundUp(n):]
	return values
}

func roundUp(n int) int { return (n + 7) &^ 7 }
