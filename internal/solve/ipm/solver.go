// Package ipm is a primal-dual interior-point method for LPs whose columns and rows belong to steps in time.
package ipm

import (
	"fmt"
	"math"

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
}

// State is how near an iterate is to the optimum.
type State struct {
	Iterations                   int
	PrimalCost, DualCost         float64
	PrimalResidual, DualResidual float64
	Gap                          float64
}

func New(p Problem, workers *team.Team) *Solver {
	s := &Solver{workers: workers, cols: p.NumCols(), rows: p.NumRows()}
	f := newForm(p)
	s.conversion, s.offset, s.system = f.conversion, f.offset, kkt.New(&f.Matrix, workers)
	s.allocate(f)
	s.start(f)
	s.measure()
	return s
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
	s.mu = t.products / s.pairCount
	s.PrimalCost, s.DualCost = (t.primalCost+s.offset)*s.money, (t.dualCost+s.offset)*s.money
	s.PrimalResidual, s.DualResidual = t.primalResidual, t.dualResidual
	s.Gap = max(math.Abs(s.PrimalCost-s.DualCost), t.products*s.money) / max(math.Abs(s.PrimalCost), 1e-9)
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

func (s *Solver) Step(stopped func() bool) {
	s.system.Factorise(s.diagonal, ldl.PivotGuard{Least: min(regP, regD), Boost: boost}, stopped)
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
