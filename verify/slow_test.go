//go:build verify

package verify

import (
	"math"
	"testing"

	"github.com/gridplan/gridplan/data"
	"github.com/gridplan/gridplan/planning"
)

var withoutAgeingAndDSM = []string{"pEnableCDSF=No", "pEnableDSMPower=No"}

func TestSlowNineBusVariants(t *testing.T) {
	_, slow := gridAnswers(t)
	for _, a := range slow {
		a.check(t, planning.PlainMethod, planning.AutoMethod)
	}
}

func TestNineBusAsItIs(t *testing.T) {
	answer{"ninebus-7lrp", nil, 1_267_926_467}.check(t, planning.AutoMethod)
}

func TestFourWeeks(t *testing.T) {
	answer{"ninebus-spain2018-4weeks", nil, 1_156_551_273}.check(t, planning.AutoMethod)
	answer{"ninebus-spain2018-4weeks", withoutAgeingAndDSM, 1_145_214_772}.check(t, planning.AutoMethod)
}

// Plain HiGHS has the exact duals.
func TestPricesOfAChronologyAreExact(t *testing.T) {
	c := load(t, "ninebus-spain2018-4weeks", data.Options{Set: withoutAgeingAndDSM})
	exact, auto := solve(t, c, planning.PlainMethod), solve(t, c, planning.AutoMethod)
	for name, prices := range map[string][2]float64{
		"mean": {auto.MeanPrice, exact.MeanPrice}, "firm": {auto.FirmPrice, exact.FirmPrice}, "clean": {auto.CleanPrice, exact.CleanPrice},
	} {
		if !(math.Abs(prices[0]/prices[1]-1) <= 1e-3) {
			t.Errorf("the %s price is %v, not %v", name, prices[0], prices[1])
		}
	}
}

func TestNREL118(t *testing.T) {
	answer{"lego-nrel118", nil, 60_728_156_879}.check(t, planning.AutoMethod)
	answer{"lego-nrel118", []string{"pEnableTransNet=No"}, 56_238_563_052}.check(t, planning.AutoMethod)
}

func TestHourlyYear(t *testing.T) {
	// Plain HiGHS stalls on this case. The optimum is a separate interior-point code's, as printed.
	const optimum, doubt = 1333.483e6, 2e-6
	r := solve(t, load(t, "ninebus-spain2018", data.Options{Set: withoutAgeingAndDSM}), planning.AutoMethod)
	if math.Abs(r.Objective/optimum-1) > doubt || r.Bound > optimum*(1+doubt) || r.Gap > tolerances[planning.AutoMethod] {
		t.Errorf("cost and bound are %.0f and %.0f, but the optimum is %.0f", r.Objective, r.Bound, optimum)
	}
}

func TestLEGOStochastic(t *testing.T) {
	c := load(t, "lego-stochastic", data.Options{})
	planOf := func(scenarios ...planning.Scenario) *planning.Result {
		return solve(t, &planning.Case{Settings: c.Settings, Scenarios: scenarios}, planning.AutoMethod)
	}
	together := planOf(c.Scenarios...)
	var apart, first float64
	for i, s := range c.Scenarios {
		alone := planOf(s)
		if apart += together.Operations[i].Probability * alone.Bound; i == 0 {
			first = alone.Objective
		}
	}
	t.Logf("%d scenarios cost %.0f together and %.0f apart", len(c.Scenarios), together.Objective, apart)
	if len(c.Scenarios) < 2 || together.Objective < apart*(1-1e-9) {
		t.Error("one plan for all scenarios is cheaper than one for each")
	}
	twin := c.Scenarios[0]
	twin.Name, twin.Weight = "twin", 3*twin.Weight
	if twice := planOf(c.Scenarios[0], twin).Objective; math.Abs(twice-first) > tolerances[planning.AutoMethod]*first {
		t.Errorf("two identical scenarios cost %.0f, and one %.0f", twice, first)
	}
}

func TestTwoHundredVariedSystems(t *testing.T) { checkVaried(t, 130, 70) }
