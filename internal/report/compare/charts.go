package compare

import (
	"cmp"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/report"
	"github.com/gridplan/gridplan/internal/report/chart"
)

func (g group) title(what string) string {
	if g.name == "" {
		return what
	}
	return what + ": " + g.name
}

func (g group) keep(wanted func(*Run) bool) group {
	return group{g.name, slices.DeleteFunc(slices.Clone(g.runs), func(r *Run) bool { return !wanted(r) })}
}

// bars starts a chart with a stack for each run.
func (g group) bars(title, unit string) chart.Bars {
	bars := chart.Bars{Title: g.title(title), Unit: unit, Stacked: true}
	for _, run := range g.runs {
		bars.Categories = append(bars.Categories, run.Label)
	}
	return bars
}

func (g group) series(name string, value func(*Run) float64) chart.Series {
	series := chart.Series{Name: name}
	for _, run := range g.runs {
		series.Values = append(series.Values, value(run))
	}
	return series
}

// moneyScale suits the group's lowest cost.
func (g group) moneyScale() (divisor float64, unit string) {
	return report.MoneyScale(slices.Min(g.series("", func(r *Run) float64 { return r.Summary.Objective }).Values))
}

// withoutOutliers returns the group and, where a few runs would dwarf the rest in a chart, the rest
// as a second group. That is the rule when some runs pay for unserved energy.
func (g group) withoutOutliers() []group {
	const dwarfing = 5
	least := slices.Min(g.series("", func(r *Run) float64 { return r.Summary.Objective }).Values)
	rest := g.keep(func(r *Run) bool { return r.Summary.Objective <= dwarfing*least })
	if len(rest.runs) < 2 || len(rest.runs) == len(g.runs) {
		return []group{g}
	}
	rest.name = cmp.Or(g.name, "all runs") + ", without the dearest"
	return []group{g, rest}
}

// costOrder stacks investment at the bottom and penalties on top, and so gives each the same colour in every study.
var costOrder = []string{"investment", "variable", "ageing", "commitment", "lines", "shifting", "unserved", "startup", "shedding", "reserve"}

func (c *Comparison) costCharts(whole group) []chart.Chart {
	var charts []chart.Chart
	rest := slices.DeleteFunc(breakdown(costs).parts(c.Runs), func(part string) bool { return slices.Contains(costOrder, part) })
	for _, g := range whole.withoutOutliers() {
		divisor, unit := g.moneyScale()
		bars := g.bars("System cost", unit)
		for _, part := range slices.Concat(costOrder, rest) {
			bars.Series = append(bars.Series, g.series(part, func(r *Run) float64 { return math.Round(r.Summary.Costs[part]) / divisor }))
		}
		charts = append(charts, bars)
	}
	return charts
}

// valueCharts split each run's saving among its resources.
func (c *Comparison) valueCharts(g group) []chart.Chart {
	g = g.keep(func(r *Run) bool { return r.Baseline != r && r.Baseline.planned() })
	bars := g.bars("Saving against the baseline", "% of the baseline's cost")
	names := append(slices.Clone(c.Resources), "Other changes")
	for i, name := range names {
		bars.Series = append(bars.Series, g.series(name, func(r *Run) float64 { return r.splitSaving()[i] }))
		bars.Series[i].Technology = name
	}
	if len(c.Resources) == 0 || len(c.Resources) == 1 && len(c.Axes) > 0 {
		bars.Series = []chart.Series{g.series("", func(r *Run) float64 { return r.savingOver(r.Baseline).percent })}
	}
	for i, run := range g.runs {
		if !run.savingOver(run.Baseline).significant {
			bars.Categories[i] = doubtMark + " " + run.Label
		}
	}
	return []chart.Chart{bars}
}

// splitSaving takes the resources away, last first, and returns the percent that each had saved.
// The last entry is what is left where that does not lead to the baseline.
func (r *Run) splitSaving() []float64 {
	parts := make([]float64, len(r.Without)+1)
	for i := len(r.Without) - 1; i >= 0; i-- {
		if without := r.Without[i]; without.planned() {
			parts[i], r = r.savingOver(without).percent, without
		}
	}
	parts[len(parts)-1] = r.savingOver(r.Baseline).percent
	return parts
}

// byTechnology stacks a figure for each run. A few runs also get their differences from the baseline.
func (g group) byTechnology(split breakdown, title, unit string) []chart.Chart {
	const few = 4
	technologies := split.parts(g.runs)
	bars := g.bars(title, unit)
	for _, technology := range technologies {
		series := g.series(technology, func(r *Run) float64 { return split(r.Summary)[technology] })
		series.Technology = technology
		bars.Series = append(bars.Series, series)
	}
	base := g.runs[0].Baseline
	if len(g.runs) > few || !base.planned() {
		return []chart.Chart{bars}
	}
	change := chart.Bars{Title: g.title(title + ", difference from " + base.Label), Unit: unit, Categories: technologies}
	for _, run := range g.keep(func(r *Run) bool { return r != base }).runs {
		series := chart.Series{Name: run.Label}
		for _, technology := range technologies {
			series.Values = append(series.Values, math.Round(10*(split(run.Summary)[technology]-split(base.Summary)[technology]))/10)
		}
		change.Series = append(change.Series, series)
	}
	return []chart.Chart{bars, change}
}

// deploymentCharts set the same runs of different groups side by side. Groups that build far less than
// others get a chart of their own too.
func deploymentCharts(groups []group) []chart.Chart {
	bars := chart.Bars{Title: "Battery capacity built", Unit: "MW"}
	for _, g := range groups {
		for _, run := range g.runs {
			if batteries(run.Summary).builtMW > 0 && !slices.Contains(bars.Categories, run.Label) {
				bars.Categories = append(bars.Categories, run.Label)
			}
		}
	}
	if len(bars.Categories) == 0 {
		return nil
	}
	largest := 0.0
	for _, g := range groups {
		series := chart.Series{Name: g.name, Values: slices.Repeat([]float64{math.NaN()}, len(bars.Categories))}
		for _, run := range g.runs {
			if i := slices.Index(bars.Categories, run.Label); i >= 0 {
				series.Values[i] = batteries(run.Summary).builtMW
				largest = max(largest, series.Values[i])
			}
		}
		if len(groups) == 1 {
			series.Technology = "battery"
		}
		bars.Series = append(bars.Series, series)
	}
	return []chart.Chart{bars, smallerSeries(bars, largest/4)}
}

// smallerSeries blanks the series with a value above limit, which keeps the colours of the others.
func smallerSeries(bars chart.Bars, limit float64) chart.Bars {
	bars.Title += ", where it is small"
	bars.Series = slices.Clone(bars.Series)
	for i, series := range bars.Series {
		if slices.ContainsFunc(series.Values, func(v float64) bool { return v > limit }) {
			bars.Series[i].Values = nil
		}
	}
	return bars
}

func revenueCharts(g group) []chart.Chart {
	if g = g.keep((*Run).hasBatteries); len(g.runs) == 0 {
		return nil
	}
	divisor, unit := report.MoneyScale(slices.Max(g.series("", func(r *Run) float64 { return batteries(r.Summary).revenue() }).Values))
	amounts, shares := g.bars("Battery revenue by service", unit), g.bars("Shares of battery revenue", "%")
	shares.Shares = true
	for i, name := range []string{"Spot", "Reserve", "Firm capacity"} {
		service := func(f fleet) float64 { return []float64{f.spot, f.reserve, f.firm}[i] }
		amounts.Series = append(amounts.Series, g.series(name, func(r *Run) float64 { return service(batteries(r.Summary)) / divisor }))
		shares.Series = append(shares.Series, g.series(name, func(r *Run) float64 {
			f := batteries(r.Summary)
			return 100 * f.share(service(f))
		}))
	}
	return []chart.Chart{amounts, shares}
}

func regretCharts(g group) []chart.Chart {
	if g = g.keep((*Run).hasRegret); len(g.runs) == 0 {
		return nil
	}
	divisor, unit := g.moneyScale()
	bars := g.bars("Predicted and real cost", unit)
	bars.Stacked = false
	bars.Series = []chart.Series{
		g.series("Predicted", func(r *Run) float64 { return r.Summary.Regret.Predicted.Cost / divisor }),
		g.series("Real", func(r *Run) float64 { return r.Summary.Regret.Real.Cost / divisor }),
		g.series("Baseline", func(r *Run) float64 { return (r.Summary.Objective + r.savingOver(r.Baseline).amount) / divisor }),
	}
	return []chart.Chart{bars}
}
