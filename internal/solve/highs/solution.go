package highs

import (
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
)

// Solution is a point with, for an LP, its duals. A dual is the change in cost as the bound that holds rises.
type Solution struct {
	Objective      float64
	X, Reduced     []float64
	Activity, Dual []float64
}

// HasSolution tells whether the last run left a feasible point.
func (s *Solver) HasSolution() bool {
	const feasible = 2
	return s.intInfo("primal_solution_status") == feasible
}

// Incumbent returns the best plan of the last MILP run, even if that had to be abandoned, or nil if it had none.
func (s *Solver) Incumbent() []float64 {
	if s.HasSolution() {
		return s.Solution(nil).X
	}
	if s.watch != nil {
		if x := s.watch.incumbent.Load(); x != nil {
			return *x
		}
	}
	return nil
}

// Solution returns the last run's point. It reuses the slices of into, which may be nil.
func (s *Solver) Solution(into *Solution) *Solution {
	if into == nil {
		into = &Solution{}
	}
	into.X, into.Reduced = resized(into.X, s.cols), resized(into.Reduced, s.cols)
	into.Activity, into.Dual = resized(into.Activity, s.rows), resized(into.Dual, s.rows)
	into.Objective = lp.Inf
	s.call("a request for the solution", func(h uintptr) int32 {
		into.Objective = s.api.objective(h)
		return s.api.getSolution(h, first(into.X), first(into.Reduced), first(into.Activity), first(into.Dual))
	})
	return into
}

// Bound returns the lower bound that the last MILP run proved.
func (s *Solver) Bound() float64 {
	bound := -lp.Inf
	if s.handle == 0 || s.api.doubleInfo(s.handle, "mip_dual_bound", &bound) != 0 {
		return -lp.Inf
	}
	return bound
}

// Iterations returns the simplex iterations of the last run: a measure of work that no clock affects.
func (s *Solver) Iterations() int { return max(0, s.intInfo("simplex_iteration_count")) }

func (s *Solver) intInfo(name string) int {
	var value int32
	if s.handle == 0 || s.api.intInfo(s.handle, name, &value) != 0 {
		return 0
	}
	return int(value)
}

// Basis is a simplex basis: HiGHS's own code for the place of each column and row.
type Basis struct{ Cols, Rows []int32 }

// Basis returns the last run's basis, or nil if it left none.
func (s *Solver) Basis() *Basis {
	if s.intInfo("basis_validity") != 1 {
		return nil
	}
	b := &Basis{Cols: make([]int32, s.cols), Rows: make([]int32, s.rows)}
	if s.api.getBasis(s.handle, first(b.Cols), first(b.Rows)) < 0 {
		return nil
	}
	return b
}

// SetBasis makes the next run start from b. HiGHS completes a basis that is singular or of the wrong rank.
func (s *Solver) SetBasis(b *Basis) {
	s.call("a starting basis", func(h uintptr) int32 { return s.api.setBasis(h, first(b.Cols), first(b.Rows)) })
}

func resized(values []float64, n int) []float64 { return slices.Grow(values[:0], n)[:n] }
