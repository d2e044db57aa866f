package solve

import (
	"fmt"
	"math"
	"testing"

	"github.com/gridplan/gridplan/internal/lp"
)

// A demand of 10 is met by 6 at a cost of 1, and 4 of 20 at a cost of 3.
func TestPriceResidualIsAUnitsForgoneGain(t *testing.T) {
	m := lp.NewModel()
	steps := m.AddTimeline("", [][]int{{1}}, func(step int) string { return fmt.Sprint(step) })
	cheap, dear := m.StepCols(steps, lp.Family{Name: "cheap"}, 0, 6).First, m.StepCols(steps, lp.Family{Name: "dear"}, 0, 20).First
	m.Add(m.StepRows(steps, lp.Family{Name: "demand", Role: lp.Balance}, 10, 10).First, lp.T(1, cheap), lp.T(1, dear))
	m.AddCost(cheap, 1)
	m.AddCost(dear, 3)
	m.Finish()
	// At 3.5 the dear plant would gain 0.5 on 16 more, and at 2 it would save 1 on each of its 4. Its costs are 12.
	for price, want := range map[float64]float64{3: 0, 3.5: 8.0 / 12, 2: 4.0 / 12} {
		if got := priceResidual(m, &m.Problem, []float64{6, 4}, []float64{price}); math.Abs(got-want) > 1e-12 {
			t.Errorf("a price of %v leaves %v, not %v", price, got, want)
		}
	}
}
