package planning

import "github.com/gridplan/gridplan/internal/model/grid"

// ledger values the plan's quantities at the scenario's prices.
func (s *solved) ledger() []Account {
	accounts := s.unitAccounts()
	for i, line := range s.network.Lines {
		if line.Flow.Len == 0 {
			continue
		}
		a := s.account(line.Asset, Account{Name: line.Name, Technology: lineTechnology, Bus: s.input.Lines[i].From, Kind: LineKind})
		// A line buys at one end and sells at the other, and keeps the difference as congestion rent.
		a.SpotRevenue, a.SpotCost, a.OutputMWh = a.SpotRevenue-a.SpotCost, 0, 0
		if s.input.Lines[i].Candidate {
			a.InvestmentCost = s.builds.named[line.Name].investment(s.x).Cost
		}
		accounts = append(accounts, a)
	}
	for _, hub := range s.network.Hubs {
		accounts = append(accounts, s.account(hub.Asset, Account{Name: hub.Name, Technology: hubTechnology, Kind: HubKind}))
	}
	for _, bus := range s.flexibility {
		if len(bus.Trades) > 0 {
			accounts = append(accounts, s.account(bus.Asset, Account{Name: "DSM " + bus.Name, Technology: dsmTechnology, Bus: bus.Name, Kind: DSMKind}))
		}
	}
	for _, bus := range s.network.Buses {
		if grid.AnyPositive(bus.Unserved.Of(s.x)) || grid.AnyPositive(bus.Excess.Of(s.x)) {
			accounts = append(accounts, s.account(bus.Asset, Account{Name: "Imbalance " + bus.Name, Technology: imbalanceTechnology, Bus: bus.Name, Kind: ImbalanceKind}))
		}
	}
	for i := range accounts {
		accounts[i].settle()
	}
	return accounts
}

func (s *solved) unitAccounts() []Account {
	units := map[string]candidate{}
	for _, c := range s.input.candidates() {
		units[c.name] = c
	}
	account := func(asset *grid.Asset) Account {
		c := units[asset.Name]
		return s.account(asset, Account{
			Name: c.name, Technology: c.technology, Bus: c.bus, Kind: c.kind,
			FirmRevenue:    s.price.firm * c.firmMW * asset.Fleet.Copies(s.x),
			InvestmentCost: s.builds.named[c.name].investment(s.x).Cost,
		})
	}
	var accounts []Account
	for _, g := range s.thermal {
		a := account(g.Asset)
		a.InertiaRevenue = g.unit.Inertia * s.worth(s.price.inertia, s.copiesOn(&g))
		a.CleanCharge, a.CO2Charge = s.price.clean*a.OutputMWh, s.price.co2*g.tonnes(s.x)
		accounts = append(accounts, a)
	}
	for _, g := range s.renewables {
		accounts = append(accounts, account(g.Asset))
	}
	for _, store := range s.stores {
		accounts = append(accounts, account(store.Asset))
	}
	return accounts
}

// account adds to a what the asset sells, buys, holds in reserve and pays.
func (s *solved) account(asset *grid.Asset, a Account) Account {
	for _, trade := range asset.Trades {
		price := s.price.spot[trade.Bus]
		for t, value := range asset.Of(trade.Cols, s.x) {
			if mwh := s.Weight[t] * trade.Coef * value; mwh > 0 {
				a.OutputMWh += mwh
				a.SpotRevenue += mwh * price[t]
			} else {
				a.SpotCost -= mwh * price[t]
			}
		}
	}
	a.ReserveRevenue = s.worth(s.price.reserveUp, asset.Of(asset.Up, s.x)) + s.worth(s.price.reserveDown, asset.Of(asset.Down, s.x))
	asset.Paid(s.x, func(category string, cost float64) {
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

func (a *Account) settle() {
	revenue := a.SpotRevenue + a.ReserveRevenue + a.FirmRevenue + a.InertiaRevenue
	charges := a.SpotCost + a.CleanCharge + a.CO2Charge
	a.Profit = revenue - charges - a.OperatingCost - a.ReserveCost - a.AgeingCost - a.InvestmentCost
}
