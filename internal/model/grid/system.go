// Package grid is what the model's builders share: one scenario's steps, the rows that many
// units add terms to, and the record of whose each cost is.
package grid

import (
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/timerep"
)

// HourTolerance absorbs the rounding in a sum of step lengths.
const HourTolerance = 1e-6

// System is one scenario's part of a model.
type System struct {
	Model    *lp.Model
	Calendar *timerep.Calendar
	Steps    *lp.Timeline
	// Probability weighs all of the scenario's costs.
	Probability float64
	// Hours, Repeats and Weight are Δ, W and w = W·Δ for each step.
	Hours, Repeats, Weight []float64
	// Fleets has the copies of each unit and candidate line, by name.
	Fleets map[string]Fleet

	// Balance has the rows of each bus. Buses that are joined into one node share theirs.
	Balance map[string]Equation
	// ReserveUp and ReserveDown are empty where nothing is required.
	ReserveUp, ReserveDown Equation
	// ReserveUpCost and ReserveDownCost are shares of a unit's variable cost.
	ReserveUpCost, ReserveDownCost float64

	Assets       []*Asset
	Requirements []*Requirement
}

// NewSystem declares a scenario's steps. The name is empty in a case with one scenario.
func NewSystem(m *lp.Model, name string, calendar *timerep.Calendar, probability float64) *System {
	n := calendar.Len()
	s := &System{
		Model: m, Calendar: calendar, Probability: probability,
		Hours: make([]float64, n), Repeats: make([]float64, n), Weight: make([]float64, n),
		Fleets: map[string]Fleet{}, Balance: map[string]Equation{},
	}
	days := slices.Repeat([][]int{calendar.DaySteps()}, len(calendar.Periods))
	s.Steps = m.AddTimeline(name, days, func(t int) string {
		period, step := calendar.Names(t)
		return period + "," + step
	})
	for t := range n {
		s.Hours[t], s.Repeats[t], s.Weight[t] = calendar.Hours(t), calendar.Repeats(t), calendar.Weight(t)
	}
	return s
}

// Position returns the place of step t in its period.
func (s *System) Position(t int) int { return t % len(s.Calendar.Steps) }

// Shift returns the step that is by steps after t, wrapping around inside its period.
func (s *System) Shift(t, by int) int {
	n := len(s.Calendar.Steps)
	return t - t%n + ((t+by)%n+n)%n
}

// SharedCols adds n columns that belong to the scenario but to no step.
func (s *System) SharedCols(f lp.Family, n int, lower, upper float64) lp.Cols {
	return s.Model.SharedCols(s.inScenario(f), n, lower, upper)
}

// Rows adds n rows that belong to the scenario but to no step.
func (s *System) Rows(f lp.Family, n int, lower, upper float64) Equation {
	return Equation{Rows: s.Model.Rows(s.inScenario(f), n, lower, upper), sys: s}
}

// StepRows adds one row for each step.
func (s *System) StepRows(f lp.Family, lower, upper float64) Equation {
	return Equation{Rows: s.Model.StepRows(s.Steps, f, lower, upper), sys: s}
}

// inScenario keeps apart the names of two scenarios' families that no timeline labels.
func (s *System) inScenario(f lp.Family) lp.Family {
	if s.Steps.Name != "" {
		f.Owner = strings.TrimPrefix(f.Owner+","+s.Steps.Name, ",")
	}
	return f
}

// AnyPositive tells whether a series is ever above zero.
func AnyPositive(series []float64) bool {
	return slices.ContainsFunc(series, func(value float64) bool { return value > 0 })
}
