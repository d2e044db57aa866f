package planning

import (
	"context"
	"slices"

	"github.com/gridplan/gridplan/internal/model/grid"
	"github.com/gridplan/gridplan/internal/solve"
)

// misses has, for some requirements, the amount by which each row is missed.
type misses map[*grid.Requirement][]float64

func (m *model) requirements() []*grid.Requirement {
	var all []*grid.Requirement
	for _, s := range m.scenarios {
		all = append(all, s.Requirements...)
	}
	return all
}

// excused tells whether missing a requirement is a shortfall, and not the end of the plan.
func (m *model) excused(r *grid.Requirement) bool { return m.fixed && r.Rank == grid.Security }

// allowShortfalls lets a given plan miss its reserve and inertia, as a last resort: the penalty is above
// the cost of making room with unserved or excess energy. Firm capacity is a constant, and needs no column.
func (m *model) allowShortfalls() {
	penalty := 3 * max(m.settings.UnservedCost, DefaultSettings().UnservedCost)
	for _, r := range m.requirements() {
		if m.excused(r) && r.Run().Timeline != nil {
			r.Loosen(penalty)
		}
	}
}

// operate solves a model with given investments. Where the plan misses a requirement, that is lowered
// to what it delivers and the model is solved again, so that no penalty is left in cost or prices.
func (m *model) operate(ctx context.Context, o solve.Options) (*solve.Outcome, misses, error) {
	if err := m.checkReach(); err != nil {
		return nil, nil, err
	}
	missed := misses{}
	m.excuse(missed, (*grid.Requirement).OutOfReach)
	outcome, err := solve.Solve(ctx, m.Model, o)
	if err != nil {
		return nil, nil, err
	}
	inOutcome := func(r *grid.Requirement) []float64 { return r.Missed(outcome.X) }
	if m.excuse(missed, inOutcome) {
		// The first plan stands, with its penalty on show, if the second solve is cut short.
		if second, err := solve.Solve(ctx, m.Model, o); err == nil && second.Objective <= outcome.Objective {
			outcome = second
			m.excuse(missed, inOutcome)
		}
	}
	return outcome, missed, nil
}

// excuse lowers the excused requirements by their misses, adds those to missed, and tells whether any counts.
// A margin just above the solver's tolerance keeps each row's price at the cost of the last MW that the plan can deliver.
func (m *model) excuse(missed misses, missesOf func(*grid.Requirement) []float64) (found bool) {
	for _, r := range m.requirements() {
		if !m.excused(r) {
			continue
		}
		amounts, negligible := missesOf(r), m.negligible(r.Run())
		if missed[r] == nil {
			missed[r] = make([]float64, r.Run().Len)
		}
		for i, amount := range amounts {
			if amount > 0 {
				r.Excuse(i, amount+10*negligible)
				missed[r][i] += amount
				found = found || amount > negligible
			}
		}
	}
	return found
}

// shortfalls puts a scenario's misses into the user's words.
func (m *model) shortfalls(s *scenarioModel, missed misses) []Shortfall {
	var all []Shortfall
	for _, r := range s.Requirements {
		amounts, run := missed[r], r.Run()
		negligible := m.negligible(run)
		if len(amounts) == 0 || slices.Max(amounts) <= negligible {
			continue
		}
		shortfall := Shortfall{Requirement: r.Name, Scenario: s.Steps.Name, Worst: slices.Max(amounts), Unit: r.Unit}
		for t, amount := range amounts {
			if run.Timeline != nil && amount > negligible {
				shortfall.Steps = append(shortfall.Steps, stepName(s.Calendar, t))
			}
		}
		all = append(all, shortfall)
	}
	return all
}
