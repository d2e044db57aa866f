package valuation

import (
	"fmt"
	"math"

	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/finance"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// projectOf returns the investment in an outcome's battery, which lasts until its cycles or its years run out.
// faded is the outcome at the end of that life.
func projectOf(o, faded *service.Outcome, terms finance.Terms) finance.Project {
	b := o.Store.Spec
	return finance.Project{
		Terms: terms, EnergyCost: b.EnergyCost(), PowerCost: b.PowerCost(), PlantCost: o.PlantCost, ReplacementShare: b.ReplacementShare,
		Benefit: o.Benefit(), FadeLoss: o.Benefit() - faded.Benefit(), Upkeep: b.Upkeep() + o.PlantUpkeep, Life: min(b.CalendarLife, battery.Lifespan(o.CycleLife, o.Cycles)),
	}
}

// figureList collects figures.
type figureList []service.Figure

func (l *figureList) add(key, label, unit string, value float64) {
	l.answer(key, label, unit, finance.Answer{Value: value}, 1)
}

// answer adds a figure that may not exist, times a factor.
func (l *figureList) answer(key, label, unit string, a finance.Answer, factor float64) {
	*l = append(*l, service.Figure{Key: key, Label: label, Unit: unit, Value: a.Value * factor, Missing: a.Missing})
}

// appraise returns the figures that every kind has.
func appraise(o, faded *service.Outcome, clock service.Clock, p finance.Project) []service.Figure {
	var l figureList
	b := o.Store.Spec
	l.add("power_mw", "Battery power", service.MW, b.Power())
	l.add("energy_mwh", "Battery energy", service.MWh, b.Energy())
	l.add("benefit", "Benefit of the investment", service.MoneyPerYear, p.Benefit)
	l.add("upkeep", "Operation and maintenance", service.MoneyPerYear, p.Upkeep)
	l.add("investment", "Investment", service.Money, p.Investment())
	l.add("discharged_mwh", "Energy discharged", service.MWhPerYear, clock.Yearly(o.Store.Discharge))
	l.add("full_cycles", "Full cycles", "a year", o.Cycles)
	cycled := finance.Answer{Value: battery.Lifespan(o.CycleLife, o.Cycles)}
	if o.Cycles < 1e-9 {
		cycled = finance.Answer{Missing: "never: the battery does not cycle"}
	}
	l.answer("end_of_cycle_life_years", "End of cycle life", service.Years, cycled, 1)
	l.add("life_years", "Battery life", service.Years, p.Life)

	l.add("npv", "Net present value", service.Money, p.NPV())
	l.answer("irr", "Internal rate of return", service.Fraction, p.IRR(), 1)
	l.answer("simple_payback_years", "Simple payback", service.Years, p.SimplePayback(), 1)
	l.answer("payback_years", "Payback after tax", service.Years, p.Payback(0), 1)
	l.answer("discounted_payback_years", "Discounted payback", service.Years, p.Payback(p.WACC), 1)
	l.answer("roi", "Return on investment", service.Fraction, p.Return(), 1)
	l.addBreakEvens(o, p)
	perKW := finance.Answer{Missing: "does not exist: the battery has no power"}
	if b.Power() > 0 {
		perKW = finance.Answer{Value: p.Benefit / b.Power() / battery.Kilo}
	}
	l.answer("benefit_per_kw", "Benefit per kW", service.Currency+"/kW/year", perKW, 1)
	l.answer("cost_per_mwh_stored", "Cost per MWh stored", service.Price, p.CostPerMWh(b.Upkeep(), clock.Yearly(o.Store.Discharge), clock.Yearly(faded.Store.Discharge)), 1)
	if b.Fade > 0 {
		l.add("benefit_at_end_of_life", "Benefit at the end of life", service.MoneyPerYear, faded.Benefit())
	}
	return append(l, o.Figures...)
}

func (l *figureList) addBreakEvens(o *service.Outcome, p finance.Project) {
	const perKWh, perKW = service.Currency + "/kWh", service.Currency + "/kW"
	b, both := o.Store.Spec, p.BreakEven(finance.Energy|finance.Power)
	l.answer("break_even_share", "Break-even cost, as a share of today's", service.Fraction, both, 1)
	l.answer("break_even_per_kwh", "Break-even cost of energy", perKWh, both, b.CostPerKWh)
	l.answer("break_even_per_kw", "Break-even cost of power", perKW, both, b.CostPerKW)
	l.answer("break_even_per_kwh_alone", "Break-even if only energy's cost moves", perKWh, p.BreakEven(finance.Energy), b.CostPerKWh)
	l.answer("break_even_per_kw_alone", "Break-even if only power's cost moves", perKW, p.BreakEven(finance.Power), b.CostPerKW)
	l.answer("break_even_year", "Break-even year", "", p.BreakEvenYear(), 1)
	if o.SoldMWh > 0 {
		l.add("break_even_tariff", "Break-even tariff", service.Price, o.Tariff+(p.BreakEvenBenefit()-p.Benefit)/o.SoldMWh)
	}
}

// warnOfSpan says where a short period makes the yearly figures doubtful.
func warnOfSpan(o *service.Outcome, clock service.Clock) {
	if clock.Years() < 1 {
		o.Warn("The series cover %.4g of 365 days. Yearly figures are scaled up from them.", clock.InDays())
	}
	if change := o.Store.Level() - o.Store.Spec.Initial(); math.Abs(change) > max(0.02*o.Store.Drawn, 1e-6) {
		o.Warn("The battery ends at %.4g MWh and began at %.4g MWh. That difference is not priced.", o.Store.Level(), o.Store.Spec.Initial())
	}
}

// warningsOfTerms tells where the end of the project throws away much of a battery.
func warningsOfTerms(p finance.Project) []string {
	if share, worth := p.Unused(); share > 0.1 && worth > 0 && !p.Salvage {
		return []string{fmt.Sprintf("The project ends with %.0f%% of a battery's life unused, which counts for nothing. finance.salvage = true credits it.", 100*share)}
	}
	return nil
}

// assumptionsOf states what the figures rest on.
func assumptionsOf(kind Kind, b battery.Spec, p finance.Project) []string {
	either := func(on bool, yes, no string) string {
		if on {
			return yes
		}
		return no
	}
	return []string{
		kind.assumes,
		"Every year repeats the period of the series, and the battery is always available.",
		either(p.Escalation != 0, fmt.Sprintf("The benefit changes by %.4g%% a year with prices, and upkeep does not.", 100*p.Escalation),
			"Prices stay as they are (finance.price_escalation)."),
		either(b.Fade > 0, fmt.Sprintf("The battery loses %.4g%% of its capacity over its life, and the benefit moves evenly to that of the faded battery.", 100*b.Fade),
			"The battery keeps its capacity from year to year (battery.capacity_fade)."),
		fmt.Sprintf("It lasts %.4g years, and is replaced if the project is longer. ", p.Life) +
			either(p.Salvage, "Unused life is credited at the end.", "Nothing is salvaged at the end (finance.salvage)."),
		fmt.Sprintf("Money is discounted at %.4g%% a year, and profit is taxed at %.4g%%.", 100*p.WACC, 100*p.TaxRate),
	}
}
