package dsm

import (
	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/model/component"
	"github.com/gridplan/gridplan/internal/model/grid"
	"github.com/gridplan/gridplan/network"
)

func addProgramme(p *Programme, s *grid.System) {
	for _, bus := range component.List[network.Bus](s.Scope) {
		a := s.NewAsset(bus.Name, grid.Unit{Name: "DSM " + bus.Name, Technology: "DSM", Bus: bus.Name, Kind: grid.DSMKind}, grid.Fleet{})
		if a.Report(grid.ShedSeries, "", lp.Cols{}); !bus.IsElectric() || !grid.AnyPositive(bus.Demand) {
			continue
		}
		for _, segment := range p.Shedding {
			addShedding(a, segment, bus.Demand)
		}
		price, own := p.ShiftCost[bus.Name]
		if !own {
			price = p.ShiftCost[AllBuses]
		}
		for _, sector := range p.Sectors {
			if grid.AnyPositive(sector.Up) && grid.AnyPositive(sector.Down) {
				addShifting(a, sector, bus.Demand, price)
			}
		}
	}
}

// addShedding states 0 ≤ shed ≤ Share·demand: load that would rather go without than pay more than Penalty.
func addShedding(bus *grid.Asset, segment ShedSegment, demand []float64) {
	shed := bus.StepCols(family("shed", bus, segment.Name), 0, 0)
	for t, load := range demand {
		bus.Model.SetBounds(shed.At(t), 0, segment.Share*max(load, 0))
	}
	bus.Inject(bus.Name, 1, shed)
	bus.Pay(grid.SheddingCost, shed, segment.Penalty, bus.Weight)
	bus.Report(grid.ShedSeries, segment.Name, shed)
}

func family(name string, bus *grid.Asset, part string) lp.Family {
	return lp.Family{Name: name, Owner: bus.Name + "," + part}
}
