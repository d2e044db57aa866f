package finance

import (
	"math"
	"strings"
	"testing"
)

func within(t *testing.T, what string, got Answer, want, tolerance float64) {
	t.Helper()
	if got.Missing != "" || !(math.Abs(got.Value-want) <= tolerance) {
		t.Errorf("%s is %+v, want %g", what, got, want)
	}
}

func TestHerediaTableIII(t *testing.T) {
	p := Project{EnergyCost: 6 * 1250 * 1000, Benefit: 529_430 + 736_258 + 41_896 - 569_798, Life: 20.35}
	within(t, "the simple payback", p.SimplePayback(), 10.17, 0.005)
	within(t, "the payback from the flows", p.Payback(0), 10.17, 0.005)
	within(t, "the return", p.Return(), 1.00, 0.005)
}

func TestTwoYearsByHand(t *testing.T) {
	// 121/1.1 + 121/1.21 = 210.
	p := Project{Terms: Terms{WACC: 0.1}, EnergyCost: 150, PowerCost: 60, Benefit: 131, Upkeep: 10, Life: 2}
	within(t, "the NPV", Answer{Value: p.NPV()}, 0, 1e-9)
	within(t, "the IRR", p.IRR(), 0.1, 1e-9)
	within(t, "the break-even benefit", Answer{Value: p.BreakEvenBenefit()}, 131, 1e-9)

	p.EnergyCost, p.PowerCost = 200, 100
	within(t, "the break-even of both", p.BreakEven(Energy|Power), 0.7, 1e-9)
	within(t, "the break-even of energy", p.BreakEven(Energy), 0.55, 1e-9)
	within(t, "the break-even of power", p.BreakEven(Power), 0.1, 1e-9)
	// 0.93^4 = 0.748 and 0.93^5 = 0.696.
	p.CostYear, p.CostDecline = 2016, 0.07
	within(t, "the break-even year", p.BreakEvenYear(), 2021, 0)

	p.EnergyCost = 60
	within(t, "the discounted payback", p.Payback(p.WACC), 1.5, 1e-9)
	within(t, "the year of a battery that pays already", p.BreakEvenYear(), 2016, 0)
}

func TestTaxReplacementAndPartYear(t *testing.T) {
	// The first battery is written off at 50 a year. Its successor costs 100 · 0.8 · 0.5² = 20 and serves half a year.
	p := Project{
		Terms:      Terms{TaxRate: 0.25, Depreciate: true, Years: 2.5, CostDecline: 0.5},
		EnergyCost: 100, ReplacementShare: 0.8, Benefit: 90, Life: 2,
	}
	check := func(want ...Flow) {
		t.Helper()
		got := p.Flows()
		for i, flow := range want {
			if len(got) != len(want) || got[i] != flow {
				t.Fatalf("the flows are %+v, want %+v", got, want)
			}
		}
	}
	check(Flow{0, 0, 0, 100, 0, 0}, Flow{1, 90, 0, 0, 10, 0}, Flow{2, 90, 0, 20, 10, 0}, Flow{2.5, 45, 0, 0, 6.25, 0})

	// Losses of 2 a year are set against the last half year's profit of 4.
	p.Benefit = 48
	check(Flow{0, 0, 0, 100, 0, 0}, Flow{1, 48, 0, 0, 0, 0}, Flow{2, 48, 0, 20, 0, 0}, Flow{2.5, 24, 0, 0, 0, 0})

	p.Depreciate = false
	check(Flow{0, 0, 0, 100, 0, 0}, Flow{1, 48, 0, 0, 12, 0}, Flow{2, 48, 0, 20, 12, 0}, Flow{2.5, 24, 0, 0, 6, 0})
}

func TestFiguresThatDoNotExist(t *testing.T) {
	losing := Project{EnergyCost: 100, Benefit: 5, Upkeep: 10, Life: 10}
	slow := Project{Terms: Terms{CostYear: 2020}, EnergyCost: 100, Benefit: 5, Life: 10}
	for want, got := range map[string]Answer{
		"no rate makes":              losing.IRR(),
		"does not exceed the upkeep": losing.SimplePayback(),
		"even at no cost":            losing.BreakEvenYear(),
		"not within":                 slow.Payback(0),
		"cost_decline":               slow.BreakEvenYear(),
		"positive at every rate":     Project{Benefit: 1, Life: 3}.IRR(),
		"nothing is invested":        Project{Benefit: 1, Life: 3}.Return(),
		"this cost is zero":          Project{Benefit: 1, Life: 3}.BreakEven(Power),
		"both 10.0% and 20.0%":       internalRate([]Flow{{Investment: 100}, {Year: 1, Benefit: 230}, {Year: 2, Investment: 132}}),
	} {
		if !strings.Contains(got.Missing, want) {
			t.Errorf("got %+v, want a reason with %q", got, want)
		}
	}
}

func TestNegativeIRR(t *testing.T) {
	within(t, "the IRR", Project{EnergyCost: 100, Benefit: 40, Life: 1}.IRR(), -0.6, 1e-9)
}

func TestAnnuity(t *testing.T) {
	within(t, "the annuity", Answer{Value: Terms{WACC: 0.1, AnnuityYears: 2}.Annuity()}, 121.0/210, 1e-12)
	within(t, "the annuity without interest", Answer{Value: Terms{AnnuityYears: 4}.Annuity()}, 0.25, 0)
}

func TestABatteryThatEarnsNothingNeverBreaksEven(t *testing.T) {
	p := Project{Terms: Terms{WACC: 0.07, CostYear: 2020, CostDecline: 0.05}, EnergyCost: 100, Life: 10}
	for _, answer := range []Answer{p.BreakEven(Energy | Power), p.BreakEvenYear()} {
		if answer.Missing == "" {
			t.Errorf("it breaks even at %g", answer.Value)
		}
	}
}
