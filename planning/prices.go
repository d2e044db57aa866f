package planning

import (
	"slices"

	"github.com/gridplan/gridplan/internal/model/grid"
	"github.com/gridplan/gridplan/network"
)

// prices are one scenario's duals in the user's terms: positive where tightening the requirement
// costs money, and free of the weights of step and scenario.
type prices struct {
	spot                            map[string][]float64
	reserveUp, reserveDown, inertia []float64
	firm, clean, co2                float64
}

// prices are all zero without duals. The firm price is zero unless investments could answer it.
func (s *scenarioModel) prices(duals []float64, investmentsOpen bool) prices {
	p := prices{
		spot:      map[string][]float64{},
		reserveUp: s.hourlyPrices(s.ReserveUp, duals), reserveDown: s.hourlyPrices(s.ReserveDown, duals),
		inertia: s.hourlyPrices(s.inertia, duals),
		clean:   s.yearlyPrice(s.clean, duals, -1), co2: s.yearlyPrice(s.co2, duals, -1),
	}
	if investmentsOpen {
		p.firm = s.yearlyPrice(s.firm, duals, 1)
	}
	byNode := map[grid.Equation][]float64{}
	for _, bus := range s.input.Buses {
		rows := s.Balance[bus.Name]
		if byNode[rows] == nil {
			byNode[rows] = s.nodalPrices(rows, duals)
		}
		p.spot[bus.Name] = byNode[rows]
		s.capAtUnservedCost(byNode[rows], bus)
	}
	return p
}

// nodalPrices are zero at a node with no demand and nothing connected, where the dual is arbitrary.
func (s *scenarioModel) nodalPrices(balance grid.Equation, duals []float64) []float64 {
	p := &s.Model.Problem
	terms, _ := p.Entries(balance.First)
	if onlyExcess := len(terms) == 1; onlyExcess && slices.Min(balance.Of(p.RowLower)) == 0 {
		duals = nil
	}
	return s.hourlyPrices(balance, duals)
}

// capAtUnservedCost corrects the dual where a bus's whole demand is unserved. It can then be any amount above
// pENSCost, but the limit on unserved energy moves with demand, so one MW more or less is worth just pENSCost.
func (s *scenarioModel) capAtUnservedCost(price []float64, bus network.Bus) {
	for t, demand := range bus.Demand {
		if demand > 0 {
			price[t] = min(price[t], s.settings.UnservedCost)
		}
	}
}

func (s *scenarioModel) hourlyPrices(rows grid.Equation, duals []float64) []float64 {
	price := make([]float64, s.Steps.Len())
	if duals != nil && s.Probability > 0 {
		for t, dual := range rows.Of(duals) {
			if dual != 0 { // never −0
				price[t] = dual / (s.Probability * s.Weight[t])
			}
		}
	}
	return price
}

func (s *scenarioModel) yearlyPrice(row grid.Equation, duals []float64, sign float64) float64 {
	if duals == nil || row.Len == 0 || s.Probability == 0 {
		return 0
	}
	return max(0, sign*duals[row.First]/s.Probability)
}
