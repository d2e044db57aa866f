package highs

import (
	"math"
	"testing"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/testkit/need"
)

func TestHiPOSolves(t *testing.T) {
	lib, err := Load()
	if err != nil {
		t.Fatal(err)
	}
	if !lib.HasHiPO() {
		need.Lacking(t, "HiPO's library beside "+lib.Path)
	}
	// Minimise x + y with x + 2y ≥ 4 and 3x + y ≥ 7. The rows meet at (2, 1).
	problem := &lp.Problem{
		Cost: []float64{1, 1}, Lower: []float64{0, 0}, Upper: []float64{10, 10},
		RowLower: []float64{4, 7}, RowUpper: []float64{lp.Inf, lp.Inf},
		Start: []int32{0, 2, 4}, Index: []lp.Col{0, 1, 0, 1}, Value: []float64{1, 2, 3, 1},
	}
	s, err := New(problem, true, Options{"solver": "hipo", "presolve": "off", "run_crossover": "off"})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	if status, err := s.Run(t.Context()); err != nil || status != Optimal {
		t.Fatal(status, err)
	}
	if cost := s.Solution(nil).Objective; math.Abs(cost-3) > 1e-6 {
		t.Errorf("the cost is %v, want 3", cost)
	}
	if interior := s.intInfo("ipm_iteration_count"); interior <= 0 || s.Iterations() > 0 {
		t.Errorf("%d interior-point and %d simplex iterations", interior, s.Iterations())
	}
}
