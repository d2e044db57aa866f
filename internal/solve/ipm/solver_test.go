package ipm_test

import (
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve/ipm"
	"github.com/gridplan/gridplan/internal/solve/team"
)

// Every kind of column and row, with a solution that can be read off:
//
//	min  −a + 2b + c − d + 1e6·e + 7
//	1 ≤ a + b ≤ 3,   b − c = −1,   d + e ≥ 5 + 5e-7,   c − d ≤ 10
//	0 ≤ a ≤ 10,   b ≥ −2,   c free,   d ≤ 5,   0 ≤ e ≤ 1e-6
func TestEveryKindOfColumnAndRow(t *testing.T) {
	p := &lp.Problem{Offset: 7}
	a, b, c := p.AddCol(-1, 0, 10), p.AddCol(2, -2, lp.Inf), p.AddCol(1, -lp.Inf, lp.Inf)
	d, e := p.AddCol(-1, -lp.Inf, 5), p.AddCol(1e6, 0, 1e-6)
	p.AddRow(1, 3, lp.T(1, a), lp.T(1, b))
	p.AddRow(-1, -1, lp.T(1, b), lp.T(-1, c))
	p.AddRow(5+5e-7, lp.Inf, lp.T(1, d), lp.T(1, e))
	p.AddRow(-lp.Inf, 10, lp.T(1, c), lp.T(-1, d))
	labels := make([]lp.Label, 9)
	for i := range labels {
		labels[i] = lp.Label{Family: int32(i), Step: lp.NoStep}
	}
	workers := team.New(1)
	defer workers.Close()
	s, err := ipm.New(t.Context(), ipm.Problem{Problem: p, ColLabels: labels[:5:5], RowLabels: labels[5:]}, workers)
	for err == nil && !s.Within(1e-7) {
		err = s.Step(t.Context())
	}
	if err != nil {
		t.Fatal(err)
	}
	x, y := s.Point(0)
	if want := []float64{5, -2, -1, 5, 5e-7}; !floats.EqualApprox(x, want, 1e-5) {
		t.Errorf("the point is %v, not %v", x, want)
	}
	if want := []float64{-1, -1, 1e6, 0}; !floats.EqualApprox(y, want, 1e-4) {
		t.Errorf("the duals are %v, not %v", y, want)
	}
	if want := -5.0 - 4 - 1 - 5 + 0.5 + 7; !floats.EqualApprox([]float64{s.PrimalCost, s.DualCost}, []float64{want, want}, 1e-6) {
		t.Errorf("the costs are %v and %v, not %v", s.PrimalCost, s.DualCost, want)
	}
}
