package planning

import "slices"

// expectation weighs the scenarios' totals by their probabilities.
func expectation(operations []Operation, investments []Investment) Totals {
	var sum Totals
	for i := range operations {
		op := &operations[i]
		addWeighted(sum.amounts(), op.amounts(), op.Probability)
		sum.Shortfalls = append(sum.Shortfalls, op.Shortfalls...)
	}
	sum.MeanPrice = ratio(sum.ConsumerPayments, sum.DemandMWh)
	sum.Ledger = expectedLedger(operations, investments)
	sum.Storage = expectedStorageUses(operations)
	for i, use := range sum.Storage {
		sum.Storage[i].splitRevenue(sum.storageAccount(use.Name))
	}
	return sum
}

func expectedLedger(operations []Operation, investments []Investment) []Account {
	type key struct {
		kind Kind
		name string
	}
	var ledger []Account
	places := map[key]int{}
	for _, op := range operations {
		for _, a := range op.Ledger {
			if _, seen := places[key{a.Kind, a.Name}]; !seen {
				places[key{a.Kind, a.Name}] = len(ledger)
				ledger = append(ledger, Account{Name: a.Name, Technology: a.Technology, Bus: a.Bus, Kind: a.Kind})
			}
			addWeighted(ledger[places[key{a.Kind, a.Name}]].amounts(), a.amounts(), op.Probability)
		}
	}
	// An investment is paid in full, even in a scenario that lacks the unit.
	for _, investment := range investments {
		if i, found := places[key{investment.Kind, investment.Name}]; found {
			ledger[i].InvestmentCost = investment.Cost
		}
	}
	for i := range ledger {
		ledger[i].settle()
	}
	return ledger
}

// expectedStorageUses averages the rate at which life is used up, and not the life itself.
func expectedStorageUses(operations []Operation) []StorageUse {
	var uses []StorageUse
	for _, op := range operations {
		for _, use := range op.Storage {
			i := slices.IndexFunc(uses, func(u StorageUse) bool { return u.Name == use.Name })
			if i < 0 {
				i, uses = len(uses), append(uses, StorageUse{Name: use.Name})
			}
			addWeighted(uses[i].amounts(), use.amounts(), op.Probability)
			uses[i].LifeYears = ratio(1, ratio(1, uses[i].LifeYears)+ratio(op.Probability, use.LifeYears))
		}
	}
	return uses
}

func addWeighted(sums, amounts []*float64, weight float64) {
	for i, amount := range amounts {
		*sums[i] += weight * *amount
	}
}

func (t *Totals) amounts() []*float64 {
	return []*float64{
		&t.FirmPrice, &t.CleanPrice, &t.CO2Price, &t.ConsumerPayments, &t.DemandMWh, &t.UnservedMWh, &t.ExcessMWh, &t.CO2Tonnes,
	}
}

func (a *Account) amounts() []*float64 {
	return []*float64{
		&a.OutputMWh, &a.SpotRevenue, &a.SpotCost, &a.ReserveRevenue, &a.FirmRevenue, &a.InertiaRevenue,
		&a.CleanCharge, &a.CO2Charge, &a.OperatingCost, &a.ReserveCost, &a.AgeingCost,
	}
}

func (use *StorageUse) amounts() []*float64 {
	amounts := []*float64{&use.DischargedMWh, &use.ChargedMWh, &use.OverlapMWh, &use.MarkUp, &use.FullCycles, &use.LifeLoss}
	for i := range use.CyclesByDepth {
		amounts = append(amounts, &use.CyclesByDepth[i])
	}
	return amounts
}
