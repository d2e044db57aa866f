// Package dsm describes demand-side management, and holds the equations of load shifting and shedding.
package dsm

import (
	"maps"
	"slices"

	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/files/table"
	"github.com/gridplan/gridplan/internal/model/component"
	"github.com/gridplan/gridplan/internal/model/grid"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/settings"
)

// Programme is the flexibility that demand offers at every bus.
type Programme struct {
	Sectors []Sector
	// ShiftCost is per MWh shifted down, for each modelled step, by bus name or under AllBuses.
	ShiftCost map[string][]float64
	Shedding  []ShedSegment
}

// AllBuses is the key of the shift cost for the buses that have none of their own.
const AllBuses = "all"

// Sector is a kind of load that can move within a day.
type Sector struct {
	Name string
	// DelayHours is how far load may move, either way.
	DelayHours float64
	// Up and Down are the shares of demand that may be added or taken away at each modelled step.
	Up, Down []float64
}

// ShedSegment is a share of demand that may be dropped at a price.
type ShedSegment struct {
	Name    string
	Share   float64 // of each bus's demand
	Penalty float64 // per MWh
}

var sectorTable = &schema.Table{
	Name: "Power_DSMSectors", About: "Kinds of load that can move within a day.", Defaults: Sector{}, Keys: 1,
	Columns: []schema.Column{
		{Name: "sec", Field: "Name", About: "Name of the sector", Required: true},
		{Name: "DelayTime", Field: "DelayHours", Unit: "h", About: "How far load may move, either way", Range: schema.NotNegative, Required: true},
	},
}

var profileTable = &schema.Table{
	Name: "Power_DSMProfiles", About: "How much load each sector can move.", Daily: true, Owner: "sector, as SEC.Up or SEC.Down",
	Values: &schema.Column{Unit: "share", About: "Share of demand that may be added (Up) or taken away (Down)", Range: schema.Share},
}

var shiftCostTable = &schema.Table{
	Name: "Power_DSMShiftCost", About: "The price of moving load. The series named all serves buses without their own.", Daily: true, Owner: "bus, or all",
	Values: &schema.Column{Unit: "currency/MWh", About: "Price of load shifted down"},
}

var shedTable = &schema.Table{
	Name: "Power_DSMShed", About: "Load that may be dropped at a price.", Defaults: ShedSegment{}, Keys: 1,
	Columns: []schema.Column{
		{Name: "seg", Field: "Name", About: "Name of the segment", Required: true},
		{Name: "ShedPercentage", Field: "Share", About: "Share of each bus's demand", Range: schema.Share, Required: true},
		{Name: "ShedPenalty", Field: "Penalty", Unit: "currency/MWh", About: "Price of load dropped", Range: schema.Cost, Required: true},
	},
}

func init() {
	const dsmSwitch, why = "pEnableDSMPower", "the sectors of load shifting need it"
	component.Declare(component.Declaration[Sector]{
		Noun: "DSM sector", Switch: dsmSwitch, Table: sectorTable, Review: reviewDelays,
		Series: []component.Series{
			{Table: profileTable, Field: "Up", Suffix: ".Up", Measure: component.Condition, Why: why, Range: &schema.NotNegative},
			{Table: profileTable, Field: "Down", Suffix: ".Down", Measure: component.Condition, Why: why},
		},
		Size: func(sector *Sector, s *grid.Scope) component.Size {
			size := component.Size{Columns: 2 * countBuses(s), WindowTerms: countBuses(s) * s.MostStepsIn(min(2*sector.DelayHours, 24))}
			if s.Settings.DSMDelay == settings.ExactDelay {
				size.Columns += size.WindowTerms
			}
			return size
		},
	})
	component.Declare(component.Declaration[ShedSegment]{
		Noun: "shedding segment", Switch: dsmSwitch, Table: shedTable,
		Size: func(_ *ShedSegment, s *grid.Scope) component.Size { return component.Size{Columns: countBuses(s)} },
	})
	component.Declare(component.Declaration[Programme]{
		Switch: dsmSwitch, Check: (*Programme).check, BeforeWriting: (*Programme).priceEveryBus, Build: component.OneByOne(addProgramme),
		Series: []component.Series{{Table: shiftCostTable, Field: "ShiftCost", Measure: component.Condition, Why: why, ByBus: AllBuses, With: sectorTable}},
	})
}

func countBuses(s *grid.Scope) float64 { return float64(len(component.List[network.Bus](s))) }

// unpriced returns the buses that could shift load, but have no cost for it. In a program they do so for nothing, but in a file it is a mistake.
func (p *Programme) unpriced(s *grid.Scope) []network.Bus {
	return slices.DeleteFunc(slices.Clone(component.List[network.Bus](s)), func(b network.Bus) bool {
		return len(p.Sectors) == 0 || p.ShiftCost[b.Name] != nil || p.ShiftCost[AllBuses] != nil || b.Demand == nil || !b.IsElectric()
	})
}

func (p *Programme) check(c *component.Check) {
	for _, bus := range p.unpriced(c.Scope) {
		if c.InFile && !c.IsUnreadable(shiftCostTable) && grid.AnyPositive(bus.Demand) {
			c.Fail(shiftCostTable.Name, "the bus %s has no shift cost; give it one, or add a series named %s", table.Quote(bus.Name), AllBuses)
		}
	}
}

func (p *Programme) priceEveryBus(s *grid.Scope) {
	if len(p.unpriced(s)) > 0 {
		costs := map[string][]float64{AllBuses: make([]float64, s.Calendar.Len())}
		maps.Copy(costs, p.ShiftCost)
		p.ShiftCost = costs
	}
}
