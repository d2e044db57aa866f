package network

import (
	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/model/grid"
)

// Build adds the balances, lines and hubs to a model. It is for the planning engine only.
func Build(sys *grid.System, buses []Bus, lines []Line, hubs []Hub, rules grid.NetworkRules) grid.Network {
	nodes := joinBuses(buses, lines, rules.OneNode)
	built := grid.Network{Buses: addBalances(sys, buses, nodes, rules.UnservedCost)}
	flows := newPowerFlow(sys, buses, lines, nodes, rules)
	for _, line := range lines {
		built.Lines = append(built.Lines, flows.addLine(line))
	}
	built.Limit = func(p *lp.Problem, through float64) { flows.limit(lines, built.Lines, p, through) }
	for _, hub := range hubs {
		built.Hubs = append(built.Hubs, addHub(sys, hub, rules.LikeLEGO))
	}
	return built
}
