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
		if parts[0] == core {
			seam.suggest(c.lastSeam)
		}
		seam.prepare(x, func(row lp.Row) float64 { return around[row] })
		if err := seam.runOnce(ctx, d.st); err != nil {
			return err
		}
		if parts[0] == core {
			seam.storeValues(d.st.x)
			c.lastSeam, c.heat, c.regret = seam.basis, 0, 0
		}
		seam.eachDual(func(_, row lp.Row, dual float64) {
			if !d.link[row] || d.role[row] == lp.Budget {
				return
			}
			if math.IsInf(d.boundFor(row, dual), 0) {
				dual = 0
			}
			if d.st.y[row] = dual; parts[0] == core {
				c.regret += math.Abs((dual - around[row]) * d.breach[row])
				if d.model.RowRun(row).Unit == lp.Power {
					c.heat = max(c.heat, math.Abs(dual))
				}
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
	d.clearIdle()
	d.breach = map[lp.Row]float64{}
	for _, c := range d.chunks {
		for _, row := range c.edgeRows {
			activity := d.Activity(row, d.st.x)
			d.breach[row] = max(0, d.RowLower[row]-activity, activity-d.RowUpper[row])
		}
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

// checkEdges compares the centre with a fresh trial of the same point, at other edge prices or with its
// edges held. It reports a stall if they differ by much more than gap: some edges cannot be priced then.
func (d *decomposition) checkEdges(fresh *trial, gap float64) error {
	change := math.Abs(fresh.cost-d.center.cost) / math.Abs(fresh.cost)
	if change < 0.05 {
		d.resume = fresh.z
	}
	if change > max(4*gap, 1e-3) {
		return errStalled
	}
	return nil
}

// isHot tells whether the edge after a chunk lies in a time of scarcity. There the value of stored
// energy jumps with the investments, so no price stays right for long.
func (d *decomposition) isHot(c *chunk) bool { return c.heat > d.penalty/100 }

func (d *decomposition) hasHotEdge() bool { return slices.ContainsFunc(d.chunks, d.isHot) }

// fewerBreaks returns the breaks without the hot edges and those that caused most of the regret.
// If no edge stands out it drops every other one.
func (d *decomposition) fewerBreaks() breaks {
	at, worst := slices.Clone(d.breaks), 0.0
	for _, c := range d.chunks {
		worst = max(worst, c.regret)
	}
	for _, c := range d.chunks {
		if d.isHot(c) || c.regret > worst/5 {
			at[c.next.blocks[0]] = false
		}
	}
	if slices.Equal(at, d.breaks) {
		for i, c := range d.chunks {
			at[c.blocks[0]] = i%2 == 1
		}
	}
	return at
}
