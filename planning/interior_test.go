package planning_test

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"github.com/gridplan/gridplan/internal/solve"
	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
)

// forceInteriorPoint makes auto use the interior-point method even on tiny models. The test fails if more than a third of
// its solves end on plain HiGHS after all, since it would then be comparing plain with plain.
func forceInteriorPoint(t *testing.T) func(planning.Options) planning.Options {
	usual, solves, fallbacks := solve.SmallModel, 0, 0
	solve.SmallModel = 0
	t.Cleanup(func() {
		solve.SmallModel = usual
		if t.Logf("%d of %d solves fell back", fallbacks, solves); 3*fallbacks > solves {
			t.Error("that is too many")
		}
	})
	return func(o planning.Options) planning.Options {
		solves++
		fell := false
		o.Progress = func(p planning.Progress) {
			if !fell && (p.Phase == "whole LP" || p.Phase == "branch and bound") {
				fell = true
				fallbacks++
			}
		}
		return o
	}
}

func TestInteriorPointAgreesWithPlain(t *testing.T) {
	watched := forceInteriorPoint(t)
	check(t, 20, func(t *rapid.T) {
		c := drawCase(t, 20)
		c.Settings.Relax = true
		plain, auto := solved(t, c, exact), solved(t, c, watched(planning.Options{}))
		auto.all()
		auto.brackets(plain)
		auto.equal("the cost by auto", auto.Objective, plain.Objective, 1e-4*math.Abs(plain.Objective))
		if auto.Status != planning.OptimalStatus {
			t.Fatalf("a gap of %v is left", auto.Gap)
		}
	})
}

func TestHeuristicPlansAreWholeAndAboveTheRelaxation(t *testing.T) {
	watched := forceInteriorPoint(t)
	check(t, 4, func(t *rapid.T) {
		c := drawCase(t, 13)
		pricing := rapid.SampledFrom([]planning.Pricing{planning.RelaxedPricing, planning.FixedPricing}).Draw(t, "pricing")
		auto := solved(t, c, watched(planning.Options{Pricing: pricing}))
		auto.all()
		c.Settings.Relax = true
		relaxed := solved(t, c, exact)
		if slack := 1e-4 * math.Abs(relaxed.Objective); auto.Bound < relaxed.Objective-slack || auto.Objective < relaxed.Objective-slack/100 {
			t.Fatalf("bound and plan are %.9g and %.9g, but the relaxation costs %.9g", auto.Bound, auto.Objective, relaxed.Objective)
		}
		if (auto.Status == planning.OptimalStatus) != (auto.Gap <= 0.005) {
			t.Fatalf("a gap of %v is called %s", auto.Gap, auto.Status)
		}
	})
}

func TestHeuristicBracketsTheIntegerOptimum(t *testing.T) {
	watched := forceInteriorPoint(t)
	check(t, 6, func(t *rapid.T) {
		shape := testcase.Shape{Buses: rapid.IntRange(1, 3).Draw(t, "buses"), Periods: 2, Days: 1, StepsPerDay: 3, Extras: true}
		c := testcase.Random(rapid.Uint64().Draw(t, "seed"), shape)
		solved(t, c, watched(planning.Options{})).brackets(solved(t, c, planning.Options{Method: planning.PlainMethod, Gap: 1e-4}))
	})
}

func TestMethodsAgreeWithStartupRampsAndExactShifts(t *testing.T) {
	watched := forceInteriorPoint(t)
	check(t, 8, func(t *rapid.T) {
		shape := testcase.Shape{Buses: rapid.IntRange(1, 2).Draw(t, "buses"), Periods: 2, Days: 1, StepsPerDay: 4, Extras: true}
		c := testcase.Random(rapid.Uint64().Draw(t, "seed"), shape)
		c.Settings.Relax, c.Settings.DSMDelay, c.Settings.Linking = rapid.Bool().Draw(t, "relaxed"), planning.ExactDelay, planning.ExactLinking
		for i := range c.Scenarios[0].Thermal {
			u := &c.Scenarios[0].Thermal[i]
			u.StartupRamp, u.ShutdownRamp, u.RampUp, u.RampDown = new(u.MaxOutput), new((u.MinOutput+u.MaxOutput)/2), new(u.MaxOutput/40), new(u.MaxOutput/40)
		}
		auto := solved(t, c, watched(planning.Options{}))
		auto.all()
		auto.brackets(solved(t, c, planning.Options{Method: planning.PlainMethod, Gap: 1e-4}))
	})
}

func TestThreadsDoNotChangeThePlan(t *testing.T) {
	watched := forceInteriorPoint(t)
	check(t, 1, func(t *rapid.T) {
		c := testcase.Random(rapid.Uint64().Draw(t, "seed"), testcase.Shape{Buses: 2, Periods: 1, Days: 13, StepsPerDay: 4, Scenarios: 1})
		one, four := solved(t, c, watched(planning.Options{Threads: 1})), solved(t, c, watched(planning.Options{Threads: 4}))
		if one.Objective != four.Objective || one.Bound != four.Bound || one.MeanPrice != four.MeanPrice {
			t.Fatalf("one thread gives %v from %v, and four give %v from %v", one.Objective, one.Bound, four.Objective, four.Bound)
		}
	})
}

// Several batteries and plants of which none pays leave no trace, and neither does a battery whose losses cost nothing.
func TestPlansLookLikeVertices(t *testing.T) {
	forceInteriorPoint(t)
	c, s := testcase.OneBus(10, 10, 10, 10)
	c.Settings.Relax = true
	dear := candidate(testcase.Thermal("dear", 100, 50), 5, 1e6)
	s.Thermal = []planning.Thermal{testcase.Thermal("gas", 100, 50), dear}
	s.Renewables = []planning.Renewable{testcase.Renewable("wind", 100, 1, 1, 1, 0)}
	battery := testcase.Battery("battery", 5, 4)
	battery.ChargeEfficiency = 0.8
	s.Storage = append(s.Storage, battery)
	r := testcase.Solve(t, c, planning.Options{})
	if built := r.BuiltMW()["dear"]; built != 0 || r.Solver.Path != solve.InteriorPath {
		t.Errorf("%v MW are built by %+v", built, r.Solver)
	}
	// It gives its 5 MW in the calm step, and takes 5/0.8 from the surplus before.
	op := testcase.Unit(t, r, "battery")
	testcase.ExpectSeries(t, "the discharge", op.Output, 0, 0, 0, 5)
	testcase.Expect(t, "the charge", op.Charge[0]+op.Charge[1]+op.Charge[2]+op.Charge[3], 6.25)
}

// The relaxation needs a ten-millionth of the line, which must not be taken for none.
func TestHeuristicBuildsAHugeLine(t *testing.T) {
	forceInteriorPoint(t)
	c, s := twoZones()
	s.Lines = newLines(1, huge, network.Transport)
	testcase.Expect(t, "the cost", testcase.Solve(t, c, planning.Options{}).Objective, 1000+60*10)
}
