package planning

import (
	"context"
	"fmt"
	"maps"
	"math"
)

// refiner is a refinement under way.
type refiner struct {
	Refinement
	year    *Case
	options Options
	// choices are the periods of the next plan.
	choices []periodChoice
	// predicted and operated are the last round's solves.
	predicted, operated *Result
}

// round makes a plan, operates it on the full year, and records the outcome.
func (r *refiner) round(ctx context.Context) error {
	reduced, err := r.nextCase(ctx)
	if err != nil {
		return err
	}
	plan, err := r.solve(ctx, "planning", reduced, nil)
	if err != nil {
		return err
	}
	// A whole number of units often survives a change of periods, and then so does its year.
	if r.predicted == nil || !maps.Equal(plan.BuiltMW(), r.predicted.BuiltMW()) {
		year, err := r.solve(ctx, "full year", r.year, plan.BuiltMW())
		if err != nil {
			return err
		}
		r.operated = year
	}
	r.predicted = plan
	r.record()
	return nil
}

// nextCase returns the case on the chosen periods, with its caps corrected by what the last plan has shown.
func (r *refiner) nextCase(ctx context.Context) (*Case, error) {
	reduced, err := reduceYear(r.year, r.choices)
	if err != nil || r.predicted == nil || !r.predicted.hasPricedCap() && !r.operated.hasPricedCap() {
		return reduced, err
	}
	last, err := r.solve(ctx, "correcting the caps", reduced, r.predicted.BuiltMW())
	if err != nil {
		return nil, err
	}
	reduced.Settings.correctCaps(capUseOf(r.operated), capUseOf(last))
	return reduced, nil
}

func (r *refiner) record() {
	plan, year := r.predicted, r.operated
	round := Round{Regret: Regret{plan.Outlook(), year.Outlook()}, BuiltMW: plan.BuiltMW(), HasShortfall: len(year.Shortfalls) > 0}
	for _, s := range plan.Case.Scenarios {
		round.Periods = max(round.Periods, len(s.Calendar.Periods))
	}
	if r.Plan == nil || round.noWorseThan(r.Rounds[r.Chosen]) {
		r.Plan, r.Year, r.Chosen = plan, year, len(r.Rounds)
	}
	r.Rounds = append(r.Rounds, round)
	r.Converged = !round.HasShortfall && math.Abs(round.CostError()) <= r.Tolerance &&
		unusedCapValue(plan, year) <= r.Tolerance*math.Abs(year.Objective)
}

// noWorseThan puts shortfalls first, because a missed requirement adds nothing to the cost.
func (r Round) noWorseThan(other Round) bool {
	if r.HasShortfall != other.HasShortfall {
		return other.HasShortfall
	}
	return r.Real.Cost <= other.Real.Cost
}

// solve runs one stage of a round, under its name in the progress.
func (r *refiner) solve(ctx context.Context, stage string, c *Case, fix map[string]float64) (*Result, error) {
	stage = fmt.Sprintf("round %d: %s", len(r.Rounds)+1, stage)
	o := r.options
	o.FixedMW = fix
	if report := r.options.Progress; report != nil {
		report(Progress{Phase: stage, Best: math.Inf(1), Bound: math.Inf(-1)})
		o.Progress = func(p Progress) {
			p.Phase = stage + ": " + p.Phase
			report(p)
		}
	}
	if ctx.Err() != nil {
		return nil, fmt.Errorf("refining was stopped before %s, and only a finished round has a real cost", stage)
	}
	result, err := Solve(ctx, c, o)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", stage, err)
	}
	return result, nil
}
