package verify

import (
	"errors"
	"math"
	"testing"

	inner "github.com/gridplan/gridplan/internal/solve"
	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/planning"
)

func TestSomeVariedSystems(t *testing.T) { checkVaried(t, 40, 0) }

// checkVaried sets the interior-point method beside plain HiGHS, on so many small and medium systems.
// No constant was chosen on their seeds.
func checkVaried(t *testing.T, small, medium int) {
	defer func(usual int) { inner.SmallModel = usual }(inner.SmallModel)
	inner.SmallModel = 0
	const firstSeed = 2000
	fallBacks, worstCost, worstResidual := 0, 0.0, 0.0
	for i := range small + medium {
		c := testcase.Varied(uint64(firstSeed+i), testcase.Size(min(i/small, 1)))
		plain, plainErr := planning.Solve(t.Context(), c, planning.Options{Method: planning.PlainMethod})
		auto, err := planning.Solve(t.Context(), c, planning.Options{})
		if isInfeasible(plainErr) && isInfeasible(err) {
			continue
		} else if err != nil || plainErr != nil {
			t.Errorf("%s: auto says %v, and plain %v", c.Name, err, plainErr)
			continue
		}
		if auto.Solver.Path != inner.InteriorPath || auto.Solver.FallBack != "" {
			fallBacks++
			t.Logf("%s: %+v", c.Name, auto.Solver)
		}
		off := math.Abs(auto.Objective/plain.Objective - 1)
		worstCost, worstResidual = max(worstCost, off), max(worstResidual, auto.PriceResidual)
		// Plain's plan too may break its rows by their tolerance, and so cost a little less than the optimum.
		if off > 1e-5 || auto.Bound > plain.Objective+1e-7*math.Abs(plain.Objective) || auto.PriceResidual > 1e-3 || auto.Status != planning.OptimalStatus {
			t.Errorf("%s: the cost is %.10g from %.10g, not %.10g, with a price residual of %.2g", c.Name, auto.Objective, auto.Bound, plain.Objective, auto.PriceResidual)
		}
	}
	t.Logf("%d of %d fell back; the worst cost is %.2g off, and the worst price residual is %.2g", fallBacks, small+medium, worstCost, worstResidual)
	if 100*fallBacks > small+medium {
		t.Error("more than 1% fell back")
	}
}

func isInfeasible(err error) bool {
	_, is := errors.AsType[*planning.InfeasibleError](err)
	return is
}
