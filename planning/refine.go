package planning

import (
	"context"
	"fmt"
	"maps"
	"math"
)

// DefaultRefineTolerance is the tolerance of "run --refine" when none is given.
const DefaultRefineTolerance = 0.005

// maxRefineRounds caps the work, since every round operates the full year.
const maxRefineRounds = 8

// Refinement is the outcome of Refine.
type Refinement struct {
	// Plan is the plan with the least real cost, as it was solved on its periods.
	Plan *Result `json:"-"`
	// Year is that plan operated on the full year.
	Year   *Result `json:"-"`
	Rounds []Round `json:"rounds"`
	// Best is the index of Plan's round.
	Best      int     `json:"best"`
	Tolerance float64 `json:"tolerance"`
	// Converged tells whether the last round's real cost was within Tolerance of its predicted cost, with no shortfall.
	Converged bool `json:"converged"`
}

// Round is one plan of a refinement.
type Round struct {
	// Periods is the number of periods that the plan was made on, in the scenario with the most.
	Periods int `json:"periods"`
	Regret
	NewMW map[string]float64 `json:"new_mw"`
	// Shortfall tells whether the plan misses a firm, reserve or inertia requirement on the full year.
	Shortfall bool `json:"shortfall"`
}

// Refine plans on Settings.Days periods and operates that plan on the full year. Until the real cost is within
// tolerance, a fraction, of the predicted one, it makes periods of their own of those that failed or were most
// mispriced, and plans again. It is a heuristic: it proves nothing about the full year's optimum.
//
// Options.TimeLimit covers all rounds. When that or ctx ends, Refine returns the best of the finished rounds.
func Refine(ctx context.Context, c *Case, o Options, tolerance float64) (*Refinement, error) {
	if err := checkRefinable(c, o, tolerance); err != nil {
		return nil, err
	}
	if o.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, o.TimeLimit)
		defer cancel()
	}
	r := refiner{year: Unroll(c), count: c.Settings.Days, added: make([][]int, len(c.Scenarios)), options: o}
	r.Tolerance = tolerance
	for {
		if err := r.round(ctx); err != nil && (r.Plan == nil || ctx.Err() == nil) {
			return nil, err
		}
		if reason, done := r.next(ctx); done {
			r.warn(reason)
			return &r.Refinement, nil
		}
	}
}

func checkRefinable(c *Case, o Options, tolerance float64) error {
	var found caseProblems
	v := validator{found: &found}.at("refining")
	v.number("the tolerance", tolerance, aboveZeroTo1)
	if c.Settings.Days == 0 {
		v.fail("it starts from representative periods, so it needs pDays (--days)")
	}
	if c.Settings.ClusterMethod == segmentsMethod {
		v.fail("it adds periods, and pClusterMethod = %s has none", segmentsMethod)
	}
	if o.Fix != nil {
		v.fail("it chooses the investments, so they cannot be fixed")
	}
	if len(found) > 0 {
		return found
	}
	return c.Validate()
}

// refiner is a refinement under way.
type refiner struct {
	Refinement
	year    *Case
	options Options
	// The next plan has count clustered periods, and the real periods that added lists for each scenario.
	count int
	added [][]int
	// predicted and operated are the last round's solves.
	predicted, operated *Result
}

// round makes a plan, operates it on the full year, and records the outcome.
func (r *refiner) round(ctx context.Context) error {
	reduced, err := reduceYear(r.year, r.count, r.added)
	if err != nil {
		return err
	}
	plan, err := r.solve(ctx, "planning", reduced, nil)
	if err != nil {
		return err
	}
	// A whole number of units often survives a change of periods, and then so does its year.
	if r.predicted == nil || !maps.Equal(plan.NewMW(), r.predicted.NewMW()) {
		year, err := r.solve(ctx, "full year", r.year, plan.NewMW())
		if err != nil {
			return err
		}
		r.operated = year
	}
	r.predicted = plan
	round := Round{Regret: Regret{plan.Outlook(), r.operated.Outlook()}, NewMW: plan.NewMW(), Shortfall: len(r.operated.Shortfalls) > 0}
	for _, s := range reduced.Scenarios {
		round.Periods = max(round.Periods, len(s.Calendar.Periods))
	}
	if r.Plan == nil || round.noWorseThan(r.Rounds[r.Best]) {
		r.Plan, r.Year, r.Best = plan, r.operated, len(r.Rounds)
	}
	r.Rounds = append(r.Rounds, round)
	r.Converged = !round.Shortfall && math.Abs(round.CostError()) <= r.Tolerance
	return nil
}

// noWorseThan puts shortfalls first, because a missed requirement adds nothing to the cost.
func (r Round) noWorseThan(other Round) bool {
	if r.Shortfall != other.Shortfall {
		return other.Shortfall
	}
	return r.Real.Cost <= other.Real.Cost
}

// solve runs one stage of a round, under its name in the progress.
func (r *refiner) solve(ctx context.Context, stage string, c *Case, fix map[string]float64) (*Result, error) {
	stage = fmt.Sprintf("round %d, %s", len(r.Rounds)+1, stage)
	o := r.options
	o.Fix = fix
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

// next prepares another round, or says why there is none.
func (r *refiner) next(ctx context.Context) (reason string, done bool) {
	switch {
	case r.Converged:
		return "", true
	case ctx.Err() != nil:
		return "it was stopped", true
	case len(r.Rounds) == maxRefineRounds:
		return "that is its last round", true
	case !r.addPeriods():
		return "no period is left to add", true
	}
	return "", false
}

// warn puts what the full year showed among the warnings of the plan.
func (r *refiner) warn(reason string) {
	n := notes(r.Plan.Warnings)
	best := r.Rounds[r.Best]
	if !r.Converged {
		n.add("refining ended after round %d without meeting its tolerance of %.3g%%: %s", len(r.Rounds), 100*r.Tolerance, reason)
	}
	if math.Abs(best.CostError()) > r.Tolerance {
		n.add("the plan, from round %d, has a real cost of %s against the %s predicted",
			r.Best+1, quantity(best.Real.Cost), quantity(best.Predicted.Cost))
	}
	if r.Year.Gap > r.Tolerance {
		n.add("the real cost is proven only to within %.3g%%, which is wider than the tolerance", 100*r.Year.Gap)
	}
	if unserved := best.Real.UnservedMWh; unserved >= 1 {
		n.add("on the full year, %s MWh of demand is unserved", quantity(unserved))
	}
	for _, shortfall := range r.Year.Shortfalls {
		n.add("shortfall on the full year: %s", shortfall)
	}
	r.Plan.Warnings = n
}
