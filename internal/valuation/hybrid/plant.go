package hybrid

import (
	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// Plant is a plant whose costs are appraised with the battery's.
type Plant struct {
	// PlantMW is the nameplate of the plant that the series of generation is for.
	PlantMW     float64 `toml:"plant_mw" json:"plant_mw"`
	CostPerKW   float64 `toml:"plant_cost_per_kw" json:"plant_cost_per_kw"`
	UpkeepPerKW float64 `toml:"plant_upkeep_per_kw_year" json:"plant_upkeep_per_kw_year"`
	// Tariff is paid for each MWh.
	Tariff float64 `toml:"tariff" json:"tariff"`
}

func (p Plant) check(c service.Checker) {
	c.Positive("plant_mw", p.PlantMW)
	c.NotNegative("plant_cost_per_kw", p.CostPerKW)
	c.NotNegative("plant_upkeep_per_kw_year", p.UpkeepPerKW)
	c.NotNegative("tariff", p.Tariff)
}

func (p Plant) cost(mw float64) float64   { return battery.Kilo * p.CostPerKW * mw }
func (p Plant) upkeep(mw float64) float64 { return battery.Kilo * p.UpkeepPerKW * mw }
