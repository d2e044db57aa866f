package planning

import (
	"context"
	"fmt"
	"strings"

	"github.com/gridplan/gridplan/internal/solve"
)

// InfeasibleError reports a case that no plan satisfies.
type InfeasibleError struct {
	// Shortfalls are the requirements to blame. They are empty if the search for them was stopped or found none.
	Shortfalls []Shortfall
}

func (e *InfeasibleError) Error() string {
	if len(e.Shortfalls) == 0 {
		return "no plan satisfies the case, and no single requirement was found to be the cause"
	}
	lines := []string{"no plan satisfies the case:"}
	for _, shortfall := range e.Shortfalls {
		lines = append(lines, shortfall.String())
	}
	return strings.Join(lines, "\n  ")
}

// String says what is missed, by how much, and when.
func (s Shortfall) String() string {
	amount := quantity(s.Worst) + " " + s.Unit
	switch len(s.Steps) {
	case 0:
	case 1:
		amount += " at step " + s.Steps[0]
	default:
		amount = fmt.Sprintf("up to %s at %d steps: %s", amount, len(s.Steps), someOf(s.Steps))
	}
	return inScenario(s.Scenario, s.Requirement+" is missed by "+amount)
}

// CheckRequirements finds, without solving, the requirements that are out of reach even with every
// candidate built and every unit serving that requirement alone. It returns an *InfeasibleError for them.
// A case that passes may still be infeasible, where requirements conflict.
func CheckRequirements(c *Case) error {
	c, err := prepare(c)
	if err != nil {
		return err
	}
	// These parts are most of a model, and have no bearing on the reach of a requirement.
	light := *c
	light.Settings.Network, light.Settings.DSM, light.Settings.Ageing = false, false, false
	m, err := newModel(&light, nil, asWritten)
	if err != nil {
		return err
	}
	return m.checkReach()
}

func (m *model) checkReach() error {
	missed := misses{}
	for _, r := range m.requirements() {
		if !m.excused(r) {
			missed[r] = r.OutOfReach()
		}
	}
	if blamed := m.blame(missed); len(blamed.Shortfalls) > 0 {
		return blamed
	}
	return nil
}

func (m *model) blame(missed misses) *InfeasibleError {
	blamed := &InfeasibleError{}
	for _, s := range m.scenarios {
		blamed.Shortfalls = append(blamed.Shortfalls, m.shortfalls(s, missed)...)
	}
	return blamed
}

// explainInfeasible solves the case again with every requirement loosened, and their misses as the only cost.
// The quick relaxed model is tried first; whole numbers of units may be needed to show the conflict.
func explainInfeasible(ctx context.Context, c *Case, o Options) error {
	m, err := assemble(c, o.FixedMW, o.form())
	if err != nil {
		return err
	}
	clear(m.Problem.Cost)
	m.Problem.Offset = 0
	for _, r := range m.requirements() {
		if m.excused(r) {
			r.Loosen(0)
		} else {
			r.Loosen(float64(r.Rank))
		}
	}
	m.Finish()
	options := solve.Options{Relax: true, Plain: o.Method == PlainMethod, Threads: o.Threads, Tight: m.tight}
	blamed := m.smallestMisses(ctx, options)
	if len(blamed.Shortfalls) == 0 && !m.settings.Relax {
		options.Relax = false
		blamed = m.smallestMisses(ctx, options)
	}
	return blamed
}

func (m *model) smallestMisses(ctx context.Context, o solve.Options) *InfeasibleError {
	missed := misses{}
	// A search that was cut short would blame requirements that can be met.
	if outcome, err := solve.Solve(ctx, m.Model, o); err == nil && outcome.Bound > 0 {
		for _, r := range m.requirements() {
			if !m.excused(r) {
				missed[r] = r.Missed(outcome.X)
			}
		}
	}
	return m.blame(missed)
}
