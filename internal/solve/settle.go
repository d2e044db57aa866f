package solve

import (
	"context"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/highs"
	"github.com/gridplan/gridplan/internal/lp"
)

// settle leaves in the state a plan that meets the budgets exactly, at the centre's investments.
// The chunks must fit together: either they have no edges, or the decomposition is restricted.
//
// It is an auction. Each round shares out what the budgets lack, sparing the chunks that
// refused their last target, and makes a refusal dearer.
func (d *decomposition) settle(ctx context.Context) error {
	z, taken := d.center.z, slices.Clone(d.center.taken)
	d.setShared(z)
	d.clearIdle()
	parts, refused := d.chunkParts(), map[*group]bool{}
	for round := range 30 {
		err := d.each(len(d.chunks), func(i int) error {
			// A whole period may also depend on shared levels, which move with the targets.
			if c := d.chunks[i]; round == 0 || c.next == c || !meets(c.shares, z, taken) {
				return d.solveChunk(ctx, c, parts, z, taken, math.Pow(3, float64(round)))
			}
			return nil
		})
		if err != nil {
			return err
		}
		if round%3 == 0 {
			clear(refused)
		}
		settled := true
		for _, g := range d.groups {
			if !meets(g.shares, z, taken) {
				settled, refused[g] = false, round > 0
			}
		}
		if settled {
			break
		}
		if z, err = d.shareOut(ctx, taken, refused, round < 2); err != nil {
			return err
		}
		d.setShared(z)
	}
	return nil
}

func meets(shares []*share, z, taken []float64) bool {
	return !slices.ContainsFunc(shares, func(sh *share) bool {
		return math.Abs(z[sh.variable]-taken[sh.variable]) > feasibilityTolerance/10
	})
}

// shareOut returns the targets nearest to taken that meet the master's rows, at the same investments.
// With useUp, they also hand out what is left of a budget that has a price.
func (d *decomposition) shareOut(ctx context.Context, taken []float64, pinned map[*group]bool, useUp bool) ([]float64, error) {
	p := d.master.base.Clone()
	for v, isInvestment := range p.Integer {
		if isInvestment {
			p.Lower[v], p.Upper[v] = taken[v], taken[v]
		}
	}
	d.addPull(p, taken, 1e3, pinned)
	// A level that can stay where it is should, since the chunk's own limits are not known here.
	for _, b := range d.master.budgets {
		for _, sh := range b.shares {
			cost := b.width
			if useUp && b.mid != 0 && p.RowLower[b.index] != p.RowUpper[b.index] {
				p.Cost[sh.variable] = math.Copysign(1e4*b.width, b.mid)
			}
			p.AddRow(taken[sh.variable], taken[sh.variable], lp.T(1, lp.Col(sh.variable)),
				lp.T(-1, p.AddCol(cost, 0, lp.Inf)), lp.T(1, p.AddCol(cost, 0, lp.Inf)))
		}
	}
	solution, err := highs.Solve(ctx, p, true, highs.Options{"solver": "simplex", "primal_feasibility_tolerance": 1e-9})
	if err != nil {
		return nil, err
	}
	return solution.X[:len(taken)], nil
}
