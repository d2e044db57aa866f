package solve_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve"
)

// works is a model of twelve days of two steps, in which a demand of 1 and then 3 must be met.
//
//	bought   costs 10 a unit, and at most cap of it in all
//	made     is free, up to 1 a step for each machine; a machine costs 150
//	stocked  carries goods to the next step, up to 1 for each shelf; a shelf costs 20
//	gilded   is like made, but its machine costs 1,000
//
// One machine saves 240 and a second 120, or 240 with a shelf: so the best plan has two machines and
// one shelf, buys nothing and costs 320.
type works struct {
	*lp.Model
	machines, shelves, gilders lp.Col
	demand                     lp.Rows
}

func newWorks(chronological bool, mostMachines, capOnBought float64) works {
	w := works{Model: lp.NewModel()}
	w.PowerScale, w.MoneyScale = 1, 10
	periods := slices.Repeat([][]int{{2}}, 12)
	cycle := 2
	if chronological {
		periods, cycle = [][]int{slices.Repeat([]int{2}, 12)}, 24
	}
	steps := w.AddTimeline("", periods, func(step int) string { return fmt.Sprint(step) })
	w.demand = w.StepRows(steps, lp.Family{Name: "demand", Role: lp.Balance}, 0, 0)
	budget := w.Rows(lp.Family{Name: "cap", Role: lp.Budget}, 1, -lp.Inf, capOnBought)
	gated := func(name string, cost, most float64) (lp.Col, lp.Cols) {
		gate := w.SharedCols(lp.Family{Name: "build", Owner: name, Unit: lp.Count, Kind: lp.Integer, Role: lp.Investment}, 1, 0, most).First
		w.AddCost(gate, cost)
		use, limits := w.StepCols(steps, lp.Family{Name: name}, 0, lp.Inf), w.StepRows(steps, lp.Family{Name: "limit", Owner: name}, -lp.Inf, 0)
		for t := range 24 {
			w.Add(limits.At(t), lp.T(1, use.At(t)), lp.T(-1, gate))
		}
		w.Gate(gate, use)
		return gate, use
	}
	var made, stocked, gilded lp.Cols
	w.machines, made = gated("made", 150, mostMachines)
	w.shelves, stocked = gated("stocked", 20, 5)
	w.gilders, gilded = gated("gilded", 1000, 5)
	// The stock's balance belongs to the shelves, and flow is what they give to the demand.
	flow, stock := w.StepCols(steps, lp.Family{Name: "flow"}, -5, 5), w.StepRows(steps, lp.Family{Name: "stock"}, 0, 0)
	w.Gate(w.shelves, flow)
	bought := w.StepCols(steps, lp.Family{Name: "bought"}, 0, lp.Inf)
	for t := range 24 {
		before := t - t%cycle + (t+cycle-1)%cycle
		w.Add(stock.At(t), lp.T(1, stocked.At(t)), lp.T(-1, stocked.At(before)), lp.T(1, flow.At(t)))
		w.Add(w.demand.At(t), lp.T(1, made.At(t)), lp.T(1, gilded.At(t)), lp.T(1, bought.At(t)), lp.T(1, flow.At(t)))
		w.AddConstant(w.demand.At(t), -float64(1+2*(t%2)))
		w.AddCost(bought.At(t), 10)
		w.Add(budget.First, lp.T(1, bought.At(t)))
	}
	w.Finish()
	return w
}

// eachMethod runs a test on plain HiGHS, and on the interior-point method with separate days and with a chronology.
func eachMethod(t *testing.T, test func(t *testing.T, chronological bool, o solve.Options)) {
	defer func(usual int) { solve.SmallModel = usual }(solve.SmallModel)
	solve.SmallModel = 0
	t.Run("plain", func(t *testing.T) { test(t, true, solve.Options{Plain: true}) })
	t.Run("days", func(t *testing.T) { test(t, false, solve.Options{}) })
	t.Run("chronology", func(t *testing.T) { test(t, true, solve.Options{}) })
}

func expectCost(t *testing.T, w works, o solve.Options, want float64) *solve.Outcome {
	t.Helper()
	out, err := solve.Solve(t.Context(), w.Model, o)
	if err != nil {
		t.Fatal(err)
	}
	if math.Abs(out.Objective-want) > 1e-4*want || out.Bound > want+1e-6 {
		t.Fatalf("cost %v and bound %v, but the optimum is %v", out.Objective, out.Bound, want)
	}
	return out
}

func TestFindsTheOptimum(t *testing.T) {
	eachMethod(t, func(t *testing.T, chronological bool, o solve.Options) {
		for _, o.Relax = range []bool{true, false} {
			w := newWorks(chronological, 5, 1000)
			out := expectCost(t, w, o, 320)
			if got := []float64{out.X[w.machines], out.X[w.shelves], out.X[w.gilders]}; math.Abs(got[0]-2)+math.Abs(got[1]-1)+got[2] > 1e-2 || !out.Proven {
				t.Errorf("built %v, proven %v", got, out.Proven)
			}
		}
	})
}

// With one machine and a cap of 12, the other 12 need half a gilder, and half a shelf for its first step.
// A unit more of the cap saves 1/24 of each, and costs 10.
func TestPricesABudget(t *testing.T) {
	eachMethod(t, func(t *testing.T, chronological bool, o solve.Options) {
		w := newWorks(chronological, 1, 12)
		o.Relax = true
		out := expectCost(t, w, o, 150+500+10+120)
		if got, want := out.Duals[w.demand.At(w.demand.Len)], 10-1020.0/24; math.Abs(got/want-1) > 0.01 {
			t.Errorf("the cap's dual is %v, not %v", got, want)
		}
	})
}

// The same needs a whole gilder, which with a shelf leaves nothing to buy.
func TestAnIntegerPlanKeepsTheRelaxedBound(t *testing.T) {
	eachMethod(t, func(t *testing.T, chronological bool, o solve.Options) {
		out := expectCost(t, newWorks(chronological, 1, 12), o, 150+1000+20)
		if out.Bound < 779.9 || out.Proven != (out.Bound > 0.995*out.Objective) {
			t.Errorf("bound %v, proven %v", out.Bound, out.Proven)
		}
	})
}

func TestAnAskedGapIsProven(t *testing.T) {
	eachMethod(t, func(t *testing.T, chronological bool, o solve.Options) {
		o.Gap = 1e-3
		if out := expectCost(t, newWorks(chronological, 1, 12), o, 1170); !out.Proven || out.Bound < 0.999*1170 {
			t.Errorf("bound %v, proven %v", out.Bound, out.Proven)
		}
	})
}

func TestInfeasible(t *testing.T) {
	eachMethod(t, func(t *testing.T, chronological bool, o solve.Options) {
		if _, err := solve.Solve(t.Context(), newWorks(chronological, 1, -1).Model, o); !errors.Is(err, solve.ErrInfeasible) {
			t.Errorf("got %v", err)
		}
	})
}

func TestStoppedBeforeAPlan(t *testing.T) {
	eachMethod(t, func(t *testing.T, chronological bool, o solve.Options) {
		ctx, cancel := context.WithCancel(t.Context())
		cancel()
		if _, err := solve.Solve(ctx, newWorks(chronological, 5, 1000).Model, o); !errors.Is(err, solve.ErrNoPlan) {
			t.Errorf("got %v", err)
		}
	})
}

// A solve is stopped at each of its reports in turn. Any plan that it returns is sound, and the late stops all have one.
func TestAStoppedSolveSalvagesAPlan(t *testing.T) {
	defer func(usual int) { solve.SmallModel = usual }(solve.SmallModel)
	solve.SmallModel = 0
	for _, relax := range []bool{true, false} {
		salvaged := 0
		for last, stopped := 1, true; stopped; last++ {
			ctx, cancel := context.WithCancel(t.Context())
			reports := 0
			out, err := solve.Solve(ctx, newWorks(false, 5, 1000).Model, solve.Options{Relax: relax, Progress: func(solve.Progress) {
				if reports++; reports == last {
					cancel()
				}
			}})
			stopped = ctx.Err() != nil
			cancel()
			switch {
			case errors.Is(err, solve.ErrNoPlan) && salvaged == 0:
			case err != nil || out.Objective < 320-1e-4 || out.Bound > 320+1e-6 || out.Proven && out.Objective > 322:
				t.Fatalf("relaxed %v, stopped at report %d: got %+v, %v", relax, last, out, err)
			case stopped:
				salvaged++
			}
		}
		if salvaged < 3 {
			t.Errorf("relaxed %v: only %d stops gave a plan", relax, salvaged)
		}
	}
}

// A column that earns without limit has no optimum for the interior-point method to find, so HiGHS gives the verdict.
func TestUnbounded(t *testing.T) {
	eachMethod(t, func(t *testing.T, _ bool, o solve.Options) {
		m := lp.NewModel()
		m.PowerScale, m.MoneyScale = 1, 1
		steps := m.AddTimeline("", [][]int{{2}}, func(step int) string { return fmt.Sprint(step) })
		sold, made := m.StepCols(steps, lp.Family{Name: "sold"}, 0, lp.Inf), m.StepCols(steps, lp.Family{Name: "made"}, 0, lp.Inf)
		balance := m.StepRows(steps, lp.Family{Name: "balance", Role: lp.Balance}, 0, 0)
		for step := range 2 {
			m.Add(balance.At(step), lp.T(1, made.At(step)), lp.T(-1, sold.At(step)))
			m.AddCost(sold.At(step), -1)
		}
		m.Finish()
		if _, err := solve.Solve(t.Context(), m, o); !errors.Is(err, solve.ErrUnbounded) {
			t.Errorf("got %v", err)
		}
	})
}

func TestTheRouteIsRecorded(t *testing.T) {
	eachMethod(t, func(t *testing.T, chronological bool, o solve.Options) {
		o.Relax = true
		out, want := expectCost(t, newWorks(chronological, 1, 12), o, 780), solve.InteriorPath
		if o.Plain {
			want = solve.HiGHSPath
		}
		if out.Path != want || out.FallBack != "" || (out.Iterations == 0) != o.Plain || out.PriceResidual > solve.PriceTolerance {
			t.Errorf("got %+v, with a price residual of %v", out.Route, out.PriceResidual)
		}
	})
}

func TestTroubleFallsBackToHiGHS(t *testing.T) {
	defer func(small, most int) { solve.SmallModel, solve.MostIterations = small, most }(solve.SmallModel, solve.MostIterations)
	solve.SmallModel, solve.MostIterations = 0, 2
	out := expectCost(t, newWorks(true, 1, 12), solve.Options{Relax: true}, 780)
	if out.Path != solve.HiGHSPath || out.FallBack != "there was no end in sight after 2 iterations" || !out.Proven {
		t.Errorf("got %+v, proven %v", out.Route, out.Proven)
	}
}
