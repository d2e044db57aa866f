// Package storage describes batteries and reservoirs, and holds their equations: levels within and
// across periods, cycle-depth ageing and rainflow counting.
package storage

// Unit is a kind of storage plant at one bus. Sizes are those of one copy.
type Unit struct {
	// Name is unique among units and lines. Technology groups units in results.
	Name, Technology, Bus string
	// Existing copies are there already, and up to MaxNew more may be built.
	Existing, MaxNew float64

	MaxDischarge, MaxCharge float64 // MW
	Hours                   float64 // energy capacity over MaxDischarge (Ene2PowRatio)
	// The efficiencies are above 0 and at most 1.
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
	InvestCostPerMW, InvestCostPerMWh float64 // a year, per MW of MaxDischarge and per MWh of capacity
	FirmShare                         float64 // the share of MaxDischarge that is firm (FirmCapCoef)

	ReplaceCost float64 // per MWh of capacity
	ShelfLife   float64 // years; zero means no calendar ageing
	// A cycle of depth δ uses AgeingAlpha·δ^AgeingBeta of the cells' life (CDSF_alpha, CDSF_beta).
	AgeingAlpha, AgeingBeta float64
}
