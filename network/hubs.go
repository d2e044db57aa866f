package network

import "github.com/gridplan/gridplan/internal/model/grid"

// addHub states, with V the hub's volume,
//
//	hub_volume:  Σ import = V where the trade is fixed, and lies between 0 and V where it is not
//
// Each connection's import has V's sign and stays within its limit. It costs the hub's price, so export earns.
func addHub(sys *grid.System, hub Hub, unweighted bool) grid.Hub {
	h := grid.Hub{Asset: sys.NewAsset(hub.Name, grid.Fleet{})}
	volume := h.Equal("hub_volume").
		Require("fixed import from hub "+hub.Name, "MW", grid.TooLow, grid.Contract).
		Require("fixed export to hub "+hub.Name, "MW", grid.TooHigh, grid.Contract)
	for t, v := range hub.Volume {
		if v > 0 && hub.FixedImport || v < 0 && hub.FixedExport {
			sys.Model.SetRowBounds(volume.At(t), v, v)
		} else {
			sys.Model.SetRowBounds(volume.At(t), min(v, 0), max(v, 0))
		}
	}
	for _, connection := range hub.Connections {
		family := h.Family("import")
		family.Owner += "," + connection.Bus
		flow := h.StepCols(family, 0, 0)
		for t, v := range hub.Volume {
			if v > 0 {
				sys.Model.SetBounds(flow.At(t), 0, connection.MaxImport)
			} else if v < 0 {
				sys.Model.SetBounds(flow.At(t), -connection.MaxExport, 0)
			}
		}
		volume.Add(1, flow)
		h.Inject(connection.Bus, 1, flow)
		if unweighted {
			h.Pay(grid.TradeCost, flow, 1, hub.Price)
		} else {
			h.Pay(grid.TradeCost, flow, 1, hub.Price, sys.Weight)
		}
		h.Flows = append(h.Flows, flow)
	}
	return h
}
