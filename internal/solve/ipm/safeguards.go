package ipm

import (
	"errors"
	"math"

	"github.com/gridplan/gridplan/internal/solve/kkt"
	"github.com/gridplan/gridplan/internal/solve/ldl"
)

// regularisation is what is added to the system's diagonal, so that any order of pivots is stable. It acts as a
// pull towards the last iterate, and so slows the steps, but does not move the optimum (Friedlander and Orban 2012).
type regularisation struct {
	// Stability needs only the product of the columns' and the rows' terms. Their ratio, balance squared,
	// gives the freedom to whichever side is moving further, as the primal weight does in Applegate et al. (2021).
	balance float64
	// stiffness rises, and steps are refined, once rounding errors show.
	stiffness float64
	refining  bool
}

// of returns the term for a class. A free node needs more, since it has no other.
func (r *regularisation) of(class kkt.Class) float64 {
	const bounded, free = 3e-10, 1e-8
	term := bounded * r.stiffness
	if class == freeCol || class == equalityRow {
		term = free * r.stiffness
	}
	if class >= inequalityRow {
		return term / r.balance
	}
	return term * r.balance
}

func (r *regularisation) guard() ldl.PivotGuard {
	return ldl.PivotGuard{Least: min(r.of(lowerCol), r.of(inequalityRow)) / r.stiffness, Boost: 1e3}
}

// rebalance moves the balance towards the ratio of a step's dual and primal sizes. A short step says little.
func (r *regularisation) rebalance(t *tally, l lengths) {
	const widest = 1e6
	if ratio := math.Sqrt(t.dualSquares / t.primalSquares); ratio > 0 && ratio < math.Inf(1) {
		r.balance *= math.Pow(ratio/r.balance, min(l.primal, l.dual, 0.5))
		r.balance = min(max(r.balance, 1/widest), widest)
	}
}

// stiffen tells whether it could.
func (r *regularisation) stiffen() bool {
	const factor, most = 4, 1000
	if r.stiffness > most {
		return false
	}
	r.stiffness *= factor
	return true
}

// spoilt tells whether a step left larger residuals than it would have without rounding errors.
func (r *regularisation) spoilt(before, after *State, t *tally, l lengths) bool {
	const noise = 1e-7
	primal := (1-l.primal/2)*before.PrimalResidual + l.primal*r.of(inequalityRow)*math.Sqrt(t.dualSquares)
	dual := (1-l.dual/2)*before.DualResidual + l.dual*r.of(lowerCol)*math.Sqrt(t.primalSquares)
	return after.PrimalResidual > primal+noise || after.DualResidual > dual+10*noise*max(r.balance, 1)
}

// headway is the last iterate that was clearly better than those before it.
type headway struct {
	gap, residual float64
	at            int
}

// judge returns an error once there is no use in going on. While the rows are far from met, the gap may grow.
func (h *headway) judge(s *State) error {
	const better, patience = 0.8, 20
	gap := max(math.Abs(s.PrimalCost-s.DualCost), s.Gap*math.Abs(s.PrimalCost))
	switch {
	case math.IsNaN(gap+s.PrimalResidual) || math.IsInf(gap, 0):
		return errors.New("the iterate overflowed")
	case s.Gap < 1e-14 && s.PrimalResidual < 1e-9:
		return errors.New("no digits were left to gain")
	case h.at == 0 || s.PrimalResidual < better*h.residual && h.residual > 1e-6:
		*h = headway{gap, s.PrimalResidual, s.Iterations}
	case gap < better*h.gap:
		h.gap, h.at = gap, s.Iterations
	case s.Iterations-h.at > patience:
		return errors.New("the gap stalled")
	}
	return nil
}
