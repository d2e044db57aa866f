package solve

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/highs"
	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve/commit"
)

// heuristic builds integer plans from a solved relaxation. It proves nothing about them.
type heuristic struct {
	*job
	// free is the model before any choice, and investments are its integer columns that belong to no step.
	free        *lp.Model
	investments []lp.Col
	// values are those of the latest LP, or the commitment's changes to them.
	values []float64
	// prices are duals from before the commitment was fixed. Later ones overstate what the budgets
	// are worth, since they assume that no unit can start or stop.
	prices []float64
}

// runHeuristic makes a first plan, even if ctx has just ended, and improves it while that pays.
func (j *job) runHeuristic(ctx context.Context, relaxed *incumbent) error {
	const rounds, leastGain = 3, 2e-4
	h := &heuristic{job: j, free: j.model, values: relaxed.plan, prices: relaxed.duals}
	if j.needsTight(j.model.Scaled()) {
		h.free = j.Tight(j.likelyCeiling() * j.model.MoneyScale)
	}
	for c, isInteger := range j.model.Problem.Integer {
		if isInteger && j.model.BlockOf[c] == lp.Shared {
			h.investments = append(h.investments, lp.Col(c))
		}
	}
	err := h.firstPlan(j.lastChance)
	for round := 0; round < rounds && err == nil && h.hasCommitment() && !j.best.within(j.gap()); round++ {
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
	if len(h.investments) > 0 {
		last, err := h.roundInvestments(ctx, h.withoutIdleCandidates(), &estimate{values: h.values, cost: h.best.bound})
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
	view := h.holding(h.free.WithOwnBounds(), h.investments).Scaled()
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

// operate offers the best plan for the chosen commitment. The investments that gate nothing are chosen anew.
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
	gated := h.gatedColumns()
	gates := slices.DeleteFunc(slices.Clone(h.investments), func(c lp.Col) bool { return gated[c] == 0 })
	m := h.holding(h.free.WithOwnBounds(), slices.Concat(held, gates))
	if len(gates) < len(h.investments) || len(fine) > 0 {
		last, err := h.roundInvestments(ctx, m, nil)
		if err != nil {
			return err
		}
		h.values = last.values
	}
	plan := newIncumbent(h.free, false, nil)
	if err := h.byInteriorPoint(ctx, &examiner{view: h.holding(m, slices.Concat(h.investments, fine)).Relaxed(), best: plan}, DefaultRelaxedGap); plan.plan == nil {
		return err
	}
	h.values = slices.Clone(plan.plan)
	for _, c := range implied {
		plan.plan[c] = math.Floor(plan.plan[c] + nearlyWhole)
	}
	h.best.offer(plan.plan)
	return nil
}
