package highs_test

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve/highs"
)

// cover minimises 2x + 3y with x + y ≥ 3.5, x ≤ 2 and y integer.
func cover() *lp.Problem {
	var p lp.Problem
	p.AddRow(3.5, lp.Inf, lp.T(1, p.AddCol(2, 0, 2)), lp.T(1, p.AddInteger(3, 0, 9)))
	return &p
}

func near(a, b float64) bool { return math.Abs(a-b) < 1e-9 }

func TestSolvesRelaxedAndWhole(t *testing.T) {
	relaxed, err := highs.Solve(t.Context(), cover(), true, nil)
	if err != nil || !slices.EqualFunc(relaxed.X, []float64{2, 1.5}, near) || !near(relaxed.Dual[0], 3) || !near(relaxed.Reduced[0], -1) {
		t.Errorf("relaxed: %+v, %v", relaxed, err)
	}
	whole, err := highs.Solve(t.Context(), cover(), false, nil)
	if err != nil || !slices.EqualFunc(whole.X, []float64{1.5, 2}, near) || !near(whole.Objective, 9) {
		t.Errorf("whole: %+v, %v", whole, err)
	}
}

func TestResolvesAfterChanges(t *testing.T) {
	s, err := highs.New(cover(), true, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	expect := func(want highs.Status, cost float64) {
		t.Helper()
		if status, err := s.Run(t.Context()); err != nil || status != want || want == highs.Optimal && !near(s.Solution(nil).Objective, cost) {
			t.Fatalf("got %v, %v; want %v at %v", status, err, want, cost)
		}
	}
	expect(highs.Optimal, 8.5)
	s.SetColBounds([]lp.Col{0}, []float64{0}, []float64{1})
	expect(highs.Optimal, 9.5)
	s.SetColBounds([]lp.Col{1}, []float64{0}, []float64{2})
	expect(highs.Infeasible, 0)
}

func TestRejectedOptionIsAnError(t *testing.T) {
	if _, err := highs.New(cover(), true, highs.Options{"solver": "guesswork"}); err == nil || !strings.Contains(err.Error(), "solver=guesswork") {
		t.Errorf("got %v", err)
	}
}
