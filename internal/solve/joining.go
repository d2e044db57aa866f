package solve

import (
	"cmp"
	"math"
	"slices"
)

// checkEdges compares the centre with a fresh trial of the same point, at other edge prices or with its
// edges held. It reports a stall if they differ by much more than gap: some edges cannot be priced then.
func (d *decomposition) checkEdges(fresh *trial, gap float64) error {
	change := math.Abs(fresh.cost-d.center.cost) / math.Abs(fresh.cost)
	if change < 0.05 {
		d.resume = fresh.z
	}
	if min(change, (fresh.cost-d.best.bound)/math.Abs(fresh.cost)) > max(4*gap, 1e-3) {
		return errStalled
	}
	return nil
}

// isHot tells whether the edge after a chunk lies in a time of scarcity. There the value of stored
// energy jumps with the investments, so no price stays right for long. Where a budget makes energy that
// dear at all times, no edge stands out.
func (d *decomposition) isHot(c *chunk) bool {
	return c.heat > max(d.penalty/100, 3*d.usualHeat())
}

func (d *decomposition) usualHeat() float64 {
	heats := make([]float64, len(d.chunks))
	for i, c := range d.chunks {
		heats[i] = c.heat
	}
	return quantile(heats, 0.6)
}

func (d *decomposition) hasHotEdge() bool { return slices.ContainsFunc(d.chunks, d.isHot) }

// pricesDrifted tells whether a budget's price has left the range in which the edges' prices can hold.
func (d *decomposition) pricesDrifted() bool {
	return slices.ContainsFunc(d.master.budgets, func(b *budget) bool {
		return math.Abs(b.mid-b.pricedAt) > max(b.typical, math.Abs(b.pricedAt)/4)
	})
}

// fewerBreaks returns the breaks for another try. Where a few edges are hot or caused most of the
// regret, it drops those. Otherwise it keeps the calmest of every few, since each edge costs about the same.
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
	if !d.planFellShort && !slices.Equal(at, d.breaks) {
		return at
	}
	const few = 4
	clear(at)
	for group := range slices.Chunk(d.chunks, min(few, (len(d.chunks)+1)/2+1)) {
		calmest := slices.MinFunc(group[:(len(group)+1)/2], func(a, b *chunk) int { return cmp.Compare(a.regret, b.regret) })
		at[calmest.next.blocks[0]] = true
	}
	return at
}
