package solve

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve/commit"
	"github.com/gridplan/gridplan/internal/solve/highs"
)

// heuristic builds integer plans from a solved relaxation. It proves nothing about them.
type heuristic struct {
	*job
	// free is the model before any choice, and investments are those of its investments that must be whole.
	free        *lp.Model
	investments []lp.Col
	// gates are the investments without which some columns are idle, and those of a single copy, such as lines.
	// The others, sizes, can be chosen after the commitment.
	gates, sizes []lp.Col
	// values are those of the latest LP, or the commitment's changes to them.
	values []float64
	// prices are duals from before the commitment was fixed. Later ones overstate what the budgets
	// are worth, since they assume that no unit can start or stop.
	prices []float64
}

// runHeuristic makes a first plan, even if ctx has just ended, and improves it while that pays.
func (j *job) runHeuristic(ctx context.Context, relaxed *incumbent) error {
	const rounds, leastGain = 3, DefaultIntegerGap / 10
	h := &heuristic{job: j, free: j.model, values: relaxed.plan, prices: relaxed.duals}
	if j.needsTight(j.model.Scaled()) {
		h.free = j.Tight(j.likelyCeiling() * j.model.MoneyScale)
	}
	gated := h.gatedColumns()
	for _, run := range j.model.ColRuns {
		for c := lp.Col(run.First); int(c) < run.First+run.Len && run.Role == lp.Investment && run.Kind == lp.Integer; c++ {
			if h.investments = append(h.investments, c); gated[c] > 0 || j.model.Problem.Upper[c] <= 1 {
				h.gates = append(h.gates, c)
			} else {
				h.sizes = append(h.sizes, c)
			}
		}
	}
	err := h.firstPlan(j.lastChance)
	for round := 0; round < rounds && err == nil && h.hasCommitment() && !j.best.within(j.gap()/2); round++ {
		before := j.best.cost
		if err = h.improve(ctx); before-j.best.cost < leastGain*math.Abs(before) {
			break
		}
	}
	if isDeadEnd(err) || ctx.Err() != nil {
		return nil
	}
	return err
}

// isDeadEnd tells whether err may come of the heuristic's choices, and so is no fault of the model.
func isDeadEnd(err error) bool {
	_, isStatus := errors.AsType[*highs.StatusError](err)
	_, isTrouble := errors.AsType[numericalTrouble](err)
	return isStatus || isTrouble || errors.Is(err, ErrInfeasible)
}

func (h *heuristic) hasCommitment() bool {
	return slices.ContainsFunc(h.free.ColRuns, func(run lp.Run) bool { return run.Timeline != nil && run.Kind == lp.Integer })
}

// firstPlan rounds the investments, dives for the commitment, and operates the result.
func (h *heuristic) firstPlan(ctx context.Context) error {
	h.best.enter("rounding")
	root := &estimate{values: h.values, cost: h.best.bound}
	if h.free != h.model {
		// The relaxation's slivers of huge units say nothing of what is needed.
		var err error
		if root, err = h.estimate(ctx, h.free, lp.Inf); err != nil {
			return err
		}
		h.values, h.prices = root.values, root.duals
	}
	if len(h.gates) > 0 {
		last, err := h.roundInvestments(ctx, h.withoutIdleCandidates(), h.gates, root)
		if err != nil {
			return err
		}
		h.values, h.prices = last.values, last.duals
	}
	h.best.enter("commitment")
	if err := h.commit(func(s *commit.Schedule) error { return s.Dive(ctx) }); err != nil {
		return err
	}
	return h.operate(ctx)
}

// improve searches near the commitment, a day or two at a time, and operates the result.
func (h *heuristic) improve(ctx context.Context) error {
	h.best.enter("local search")
	if err := h.commit(func(s *commit.Schedule) error { return s.Improve(ctx) }); err != nil {
		return err
	}
	return h.operate(ctx)
}

func (h *heuristic) commit(choose func(*commit.Schedule) error) error {
	m := h.holding(h.free.WithOwnBounds(), h.gates)
	for _, c := range h.sizes {
		m.SetBounds(c, h.values[c], h.values[c])
	}
	view := m.Scaled()
	s := commit.New(view, view.FromValues(h.values), view.FromDuals(h.prices), h.Threads)
	err := choose(s)
	h.values = view.Values(s.X)
	return err
}

// holding fixes some of a model's columns at their values, rounded.
func (h *heuristic) holding(m *lp.Model, cols []lp.Col) *lp.Model {
	for _, c := range cols {
		m.SetBounds(c, math.Round(h.values[c]), math.Round(h.values[c]))
	}
	return m
}

// operate offers the best plan for the chosen commitment. The sizes are chosen anew.
func (h *heuristic) operate(ctx context.Context) error {
	var held, fine, implied []lp.Col
	for _, run := range h.free.ColRuns {
		for c := lp.Col(run.First); int(c) < run.First+run.Len && run.Timeline != nil; c++ {
			switch {
			case run.Kind == lp.Implied:
				implied = append(implied, c)
			case run.Kind == lp.Integer && h.free.Fine(&run):
				fine = append(fine, c)
			case run.Kind == lp.Integer:
				held = append(held, c)
			}
		}
	}
	m := h.holding(h.free.WithOwnBounds(), slices.Concat(held, h.gates))
	if len(h.sizes)+len(fine) > 0 {
		now, err := h.estimate(ctx, m, lp.Inf)
		if err == nil {
			now, err = h.roundInvestments(ctx, m, h.sizes, now)
		}
		if err != nil {
			return err
		}
		h.values = now.values
	}
	plan := newIncumbent(h.free, false, nil)
	if err := h.byInteriorPoint(ctx, &examiner{view: h.holding(m, slices.Concat(h.sizes, fine)).Relaxed(), best: plan}, DefaultRelaxedGap); plan.plan == nil {
		return err
	}
	h.values = slices.Clone(plan.plan)
	for _, c := range implied {
		plan.plan[c] = math.Floor(plan.plan[c] + nearlyWhole)
	}
	h.best.offer(plan.plan)
	return nil
}
