package grid

import "github.com/gridplan/gridplan/internal/lp"

// NetworkRules are the settings that the network's equations depend on.
type NetworkRules struct {
	// OneNode joins all buses.
	OneNode      bool
	SlackBus     string
	BasePower    float64
	MaxAngle     float64 // degrees; zero means none
	UnservedCost float64
	// FreeLoad is the share of a line's limit that flows at no cost. It is 1 without soft limits.
	FreeLoad     float64
	OverloadCost float64
	LikeLEGO     bool
}

// Network is the columns of the buses, lines and hubs, in the order of the case.
type Network struct {
	Buses []Bus
	Lines []Line
	Hubs  []Hub
	// Limit narrows the bounds in p to what a whole plan needs, if the buses never give more than through MW in all.
	Limit func(p *lp.Problem, through float64)
}

// Bus is the columns that balance a bus when nothing else can. Either may be empty.
type Bus struct {
	*Asset
	Unserved, Excess lp.Cols
}

// Line is a line's flow. That is empty where both ends are in one node.
type Line struct {
	*Asset
	Flow lp.Cols
	// Overload is empty without soft limits.
	Overload lp.Cols
}

// Hub is the import over each connection of a hub.
type Hub struct {
	*Asset
	Flows []lp.Cols
}

// StorageRules are the settings that the storage equations depend on.
type StorageRules struct {
	// AgeingSegments is zero without cycle-depth ageing.
	AgeingSegments int
	SpillCost      float64
	WindowHours    float64

	ForbidOverlap, OpenEdge       bool
	ExactLinking, EndLevelAtStart bool
	LikeLEGO                      bool
}

// Store is the columns of a storage unit. They are empty where it can have no copy.
type Store struct {
	*Asset
	Discharge, Charge, Spill lp.Cols
	// Linked tells whether the level is carried across periods.
	Linked bool
	// Levels returns the MWh in store after each real step of the year.
	Levels func(x []float64) []float64
}

// Flexibility is the columns of one bus's demand-side management.
type Flexibility struct {
	*Asset
	Shed   []lp.Cols
	Shifts []Shift
}

// Shift is the load that one sector adds and takes away.
type Shift struct {
	Sector   string
	Up, Down lp.Cols
}
