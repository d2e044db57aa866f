package planning

import (
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/model/grid"
)

// addReserves states that thermal and storage units keep room to follow errors in the forecast.
// The duals are the reserve prices.
//
//	reserve_up_need:    Σ r⁺ ≥ p2ndResUp·demand
//	reserve_down_need:  Σ r⁻ ≥ p2ndResDW·demand
func (s *scenarioModel) addReserves() {
	reserve := func(name, words string, share float64) grid.Equation {
		if share == 0 {
			return grid.Equation{}
		}
		return s.StepRows(lp.Family{Name: name, Role: lp.Requirement}, 0, lp.Inf).
			AddRight(share, s.demand).Require(words, "MW", grid.TooLow, grid.Security)
	}
	s.ReserveUp = reserve("reserve_up_need", "upward reserve", s.settings.ReserveUp)
	s.ReserveDown = reserve("reserve_down_need", "downward reserve", s.settings.ReserveDown)
	s.ReserveUpCost, s.ReserveDownCost = s.settings.ReserveUpCost, s.settings.ReserveDownCost
}

// addFirmCapacity states that dependable capacity covers the peak. The dual is the firm price.
//
//	firm_capacity:  Σ FirmShare·P·n ≥ pMinFirmCap·peak demand
func (s *scenarioModel) addFirmCapacity() {
	if s.settings.MinFirmShare == 0 {
		return
	}
	peak := s.settings.PeakDemand
	if peak == 0 {
		peak = slices.Max(s.demand)
	}
	s.firm = s.Rows(lp.Family{Name: "firm_capacity", Role: lp.Requirement}, 1, s.settings.MinFirmShare*peak, lp.Inf).
		Require("firm capacity", "MW", grid.TooLow, grid.Security)
	for _, c := range s.input.candidates() {
		s.firm.AddCopies(c.firmMW, s.Fleets[c.name])
	}
}

// addInertia states that enough machines spin to slow a fall in frequency. The dual is the price of inertia.
//
//	inertia:  Σ Inertia·u ≥ pMinInertia
func (s *scenarioModel) addInertia() {
	if need := s.settings.MinInertia; need > 0 {
		// Seconds have no size in MW, so the solver sees the requirement as about 1.
		family := lp.Family{Name: "inertia", Unit: lp.Count, Size: s.Model.PowerScale / need, Role: lp.Requirement}
		s.inertia = s.StepRows(family, need, lp.Inf).Require("inertia", "s", grid.TooLow, grid.Security)
	}
}
