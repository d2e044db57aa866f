package battery

import (
	"context"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve/highs"
)

// Idle is the MW below which a solver's figure is only rounding.
const Idle = 1e-7

// TieCost is the least that an MWh through the cells costs in a programme, so that of equal plans the idlest wins.
const TieCost = 1e-5

// Flow is the pair of columns for the MW that a battery takes and gives in one step.
type Flow struct{ Charge, Discharge lp.Col }

// Gain returns the MWh that a flow adds to the level in so many hours.
func (f Flow) Gain(e Efficiency, hours float64) []lp.Term {
	return []lp.Term{lp.T(e.Inflow(-hours), f.Charge), lp.T(e.Inflow(hours), f.Discharge)}
}

// AddLevel adds the level after a step: the level before it plus the gains, within the battery's limits.
func (b Spec) AddLevel(p *lp.Problem, before lp.Col, gains ...lp.Term) lp.Col {
	level := p.AddCol(0, b.Floor(), b.Ceiling())
	p.AddRow(0, 0, slices.Concat(gains, []lp.Term{lp.T(1, before), lp.T(-1, level)})...)
	return level
}

// Exclude lets a flow discharge only where the binary column is 1, and charge only where it is 0.
func (b Spec) Exclude(p *lp.Problem, f Flow, discharging lp.Col) {
	p.AddRow(-lp.Inf, 0, lp.T(1, f.Discharge), lp.T(-b.Power(), discharging))
	p.AddRow(-lp.Inf, b.ChargePower(), lp.T(1, f.Charge), lp.T(b.ChargePower(), discharging))
}

// Optimise returns the optimum of a small problem whose only integers are those that Exclude uses for the flows.
// Most relaxed optima charge or discharge but not both, and so need no branching.
func Optimise(ctx context.Context, p *lp.Problem, flows []Flow) ([]float64, error) {
	solution, err := highs.Solve(ctx, p, true, highs.Options{"presolve": "off"})
	overlaps := func(f Flow) bool { return min(solution.X[f.Charge], solution.X[f.Discharge]) > Idle }
	if err == nil && slices.ContainsFunc(flows, overlaps) {
		solution, err = highs.Solve(ctx, p, false, highs.Options{
			"presolve": "off", "mip_rel_gap": 0, "mip_feasibility_tolerance": 1e-8, "mip_heuristic_run_feasibility_jump": false,
		})
	}
	if err != nil {
		return nil, err
	}
	return solution.X, nil
}

// Resolve returns the optimum of a changed linear programme, from its last basis or, should that fail, from cold.
// A programme without one gives a *highs.StatusError.
func Resolve(ctx context.Context, solver *highs.Solver) (*highs.Solution, error) {
	status, err := solver.Run(ctx)
	if err == nil && status == highs.Failed {
		solver.Forget()
		status, err = solver.Run(ctx)
	}
	switch {
	case err != nil:
		return nil, err
	case status == highs.Optimal:
		return solver.Solution(nil), nil
	case ctx.Err() != nil:
		return nil, context.Cause(ctx)
	}
	return nil, &highs.StatusError{Status: status}
}
