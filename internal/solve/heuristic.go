package solve

import (
	"context"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
)

// heuristic builds integer plans from a solved relaxation. It proves nothing about them.
type heuristic struct {
	*decomposition // of the latest LP, whose state and prices the next step starts from
	// free is the structure with the model's own bounds.
	free *structure
	// committed is the model with the integer step columns fixed as they have been chosen.
	committed *lp.Scaled
	// prices are duals from before the commitment was fixed. Later ones overstate what the budgets
	// are worth, since they assume that no unit can start or stop.
	prices []float64
	plans  *incumbent
}

// firstPlan rounds the investments, dives for each chunk's commitment, and operates the result.
func (h *heuristic) firstPlan(ctx context.Context) error {
	h.plans.enter("rounding")
	if err := h.roundInvestments(ctx, 2e-4); err != nil {
		return err
	}
	if err := h.stitch(ctx, h.center); err != nil {
		return err
	}
	if err := h.restrictTo(ctx, withOwnBounds(h.free.Scaled)); err != nil {
		return err
	}
	h.plans.enter("commitment")
	h.committed = withOwnBounds(h.free.Scaled)
	h.spreadPrices(h.master.budgets)
	h.prices = slices.Clone(h.st.y)
	for _, chunks := range colours(h.cutChunks(h.firstBreaks())) {
		err := h.each(len(chunks), func(i int) error {
			return h.commit(ctx, chunks[i].blocks, chunks[i].margins(h.reach), (*commitment).dive)
		})
		if err != nil {
			return err
		}
	}
	return h.operate(ctx)
}

// roundInvestments moves the centre to the best whole investments for a relaxed commitment.
func (d *decomposition) roundInvestments(ctx context.Context, gain float64) error {
	for _, b := range d.master.budgets {
		b.width = max(b.width, 0.1*b.typical) // whole units move the prices
	}
	d.restartTrust(0.02)
	d.whole, d.center.cost = true, lp.Inf
	return d.descend(ctx, gain, -lp.Inf)
}

func (h *heuristic) restrictTo(ctx context.Context, bounds *lp.Scaled) error {
	r, err := h.restricted(ctx, bounds, h.breaks, h.builtParts(h.st.x))
	if err == nil {
		h.master.reset()
		h.decomposition = r
	}
	return err
}

// commit chooses the integers of some blocks. The margins' continuous columns give way to them.
func (h *heuristic) commit(ctx context.Context, blocks, margins []int, choose func(*commitment, context.Context) error) error {
	for _, col := range h.columns(blocks, h.builtParts(h.st.x)) {
		h.committed.Lower[col], h.committed.Upper[col] = h.free.Lower[col], h.free.Upper[col]
	}
	c, err := h.within(h.committed).newCommitment(ctx, h.st, blocks, margins)
	if err != nil {
		return err
	}
	defer c.close()
	if err := choose(c, ctx); err != nil {
		return err
	}
	c.basis = c.solver.Basis()
	c.storeBasis(h.st)
	c.storeValues(h.st.x)
	for _, local := range slices.Concat(c.series...) {
		col := c.cols[local]
		h.st.x[col], h.committed.Lower[col], h.committed.Upper[col] = c.lower[local], c.lower[local], c.lower[local]
	}
	return nil
}

// operate finds the best plan for the chosen commitment, retuning the investments that gate nothing.
func (h *heuristic) operate(ctx context.Context) error {
	if err := h.restrictTo(ctx, withOwnBounds(h.committed)); err != nil {
		return err
	}
	if err := h.roundInvestments(ctx, 3e-5); err != nil {
		return err
	}
	if err := h.settle(ctx); err != nil {
		return err
	}
	x := slices.Clone(h.st.x)
	for c, isInteger := range h.Integer {
		if isInteger {
			x[c] = math.Floor(x[c] + wholeTolerance)
		}
	}
	h.plans.offer(x)
	return nil
}

// polish improves the commitment a block or two at a time, and operates the result.
// effort is the work allowed in each block.
func (h *heuristic) polish(ctx context.Context, effort int) error {
	h.plans.enter("local search")
	h.st.y = slices.Clone(h.prices)
	for _, chunks := range colours(h.cutChunks(h.evenBreaks(h.reach))) {
		err := h.each(len(chunks), func(i int) error {
			return h.commit(ctx, chunks[i].blocks, nil, func(c *commitment, ctx context.Context) error {
				x := make([]float64, len(c.cols))
				for i, col := range c.cols {
					x[i] = h.st.x[col]
				}
				if err := c.fix(ctx, x); err != nil {
					return err
				}
				return c.improve(ctx, effort)
			})
		})
		if err != nil {
			return err
		}
	}
	return h.operate(ctx)
}

// effort returns the work that local search may do in each block: enough to finish on some days, and less on many.
func (h *heuristic) effort() int {
	const most, inAll = 10_000, 200_000
	return min(most, inAll/len(h.model.Blocks))
}

// run makes a first plan, even if ctx has just ended, and polishes it while that pays.
func (h *heuristic) run(ctx context.Context, gap float64) error {
	const polishRounds = 3
	defer func() { h.master.reset() }()
	first, cancel := withGrace(ctx, grace)
	defer cancel()
	err := h.firstPlan(first)
	for round := 0; round < polishRounds && err == nil && !h.plans.within(gap); round++ {
		before := h.plans.cost
		if err = h.polish(ctx, h.effort()); before-h.plans.cost < 2e-4*math.Abs(before) {
			break
		}
	}
	return err
}
