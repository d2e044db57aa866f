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

// errDrifted ends a decomposition whose budget prices have left those that its edges were priced at.
// A fresh start from the new prices is quicker than mending them.
var errDrifted = errors.New("the prices have drifted")

// decomposition solves the relaxed model by multi-cut Benders decomposition in a trust region.
// Investments and budgets are in the master; short links between chunks are priced; and parts
// that are unlikely to be built lie dormant until the prices show that they would profit.
type decomposition struct {
	*structure
	// given is the structure without a carry row, which has nothing to add where the edges are held.
	given *structure
	trust
	st     *state
	best   *incumbent
	chunks []*chunk
	breaks breaks
	// proven is the best bound from these cuts. An earlier try's bound cannot tell whether they have converged.
	proven float64
	// planFellShort is set when the cuts converged but the plan made of them was too dear.
	planFellShort bool
	// mayRestart allows errDrifted.
	mayRestart bool
	// resume is the point from which to start again with other chunks.
	resume []float64
	// edges is how the chunks treat the rows between them.
	edges  treatment
	groups []*group
	master *master
	awake  []bool // by part
	// breach is by how much the chunks' own solutions last broke each edge row.
	breach map[lp.Row]float64
	// heldParts are the parts in the chunks when the edges are held.
	heldParts []int
	// stay counts, by part, the trials for which it remains in the chunks without being built.
	stay []int
	// probe holds each gate at the small size at which its part is priced.
	probe []float64
	// slowestStep matters only to a solve that is stopped.
	slowestStep time.Duration
}

func newDecomposition(s *structure, st *state, best *incumbent, at breaks) *decomposition {
	d := &decomposition{structure: s, given: s, st: st, best: best, chunks: s.cutChunks(at), breaks: at, edges: priced, proven: -lp.Inf}
	d.master = newMaster(s, d.chunks)
	d.linkChunks()
	d.probe, d.stay = make([]float64, s.NumCols()), make([]int, len(s.gates))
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
	const reach = 0.05 // how far the optimum may be from a guess, as a share
	d.trust = newTrust(d.structure, z, 1)
	if guess != nil {
		d.trust = newTrust(d.structure, z, reach)
		for _, b := range d.master.budgets {
			b.mid = min(max(guess.Duals[b.row], b.floor), b.ceiling)
		}
	}
	if err := d.priceEdges(ctx, z); err != nil {
		return err
	}
	if d.resume = z; d.hasHotEdge() {
		return errStalled
	}
	d.addCarry()
	z = slices.Concat(z, make([]float64, d.master.base.NumCols()-len(z)))
	first, err := d.evaluate(ctx, z)
	if err != nil {
		return err
	}
	d.groupShares(first)
	d.sizeBudgets()
	for _, b := range d.master.budgets {
		if b.width = b.typical; guess != nil {
			b.width = max(reach*b.width, reach*math.Abs(b.mid)/10)
		}
	}
	first.cost = lp.Inf // its targets were not the master's
	d.center = first
	return nil
}

func (d *decomposition) prove(bound float64, duals []float64) {
	d.proven = max(d.proven, bound)
	d.best.prove(bound, duals)
}

// converge steps until the centre is within gap of the awake parts' bound, or for at most so many steps.
// It ends with that bound freshly solved.
func (d *decomposition) converge(ctx context.Context, gap float64, steps int) (reached bool, err error) {
	m := d.master
	for step := 0; ; step++ {
		bound, err := m.solve(ctx, &m.bound, d.awakeProblem())
		lowest := -lp.Inf
		if err == nil {
			lowest = bound.Objective
		} else if !ended(err, highs.Unbounded) || step == steps {
			return false, err
		}
		open := d.center.cost - max(lowest, d.proven)
		if reached = err == nil && !math.IsInf(open, 0) && !d.overrunsBudgets() && open <= gap*math.Abs(d.center.cost)+1e-9; reached || step == steps {
			return reached, nil
		}
		if err == nil && !slices.Contains(d.awake, false) {
			d.prove(lowest, nil)
		}
		z, predicted, err := d.nextPoint(ctx)
		if err != nil {
			return false, err
		}
		if gain := d.center.cost - predicted; gain < 0.1*open && (gain < 5e-4*math.Abs(d.center.cost) || step > 10) {
			d.reachOut()
		}
		if err := d.try(ctx, z, predicted); err != nil {
			return false, err
		}
	}
}
