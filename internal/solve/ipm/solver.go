// Package ipm is a primal-dual interior-point method for LPs whose columns and rows belong to steps in time.
// docs/architecture.md explains it. Its constants hold for every model, and were chosen on a varied suite.
package ipm

import (
	"context"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve/kkt"
	"github.com/gridplan/gridplan/internal/solve/team"
)

// Solver holds an iterate.
type Solver struct {
	State
	conversion
	regularisation
	headway
	offset  float64
	workers *team.Team
	system  *kkt.System
	parts   []part
	// These are vectors of the system.
	p, residual, diagonal, work []float64
	// mu is the mean product of the pairs.
	mu, pairCount float64
	cols, rows    int
	// stepless lists the columns that serve many days, such as investments.
	stepless []int32
}

// State is how near an iterate is to the optimum. The residuals are the largest breaches of the scaled constraints.
type State struct {
	Iterations                   int
	PrimalCost, DualCost         float64
	PrimalResidual, DualResidual float64
	// Gap is relative to the cost.
	Gap float64
}

// Within tells whether the iterate nearly meets the rows, with a gap of at most this.
func (s *State) Within(gap float64) bool {
	return s.Gap <= gap && s.PrimalResidual <= max(1e-6, min(gap, 1e-3))
}

// Above tells whether the optimum is most likely above a cost.
func (s *State) Above(cost float64) bool { return s.DualCost > cost && s.DualResidual < 1e-5 }

// Diverging tells whether the dual cost has left the primal one behind, as it does where there is no feasible point.
func (s *State) Diverging() bool { return s.DualCost-s.PrimalCost > math.Abs(s.PrimalCost) }

// New analyses a problem, whose arrays it takes over, and makes the first iterate.
func New(ctx context.Context, p Problem, workers *team.Team) (*Solver, error) {
	s := &Solver{workers: workers, cols: p.NumCols(), rows: p.NumRows(), regularisation: regularisation{balance: 1, stiffness: 1}}
	for c, label := range p.ColLabels {
		if label.Step == lp.NoStep {
			s.stepless = append(s.stepless, int32(c))
		}
	}
	f := newForm(p)
	var err error
	if s.system, err = kkt.New(ctx, &f.Matrix, workers); err != nil {
		return nil, err
	}
	s.conversion, s.offset = f.conversion, f.offset
	s.allocate(f)
	s.start(f)
	s.measure()
	return s, ctx.Err()
}

func (s *Solver) eachStretch(part int, do func(*stretch, *tally)) {
	for i := range s.parts[part].stretches {
		do(&s.parts[part].stretches[i], &s.parts[part].tally)
	}
}

func (s *Solver) each(do func(*stretch, *tally)) {
	s.workers.Each(len(s.parts), func(_, part int) { s.eachStretch(part, do) })
}

// start puts every value well beyond the size that it is likely to end at, since steps down are long and steps up short.
// An investment's reduced cost must match the duals of all of its rows. A flow starts near zero, and not near its limit.
func (s *Solver) start(f *form) {
	const far, dear, usualEntries = 100, 10, 10
	entries := s.work
	clear(entries)
	for _, c := range f.Index {
		entries[s.system.Place[c]]++
	}
	for c, origin := range f.origin {
		s.p[s.system.Place[c]] = -origin / f.scale[c]
	}
	s.each(func(t *stretch, _ *tally) {
		for i := range t.q {
			if t.isRow() {
				t.q[i] = far + max(0, -t.side[i])
				t.p[i] = dear * min(1, 10*far/t.q[i])
				continue
			}
			product := far * dear * max(1, t.work[i]/usualEntries)
			if t.p[i] = max(t.p[i], far); t.class == boxedCol {
				width := t.upper.p[i]
				t.p[i] = min(t.p[i], max(width/2, width-far))
				t.upper.p[i] = width - t.p[i]
				t.upper.q[i] = product / t.upper.p[i]
			}
			t.q[i] = product/t.p[i] + max(0, t.side[i])
		}
	})
}

// measure finds the iterate's residuals and State, and the diagonal of its system.
func (s *Solver) measure() {
	s.system.Multiply(s.residual, s.p, func(part int) {
		s.eachStretch(part, func(t *stretch, sum *tally) { t.measure(sum, s.of(t.class)) })
	})
	t := s.total()
	s.mu = t.products / max(1, s.pairCount)
	s.PrimalCost, s.DualCost = (t.primalCost+s.offset)*s.money, (t.dualCost+s.offset)*s.money
	s.PrimalResidual, s.DualResidual = t.primalResidual, t.dualResidual
	const leastCost = 1e-2
	s.Gap = max(math.Abs(s.PrimalCost-s.DualCost), t.products*s.money) / max(math.Abs(s.PrimalCost), leastCost)
}

// Point returns the iterate in the problem's terms. A column that is on its way to a bound, and within snap of it, is put there.
func (s *Solver) Point(snap float64) (x, y []float64) {
	x, y = make([]float64, s.cols), make([]float64, s.rows)
	s.each(func(t *stretch, _ *tally) { t.waysToBounds() })
	for c := range x {
		p, rest := s.p[s.system.Place[c]], s.work[s.system.Place[c]]
		if math.Abs(rest*s.scale[c]) <= snap {
			p += rest
		}
		x[c] = s.origin[c] + s.scale[c]*p
	}
	for r := range y {
		node := len(s.origin) + r
		y[r] = s.money * s.scale[node] * s.p[s.system.Place[node]]
	}
	return x, y
}

// waysToBounds writes to work what is left to go, for each value that is smaller than its complement.
func (s *stretch) waysToBounds() {
	clear(s.work)
	for i, q := range s.q {
		if s.p[i] < q {
			s.work[i] = -s.p[i]
		}
		if s.class == boxedCol && s.upper.p[i] < min(s.upper.q[i], s.p[i]) {
			s.work[i] = s.upper.p[i]
		}
	}
}

// HasDust tells whether some column without a step is on its way to a bound, but not yet within snap of it. Point must come first.
func (s *Solver) HasDust(snap float64) bool {
	return slices.ContainsFunc(s.stepless, func(c int32) bool { return math.Abs(s.work[s.system.Place[c]]*s.scale[c]) > snap })
}
