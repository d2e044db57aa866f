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
