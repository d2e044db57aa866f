// Package ipm is a primal-dual interior-point method for LPs whose columns and rows belong to steps in time.
package ipm

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve/kkt"
	"github.com/gridplan/gridplan/internal/solve/ldl"
	"github.com/gridplan/gridplan/internal/solve/team"
)

var weights = [...]float64{1, 0.5, 0.2}

const hugeBound = 1e5

var (
	regP       = kkt.Env("REGP", 1e-10)
	regD       = kkt.Env("REGD", 1e-8)
	boost      = kkt.Env("BOOST", 1e3)
	correctors = int(kkt.Env("CORR", 2))
	verbose    = kkt.Env("V", 0)
	x0         = kkt.Env("X0", 100)
	z0         = kkt.Env("Z0", 10)
	sigMax     = kkt.Env("SIGMAX", 0.3)
	sigMin     = kkt.Env("SIGMIN", 1e-3)
	sigPow     = kkt.Env("SIGPOW", 3)
	frac0      = kkt.Env("FRAC0", 0.9)
	frac1      = kkt.Env("FRAC1", 0.999)
	enough     = kkt.Env("ENOUGH", 0.8)
	gain       = kkt.Env("GAIN", 1.05)
	band       = kkt.Env("BAND", 10)
	second     = kkt.Env("SECOND", 100)
	aim1       = kkt.Env("AIM1", 1.5)
	aim0       = kkt.Env("AIM0", 0.2)
	apart      = kkt.Env("APART", 0)
	refineAt   = kkt.Env("REFINE", 1e-7)
)

// Solver holds an iterate.
type Solver struct {
	State
	conversion
	offset    float64
	workers   *team.Team
	system    *kkt.System
	parts     []part
	pairCount float64
	// These are vectors of the system.
	p, residual, diagonal, work []float64
	cols, rows                  int
	mu                          float64
	Solves                      int
	refine                      bool
	bestMerit                   float64
	bestAt                      int
	stepless                    []int32
}

// State is how near an iterate is to the optimum.
type State struct {
	Iterations                   int
	PrimalCost, DualCost         float64
	PrimalResidual, DualResidual float64
	Gap                          float64
}

func New(ctx context.Context, p Problem, workers *team.Team) (*Solver, error) {
	s := &Solver{workers: workers, cols: p.NumCols(), rows: p.NumRows(), bestMerit: math.Inf(1)}
	f := newForm(p)
	s.conversion, s.offset, s.system = f.conversion, f.offset, kkt.New(&f.Matrix, workers)
	for c, label := range p.ColLabels {
		if label.Step == lp.NoStep {
			s.stepless = append(s.stepless, int32(c))
		}
	}
	s.allocate(f)
	s.start(f)
	s.measure()
	return s, ctx.Err()
}

func (s *Solver) eachStretch(part int, do func(*stretch)) {
	for i := range s.parts[part].stretches {
		do(&s.parts[part].stretches[i])
	}
}

func (s *Solver) each(do func(*stretch)) {
	s.workers.Each(len(s.parts), func(_, part int) { s.eachStretch(part, do) })
}

func (s *Solver) start(f *form) {
	for i := range s.work {
		s.work[i] = 0
	}
	for _, c := range f.Index {
		s.work[s.system.Place[c]]++
	}
	mode, dense := kkt.Env("START", 0), kkt.Env("DENSE", 10)
	s.each(func(t *stretch) {
		for i := range t.q {
			if t.isRow() {
				t.q[i] = x0 + max(0, -t.side[i])
				t.p[i] = z0
				if mode >= 1 {
					t.p[i] = z0 * x0 / t.q[i]
				}
				continue
			}
			z := z0 * max(1, t.work[i]/dense)
			t.p[i], t.q[i] = x0, z+max(0, t.side[i])
			if mode >= 2 {
				t.p[i] = x0 * z / t.q[i]
			}
			if t.class == boxedCol {
				width := t.upper.p[i]
				t.p[i] = min(t.p[i], width/2)
				t.upper.p[i] = width - t.p[i]
				t.q[i], t.upper.q[i] = max(t.q[i], x0*z/t.p[i]), x0*z/t.upper.p[i]
			}
		}
	})
}

func (s *Solver) measure() {
	s.system.Multiply(s.residual, s.p, func(part int) {
		s.eachStretch(part, func(t *stretch) {
			reg := regP
			if t.isRow() {
				reg = regD
			}
			t.measure(&s.parts[part].tally, reg)
		})
	})
	t := s.total()
	s.mu = t.products / max(1, s.pairCount)
	s.PrimalCost, s.DualCost = (t.primalCost+s.offset)*s.money, (t.dualCost+s.offset)*s.money
	s.PrimalResidual, s.DualResidual = t.primalResidual, t.dualResidual
	s.Gap = max(math.Abs(s.PrimalCost-s.DualCost), t.products*s.money) / max(math.Abs(s.PrimalCost), 1e-2)
}

// direction solves for the step or the correction that aim asks for.
func (s *Solver) direction(direction int, aim func(*pairs)) tally {
	s.Solves++
	share, count := 1.0, (*pairs).tallyStep
	if direction == correction {
		share, count = 0, (*pairs).tallyCorrection
	}
	s.system.Solve(s.work, func(part int) {
		for _, v := range s.parts[part].paired {
			aim(v)
		}
		s.eachStretch(part, func(t *stretch) { t.rightSide(direction, share) })
	}, func(part int) {
		s.eachStretch(part, func(t *stretch) { t.takeSolution(direction) })
		for _, v := range s.parts[part].paired {
			count(v, &s.parts[part].tally)
		}
	})
	return s.total()
}

func length(fall float64) float64 { return 1 / max(1, fall) }

func (s *Solver) Step(ctx context.Context) error {
	stopped := func() bool { return ctx.Err() != nil }
	s.system.Factorise(s.diagonal, ldl.PivotGuard{Least: min(regP, regD), Boost: boost}, stopped)
	if stopped() {
		return ctx.Err()
	}
	t := s.direction(step, (*pairs).aimAtZero)
	primal, dual := length(t.primalFall[0]), length(t.dualFall[0])
	left := 1 + (primal*t.byPrimal+dual*t.byDual+primal*dual*t.byBoth)/(s.mu*s.pairCount)
	target, share := s.mu*min(max(math.Pow(left, sigPow), sigMin), sigMax), min(1, second*min(primal, dual))
	ap, ad := primal, dual
	t = s.direction(step, func(v *pairs) { v.aimAt(target, share) })
	primal, dual = length(t.primalFall[0]), length(t.dualFall[0])
	used := 0
	for range correctors {
		if min(primal, dual) > enough {
			break
		}
		t = s.direction(correction, func(v *pairs) {
			v.aimAtCentre(min(1, aim1*primal+aim0), min(1, aim1*dual+aim0), target/band, target*band)
		})
		best := 0
		for i := range weights {
			if length(t.primalFall[i])*length(t.dualFall[i]) > length(t.primalFall[best])*length(t.dualFall[best]) {
				best = i
			}
		}
		bp, bd := best, best
		if apart > 0 {
			for i := range weights {
				if length(t.primalFall[i]) > length(t.primalFall[bp]) {
					bp = i
				}
				if length(t.dualFall[i]) > length(t.dualFall[bd]) {
					bd = i
				}
			}
		}
		if length(t.primalFall[bp])*length(t.dualFall[bd]) < gain*primal*dual {
			break
		}
		primal, dual = length(t.primalFall[bp]), length(t.dualFall[bd])
		s.each(func(t *stretch) { t.correct(weights[bp], weights[bd]); t.upper.correct(weights[bp], weights[bd]) })
		used++
	}
	if s.refine {
		primal, dual = s.refineStep()
	}
	primal, dual = primal*(frac0+(frac1-frac0)*primal), dual*(frac0+(frac1-frac0)*dual)
	s.each(func(t *stretch) { t.advance(primal, dual) })
	s.Iterations++
	before := s.State
	s.measure()
	s.refine = s.refine || s.PrimalResidual > (1-primal/2)*before.PrimalResidual+refineAt || s.DualResidual > (1-dual/2)*before.DualResidual+refineAt*100
	if verbose > 1 {
		fmt.Printf("%3d %.9e %.9e p %.1e d %.1e gap %.1e mu %.1e aff %.2f %.2f step %.2f %.2f corr %d %v\n", s.Iterations, s.PrimalCost, s.DualCost, s.PrimalResidual, s.DualResidual, s.Gap, s.mu, ap, ad, primal, dual, used, s.refine)
	}
	merit := max(math.Abs(s.PrimalCost-s.DualCost), s.mu*s.pairCount*s.money) + s.PrimalResidual
	switch {
	case math.IsNaN(merit) || math.IsInf(merit, 0):
		return errors.New("the iterate overflowed")
	case s.Gap < 1e-14:
		return errors.New("no digits were left to gain")
	case merit < 0.8*s.bestMerit:
		s.bestMerit, s.bestAt = merit, s.Iterations
	case s.Iterations-s.bestAt > 20:
		return errors.New("the gap stalled")
	}
	return nil
}

// Within tells whether the iterate nearly meets the rows, with a relative gap of at most this.
func (s *State) Within(gap float64) bool {
	return s.Gap <= gap && s.PrimalResidual <= max(1e-6, min(gap, 1e-3))
}

// Above tells whether the optimum is most likely above a cost.
func (s *State) Above(cost float64) bool { return s.DualCost > cost && s.DualResidual < 1e-5 }

// Diverging tells whether the dual cost has left the primal one behind, as it does where there is no feasible point.
func (s *State) Diverging() bool { return s.DualCost-s.PrimalCost > math.Abs(s.PrimalCost) }

// HasDust tells whether some column without a step is on its way to a bound, but not yet within snap of it. Point must come first.
func (s *Solver) HasDust(snap float64) bool {
	return slices.ContainsFunc(s.stepless, func(c int32) bool { return math.Abs(s.work[s.system.Place[c]]*s.scale[c]) > snap })
}

// refineStep corrects the step for what rounding and regularisation have made it miss of the constraints.
func (s *Solver) refineStep() (primal, dual float64) {
	s.each(func(t *stretch) {
		copy(t.work, t.dp[step])
		for i := range t.q {
			t.work[i] *= t.p[i]
		}
	})
	s.system.Multiply(s.diagonal, s.work, func(part int) {
		s.eachStretch(part, func(t *stretch) {
			addTo(t.residual, -1, t.diagonal)
			sign := t.sign()
			for i, q := range t.q {
				t.residual[i] -= -sign * q * t.dq[step][i]
			}
			for i, q := range t.upper.q {
				t.residual[i] += q * t.upper.dq[step][i]
			}
		})
	})
	s.Solves++
	s.system.Solve(s.work, func(part int) {
		s.eachStretch(part, func(t *stretch) { copy(t.work, t.residual); clear(t.dq[correction]); clear(t.upper.dq[correction]) })
	}, func(part int) {
		s.eachStretch(part, func(t *stretch) { t.takeSolution(correction); t.correct(1, 1); t.upper.correct(1, 1) })
		for _, v := range s.parts[part].paired {
			v.tallyStep(&s.parts[part].tally)
		}
	})
	t := s.total()
	return length(t.primalFall[0]), length(t.dualFall[0])
}

// Point returns the iterate in the problem's terms. A column that is on its way to a bound, and within snap of it, is put there.
func (s *Solver) Point(snap float64) (x, y []float64) {
	x, y = make([]float64, s.cols), make([]float64, s.rows)
	// The sign of work tells a column's way: down to zero, or else up to its width.
	s.each(func(t *stretch) {
		clear(t.work)
		for i, q := range t.q {
			if t.p[i] < q {
				t.work[i] = -t.p[i]
			}
			if t.class == boxedCol && t.upper.p[i] < min(t.upper.q[i], t.p[i]) {
				t.work[i] = t.upper.p[i]
			}
		}
	})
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
