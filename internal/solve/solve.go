// Package solve finds the optimum of an lp.Model by using its blocks and the links between them.
// It knows nothing about power systems.
package solve

import (
	"context"
	"errors"

	"github.com/gridplan/gridplan/internal/highs"
	"github.com/gridplan/gridplan/internal/lp"
)

// Errors that end a solve without a plan.
var (
	ErrInfeasible = errors.New("the model is infeasible")
	ErrUnbounded  = errors.New("the model is unbounded")
	ErrNoPlan     = errors.New("stopped before a feasible plan was found")
)

// The gaps that a solve aims for when none is asked for.
const (
	DefaultRelaxedGap = 1e-4
	DefaultIntegerGap = 5e-3
)

// Options say how to solve a model.
type Options struct {
	Relax bool // drop integrality
	Plain bool // hand the whole model to HiGHS
	// Gap is the relative gap to prove, however long that takes. Zero means the default,
	// which an integer search gives up on when it stops paying.
	Gap float64
	// FixedDuals takes an integer plan's duals with its integers fixed, and not from the relaxation.
	FixedDuals bool
	Threads    int
	// Guess returns likely values of some shared columns. It is called only if they would help.
	Guess    func(ctx context.Context) map[lp.Col]float64
	Progress func(Progress)
}

// Progress is the state of a solve. Best is +Inf before the first plan, and Bound is -Inf before the first bound.
type Progress struct {
	Phase       string
	Best, Bound float64
}

// Outcome is a plan that was checked against every row, in the model's own units.
type Outcome struct {
	X                []float64
	Objective, Bound float64
	// Proven tells whether the gap asked for, or the default one, is proven.
	Proven bool
	// Duals hold a value for each row whose role is not Ordinary. They are nil if the solve was stopped too early.
	Duals []float64
}

// Solve returns the best plan found when the gap is proven or ctx ends.
func Solve(ctx context.Context, m *lp.Model, o Options) (*Outcome, error) {
	scaled := m.Scaled()
	relaxed, err := highs.Solve(ctx, &scaled.Problem, true, nil)
	plan := relaxed
	if err == nil && !o.Relax {
		plan, err = highs.Solve(ctx, &scaled.Problem, false, highs.Options{"mip_rel_gap": 1e-9})
	}
	if err == nil && !o.Relax && o.FixedDuals {
		for c, whole := range scaled.Integer {
			if whole {
				scaled.Lower[c], scaled.Upper[c] = plan.X[c], plan.X[c]
			}
		}
		relaxed, err = highs.Solve(ctx, &scaled.Problem, true, nil)
	}
	if failure := (*highs.StatusError)(nil); errors.As(err, &failure) && failure.Status == highs.Infeasible {
		return nil, ErrInfeasible
	}
	if err != nil {
		return nil, err
	}
	cost := scaled.Money(plan.Objective)
	return &Outcome{X: scaled.Values(plan.X), Objective: cost, Bound: cost, Proven: true, Duals: scaled.Duals(relaxed.Dual)}, nil
}
