package planning

import (
	"slices"

	"github.com/gridplan/gridplan/internal/model/grid"
)

// accountKey tells a unit from a hub of the same name.
type accountKey struct {
	kind Kind
	name string
}

// addLedger values the plan's quantities at the system's prices. Units come first.
func (op *Operation) addLedger(s *grid.Solution, investments []Investment) {
	for _, asset := range s.Accounts {
		a := op.accountOf(s, asset)
		switch {
		case a.Kind.IsUnit():
		case !asset.IsModelled(), a.Kind == ImbalanceKind && a.OutputMWh == 0 && !grid.AnyPositive(s.Series(asset, grid.ExcessSeries)):
			continue
		case a.Kind == LineKind:
			// A line buys at one end and sells at the other, and keeps the difference as congestion rent.
			a.SpotRevenue, a.SpotCost, a.OutputMWh = a.SpotRevenue-a.SpotCost, 0, 0
		}
		op.Ledger = append(op.Ledger, a)
	}
	slices.SortStableFunc(op.Ledger, func(a, b Account) int { return slices.Index(otherKinds, a.Kind) - slices.Index(otherKinds, b.Kind) })
	settle(op.Ledger, investments)
}

func (op *Operation) accountOf(s *grid.Solution, asset *grid.Asset) Account {
	u := &asset.Unit
	a := Account{Name: u.Name, Technology: u.Technology, Bus: u.Bus, Kind: Kind(u.Kind)}
	a.OutputMWh, a.SpotRevenue, a.SpotCost = s.Trading(asset)
	earned := func(q *grid.Quantity) float64 {
		if r := s.RuleOfSettings(q); r != nil {
			return s.Earned(asset, r) + 0 // never −0
		}
		return 0
	}
	a.ReserveRevenue, a.FirmRevenue, a.InertiaRevenue = earned(grid.ReserveUp)+earned(grid.ReserveDown), earned(grid.FirmCapacity), earned(grid.Inertia)
	a.CleanCharge, a.CO2Charge = 0-earned(grid.FuelEnergy), 0-earned(grid.Emissions)
	for _, p := range op.Policies {
		a.PolicyRevenue += p.Earned(a)
	}
	asset.Paid(s.X, func(category string, cost float64) {
		switch category {
		case grid.ReserveCost:
			a.ReserveCost += cost
		case grid.AgeingCost:
			a.AgeingCost += cost
		default:
			a.OperatingCost += cost
		}
	})
	return a
}

// settle charges the investments, and works out the profits. An investment is paid in full, even if some scenarios lack the unit.
func settle(ledger []Account, investments []Investment) {
	costs := map[accountKey]float64{}
	for _, i := range investments {
		costs[accountKey{i.Kind, i.Name}] = i.Cost
	}
	for i := range ledger {
		a := &ledger[i]
		a.InvestmentCost = costs[accountKey{a.Kind, a.Name}]
		revenue := a.SpotRevenue + a.ReserveRevenue + a.FirmRevenue + a.InertiaRevenue + a.PolicyRevenue
		charges := a.SpotCost + a.CleanCharge + a.CO2Charge
		a.Profit = revenue - charges - a.OperatingCost - a.ReserveCost - a.AgeingCost - a.InvestmentCost
	}
}
