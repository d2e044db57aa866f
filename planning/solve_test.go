package planning_test

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
)

func TestBadOptionsAreRefusedTogether(t *testing.T) {
	c, _ := meritOrder(50)
	_, err := planning.Solve(t.Context(), c, planning.Options{Method: "fast", Gap: -1})
	if err == nil || !strings.Contains(err.Error(), `Method is "fast"`) || !strings.Contains(err.Error(), "Gap is -1") {
		t.Errorf("got %v", err)
	}
}

func TestSolveStoppedBeforeAnyPlanIsNotInfeasible(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := planning.Solve(ctx, scarceSystem(), planning.Options{})
	if _, infeasible := errors.AsType[*planning.InfeasibleError](err); err == nil || infeasible {
		t.Errorf("got %v", err)
	}
}

func TestModelSize(t *testing.T) {
	// Each step has unserved, excess, on, start, stop and q; and balance, switch and two output limits.
	c, s := testcase.OneBus(50, 60, 70)
	s.Thermal = []planning.Thermal{testcase.Thermal("G", 100, 20)}
	c.Settings.CommitmentEdge = planning.OpenEdge
	size, err := planning.ModelSize(c)
	if want := (planning.Size{Columns: 18, Integers: 9, Rows: 10, Nonzeros: 3*3 + 2*4 + 5*3}); err != nil || size != want {
		t.Errorf("size is %+v (%v), want %+v", size, err, want)
	}
}

// star has as many units at its hub as it has other buses, each on a line of its own.
func star(n int) *planning.Case {
	c, s := testcase.OneBus(slices.Repeat([]float64{10}, 24)...)
	for i := range n {
		name := fmt.Sprint(i)
		s.Buses, s.Lines = append(s.Buses, network.Bus{Name: name}), append(s.Lines, testcase.Line("A", name, 10))
		s.Thermal = append(s.Thermal, testcase.Thermal("G"+name, 10, float64(i)))
	}
	return c
}

func TestMemoryFollowsNonzeros(t *testing.T) {
	bytesPerNonzero := func(c *planning.Case) float64 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		size, err := planning.ModelSize(c)
		if err != nil {
			t.Fatal(err)
		}
		runtime.ReadMemStats(&after)
		return float64(after.TotalAlloc-before.TotalAlloc) / float64(size.Nonzeros)
	}
	if small, large := bytesPerNonzero(star(50)), bytesPerNonzero(star(500)); large > 1.5*small {
		t.Errorf("a nonzero takes %.0f bytes among 500 buses, but %.0f among 50", large, small)
	}
}

func TestOversizedModelsAreRefusedBeforeTheyAreBuilt(t *testing.T) {
	wide, long := star(500), star(3)
	for _, c := range []*planning.Case{wide, long} {
		c.Scenarios[0].Calendar, c.Scenarios[0].Buses[0].Demand = testcase.Calendar(35040, 0.25, 0), nil
	}
	long.Scenarios[0].Thermal[0].MinUpHours = 8760
	for want, c := range map[string]*planning.Case{"columns, above the limit of 40,000,000": wide, "minimum times": long} {
		if _, err := planning.Solve(t.Context(), c, planning.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func BenchmarkBuildHourlyYear(b *testing.B) {
	c := testcase.Random(3, testcase.Shape{Buses: 30, Periods: 1, Days: 365, StepsPerDay: 24})
	c.Settings.Network, c.Settings.DSM, c.Settings.Ageing = true, true, true
	b.ReportAllocs()
	for b.Loop() {
		size, err := planning.ModelSize(c)
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(size.Columns), "columns")
	}
}
