package network

import (
	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/model/grid"
)

// addBalances states, for each node and step,
//
//	balance:  what units, lines, hubs and DSM inject + unserved − excess = demand
//	          0 ≤ unserved ≤ demand
//
// Its dual is the nodal price. Unserved energy belongs to the bus whose demand it is,
// and excess, at twice the cost, to the node's first bus.
func addBalances(sys *grid.System, buses []Bus, nodes *groups, unservedCost float64) []grid.Bus {
	built := make([]grid.Bus, len(buses))
	for i, bus := range buses {
		b := grid.Bus{Asset: sys.NewAsset(bus.Name, grid.Fleet{})}
		if node := nodes.of(bus.Name); node == i {
			sys.Balance[bus.Name] = sys.StepRows(lp.Family{Name: "balance", Owner: bus.Name, Role: lp.Balance}, 0, 0)
			b.Excess = b.Power("excess", 0, lp.Inf)
		} else {
			sys.Balance[bus.Name] = sys.Balance[buses[node].Name]
		}
		sys.Balance[bus.Name].AddRight(1, bus.Demand)
		if grid.AnyPositive(bus.Demand) {
			b.Unserved = b.Power("unserved", 0, 0)
			for t, demand := range bus.Demand {
				sys.Model.SetBounds(b.Unserved.At(t), 0, max(demand, 0))
			}
		}
		b.Inject(bus.Name, 1, b.Unserved)
		b.Inject(bus.Name, -1, b.Excess)
		b.Pay(grid.UnservedCost, b.Unserved, unservedCost, sys.Weight)
		b.Pay(grid.ExcessCost, b.Excess, 2*unservedCost, sys.Weight)
		built[i] = b
	}
	return built
}
