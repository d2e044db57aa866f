package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/chart"
	"github.com/gridplan/gridplan/planning"
)

// moneyScale returns the divisor and the unit for a chart of yearly amounts up to about largest.
func moneyScale(largest float64) (divisor float64, unit string) {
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
	divisor, unit := moneyScale(s.Objective)
	costs := chart.Bars{Title: "Cost breakdown", Unit: unit, Stacked: true, Series: []chart.Series{{Name: "Cost"}}}
	for _, category := range largestFirst(s.Costs) {
		if cost := s.Costs[category]; math.Abs(cost) >= 0.5 {
			costs.Categories = append(costs.Categories, category)
			costs.Series[0].Values = append(costs.Series[0].Values, cost/divisor)
		}
	}
	energy := map[string]float64{}
	for _, a := range r.Ledger {
		if isUnit(a.Kind) && a.OutputMWh > leastMWh {
			energy[technology(a.Technology, a.Kind)] += a.OutputMWh / 1000
		}
	}
	return chart.Section{Title: "Cost and energy", Charts: []chart.Chart{costs, technologyBars("Output by technology", "GWh a year", energy)}}
}

func buildSection(s *Summary) chart.Section {
	table := chart.Table{Title: "Investments", Header: []string{"Unit", "Technology", "Bus", "Copies", "MW", "MWh", "Cost a year"}}
	for _, i := range s.built() {
		table.Rows = append(table.Rows, []string{
			i.Unit, technology(i.Technology, i.Kind), i.Bus,
			quantity(i.NewCopies), quantity(i.NewMW), quantity(cmp.Or(i.NewMWh, math.NaN())), Money(i.Cost),
		})
	}
	return chart.Section{Title: "Builds", Charts: []chart.Chart{capacityBars(s), buildsByBus(s)}, Tables: []chart.Table{table}}
}

func capacityBars(s *Summary) chart.Bars {
	existing, built, total := map[string]float64{}, map[string]float64{}, map[string]float64{}
	for _, i := range s.Investments {
		if name := technology(i.Technology, i.Kind); isUnit(i.Kind) && i.ExistingMW+rounded(i.NewMW) > 0 {
			existing[name] += i.ExistingMW
			built[name] += rounded(i.NewMW)
			total[name] += i.ExistingMW + i.NewMW
		}
	}
	names := largestFirst(total)
	return chart.Bars{
		Title: "Capacity by technology", Unit: "MW", Stacked: true, Categories: names,
		Series: []chart.Series{{Name: "Existing", Values: pick(existing, names)}, {Name: "New", Values: pick(built, names)}},
	}
}

func buildsByBus(s *Summary) chart.Bars {
	byBus, byTechnology := map[string]float64{}, map[string]float64{}
	built := map[string]map[string]float64{}
	for _, i := range s.built() {
		name := technology(i.Technology, i.Kind)
		if !isUnit(i.Kind) {
			continue
		}
		if built[name] == nil {
			built[name] = map[string]float64{}
		}
		built[name][i.Bus] += i.NewMW
		byBus[i.Bus] += i.NewMW
		byTechnology[name] += i.NewMW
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

func networkSection(r *planning.Result) chart.Section {
	lines, congestion := congestedLines(r)
	if len(lines) == 0 {
		return chart.Section{}
	}
	diagram := chart.Network{Title: "Congestion and new lines"}
	for _, bus := range r.Case.Scenarios[0].Buses {
		node := chart.Node{Name: bus.Name}
		if bus.Lat != nil && bus.Lon != nil {
			node.X, node.Y = *bus.Lon, *bus.Lat
		}
		diagram.Nodes = append(diagram.Nodes, node)
	}
	rent := map[string]float64{}
	for _, a := range r.Ledger {
		if a.Kind == planning.LineKind {
			rent[a.Name] = priced(r, a.SpotRevenue-a.SpotCost)
		}
	}
	table := chart.Table{Title: "Congested and new lines", Header: []string{"Line", "State", "Limit, MW", "Time at the limit", "Rent a year"}}
	for _, line := range lines {
		diagram.Links = append(diagram.Links, chart.Link{From: line.From, To: line.To, Congestion: congestion[line.Name], New: line.New})
		state := "existing"
		if line.New {
			state = "new"
		}
		if line.New || congestion[line.Name] > 0 {
			table.Rows = append(table.Rows, []string{line.Name, state, quantity(line.LimitMW), Percent(congestion[line.Name]), Money(rent[line.Name])})
		}
	}
	return chart.Section{Title: "Network", Charts: []chart.Chart{diagram}, Tables: []chart.Table{table}}
}

// congestedLines returns the lines, most congested first, and the share of the year that each spends at its limit.
// A soft limit counts as the limit.
func congestedLines(r *planning.Result) (lines []planning.LineOperation, congestion map[string]float64) {
	full := 0.999
	if r.Case.Settings.SoftLineLimits {
		full *= r.Case.Settings.MaxLineLoad
	}
	congestion = map[string]float64{}
	for _, y := range years(r) {
		shares := y.shares()
		for _, line := range y.Lines {
			if _, seen := congestion[line.Name]; !seen {
				lines, congestion[line.Name] = append(lines, line), 0
			}
			for t, flow := range line.Flow {
				if math.Abs(flow) > full*line.LimitMW {
					congestion[line.Name] += shares[t]
				}
			}
		}
	}
	slices.SortStableFunc(lines, func(a, b planning.LineOperation) int { return cmp.Compare(congestion[b.Name], congestion[a.Name]) })
	return lines, congestion
}
