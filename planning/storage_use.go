package planning

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/storage"
)

// storageUses describes each storage unit of an operation whose units and ledger are filled in.
func (s *solved) storageUses(op *Operation) []StorageUse {
	var uses []StorageUse
	for _, unit := range s.input.Storage {
		run := op.unit(unit.Name)
		if run == nil {
			continue
		}
		use := StorageUse{Name: unit.Name, DischargedMWh: s.Calendar.Energy(run.Output), ChargedMWh: s.Calendar.Energy(run.Charge)}
		for t := range run.Output {
			if both := min(run.Output[t], run.Charge[t]); both > s.noise {
				use.OverlapMWh += s.Weight[t] * both
			}
		}
		account := op.storageAccount(unit.Name)
		use.splitRevenue(account)
		meanPrice := s.Calendar.Energy(s.price.spot[unit.Bus]) / floats.Sum(s.Weight)
		use.MarkUp = ratio(ratio(account.SpotRevenue, use.DischargedMWh), meanPrice)
		s.countCycles(&use, unit, run.Level)
		uses = append(uses, use)
	}
	return uses
}

// unit returns the schedule of a unit, or nil if it has no capacity.
func (op *Operation) unit(name string) *UnitOperation {
	if i := slices.IndexFunc(op.Units, func(u UnitOperation) bool { return u.Name == name }); i >= 0 {
		return &op.Units[i]
	}
	return nil
}

// storageAccount returns the account of a storage unit, which is empty if the ledger has none.
func (t *Totals) storageAccount(name string) Account {
	if i := slices.IndexFunc(t.Ledger, func(a Account) bool { return a.Kind == StorageKind && a.Name == name }); i >= 0 {
		return t.Ledger[i]
	}
	return Account{}
}

func (use *StorageUse) splitRevenue(a Account) {
	spot := a.SpotRevenue - a.SpotCost
	total := spot + a.ReserveRevenue + a.FirmRevenue
	use.SpotShare, use.ReserveShare, use.FirmShare = ratio(spot, total), ratio(a.ReserveRevenue, total), ratio(a.FirmRevenue, total)
}

// countCycles counts the rainflow cycles of the real steps, scaled to a year where they are fewer, and gives
//
//	life = 1/(1/ShelfLife + Σ φ(depth))
func (s *solved) countCycles(use *StorageUse, unit storage.Unit, levels []float64) {
	realHours := 0.0
	for _, t := range s.Calendar.Index {
		realHours += s.Hours[t]
	}
	perYear, capacity := floats.Sum(s.Weight)/realHours, s.energyCapacity(unit)
	bins := len(use.CyclesByDepth)
	for _, swing := range storage.Rainflow(levels) {
		if swing <= s.noise || capacity == 0 {
			continue
		}
		depth := swing / capacity
		// A bin includes its upper edge, since cycles often end at the edge of an ageing segment.
		bin := int(math.Ceil(float64(bins)*(swing-s.noise)/capacity)) - 1
		use.CyclesByDepth[min(bin, bins-1)] += perYear
		use.FullCycles += perYear * depth
		use.LifeLoss += perYear * unit.Wear(depth)
	}
	use.LifeYears = ratio(1, ratio(1, unit.ShelfLife)+use.LifeLoss)
}

func (s *solved) energyCapacity(unit storage.Unit) float64 {
	return unit.MaxDischarge * unit.Hours * s.Fleets[unit.Name].Copies(s.x)
}
