package planning

import (
	"errors"
	"fmt"
	"strings"

	"github.com/gridplan/gridplan/internal/model"
	"github.com/gridplan/gridplan/internal/model/grid"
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
	amount := grid.Amount(s.Worst) + " " + s.Unit
	switch len(s.Steps) {
	case 0:
	case 1:
		amount += " at step " + s.Steps[0]
	default:
		amount = fmt.Sprintf("up to %s at %d steps: %s", amount, len(s.Steps), grid.SomeOf(s.Steps))
	}
	return inScenario(s.Scenario, s.Requirement+" is missed by "+amount)
}

// CheckRequirements finds, without solving, the requirements that are out of reach even with every
// candidate built and every unit serving that requirement alone. It returns an *InfeasibleError for them.
// A case that passes may still be infeasible, where requirements conflict.
func CheckRequirements(c *Case) error {
	// These parts are most of a model, and have no bearing on the reach of a requirement.
	m, err := writtenModel(c, func(s *Settings) { s.Network, s.DSM, s.Ageing = false, false, false })
	if err != nil {
		return err
	}
	return published(m.CheckReach())
}

// published turns the model's verdict into an *InfeasibleError, and leaves any other error as it is.
func published(err error) error {
	if blamed, ok := errors.AsType[model.Infeasible](err); ok {
		return &InfeasibleError{shortfallsOf(blamed)}
	}
	return err
}

func shortfallsOf(missed []model.Shortfall) (all []Shortfall) {
	for _, shortfall := range missed {
		all = append(all, Shortfall(shortfall))
	}
	return all
}

// inScenario places a message. The scenario is empty in a case that has only one.
func inScenario(scenario, text string) string {
	if scenario == "" {
		return text
	}
	return "scenario " + scenario + ": " + text
}
