package runfolder

import (
	"cmp"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/report"
	"github.com/gridplan/gridplan/internal/report/chart"
	"github.com/gridplan/gridplan/planning"
)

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
			table.Rows = append(table.Rows, []string{line.Name, state, report.Quantity(line.LimitMW), report.Percent(congestion[line.Name]), report.Money(rent[line.Name])})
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
