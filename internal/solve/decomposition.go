package solve

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/highs"
	"github.com/gridplan/gridplan/internal/lp"
)

// errStalled ends a decomposition that cannot close its gap. A slower method takes over.
var errStalled = errors.New("the decomposition stalled")

// decomposition solves the relaxed model by multi-cut Benders decomposition in a trust region.
// Investments and budgets are in the master; short links between chunks are priced; and parts
// that are unlikely to be built lie dormant until the prices show that they would profit.
type decomposition struct {
	*structure
	trust
	st        *state
	best      *incumbent
	chunks    []*chunk
	chunkSize int
	// edges is how the chunks treat the rows between them.
	edges  treatment
	groups []*group
	master *master
	awake  []bool // by part
	// probe holds each gate at the small size at which its part is priced.
	probe []float64
}

func newDecomposition(s *structure, st *state, best *incumbent, chunkSize int) *decomposition {
	d := &decomposition{structure: s, st: st, best: best, chunks: s.cutChunks(chunkSize), chunkSize: chunkSize, edges: priced}
	d.master = newMaster(s, d.chunks)
	d.linkChunks()
	d.probe = make([]float64, s.NumCols())
	for _, gate := range s.gates[1:] {
		d.probe[gate] = min(1, s.Upper[gate]/4)
	}
	return d
}

// start evaluates the guess, or a middling plan where there is none.
func (d *decomposition) start(ctx context.Context, guess *Guess) error {
	z := make([]float64, d.master.base.NumCols())
	for v, col := range d.shared {
		switch {
		case !d.Integer[col]:
			z[v] = min(max(0, d.Lower[col]), d.Upper[col])
		case guess != nil:
			z[v] = min(max(guess.Values[col], d.Lower[col]), d.Upper[col])
		default:
			z[v] = max(d.Lower[col], min(d.Upper[col], max(1, d.Upper[col]/10))/2)
		}
	}
	d.awake = make([]bool, len(d.gates))
	for part, gate := range d.gates {
		d.awake[part] = part == core || guess == nil || z[d.sharedIndex[gate]] > 0
	}
	d.trust = newTrust(d.structure, z, 1)
	if guess != nil {
		d.trust = newTrust(d.structure, z, 0.05)
		for _, b := range d.master.budgets {
			b.mid = min(max(guess.Duals[b.row], b.floor), b.ceiling)
		}
	}
	if err := d.priceEdges(ctx, z); err != nil {
		return err
	}
	first, err := d.evaluate(ctx, z)
	if err != nil {
		return err
	}
	d.groupShares(first)
	d.sizeBudgets()
	for _, b := range d.master.budgets {
		if b.width = b.typical; guess != nil {
			b.width *= 0.05
		}
	}
	first.cost = lp.Inf // its targets were not the master's
	d.center = first
	return nil
}

// converge steps until the centre is within gap of the awake parts' bound, or for at most so many steps.
// It ends with that bound freshly solved.
func (d *decomposition) converge(ctx context.Context, gap float64, steps int) (reached bool, err error) {
	m := d.master
	for {
		bound, err := m.solve(ctx, &m.bound, d.awakeProblem())
		lowest := -lp.Inf
		if err == nil {
			lowest = bound.Objective
		} else if !ended(err, highs.Unbounded) || steps == 0 {
			return false, err
		}
		open := d.center.cost - lowest
		if reached = !math.IsInf(open, 0) && open <= gap*math.Abs(d.center.cost)+1e-9; reached || steps == 0 {
			return reached, nil
		}
		steps--
		if err == nil && !slices.Contains(d.awake, false) {
			d.best.prove(lowest, nil)
		}
		z, predicted, err := d.nextPoint(ctx)
		if err != nil {
			return false, err
		}
		if d.center.cost-predicted < 0.1*open && open < 1e-2*math.Abs(d.center.cost) {
			// Little is left to gain nearby, so the bound needs cuts from further away.
			d.scaleRadii(1.5)
			d.pull /= 2
		}
		if err := d.try(ctx, z, predicted); err != nil {
			return false, err
		}
	}
}

// optimise converges to gap with every part that would profit awake.
func (d *decomposition) optimise(ctx context.Context, gap float64, steps int) (reached bool, err error) {
	for woke := true; woke && err == nil; {
		if reached, err = d.converge(ctx, gap, steps); err == nil {
			woke, err = d.review(ctx, gap*math.Abs(d.center.cost)/2)
		}
	}
	return reached, err
}

// relax runs until a plan is within gap of the bound. With exact, it takes the cuts further than
// that needs, because prices converge more slowly than the cost.
func (d *decomposition) relax(ctx context.Context, gap float64, exact bool) error {
	// Each stage ends nearer to the optimum, and so gives the next one better edge prices.
	const firstStage, stageRatio, finest = 2e-3, 8, 1e-7
	goal := max(firstStage, gap/2)
	for stage := range 7 {
		final := goal <= gap/2
		err := d.reach(ctx, goal)
		if err == nil && final && exact && !d.hasEdges() {
			_, err = d.optimise(ctx, finest, 15)
		}
		if err == nil && !d.best.within(gap) {
			err = d.priceEdges(ctx, d.center.z)
		}
		// On a long horizon an early plan is there for a user who cannot wait.
		if err == nil && !d.best.within(gap) && (final || stage == 0 && d.hasEdges()) {
			err = d.recoverPlan(ctx, goal/stageRatio)
		}
		if err != nil || d.best.within(gap) && (final || !exact) {
			return err
		}
		for _, b := range d.master.budgets {
			if final {
				b.width *= 3
			}
		}
		if goal = max(goal/stageRatio, gap/10); !final && !d.hasEdges() {
			goal = gap / 2
		} else if d.center, err = d.evaluate(ctx, d.center.z); err != nil {
			return err
		}
	}
	return errStalled
}

// reach is optimise with as many steps as a healthy run could need.
func (d *decomposition) reach(ctx context.Context, gap float64) error {
	reached, err := d.optimise(ctx, gap, 100+len(d.shared))
	if err == nil && !reached {
		return errStalled
	}
	return err
}
