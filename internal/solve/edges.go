package solve

import (
	"context"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
)

// seam returns the blocks from the middle of a chunk to the middle of the next.
func (c *chunk) seam() []int {
	return slices.Concat(c.blocks[len(c.blocks)/2:], c.next.blocks[:len(c.next.blocks)/2])
}

// eachEdge runs a job for every chunk that has an edge after it.
func (d *decomposition) eachEdge(job func(c *chunk) error) error {
	return d.each(len(d.chunks), func(i int) error {
		if c := d.chunks[i]; c.next != c {
			return job(c)
		}
		return nil
	})
}

// priceSeams solves each seam, for some parts at the investments x, and gives the edge's rows their duals.
// A day or two is enough for a battery or a ramp to forget the seam's ends, so these are close to the
// whole horizon's duals.
func (d *decomposition) priceSeams(ctx context.Context, parts []int, x []float64) error {
	// The seams lend the chunks their first basis, and from then on the other way round.
	warm := !slices.ContainsFunc(d.cells[0][parts[0]], func(col lp.Col) bool { return d.st.colStatus[col] == unknown })
	around, isMain := slices.Clone(d.st.y), parts[0] == core
	return d.eachEdge(func(c *chunk) error {
		seam := d.newSection(scope{blocks: c.seam(), parts: parts, edges: priced, budgets: priced, private: warm})
		if isMain {
			seam.suggest(c.lastSeam)
		}
		seam.prepare(x, func(row lp.Row) float64 { return around[row] })
		if err := seam.runOnce(ctx, d.st); err != nil {
			return err
		}
		heat, regret := 0.0, 0.0
		seam.eachDual(func(_, row lp.Row, dual float64) {
			if !d.link[row] || d.role[row] == lp.Budget {
				return
			}
			if math.IsInf(d.boundFor(row, dual), 0) {
				dual = 0
			}
			d.st.y[row], regret = dual, regret+math.Abs((dual-around[row])*d.breach[row])
			if d.model.RowRun(row).Unit == lp.Power {
				heat = max(heat, math.Abs(dual))
			}
		})
		if isMain {
			c.lastSeam, c.heat, c.regret = seam.basis, heat, regret
		}
		return nil
	})
}

// breaches returns by how much the state breaks each edge row that it breaks.
func (d *decomposition) breaches() map[lp.Row]float64 {
	broken := map[lp.Row]float64{}
	for _, c := range d.chunks {
		for _, row := range c.edgeRows {
			activity := d.Activity(row, d.st.x)
			if by := max(d.RowLower[row]-activity, activity-d.RowUpper[row]); by > feasibilityTolerance/10 {
				broken[row] = by
			}
		}
	}
	return broken
}

// priceEdges starts a generation of edge prices for every awake part, at the shared values z.
func (d *decomposition) priceEdges(ctx context.Context, z []float64) error {
	if !d.hasEdges() {
		return nil
	}
	if d.center != nil {
		copy(d.st.x, d.center.x)
	}
	d.clearIdle()
	d.breach = d.breaches()
	d.setShared(z)
	for _, b := range d.master.budgets {
		b.pricedAt = b.mid
	}
	d.spreadPrices(d.master.budgets)
	built := d.builtParts(d.st.x)
	if len(d.master.cuts) > 0 {
		d.master.generation++
		d.master.reset()
	}
	if err := d.priceSeams(ctx, built, d.st.x); err != nil {
		return err
	}
	for part, awake := range d.awake {
		if awake && !slices.Contains(built, part) {
			if err := d.priceSeams(ctx, []int{part}, d.probe); err != nil {
				return err
			}
		}
	}
	return nil
}
