package lp_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/gridplan/gridplan/internal/lp"
)

// plant has one integer column x, and for each of three steps in two days, output ≤ 500·x.
func plant() (m *lp.Model, output lp.Cols, limit lp.Rows) {
	m = lp.NewModel()
	steps := m.AddTimeline("wet", [][]int{{2, 1}}, func(step int) string { return fmt.Sprint("k", step+1) })
	x := m.SharedCols(lp.Family{Name: "build", Owner: "G", Unit: lp.Count, Kind: lp.Integer}, 1, 0, 4).First
	m.AddCost(x, 3e6)
	output = m.StepCols(steps, lp.Family{Name: "output", Owner: "G"}, 0, 2000)
	limit = m.StepRows(steps, lp.Family{Name: "limit", Owner: "G"}, -lp.Inf, 0)
	for t := 2; t >= 0; t-- {
		m.Add(limit.At(t), lp.T(1, output.At(t)), lp.T(-200, x), lp.T(-300, x))
		m.AddCost(output.At(t), 40)
	}
	m.Finish()
	return m, output, limit
}

func TestEachMemberKnowsItsFamilyAndBlock(t *testing.T) {
	m, output, limit := plant()
	got := []string{m.ColRun(0).Name, m.ColRun(output.At(2)).Name, m.RowRun(limit.At(0)).Name}
	if want := []string{"build", "output", "limit"}; !slices.Equal(got, want) {
		t.Errorf("names %v, want %v", got, want)
	}
	if want := []int32{lp.Shared, 0, 0, 1}; !slices.Equal(m.BlockOf, want) {
		t.Errorf("blocks %v, want %v", m.BlockOf, want)
	}
}

func TestScalingIsGWAndMillions(t *testing.T) {
	m, output, limit := plant()
	s := m.Scaled()
	if cols, coefs := s.Entries(limit.At(1)); !slices.Equal(cols, []lp.Col{0, output.At(1)}) || !slices.Equal(coefs, []float64{-0.5, 1}) {
		t.Errorf("the row has %v on %v", coefs, cols)
	}
	if !slices.Equal(s.Cost, []float64{3, 0.04, 0.04, 0.04}) || !slices.Equal(s.Upper, []float64{4, 2, 2, 2}) {
		t.Errorf("costs %v, upper bounds %v", s.Cost, s.Upper)
	}
	if x, y := s.Values([]float64{1, 0.5, 0, 0}), s.Duals([]float64{-0.25, 0, 0}); x[0] != 1 || x[1] != 500 || y[0] != -250 {
		t.Errorf("values %v, duals %v", x, y)
	}
}

func TestCheckFindsTheWorstBreach(t *testing.T) {
	m, _, _ := plant()
	for name, c := range map[string]struct {
		x    []float64
		want lp.Violation
	}{
		"feasible":   {[]float64{1, 500, 0, 0}, lp.Violation{}},
		"row":        {[]float64{1, 0, 1000, 0}, lp.Violation{Size: 0.5, IsRow: true, Index: 1}},
		"bound":      {[]float64{1, 0, 0, -0.5}, lp.Violation{Size: 0.5, Index: 3}},
		"fractional": {[]float64{1.25, 0, 0, 0}, lp.Violation{Size: 0.25}},
	} {
		if got := m.Problem.Check(c.x, true); got != c.want {
			t.Errorf("%s: got %+v, want %+v", name, got, c.want)
		}
	}
}

// backstop has output ≤ 2^40·(on − start) for one step, where the solver's unit is 1,000 MW.
func backstop() *lp.Model {
	m := lp.NewModel()
	counts := m.SharedCols(lp.Family{Name: "count", Unit: lp.Count, Size: 0x1p40, Kind: lp.Integer}, 2, 0, 1)
	output := m.SharedCols(lp.Family{Name: "output"}, 1, 0, 500).First
	m.Add(m.Rows(lp.Family{Name: "limit"}, 1, -lp.Inf, 0).First, lp.T(1, output), lp.T(-0x1p40, counts.At(0)), lp.T(0x1p40, counts.At(1)))
	m.Finish()
	return m
}

func TestRelaxedViewScalesCountsByTheirSize(t *testing.T) {
	m, _, limit := plant()
	m.ColRuns[0].Size = 500
	s := m.Relaxed()
	if _, coefs := s.Entries(limit.First); !slices.Equal(coefs, []float64{-1, 1}) || s.Upper[0] != 2 || s.Cost[0] != 6 || s.Integer[0] {
		t.Errorf("coefficients %v, upper bounds %v, costs %v", coefs, s.Upper, s.Cost)
	}
	x, y := []float64{3, 500, 0, 0}, []float64{-250, 0, 0}
	if !slices.Equal(s.Values(s.FromValues(x)), x) || !slices.Equal(s.Duals(s.FromDuals(y)), y) {
		t.Error("a point or its duals change on the way there and back")
	}
}

func TestRoundingAndCheckAreInMW(t *testing.T) {
	m := backstop()
	x := []float64{1e-9, 1e-20, 100 + 1e-9}
	if m.Round(x, false); !slices.Equal(x, []float64{1e-9, 0, 100}) || m.Check(x).Size > 0 {
		t.Errorf("%v breaks the model by %v", x, m.Check(x))
	}
	if m.Round(x, true); m.Check(x).Size != 0.1 {
		t.Errorf("%v breaks the model by %v", x, m.Check(x))
	}
	if v := m.Check([]float64{1, 1, 100}); v.Size <= lp.Tolerance {
		t.Errorf("100 MW pass beside a huge capacity: %v", v)
	}
}

func TestCutCoefficientsKeepTheWholePlans(t *testing.T) {
	m := backstop()
	cut := m.WithOwnBounds()
	cut.CutCoefficients()
	if largest := slices.Max(cut.Problem.Value); largest != 1500 {
		t.Errorf("the largest coefficient is %v", largest)
	}
	for _, x := range [][]float64{{0, 0, 0}, {0, 0, 1}, {1, 0, 500}, {1, 1, 0}, {1, 1, 1}, {0, 1, 0}} {
		if before, after := m.Check(x).Size, cut.Check(x).Size; (before == 0) != (after == 0) {
			t.Errorf("%v breaks the model by %v, and the cut one by %v", x, before, after)
		}
	}
}
