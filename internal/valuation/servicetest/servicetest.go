// Package servicetest has what the tests of all battery services share.
package servicetest

import (
	"math"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// Series are named series of one length.
type Series = map[string][]float64

// Battery returns a battery that costs nothing, starts half full, and has all its losses on the way out.
func Battery(power, energy, roundTrip float64) battery.Spec {
	b := battery.Default().Sized(power, energy)
	b.RoundTrip, b.CycleLife = roundTrip, 4000
	return b
}

// Hourly returns inputs with hourly steps from a midnight.
func Hourly(b battery.Spec, series Series) service.Inputs {
	clock := service.Clock{Start: time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC), Step: time.Hour}
	for _, values := range series {
		clock.Len = len(values)
	}
	return service.Inputs{Battery: b, Clock: clock, Series: series, Threads: 2}
}

// Run checks and runs a service, and fails the test unless the battery's energy balances.
func Run(t testing.TB, s service.Service, in service.Inputs) *service.Outcome {
	t.Helper()
	s.Check(func(key, message string) { t.Fatalf("%s: %s", key, message) })
	o, err := s.Run(t.Context(), in)
	if err != nil {
		t.Fatal(err)
	}
	CheckEnergy(t, o.Store)
	return o
}

// CheckEnergy requires that all energy taken is given back, lost or still held, and that the level keeps its limits.
func CheckEnergy(t testing.TB, s *battery.Store) {
	t.Helper()
	b := s.Spec
	Near(t, "energy taken", floats.Sum(s.Charge)*s.Hours, floats.Sum(s.Discharge)*s.Hours+s.Lost+s.Level()-b.Initial())
	slack := 1e-6 * max(1, b.Energy())
	if low, high := slices.Min(s.Levels), slices.Max(s.Levels); low < b.Floor()-slack || high > b.Ceiling()+slack {
		t.Errorf("the level runs from %g to %g, outside %g to %g", low, high, b.Floor(), b.Ceiling())
	}
	if least, most := slices.Min(s.Output()), slices.Max(s.Output()); most > b.Power()+slack || -least > b.ChargePower()+slack {
		t.Errorf("the battery runs from %g to %g MW, beyond its %g and %g", least, most, -b.ChargePower(), b.Power())
	}
}

// Near requires a value within a millionth of another.
func Near(t testing.TB, what string, got, want float64) {
	t.Helper()
	Within(t, what, got, want, 1e-6*max(1, math.Abs(want)))
}

// Within requires a value within a tolerance of another.
func Within(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.10g, want %.10g", what, got, want)
	}
}

// Same requires two series to agree.
func Same(t testing.TB, what string, got []float64, want ...float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, 1e-6) {
		t.Errorf("%s is %.6g, want %.6g", what, got, want)
	}
}

// Gain returns what the battery adds to a line of the ledger over the period, and not over a year.
func Gain(t testing.TB, o *service.Outcome, in service.Inputs, name string) float64 {
	t.Helper()
	line := find(t, o.Ledger, name, func(l service.Line) string { return l.Name })
	return (line.With - line.Without) * in.Clock.Years()
}

// Figure returns one of an outcome's figures.
func Figure(t testing.TB, o *service.Outcome, key string) float64 {
	t.Helper()
	return find(t, o.Figures, key, func(f service.Figure) string { return f.Key }).Value
}

// Steps returns one of an outcome's columns.
func Steps(t testing.TB, o *service.Outcome, name string) []float64 {
	t.Helper()
	return find(t, o.Steps, name, func(c service.Column) string { return c.Name }).Values
}

// Cells returns a column of numbers from one of an outcome's tables.
func Cells(t testing.TB, o *service.Outcome, table, column string) []float64 {
	t.Helper()
	return find(t, o.Tables, table, func(t service.Table) string { return t.Name }).Numbers(column)
}

func find[T any](t testing.TB, all []T, name string, nameOf func(T) string) T {
	t.Helper()
	i := slices.IndexFunc(all, func(item T) bool { return nameOf(item) == name })
	if i < 0 {
		t.Fatalf("the outcome has no %s", name)
	}
	return all[i]
}
