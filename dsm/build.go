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
		var cuts []lp.Cols
		for _, segment := range p.Shedding {
			cuts = append(cuts, addShedding(a, segment, bus.Demand))
		}
		price, own := p.ShiftCost[bus.Name]
		if !own {
			price = p.ShiftCost[AllBuses]
		}
		for _, sector := range p.Sectors {
			if grid.AnyPositive(sector.Up) && grid.AnyPositive(sector.Down) {
				cuts = append(cuts, addShifting(a, sector, bus.Demand, price))
			}
		}
		limitCuts(a, cuts, bus.Demand)
	}
}

// limitCuts states, for the steps in which the shares add up to more than the load,
//
//	cut_max:  Σ shed + Σ down ≤ demand
func limitCuts(bus *grid.Asset, cuts []lp.Cols, demand []float64) {
	var rows grid.Equation
	for t, load := range demand {
		most := 0.0
		for _, cut := range cuts {
			most += bus.Model.Problem.Upper[cut.At(t)]
		}
		if load <= 0 || most <= load*(1+1e-12) {
			continue
		}
		if rows.Len == 0 {
			rows = bus.StepRows(bus.Family("cut_max"), -lp.Inf, lp.Inf)
		}
		bus.Model.SetRowBounds(rows.At(t), -lp.Inf, load)
	}
	for _, cut := range cuts {
		rows.Add(1, cut)
	}
}

// addShedding states 0 ≤ shed ≤ Share·demand: load that would rather go without than pay more than Penalty.
func addShedding(bus *grid.Asset, segment ShedSegment, demand []float64) lp.Cols {
	shed := bus.StepCols(family("shed", bus, segment.Name), 0, 0)
	for t, load := range demand {
		bus.Model.SetBounds(shed.At(t), 0, segment.Share*max(load, 0))
	}
	bus.Inject(bus.Name, 1, shed)
	bus.Pay(grid.SheddingCost, shed, segment.Penalty, bus.Weight)
	bus.Report(grid.ShedSeries, segment.Name, shed)
	return shed
}

func family(name string, bus *grid.Asset, part string) lp.Family {
	return lp.Family{Name: name, Owner: bus.Name + "," + part}
}
