package planning_test

import (
	"flag"
	"fmt"
	"math"
	"reflect"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/planning"
)

// check tries a property on the same few cases at every run, unless -rapid.seed or -rapid.checks ask for others.
func check(t *testing.T, cases int, property func(*rapid.T)) {
	for name, value := range map[string]int{"rapid.seed": 1, "rapid.checks": cases} {
		if f := flag.Lookup(name); f.Value.String() == f.DefValue {
			if err := f.Value.Set(fmt.Sprint(value)); err != nil {
				t.Fatal(err)
			}
			defer func() { _ = f.Value.Set(f.DefValue) }()
		}
	}
	rapid.Check(t, property)
}

func drawCase(t *rapid.T, mostDays int) *planning.Case {
	shape := testcase.Shape{
		Buses: rapid.IntRange(1, 4).Draw(t, "buses"), Periods: rapid.IntRange(1, 3).Draw(t, "periods"), Days: 1,
		StepsPerDay: rapid.SampledFrom([]int{4, 6}).Draw(t, "steps"), Scenarios: rapid.IntRange(1, 2).Draw(t, "scenarios"), Extras: true,
	}
	if shape.Periods == 1 {
		shape.Days = rapid.IntRange(1, mostDays).Draw(t, "days")
	}
	return testcase.Random(rapid.Uint64().Draw(t, "seed"), shape)
}

func solved(t *rapid.T, c *planning.Case, o planning.Options) audit {
	r, err := planning.Solve(t.Context(), c, o)
	if err != nil {
		t.Fatal(err)
	}
	return audit{t, r}
}

var exact = planning.Options{Method: planning.PlainMethod, Gap: 1e-8}

// brackets fails unless bound ≤ optimum ≤ plan, where the optimum lies between the bound and the plan of another solve.
func (a audit) brackets(other audit) {
	if slack := 1e-6 * math.Abs(other.Objective); a.Bound > other.Objective+slack || other.Bound > a.Objective+slack {
		a.Fatalf("bound and plan are %.9g and %.9g, but the optimum is from %.9g to %.9g", a.Bound, a.Objective, other.Bound, other.Objective)
	}
}

func TestRelaxedMethodsAgree(t *testing.T) {
	check(t, 30, func(t *rapid.T) {
		c := drawCase(t, 15)
		c.Settings.Relax = true
		if rapid.Bool().Draw(t, "twins") {
			for i := range c.Scenarios {
				s := &c.Scenarios[i]
				s.Thermal = append(s.Thermal, s.Thermal[1])
				s.Thermal[1].Name, s.Thermal[1].MaxNew = "twin", 1
			}
		}
		plain, auto := solved(t, c, exact), solved(t, c, planning.Options{})
		plain.all()
		auto.all()
		auto.brackets(plain)
		auto.equal("the cost by auto", auto.Objective, plain.Objective, 1e-4*math.Abs(plain.Objective))
	})
}

func TestIntegerPlansAreWholeAndTheirBoundsTrue(t *testing.T) {
	check(t, 15, func(t *rapid.T) {
		shape := testcase.Shape{Buses: rapid.IntRange(1, 3).Draw(t, "buses"), Periods: 1, Days: 2, StepsPerDay: 3, Extras: true}
		if rapid.Bool().Draw(t, "linked") {
			shape.Periods, shape.Days = 2, 1
		}
		c := testcase.Random(rapid.Uint64().Draw(t, "seed"), shape)
		pricing := rapid.SampledFrom([]planning.Pricing{planning.RelaxedPricing, planning.FixedPricing}).Draw(t, "pricing")
		plain, auto := solved(t, c, planning.Options{Method: planning.PlainMethod, Gap: 1e-3}), solved(t, c, planning.Options{Pricing: pricing})
		plain.all()
		auto.all()
		auto.brackets(plain)
		if auto.Status == planning.OptimalStatus && auto.Gap > 0.005+1e-9 {
			t.Fatalf("a gap of %v is called optimal", auto.Gap)
		}
	})
}

func TestFixingTheOptimalPlanKeepsItsCost(t *testing.T) {
	check(t, 20, func(t *rapid.T) {
		c := drawCase(t, 7)
		c.Settings.Relax = true
		free := solved(t, c, exact)
		fixed := solved(t, c, planning.Options{FixedMW: free.BuiltMW()})
		fixed.all()
		fixed.equal("the cost", fixed.Objective, free.Objective, 1e-4*math.Abs(free.Objective))
		if len(fixed.Shortfalls) > 0 {
			t.Fatalf("shortfalls: %v", fixed.Shortfalls)
		}
	})
}

func TestNewUnitsBetweenTheirBoundsBreakEven(t *testing.T) {
	check(t, 30, func(t *rapid.T) {
		c := drawCase(t, 3)
		c.Settings.Relax, c.Settings.ForbidOverlap = true, false
		most := map[string]float64{}
		for i := range c.Scenarios {
			s := &c.Scenarios[i]
			for _, u := range s.Thermal {
				most[u.Name] = u.MaxNew
			}
			for _, u := range s.Renewables {
				most[u.Name] = u.MaxNew
			}
			for _, u := range s.Storage {
				// Inflow earns a rent of its own, and no limit in N binds below this many copies.
				if u.Inflow == nil {
					most[u.Name] = u.MaxNew * min(u.MaxCharge, u.MaxDischarge) / (u.MaxCharge + u.MaxDischarge)
				}
			}
		}
		a := solved(t, c, exact)
		for _, built := range a.Investments {
			isUnit := func(account planning.Account) bool { return account.Name == built.Name }
			if built.ExistingMW == 0 && built.BuiltCopies > 1e-4 && built.BuiltCopies < most[built.Name]-1e-4 {
				a.equal("the profit of "+built.Name, a.Ledger[slices.IndexFunc(a.Ledger, isUnit)].Profit, 0, 1e-6*a.Objective)
			}
		}
	})
}

func TestPriceLiesBetweenOneMWLessAndOneMore(t *testing.T) {
	check(t, 30, func(t *rapid.T) {
		c := drawCase(t, 3)
		// Reserve, clean share and DSM all grow with demand, and the firm requirement must not.
		set := &c.Settings
		set.Relax, set.ReserveUp, set.ReserveDown, set.MinCleanShare, set.DSM, set.PeakDemand = true, 0, 0, 0, false, 100
		s := &c.Scenarios[0]
		b, step := rapid.IntRange(0, len(s.Buses)-1).Draw(t, "bus"), rapid.IntRange(0, s.Calendar.Len()-1).Draw(t, "step")
		if s.Buses[b].Demand == nil {
			b = 0
		}
		base := solved(t, c, exact)
		costOf := func(mw float64) float64 {
			s.Buses[b].Demand[step] += mw
			defer func() { s.Buses[b].Demand[step] -= mw }()
			return (solved(t, c, exact).Objective - base.Objective) / (mw * s.Calendar.Weight(step) * base.Operations[0].Probability)
		}
		price := base.Operations[0].Buses[b].Price[step]
		base.atMost("the saving from one MW less", costOf(-1), price)
		base.atMost("the price", price, costOf(1))
	})
}

func TestSameInputGivesSameResultAndIsNotChanged(t *testing.T) {
	shape := testcase.Shape{Buses: 2, Periods: 2, Days: 1, StepsPerDay: 3, Extras: true}
	c := testcase.Random(5, shape)
	var results [2]*planning.Result
	for i := range results {
		r, err := planning.Solve(t.Context(), c, planning.Options{})
		if err != nil {
			t.Fatal(err)
		}
		r.Timings, results[i] = nil, r
	}
	if !reflect.DeepEqual(results[0], results[1]) {
		t.Error("two solves differ")
	}
	if !reflect.DeepEqual(c, testcase.Random(5, shape)) {
		t.Error("the case was changed")
	}
}
