package solve

import (
	"context"
	"slices"
)

// blend returns for each chunk the prices of its cuts, weighted as in the last bound.
// Together with the master's duals they are a dual solution of the model without its dormant parts.
func (d *decomposition) blend() [][]rowDual {
	all := make([][]rowDual, len(d.chunks))
	for i, k := range d.master.cuts[:d.master.bound.loaded] {
		if weight := d.master.bound.weight(i); weight > 0 {
			for _, e := range k.duals {
				all[k.chunk] = append(all[k.chunk], rowDual{e.row, weight * e.dual})
			}
		}
	}
	for i, duals := range all {
		sortByRow(duals)
		sums := duals[:0]
		for _, e := range duals {
			if n := len(sums); n > 0 && sums[n-1].row == e.row {
				sums[n-1].dual += e.dual
			} else {
				sums = append(sums, e)
			}
		}
		all[i] = sums
	}
	return all
}

// review prices the dormant parts at the last bound's duals. What they would earn comes off
// that bound, which makes it true for the whole model. Parts that take more than tolerance off it wake,
// unless they return less than margin on their cost: at rough prices, that may be noise.
func (d *decomposition) review(ctx context.Context, tolerance, margin float64) (woke bool, err error) {
	prices := d.blend()
	solution := &d.master.bound.solution
	bound, duals := solution.Objective, make([]float64, d.NumRows())
	for _, e := range slices.Concat(prices...) {
		d.st.y[e.row], duals[e.row] = e.dual, e.dual
	}
	for i, row := range d.master.rows {
		duals[row] = solution.Dual[i]
	}
	d.spreadPrices(d.master.budgets)
	var waking []int
	for part, awake := range d.awake {
		if awake {
			continue
		}
		gate := d.gates[part]
		profit, err := d.profit(ctx, part, prices)
		if err == nil && profit > 0 && d.hasEdges() {
			// Until its own edges have prices, a part gets its starts and its stored energy for free.
			if err = d.priceSeams(ctx, []int{part}, d.probe); err == nil {
				profit, err = d.profit(ctx, part, prices)
			}
		}
		if err != nil {
			return false, err
		}
		if bound -= profit; profit > max(tolerance, margin*d.Cost[gate]*d.Upper[gate]) {
			waking = append(waking, part)
		}
	}
	d.prove(bound, duals)
	return len(waking) > 0, d.wake(ctx, waking)
}

// profit returns the most that a dormant part could earn, over its investment cost, at these prices.
func (d *decomposition) profit(ctx context.Context, part int, prices [][]rowDual) (float64, error) {
	cuts := make([]*cut, len(d.chunks))
	err := d.each(len(cuts), func(i int) error {
		cuts[i] = d.newCut(i)
		cuts[i].duals = prices[i]
		return d.addTaker(ctx, cuts[i], part)
	})
	if err != nil {
		return 0, err
	}
	gate := d.gates[part]
	constant, slope := 0.0, d.master.bound.solution.Reduced[d.sharedIndex[gate]]
	for _, k := range cuts {
		constant, slope = constant+k.constant, slope+k.slope[d.sharedIndex[gate]]
	}
	return max(0, -constant-min(0, slope*d.Upper[gate])), nil
}

// wake lets the master build some parts, and gives the cuts that are still in use their slopes.
func (d *decomposition) wake(ctx context.Context, parts []int) error {
	if len(parts) == 0 {
		return nil
	}
	for _, part := range parts {
		d.awake[part] = true
	}
	d.master.reset()
	d.master.dropCuts(8)
	return d.each(len(d.chunks), func(i int) error {
		for _, k := range d.master.cuts {
			for _, part := range parts {
				if k.chunk != i {
					break
				}
				if err := d.addTaker(ctx, k, part); err != nil {
					return err
				}
			}
		}
		return nil
	})
}
