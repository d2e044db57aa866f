package dsm

import (
	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/model/grid"
)

// Build adds the shedding and shifting of one bus's demand to a model. It is for the planning engine only.
func Build(sys *grid.System, p Programme, bus string, demand []float64) grid.Flexibility {
	f := grid.Flexibility{Asset: sys.NewAsset(bus, grid.Fleet{})}
	if !grid.AnyPositive(demand) {
		return f
	}
	for _, segment := range p.Shedding {
		f.Shed = append(f.Shed, addShedding(f.Asset, segment, demand))
	}
	price, own := p.ShiftCost[bus]
	if !own {
		price = p.ShiftCost[AllBuses]
	}
	for _, sector := range p.Sectors {
		if grid.AnyPositive(sector.Up) && grid.AnyPositive(sector.Down) {
			f.Shifts = append(f.Shifts, addShifting(f.Asset, sector, demand, price))
		}
	}
	return f
}

// addShedding states 0 ≤ shed ≤ Share·demand: load that would rather go without than pay more than Penalty.
func addShedding(bus *grid.Asset, segment ShedSegment, demand []float64) lp.Cols {
	shed := bus.StepCols(family("shed", bus, segment.Name), 0, 0)
	for t, load := range demand {
		bus.Model.SetBounds(shed.At(t), 0, segment.Share*max(load, 0))
	}
	bus.Inject(bus.Name, 1, shed)
	bus.Pay(grid.SheddingCost, shed, segment.Penalty, bus.Weight)
	return shed
}

func family(name string, bus *grid.Asset, part string) lp.Family {
	return lp.Family{Name: name, Owner: bus.Name + "," + part}
}
