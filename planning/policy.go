package planning

import (
	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/model/grid"
)

// addCleanShare caps the energy from fuel, nuclear included. The dual is the clean price.
//
//	clean_share:  Σ w·thermal output ≤ (1 − pMinGreenProd)·Σ w·demand
func (s *scenarioModel) addCleanShare() {
	if share := s.settings.MinCleanShare; share > 0 {
		s.clean = s.Rows(lp.Family{Name: "clean_share", Role: lp.Budget, Traded: true}, 1, -lp.Inf, (1-share)*s.Calendar.Energy(s.demand)).
			Require("clean share", "MWh", grid.TooHigh, grid.Policy)
	}
}

// addCO2Budget caps a year's emissions. The dual is the CO2 price on top of pCO2Cost.
//
//	co2_budget:  Σ emissions − overrun ≤ pCO2Budget
//
// The overrun costs pCO2Penalty a tonne. Without a penalty there is none.
func (s *scenarioModel) addCO2Budget() {
	set := s.settings
	if !set.CO2 || set.CO2Budget == nil {
		return
	}
	s.co2 = s.Rows(lp.Family{Name: "co2_budget", Role: lp.Budget, Traded: true}, 1, -lp.Inf, *set.CO2Budget*million)
	if set.CO2Penalty == nil {
		s.co2.Require("CO2 budget", "t", grid.TooHigh, grid.Policy)
		return
	}
	s.co2Overrun = s.SharedCols(lp.Family{Name: "co2_overrun"}, 1, 0, s.emissionCeiling())
	s.co2.Add(-1, s.co2Overrun)
	s.NewAsset("CO2 budget", grid.Fleet{}).Pay(grid.CO2Cost, s.co2Overrun, *set.CO2Penalty)
}

// emissionCeiling returns more tonnes than any plan emits, so that the bound never takes the budget's price.
func (s *scenarioModel) emissionCeiling() float64 {
	tonnes := 1.0
	for _, u := range s.input.Thermal {
		perHour := max(0, u.CO2PerFuel*u.MaxOutput/u.Efficiency) + max(0, u.CO2PerFuel*u.FuelPerHourOn)
		perStart := max(0, u.CO2PerFuel*u.FuelPerStart)
		for t := range s.Weight {
			tonnes += 2 * s.Fleets[u.Name].Most * (perHour*s.Weight[t] + perStart*s.Repeats[t])
		}
	}
	return tonnes
}
