package network

import (
	"slices"

	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/files/table"
	"github.com/gridplan/gridplan/internal/model/component"
	"github.com/gridplan/gridplan/internal/model/grid"
	"github.com/gridplan/gridplan/internal/model/reduction"
	"github.com/gridplan/gridplan/timerep"
)

// Hub is an outside market that the system trades with.
type Hub struct {
	Name string
	// FixedImport and FixedExport make Volume the flow itself (ImpFix, ExpFix) and not its limit.
	FixedImport, FixedExport bool
	Connections              []Connection
	// Volume is in MW for each modelled step: import when positive, export when negative.
	Volume []float64
	// Price is per MWh for each modelled step.
	Price []float64
	// Minimum, unless nil, is the least import in MW, negative for export. Volume is then the most, and the two types play no part.
	Minimum []float64
}

// Connection joins a hub to a bus.
type Connection struct {
	Bus                  string
	MaxImport, MaxExport float64 // MW
}

// hubRow is one connection.
type hubRow struct {
	Connection
	Hub, ImportType, ExportType string
}

// The types of trade, the fixed one first.
var importTypes, exportTypes = []string{"ImpFix", "ImpMax"}, []string{"ExpFix", "ExpMax"}

var hubTable = &schema.Table{
	Name: "Power_ImpExpHubs", About: "Outside markets, with one row for each connection to a bus.", Defaults: hubRow{}, Keys: 2,
	Columns: []schema.Column{
		{Name: "hub", Field: "Hub", About: "Name of the hub", Required: true},
		{Name: "i", Field: "Bus", About: "Bus that it connects to", Required: true, Refers: component.BusTable},
		{Name: "Pmax Import", Field: "MaxImport", Unit: "MW", About: "Greatest import over this connection", Range: schema.NotNegative, Required: true},
		{Name: "Pmax Export", Field: "MaxExport", Unit: "MW", About: "Greatest export over this connection", Range: schema.NotNegative, Required: true},
		{Name: "Import Type", Field: "ImportType", About: "Whether a positive ImpExp is the flow or its limit", Choices: importTypes, Required: true},
		{Name: "Export Type", Field: "ExportType", About: "Whether a negative ImpExp is the flow or its limit", Choices: exportTypes, Required: true},
	},
}

var hubProfileTable = &schema.Table{
	Name: "Power_ImpExpProfiles", About: "Each hub's volume and price. In LEGO's layout, the columns hub and Type name the series.",
	Owner:  "hub, as HUB.ImpExp, HUB.Price or, if the trade has a range, HUB.Minimum",
	Values: &schema.Column{Unit: "MW or currency/MWh", About: "Volume, with import positive (ImpExp), price (Price), or least import, which makes ImpExp the most (Minimum)"},
}

func init() {
	const why = "pEnablePowerImportExport needs it"
	component.Declare(component.Declaration[Hub]{
		Noun: "hub", Switch: "pEnablePowerImportExport", InNetwork: true, Table: hubTable, FromRow: addConnection, ToRows: (*Hub).rows,
		Series: []component.Series{
			{Table: hubProfileTable, Field: "Volume", Suffix: ".ImpExp", Measure: component.Power, Unit: "MW", Why: why},
			{Table: hubProfileTable, Field: "Price", Suffix: ".Price", Measure: component.Condition, Unit: "currency/MWh", Why: why},
			{Table: hubProfileTable, Field: "Minimum", Suffix: ".Minimum", Measure: component.Power, Unit: "MW"},
		},
		Drivers: func(h *Hub, _ *timerep.Calendar) []reduction.Driver {
			return []reduction.Driver{{Group: "trade", Weight: 0.5, Values: h.Volume}, {Group: "trade price", Weight: 0.5, Values: h.Price, IsPrice: true}}
		},
		Size: func(h *Hub, _ *grid.Scope) component.Size {
			return component.Size{Columns: float64(len(h.Connections))}
		},
		Check: (*Hub).check, Build: component.OneByOne(addHub),
	})
}

func addConnection(hubs []Hub, cells any, c *component.Check) []Hub {
	row := cells.(hubRow)
	hub := Hub{Name: row.Hub, FixedImport: row.ImportType == importTypes[0], FixedExport: row.ExportType == exportTypes[0]}
	i := slices.IndexFunc(hubs, func(h Hub) bool { return h.Name == hub.Name })
	if i < 0 {
		i, hubs = len(hubs), append(hubs, hub)
	} else if hub.FixedImport != hubs[i].FixedImport || hub.FixedExport != hubs[i].FixedExport {
		c.Fail("Import Type", "the hub %s has other import or export types in row %d; a hub has one of each", table.Quote(hub.Name), c.FirstRow())
	}
	hubs[i].Connections = append(hubs[i].Connections, row.Connection)
	return hubs
}

func (h *Hub) check(c *component.Check) {
	for t, least := range h.Minimum[:min(len(h.Minimum), len(h.Volume))] {
		if c.InFile && least > h.Volume[t] {
			period, step := c.Calendar.Names(t)
			c.Fail(hubProfileTable.Name, "the least import from %s is %g at %s-%s, above the most of %g", table.Quote(h.Name), least, period, step, h.Volume[t])
			return
		}
	}
}

// importRange returns the least and the most MW of import at a step.
func (h *Hub) importRange(t int) (least, most float64) {
	switch v := h.Volume[t]; {
	case h.Minimum != nil:
		return min(h.Minimum[t], v), v
	case v > 0 && h.FixedImport || v < 0 && h.FixedExport:
		return v, v
	default:
		return min(v, 0), max(v, 0)
	}
}

func (h *Hub) rows() (rows []any) {
	place := map[bool]int{true: 0, false: 1}
	for _, connection := range h.Connections {
		rows = append(rows, hubRow{connection, h.Name, importTypes[place[h.FixedImport]], exportTypes[place[h.FixedExport]]})
	}
	return rows
}

// addHub states, with V the hub's volume,
//
//	hub_volume:  Σ import = V where the trade is fixed, and lies between 0, or Minimum, and V where it is not
//
// Each connection's import has the sign of that range, and stays within its limit. It costs the hub's price, so export earns.
func addHub(hub *Hub, sys *grid.System) {
	h := sys.NewAsset(hub.Name, grid.Unit{Name: hub.Name, Technology: "Trade", Kind: grid.HubKind}, grid.Fleet{})
	volume := h.Equal("hub_volume").
		Require("fixed import from hub "+hub.Name, "MW", grid.AtLeast, grid.Contract).
		Require("fixed export to hub "+hub.Name, "MW", grid.AtMost, grid.Contract)
	for t := range hub.Volume {
		least, most := hub.importRange(t)
		sys.Model.SetRowBounds(volume.At(t), least, most)
	}
	for _, connection := range hub.Connections {
		family := h.Family("import")
		family.Owner += "," + connection.Bus
		flow := h.StepCols(family, 0, 0)
		for t := range hub.Volume {
			least, most := hub.importRange(t)
			lower, upper := 0.0, 0.0
			if least < 0 {
				lower = -connection.MaxExport
			}
			if most > 0 {
				upper = connection.MaxImport
			}
			if hub.Minimum != nil { // the connection may have no limit of its own
				lower, upper = max(lower, min(least, 0)), min(upper, max(most, 0))
			}
			sys.Model.SetBounds(flow.At(t), lower, upper)
		}
		volume.Add(1, flow)
		h.Inject(connection.Bus, 1, flow)
		if sys.Settings.LikeLEGO {
			h.Pay(grid.TradeCost, flow, 1, hub.Price)
		} else {
			h.Pay(grid.TradeCost, flow, 1, hub.Price, sys.Weight)
		}
		h.Report(grid.FlowSeries, connection.Bus, flow)
	}
}
