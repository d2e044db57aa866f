package solve

import (
	"context"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
)

// solveSeams solves a window across each edge, for some parts at the investments x, and gives the
// edge's rows their duals. A day or two is enough for a battery or a ramp to forget the window's
// ends, so these are close to the whole horizon's duals. The state gets the windows' values too,
// which agree across each edge.
func (d *decomposition) solveSeams(ctx context.Context, parts []int, x []float64) error {
	d.spreadBudgetPrices()
	// The seams lend the chunks their first basis, and from then on the other way round.
	warm := d.st.colStatus[d.cells[0][parts[0]][0]] != unknown
	around := slices.Clone(d.st.y)
	return d.each(len(d.chunks), func(i int) error {
		c := d.chunks[i]
		if c.next == c {
			return nil
		}
		blocks := slices.Concat(c.blocks[len(c.blocks)/2:], c.next.blocks[:len(c.next.blocks)/2])
		seam := d.newSection(scope{blocks: blocks, parts: parts, edges: priced, budgets: priced, private: warm})
		seam.prepare(x, func(row lp.Row) float64 { return around[row] })
		if err := seam.runOnce(ctx, d.st); err != nil {
			return err
		}
		if parts[0] == core {
			seam.storeValues(d.st.x)
		}
		seam.eachDual(func(_, row lp.Row, dual float64) {
			if !d.link[row] || d.role[row] == lp.Budget {
				return
			}
			if d.st.y[row] = dual; math.IsInf(d.boundFor(row, dual), 0) {
				d.st.y[row] = 0
			}
		})
		return nil
	})
}

// priceEdges starts a generation of edge prices for every awake part, at the shared values z.
func (d *decomposition) priceEdges(ctx context.Context, z []float64) error {
	if !d.hasEdges() {
		return nil
	}
	d.setShared(z)
	built := d.builtParts(d.st.x)
	if len(d.master.cuts) > 0 {
		d.master.generation++
		d.master.reset()
	}
	if err := d.solveSeams(ctx, built, d.st.x); err != nil {
		return err
	}
	for part, awake := range d.awake {
		if awake && !slices.Contains(built, part) {
			if err := d.solveSeams(ctx, []int{part}, d.probe); err != nil {
				return err
			}
		}
	}
	return nil
}
