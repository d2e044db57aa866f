package report

import (
	"cmp"
	"math"

	"github.com/gridplan/gridplan/internal/report/chart"
	"github.com/gridplan/gridplan/planning"
)

// MoneyScale returns the divisor and the unit for a chart of yearly amounts up to about largest.
func MoneyScale(largest float64) (divisor float64, unit string) {
	if math.Abs(largest) >= 1e6 {
		return 1e6, "million a year"
	}
	return 1, "currency a year"
}

// technologyBars has one bar for each technology, in its own colour.
func technologyBars(title, unit string, values map[string]float64) chart.Bars {
	bars := chart.Bars{Title: title, Unit: unit, Stacked: true, Categories: largestFirst(values)}
	for i, name := range bars.Categories {
		series := chart.Series{Name: name, Technology: name, Values: make([]float64, len(values))}
		series.Values[i] = values[name]
		bars.Series = append(bars.Series, series)
	}
	return bars
}

func costSection(r *planning.Result, s *Summary) chart.Section {
	divisor, unit := MoneyScale(s.Objective)
	costs := chart.Bars{Title: "Cost breakdown", Unit: unit, Stacked: true, Series: make([]chart.Series, 1)}
	for _, category := range largestFirst(s.Costs) {
		if cost := s.Costs[category]; math.Abs(cost) >= 0.5 {
			costs.Categories = append(costs.Categories, category)
			costs.Series[0].Values = append(costs.Series[0].Values, cost/divisor)
		}
	}
	energy := map[string]float64{}
	for _, a := range r.Ledger {
		if a.Kind.IsUnit() && a.OutputMWh > leastMWh {
			energy[Technology(a.Technology, a.Kind)] += a.OutputMWh / 1000
		}
	}
	return chart.Section{Title: "Cost and energy", Charts: []chart.Chart{costs, technologyBars("Output by technology", "GWh a year", energy)}}
}

func buildSection(s *Summary) chart.Section {
	table := chart.Table{Title: "Investments", Header: []string{"Unit", "Technology", "Bus", "Copies", "MW", "MWh", "Cost a year"}}
	for _, i := range s.built() {
		table.Rows = append(table.Rows, []string{
			i.Unit, Technology(i.Technology, i.Kind), i.Bus,
			quantity(i.BuiltCopies), quantity(i.BuiltMW), quantity(cmp.Or(i.BuiltMWh, math.NaN())), Money(i.Cost),
		})
	}
	return chart.Section{Title: "Builds", Charts: []chart.Chart{capacityBars(s), buildsByBus(s)}, Tables: []chart.Table{table}}
}

func capacityBars(s *Summary) chart.Bars {
	existing, planned := map[string]float64{}, map[string]float64{}
	for _, i := range s.Investments {
		if name := Technology(i.Technology, i.Kind); i.Kind.IsUnit() {
			existing[name] += i.ExistingMW
			planned[name] += i.ExistingMW + rounded(i.BuiltMW)
		}
	}
	bars := chart.Bars{Title: "Capacity by technology", Unit: "MW", Stacked: true, Categories: []string{"Existing", "With the plan"}}
	for _, name := range largestFirst(planned) {
		bars.Series = append(bars.Series, chart.Series{Name: name, Technology: name, Values: []float64{existing[name], planned[name]}})
	}
	return bars
}

func buildsByBus(s *Summary) chart.Bars {
	byBus, byTechnology := map[string]float64{}, map[string]float64{}
	built := map[string]map[string]float64{}
	for _, i := range s.built() {
		name := Technology(i.Technology, i.Kind)
		if !i.Kind.IsUnit() {
			continue
		}
		if built[name] == nil {
			built[name] = map[string]float64{}
		}
		built[name][i.Bus] += i.BuiltMW
		byBus[i.Bus] += i.BuiltMW
		byTechnology[name] += i.BuiltMW
	}
	bars := chart.Bars{Title: "New capacity by bus", Unit: "MW", Stacked: true, Categories: largestFirst(byBus)}
	if len(byBus) > pageBuses {
		bars.Title, bars.Categories = "New capacity at the buses with the most", bars.Categories[:pageBuses]
	}
	for _, name := range largestFirst(byTechnology) {
		bars.Series = append(bars.Series, chart.Series{Name: name, Technology: name, Values: pick(built[name], bars.Categories)})
	}
	return bars
}

func pick(values map[string]float64, keys []string) []float64 {
	picked := make([]float64, len(keys))
	for i, key := range keys {
		picked[i] = values[key]
	}
	return picked
}
