// Package solve finds the optimum of an lp.Model by using its blocks and the links between them.
// It knows nothing about power systems.
package solve

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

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
	// Tight, unless nil, returns the model with large coefficients cut down, for integer work only. It has the
	// same columns and rows. Its whole plans are the model's, and include a cheapest one if that costs at most ceiling.
	Tight func(ceiling float64) *lp.Model
	// Guess is called only if a starting point would help, and may return nil.
	Guess    func(ctx context.Context) *Guess
	Progress func(Progress)
}

// Guess is likely values of shared columns and likely duals of Budget rows, in the model's own units.
type Guess struct {
	Values map[lp.Col]float64
	Duals  map[lp.Row]float64
}

// Progress is the state of a solve. Best is +Inf before the first plan, and Bound is -Inf before the first bound.
type Progress struct {
	Phase       string
	Best, Bound float64
}

// Outcome is a plan that was rounded and then checked against every row, in the model's own units.
type Outcome struct {
	X                []float64
	Objective, Bound float64
	// Proven tells whether the gap asked for, or the default one, is proven.
	Proven bool
	// Duals hold a value for each row whose role is not Ordinary. They are nil if the solve was stopped too early.
	Duals []float64
}

// SmallModel is the number of columns up to which HiGHS alone is as quick as the decomposition.
// Tests lower it, to decompose models that they can also solve exactly.
var SmallModel = 4000

// job is one call of Solve.
type job struct {
	Options
	model  *lp.Model
	scaled *lp.Scaled
	best   *incumbent
	// direct hands the whole model to HiGHS.
	direct bool
}

func newJob(m *lp.Model, o Options) *job {
	o.Threads = cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	o.Relax = o.Relax || !slices.Contains(m.Problem.Integer, true)
	j := &job{Options: o, model: m, direct: o.Plain || m.Problem.NumCols() <= SmallModel || hasExtremeSizes(m)}
	if j.direct && o.Relax {
		j.scaled = m.Relaxed()
	} else {
		j.scaled = m.Scaled()
	}
	j.best = newIncumbent(j.scaled, !o.Relax, o.Progress)
	return j
}

// hasExtremeSizes tells whether some count is beyond the decomposition, which does not scale them.
func hasExtremeSizes(m *lp.Model) bool {
	return slices.ContainsFunc(m.ColRuns, func(run lp.Run) bool {
		return run.Kind != lp.Continuous && (m.Fine(&run) || run.Size > 1e4*m.PowerScale)
	})
}

// gap returns the gap to prove.
func (j *job) gap() float64 {
	if j.Relax {
		return cmp.Or(j.Gap, DefaultRelaxedGap)
	}
	return cmp.Or(j.Gap, DefaultIntegerGap)
}

// Solve returns the best plan found when the gap is proven or ctx ends.
func Solve(ctx context.Context, m *lp.Model, o Options) (*Outcome, error) {
	j := newJob(m, o)
	var err error
	if j.Relax {
		_, err = j.relax(ctx, j.best, j.gap())
	} else {
		err = j.integer(ctx)
	}
	best := j.best
	switch {
	case best.x == nil && ctx.Err() != nil:
		return nil, ErrNoPlan
	case best.x == nil:
		return nil, cmp.Or(err, errors.New("the solver's plan breaks the model's rows"))
	case best.bound-best.cost > 1e-6*math.Abs(best.cost)+1e-6:
		return nil, fmt.Errorf("solver fault: the bound %g is above the cost %g of a checked plan",
			j.scaled.Money(best.bound), j.scaled.Money(best.cost))
	case err != nil && ctx.Err() == nil:
		return nil, err
	}
	out := &Outcome{
		X: best.plan, Proven: best.within(j.gap()),
		Objective: j.scaled.Money(best.cost), Bound: j.scaled.Money(min(best.bound, best.cost)),
	}
	if best.duals != nil {
		out.Duals = j.scaled.Duals(best.duals)
	}
	return out, nil
}
