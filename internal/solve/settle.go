package solve

import (
	"context"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/highs"
	"github.com/gridplan/gridplan/internal/lp"
)

// settle turns the state into a plan that meets the budgets exactly, at the investments of from.
// The state's values must agree across the edges already; they keep doing so.
//
// It is an auction. Each round shares out what the budgets lack, sparing the chunks that
// refused their last target, and makes a refusal dearer.
func (d *decomposition) settle(ctx context.Context, from *trial) error {
	z, taken := from.z, slices.Clone(from.taken)
	sections := make([]*section, len(d.model.Blocks))
	refused := map[*group]bool{}
	for round, widen := 0, 1.0; round < 30; round++ {
		d.setShared(z)
		for _, chunks := range d.colours() {
			err := d.each(len(chunks), func(i int) error {
				c, sec := chunks[i], &sections[chunks[i].blocks[0]]
				if *sec == nil {
					*sec = d.newSection(scope{blocks: c.blocks, parts: d.builtParts(d.st.x), edges: held, budgets: allotted, private: true})
				} else if meets(c.shares, z, taken) {
					return nil
				}
				c.allot(*sec, z, widen)
				return d.solveHeld(ctx, c, *sec, taken)
			})
			if err != nil {
				return err
			}
		}
		n := 0
		for _, g := range d.groups {
			if !meets(g.shares, z, taken) {
				n++
				refused[g] = round > 0
			}
		}
		if n == 0 {
			return nil
		}
		if round > 0 {
			widen *= 3
		}
		var err error
		if z, err = d.shareOut(ctx, taken, refused); err != nil {
			return err
		}
		if round%2 == 0 {
			clear(refused)
		}
	}
	return nil
}

func meets(shares []*share, z, taken []float64) bool {
	return !slices.ContainsFunc(shares, func(sh *share) bool {
		return math.Abs(z[sh.variable]-taken[sh.variable]) > feasibilityTolerance/10
	})
}

// shareOut returns the targets nearest to taken that meet the master's rows, at the same investments.
func (d *decomposition) shareOut(ctx context.Context, taken []float64, pinned map[*group]bool) ([]float64, error) {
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

// solveHeld solves a chunk between its neighbours' present values, and notes what it takes of the budgets.
func (d *decomposition) solveHeld(ctx context.Context, c *chunk, sec *section, taken []float64) error {
	if err := sec.solve(ctx, d.st); err != nil {
		return err
	}
	sec.storeValues(d.st.x)
	for i, a := range sec.allotments {
		taken[c.shareOf(a.row).variable], _ = sec.share(i)
	}
	return nil
}

// clearIdle zeroes the parts that are not built, which may hold values from earlier investments.
func (d *decomposition) clearIdle() {
	for c, part := range d.partOf {
		if part != core && d.st.x[d.gates[part]] == 0 {
			d.st.x[c] = 0
		}
	}
}
