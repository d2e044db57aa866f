// Package storage describes batteries and reservoirs, and holds their equations: levels within and
// across periods, cycle-depth ageing and rainflow counting.
package storage

// Unit is a kind of storage plant at one bus. Sizes are those of one copy.
type Unit struct {
	Name, Technology, Bus string
	// Existing copies are there already, and up to MaxNew more may be built.
	Existing, MaxNew float64

	MaxDischarge, MaxCharge float64 // MW
	Hours                   float64 // energy capacity over MaxDischarge (Ene2PowRatio)
	// The efficiencies are in (0, 1].
	DischargeEfficiency, ChargeEfficiency float64
	SelfDischarge                         float64 // share of the level lost in an hour
	MinLevel                              float64 // share of capacity (MinReserve)
	// InitialLevel is the share of capacity at the year's start (IniReserve). Nil leaves it free.
	InitialLevel *float64
	// LongDuration links the level across periods (IsLDES).
	LongDuration bool
	// Inflow is in MWh for each modelled step. Nil means none.
	Inflow []float64

	VariableCost                      float64 // per MWh discharged
	InvestCostPerMW, InvestCostPerMWh float64 // a year
	FirmShare                         float64 // FirmCapCoef

	ReplaceCost float64 // per MWh of capacity
	ShelfLife   float64 // years; zero means no calendar ageing
	// A cycle of depth δ uses AgeingAlpha·δ^AgeingBeta of the cells' life.
	AgeingAlpha, AgeingBeta float64
}
