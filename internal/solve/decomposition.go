package solve

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/gridplan/gridplan/internal/highs"
	"github.com/gridplan/gridplan/internal/lp"
)

// errStalled ends a decomposition that cannot close its gap. A slower method takes over.
var errStalled = errors.New("the decomposition stalled")

// errOutOfTime ends the steps while there is still time to make a plan before the deadline.
var errOutOfTime = errors.New("out of time")

// decomposition solves the relaxed model by multi-cut Benders decomposition in a trust region.
// Investments and budgets are in the master; short links between chunks are priced; and parts
// that are unlikely to be built lie dormant until the prices show that they would profit.
type decomposition struct {
	*structure
	trust
	st     *state
	best   *incumbent
	chunks []*chunk
	groups []*group
	master *master
	awake  []bool // by part
	// probe holds each gate at the small size at which its part is priced.
	probe []float64
}

func newDecomposition(s *structure, st *state, best *incumbent, chunkSize int) *decomposition {
	d := &decomposition{structure: s, st: st, best: best, chunks: s.cutChunks(chunkSize)}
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
	d.trust = trust{radius: slices.Repeat([]float64{lp.Inf}, len(d.shared)), lastMove: make([]float64, len(d.shared)), pull: 1}
	for v, col := range d.shared {
		switch {
		case !d.Integer[col]:
			z[v] = min(max(0, d.Lower[col]), d.Upper[col])
		case guess != nil:
			z[v] = min(max(guess.Values[col], d.Lower[col]), d.Upper[col])
			d.radius[v] = 0.05 * max(z[v], 2)
		default:
			z[v] = max(d.Lower[col], min(d.Upper[col], max(1, d.Upper[col]/10))/2)
			d.radius[v] = max(z[v], 0.25)
		}
	}
	d.awake = make([]bool, len(d.gates))
	for part, gate := range d.gates {
		d.awake[part] = part == core || guess == nil || z[d.sharedIndex[gate]] > 0
	}
	if guess != nil {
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
		began := time.Now()
		next, err := d.evaluate(ctx, z)
		if err != nil {
			return false, err
		}
		d.judge(next, predicted)
		m.dropCuts(max(30, len(d.shared)))
		if deadline, ok := ctx.Deadline(); ok && time.Until(deadline) < 4*time.Since(began)-grace/2 {
			return false, errOutOfTime
		}
	}
}

// recoverPlan makes a plan of the centre, and offers it.
func (d *decomposition) recoverPlan(ctx context.Context) error {
	if err := d.priceEdges(ctx, d.center.z); err != nil {
		return err
	}
	d.setShared(d.center.z)
	d.clearIdle()
	if err := d.settle(ctx, d.center); err != nil {
		return err
	}
	d.best.offer(d.st.x)
	return nil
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

// relax runs until a plan is within gap of the bound. The cuts themselves are taken to precision,
// which is finer, because prices converge more slowly than the cost.
func (d *decomposition) relax(ctx context.Context, gap, precision float64) error {
	// Each stage ends nearer to the optimum, and so gives the next one better edge prices.
	const firstStage, stageRatio = 2e-3, 6
	last := max(precision, gap/4)
	if !d.hasEdges() {
		last = gap / 2
	}
	for goal, misses := firstStage, 0; misses < 4; goal /= stageRatio {
		reached, err := d.optimise(ctx, max(goal, last), 100+len(d.shared))
		if err == nil && !reached {
			err = errStalled
		}
		final := goal <= last
		if err == nil && final && precision < last {
			_, err = d.optimise(ctx, precision, 15)
		}
		if err != nil {
			return err
		}
		if final {
			if err := d.recoverPlan(ctx); err != nil || d.best.within(gap) {
				return err
			}
			misses++
			for _, b := range d.master.budgets {
				b.width *= 3
			}
		} else if !d.hasEdges() {
			goal = last
			continue
		} else if err := d.priceEdges(ctx, d.center.z); err != nil {
			return err
		}
		if d.center, err = d.evaluate(ctx, d.center.z); err != nil {
			return err
		}
	}
	return errStalled
}
