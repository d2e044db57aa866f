package solve

import (
	"context"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/highs"
	"github.com/gridplan/gridplan/internal/lp"
)

// relaxDirectly hands the whole LP to HiGHS.
func (j *job) relaxDirectly(ctx context.Context, best *incumbent) error {
	best.enter("whole LP")
	var solution *highs.Solution
	var err error
	for _, options := range j.lpAttempts() {
		solution, err = highs.Solve(ctx, &best.problem.Problem, true, options)
		if err == nil && best.offer(solution.X) {
			best.prove(solution.Objective, solution.Dual)
			return nil
		}
		if ctx.Err() != nil || ended(err, highs.Infeasible) && options["solver"] == "simplex" {
			break
		}
	}
	return verdict(err)
}

// FirstLPMethod is the method of HiGHS that a whole LP gets first. Benchmarks change it, to find HiGHS's best time.
var FirstLPMethod = "simplex"

// lpAttempts lists HiGHS's methods from the likely quickest to the safest.
func (j *job) lpAttempts() []highs.Options {
	attempts := []highs.Options{
		{"solver": FirstLPMethod},
		{"solver": "simplex", "presolve": "off", "primal_feasibility_tolerance": 1e-9},
	}
	const longCycle, manyColumns = 14, 40_000
	blocks := j.model.Blocks
	if lib, err := highs.Load(); err == nil && lib.HasHiPO() && len(blocks) > longCycle &&
		blocks[0].Cycle == blocks[longCycle].Cycle && j.scaled.NumCols() > manyColumns {
		return slices.Insert(attempts, 0, highs.Options{"solver": "hipo", "threads": j.Threads})
	}
	return attempts
}

// verdict turns HiGHS's word on the whole model into this package's.
func verdict(err error) error {
	switch {
	case ended(err, highs.Infeasible):
		return ErrInfeasible
	case ended(err, highs.Unbounded):
		return ErrUnbounded
	default:
		return err
	}
}

// searchOptions bounds the search by work, not time, unless a gap was asked for.
func (j *job) searchOptions() highs.Options {
	const fewColumns = 500
	options := highs.Options{"mip_rel_gap": j.gap(), "mip_abs_gap": 1e-9}
	if j.Gap != 0 {
		return options
	}
	options["mip_max_nodes"] = 2000
	if !j.Plain && j.scaled.NumCols() <= fewColumns {
		options["mip_rel_gap"] = 1e-6 // the exact optimum costs next to nothing here
	}
	return options
}

// search hands the whole MILP to HiGHS, with the best plan so far as its start.
func (j *job) search(ctx context.Context) error {
	j.best.enter("branch and bound")
	options := j.searchOptions()
	for {
		status, err := j.searchOnce(ctx, options)
		switch {
		case err != nil || ctx.Err() != nil || j.best.x != nil:
			return err
		case status == highs.Stopped && options["mip_max_nodes"] != nil:
			delete(options, "mip_max_nodes")
			options["mip_max_improving_sols"] = 1
		case options["presolve"] == nil:
			// HiGHS 1.15's MILP presolve is known to call some feasible models infeasible.
			options["presolve"] = "off"
		default:
			return verdict(&highs.StatusError{Status: status})
		}
	}
}

func (j *job) searchOnce(ctx context.Context, options highs.Options) (highs.Status, error) {
	solver, err := highs.New(&j.scaled.Problem, false, options)
	if err != nil {
		return highs.Failed, err
	}
	defer solver.Close()
	if j.best.x != nil {
		solver.SetStart(j.best.x)
	}
	solver.OnBounds = j.best.reportAs
	status, err := solver.Run(ctx)
	x := solver.Incumbent()
	if err != nil || x == nil {
		return status, err
	}
	// HiGHS's integers are whole only within a tolerance; an LP with them rounded is exact.
	polishing, cancel := withGrace(ctx, grace)
	defer cancel()
	if exact, err := highs.Solve(polishing, &fixedAt(j.scaled, x).Problem, true, nil); err != nil || !j.best.offer(exact.X) {
		j.best.offer(x)
	}
	if bound := solver.Bound(); bound-j.best.cost <= 1e-6*math.Abs(j.best.cost) {
		j.best.prove(bound, nil)
	}
	return status, nil
}

// fixedAt returns the problem with its integer columns held at their values in x, rounded.
func fixedAt(p *lp.Scaled, x []float64) *lp.Scaled {
	fixed := withOwnBounds(p)
	for c, isInteger := range p.Integer {
		if isInteger {
			fixed.Lower[c], fixed.Upper[c] = math.Round(x[c]), math.Round(x[c])
		}
	}
	return fixed
}

func withOwnBounds(p *lp.Scaled) *lp.Scaled {
	copied := *p
	copied.Lower, copied.Upper = slices.Clone(p.Lower), slices.Clone(p.Upper)
	return &copied
}
