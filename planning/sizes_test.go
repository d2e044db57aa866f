package planning_test

import (
	"math"
	"slices"
	"strconv"
	"testing"

	"pgregory.net/rapid"

	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/storage"
)

const huge = 1e9

// expectOptimum fails unless both methods find a cost and prove it. It returns their results.
func expectOptimum(t *testing.T, c *planning.Case, cost float64) (results []*planning.Result) {
	t.Helper()
	for _, method := range []planning.Method{planning.AutoMethod, planning.PlainMethod} {
		r := testcase.Solve(t, c, planning.Options{Method: method})
		testcase.Expect(t, "the cost by "+string(method), r.Objective, cost)
		testcase.Expect(t, "the bound by "+string(method), r.Bound, cost)
		results = append(results, r)
	}
	return results
}

func candidate(u planning.Thermal, maxNew, investCost float64) planning.Thermal {
	u.Existing, u.MaxNew, u.InvestCost, u.FirmShare = 0, maxNew, investCost, 1
	return u
}

func TestSmallShareOfAHugeUnitIsBuilt(t *testing.T) {
	c, s := testcase.OneBus(80, 60)
	c.Settings.Relax, c.Settings.MinFirmShare = true, 1.25
	s.Thermal = []planning.Thermal{candidate(testcase.Thermal("huge", huge, 10), 1, 30)}
	s.Thermal[0].NoLoadCost = 1
	for _, r := range expectOptimum(t, c, 100*30+140*10) {
		testcase.Expect(t, "MW built", r.Investments[0].BuiltMW, 100)
		testcase.Expect(t, "the firm price", r.FirmPrice, 30)
	}
}

func TestHugeUnitIsBuiltWholeOrNotAtAll(t *testing.T) {
	c, s := testcase.OneBus(80, 60)
	s.Thermal = []planning.Thermal{candidate(testcase.Thermal("huge", huge, 10), 1, 2000/huge), testcase.Thermal("old", 100, 50)}
	expectOptimum(t, c, 2000+140*10)
	s.Thermal[0].InvestCost = 6000 / huge
	expectOptimum(t, c, 140*50)
	c.Settings.MinFirmShare = 1
	expectOptimum(t, c, 6000+140*10)
}

func TestTinyUnitsAddUp(t *testing.T) {
	for _, relax := range []bool{true, false} {
		c, s := testcase.OneBus(0, 30_000)
		c.Settings.Relax = relax
		sun, battery := testcase.Renewable("sun", 1e-6, 0.5, 0), testcase.Battery("battery", 1e-6, 1)
		sun.Existing, sun.MaxNew, sun.InvestCost = 0, 1e12, 5
		battery.Existing, battery.MaxNew, battery.InvestCostPerMW = 0, 2e10, 7
		gas := candidate(testcase.Thermal("gas", 1e-6, 80), 1e12, 3)
		gas.NoLoadCost = 1e-6
		s.Renewables, s.Storage, s.Thermal = []planning.Renewable{sun}, []storage.Unit{battery}, []planning.Thermal{gas}
		// Gas is on in both hours, since it gives nothing in the hour that it starts.
		for _, r := range expectOptimum(t, c, 40_000*5+20_000*7+10_000*(3+80+2)) {
			if copies := r.Investments[0].BuiltCopies; !relax && copies != math.Round(copies) {
				t.Errorf("%v copies are built", copies)
			}
		}
	}
}

func TestPlanThatJustMeetsARequirementHasFixedPrices(t *testing.T) {
	for _, share := range []float64{1 + 1e-9, 1 + 3e-8, 1 + 9e-8, 1 + 3e-7, 1 + 9e-7, 1 + 3e-6} {
		c, s := testcase.OneBus(200, 150)
		c.Settings.MinFirmShare = share
		s.Thermal = []planning.Thermal{candidate(testcase.Thermal("gas", 200, 10), 3, 40)}
		r, err := planning.Solve(t.Context(), c, planning.Options{Pricing: planning.FixedPricing})
		if err != nil {
			t.Fatalf("share %v: %v", share, err)
		}
		testcase.Expect(t, "the price", r.Operations[0].Buses[0].Price[1], 10)
		if mw := r.Investments[0].BuiltMW; mw < 200*share*(1-1e-6) {
			t.Errorf("share %v: %v MW are built", share, mw)
		}
	}
}

func TestBackstop(t *testing.T) {
	// It gives 0, 30, 50 and 0 MW. With no minimum it must also be on in the hours before and after.
	for name, variant := range map[string]struct {
		change func(*planning.Thermal)
		cost   float64
	}{
		"bare":          {func(*planning.Thermal) {}, 80 * 300},
		"cost per hour": {func(u *planning.Thermal) { u.NoLoadCost = 70 }, 80*300 + 4*70},
		"minimum":       {func(u *planning.Thermal) { u.MinOutput = 5 }, 90*300 - 10*20},
		"huge ramps":    {func(u *planning.Thermal) { u.NoLoadCost, u.RampUp, u.RampDown = 70, new(huge/2), new(huge/3) }, 80*300 + 4*70},
		"huge minimum":  {func(u *planning.Thermal) { u.MinOutput = huge / 10 }, 80 * 10_000},
	} {
		t.Run(name, func(t *testing.T) {
			c, s := testcase.OneBus(40, 70, 90, 40, 30, 30)
			s.Thermal = []planning.Thermal{testcase.Thermal("old", 40, 20), testcase.Thermal("backstop", huge, 300)}
			variant.change(&s.Thermal[1])
			expectOptimum(t, c, 220*20+variant.cost)
		})
	}
}

// twoZones has 60 MW of demand at B for an hour, which costs 90 a MWh there and 10 at A.
func twoZones() (*planning.Case, *planning.Scenario) {
	c, s := testcase.OneBus(0)
	s.Buses = append(s.Buses, network.Bus{Name: "B", Demand: []float64{60}}, network.Bus{Name: "C"})
	s.Thermal = []planning.Thermal{testcase.Thermal("cheap", 100, 10), testcase.Thermal("dear", 100, 90)}
	s.Thermal[1].Bus = "B"
	return c, s
}

func newLines(count int, mw float64, kind network.Representation) (lines []network.Line) {
	for i := range count {
		l := testcase.Line("A", "B", mw)
		l.Circuit, l.Candidate, l.InvestCost, l.Representation = "new"+strconv.Itoa(i), true, float64(1000+i)/1e6, kind
		lines = append(lines, l)
	}
	return lines
}

func TestHugeLineIsPaidFor(t *testing.T) {
	detour := []network.Line{testcase.Line("A", "C", huge), testcase.Line("C", "B", 20)}
	mixed := slices.Concat(newLines(2, huge, network.DC)[1:], newLines(1, huge, network.Transport))
	for name, lines := range map[string][]network.Line{
		"DC":                       newLines(6, huge, network.DC),
		"transport":                newLines(6, huge, network.Transport),
		"both":                     mixed,
		"beside a huge older line": slices.Concat(detour, newLines(6, 50, network.DC)),
	} {
		t.Run(name, func(t *testing.T) {
			c, s := twoZones()
			s.Lines = lines
			expectOptimum(t, c, 1000+60*10)
		})
	}
}

func TestSearchThatCannotBeBelievedProvesNothing(t *testing.T) {
	c, s := twoZones()
	s.Lines = slices.Concat(newLines(6, huge, network.DC)[3:], newLines(3, huge, network.Transport))
	if r := testcase.Solve(t, c, planning.Options{}); r.Bound > 1600.001 || r.Status == planning.OptimalStatus && r.Objective > 1600.001 {
		t.Errorf("the optimum is 1600, but the plan is %s at %v with a bound of %v", r.Status, r.Objective, r.Bound)
	}
}

func TestHugeStorage(t *testing.T) {
	for name, size := range map[string]struct{ mw, maxNew, perMW, cost float64 }{
		"many copies": {8, huge, 5, 4 * 8 * 5},
		"one copy":    {huge, 1, 700 / huge, 700},
	} {
		t.Run(name, func(t *testing.T) {
			c, s := testcase.OneBus(20, 80, 20, 80, 20, 80)
			c.Settings.ForbidOverlap = true
			battery := testcase.Battery("battery", size.mw, 2)
			battery.Existing, battery.MaxNew, battery.InvestCostPerMW = 0, size.maxNew, size.perMW
			s.Storage = []storage.Unit{battery}
			s.Thermal = []planning.Thermal{testcase.Thermal("cheap", 50, 10), testcase.Thermal("dear", 50, 100)}
			expectOptimum(t, c, 300*10+size.cost)
		})
	}
}

func TestHugeSizesGiveThePlanOfAmpleOnes(t *testing.T) {
	check(t, 12, func(t *rapid.T) {
		seed, shape := rapid.Uint64().Draw(t, "seed"), testcase.Shape{Buses: 3, Periods: 1, Days: 1, StepsPerDay: 4, Extras: true}
		sized := func(mw float64) audit {
			c := testcase.Random(seed, shape)
			s := &c.Scenarios[0]
			s.Thermal[0].Existing, s.Thermal[0].MaxNew, s.Thermal[0].MaxOutput, s.Thermal[0].NoLoadCost = 1, 0, mw, 500
			c.Settings.MinInertia = 0
			for i := range s.Lines {
				if s.Lines[i].Candidate || i == 0 {
					s.Lines[i].MaxFlow = mw
				}
			}
			return solved(t, c, planning.Options{Gap: 1e-6})
		}
		ample, vast := sized(3000), sized(huge)
		vast.all()
		vast.brackets(ample)
		vast.equal("the cost", vast.Objective, ample.Objective, 1e-5*math.Abs(ample.Objective))
	})
}
