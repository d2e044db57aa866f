package lp_test

import (
	"math"
	"testing"

	"github.com/gridplan/gridplan/internal/lp"
)

// A demand of 10 is met by up to 6 at a cost of 1, and any amount at 3. The optimum is 18, at a price of 3.
func twoPlants() *lp.Problem {
	var p lp.Problem
	p.AddRow(10, 10, lp.T(1, p.AddCol(1, 0, 6)), lp.T(1, p.AddCol(3, 0, lp.Inf)))
	return &p
}

func TestAnyDualsGiveATrueBound(t *testing.T) {
	for price, want := range map[float64]float64{0: 0, 2: 20 - 6, 3: 18, 4: -lp.Inf} {
		if got := twoPlants().Bound([]float64{price}); got != want {
			t.Errorf("a price of %v gives %v, not %v", price, got, want)
		}
	}
}

// The row limits the dear plant to 10, so a price of 4 gives 40 − 3·6 − 1·10.
func TestABoxKeepsTheBoundFinite(t *testing.T) {
	if got := twoPlants().Boxed(1e6).Bound([]float64{4}); math.Abs(got-12) > 1e-6 {
		t.Errorf("got %v", got)
	}
}
