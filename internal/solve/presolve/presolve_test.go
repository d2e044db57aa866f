package presolve_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve/highs"
	"github.com/gridplan/gridplan/internal/solve/presolve"
)

// randomProblem is feasible at a whole point. Many of its rows are short or reach their limit there, so that much can be removed.
func randomProblem(random *rand.Rand) *lp.Problem {
	p := &lp.Problem{Offset: 3}
	var x []float64
	for range 12 {
		upper := random.IntN(4)
		p.AddCol(float64(random.IntN(7)-3), 0, float64(upper))
		x = append(x, float64(random.IntN(upper+1)))
	}
	for range 10 {
		var terms []lp.Term
		for range 1 + random.IntN(3) {
			terms = append(terms, lp.T(float64(random.IntN(5)-2), lp.Col(random.IntN(12))))
		}
		row, room := p.AddRow(0, 0, terms...), []float64{0, 0, 1, lp.Inf}
		p.RowLower[row], p.RowUpper[row] = p.Activity(row, x)-room[random.IntN(4)], p.Activity(row, x)+room[random.IntN(4)]
	}
	return p
}

// By weak duality, a feasible point whose cost equals the duals' bound is optimal, and so are the duals.
func TestRestoredSolutionsAreOptimal(t *testing.T) {
	removed := 0
	for seed := range uint64(300) {
		p := randomProblem(rand.New(rand.NewPCG(seed, 0)))
		r, err := presolve.Reduce(p)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		found := &highs.Solution{}
		if removed += p.NumRows() - r.NumRows(); r.NumCols() > 0 {
			if found, err = highs.Solve(t.Context(), &r.Problem, true, nil); err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
		}
		x, y := r.Values(found.X), r.Duals(found.Dual)
		for row := range lp.Row(p.NumRows()) {
			if activity := p.Activity(row, x); activity < p.RowLower[row]-1e-9 || activity > p.RowUpper[row]+1e-9 {
				t.Fatalf("seed %d: row %d is broken", seed, row)
			}
		}
		if cost, bound := p.Objective(x), p.Bound(p.Signed(y)); math.Abs(cost-bound) > 1e-9 {
			t.Fatalf("seed %d: the cost is %v and the bound %v", seed, cost, bound)
		}
	}
	if removed < 1500 {
		t.Errorf("only %d of 3,000 rows were removed", removed)
	}
}

func TestAProfileOfNextToNothingForcesNoInvestment(t *testing.T) {
	var p lp.Problem
	built, dusk, noon := p.AddCol(5, 0, 100), p.AddCol(-1, 0, lp.Inf), p.AddCol(-1, 0, lp.Inf)
	p.AddRow(-lp.Inf, 0, lp.T(1, dusk), lp.T(-1e-17, built))
	p.AddRow(-lp.Inf, 0, lp.T(1, noon), lp.T(-1, built))
	r, err := presolve.Reduce(&p)
	if err != nil {
		t.Fatal(err)
	}
	if r.NumCols() != 2 || r.Cols[0] != int32(built) || r.Lower[0] != 0 {
		t.Errorf("columns %v are left, from %v", r.Cols, r.Lower)
	}
}

func TestARowOutOfReachIsInfeasible(t *testing.T) {
	var p lp.Problem
	p.AddRow(3, lp.Inf, lp.T(1, p.AddCol(0, 0, 1)), lp.T(1, p.AddCol(0, 0, 1)))
	if _, err := presolve.Reduce(&p); !errors.Is(err, presolve.ErrInfeasible) {
		t.Errorf("got %v", err)
	}
}
