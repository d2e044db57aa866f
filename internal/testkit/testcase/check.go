package testcase

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/planning"
)

// Solve returns a case's plan, to a gap so small that its figures can be compared with ones worked out by hand.
func Solve(t testing.TB, c *planning.Case, o planning.Options) *planning.Result {
	t.Helper()
	o.Gap = 1e-8
	r, err := planning.Solve(t.Context(), c, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// Close tells whether two figures agree to six digits, or within 1e-5 near zero.
func Close(got, want float64) bool { return math.Abs(got-want) <= max(1e-5, 1e-6*math.Abs(want)) }

// Expect fails the test unless a figure is Close to the wanted one.
func Expect(t testing.TB, what string, got, want float64) {
	t.Helper()
	if !Close(got, want) {
		t.Errorf("%s is %.9g, want %.9g", what, got, want)
	}
}

// ExpectSeries is Expect for every value of a series.
func ExpectSeries(t testing.TB, what string, got []float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, Close) {
		t.Errorf("%s is %.9g, want %.9g", what, got, want)
	}
}

// Warns tells whether one of a result's warnings has all the phrases.
func Warns(r *planning.Result, phrases ...string) bool {
	return slices.ContainsFunc(r.Warnings, func(warning string) bool {
		return !slices.ContainsFunc(phrases, func(phrase string) bool { return !strings.Contains(warning, phrase) })
	})
}

// ExpectWarning fails the test unless the result Warns.
func ExpectWarning(t testing.TB, r *planning.Result, phrases ...string) {
	t.Helper()
	if !Warns(r, phrases...) {
		t.Errorf("no warning has %q: %q", phrases, r.Warnings)
	}
}

// Unit returns a unit's schedule in the first scenario.
func Unit(t testing.TB, r *planning.Result, name string) planning.UnitOperation {
	t.Helper()
	return named(t, r.Operations[0].Units, name, func(u planning.UnitOperation) string { return u.Name })
}

// Account returns an account of a ledger.
func Account(t testing.TB, ledger []planning.Account, name string) planning.Account {
	t.Helper()
	return named(t, ledger, name, func(a planning.Account) string { return a.Name })
}

func named[T any](t testing.TB, things []T, name string, nameOf func(T) string) T {
	t.Helper()
	i := slices.IndexFunc(things, func(thing T) bool { return nameOf(thing) == name })
	if i < 0 {
		t.Fatalf("the result has no %q", name)
	}
	return things[i]
}
