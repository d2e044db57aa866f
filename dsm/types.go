// Package dsm describes demand-side management, and holds the equations of load shifting and shedding.
package dsm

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
