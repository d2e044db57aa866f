package planning

import (
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/model/grid"
)

// tight returns the model for an integer search, with the sizes that the system can never use cut down.
// A search takes 1e-7 for zero, which as the share of a line of 1e9 MW is 100 MW for nothing.
// Its whole plans are plans of the model, and include a cheapest one if that costs at most ceiling.
func (m *model) tight(ceiling float64) *lp.Model {
	t := m.WithOwnBounds()
	for _, s := range m.scenarios {
		s.narrowToCapacity(&t.Problem) // so that output at a negative cost earns a finite sum
	}
	t.LimitCost(ceiling)
	for _, s := range m.scenarios {
		s.narrowToCapacity(&t.Problem)
		s.narrowToUse(&t.Problem)
	}
	t.CutCoefficients()
	return t
}

// narrowToCapacity gives the units the bounds that their most copies imply.
func (s *scenarioModel) narrowToCapacity(p *lp.Problem) {
	for _, g := range s.thermal {
		copies := g.Fleet.Copies(p.Upper)
		grid.Narrow(p, g.on, math.Floor(copies+lp.Tolerance))
		grid.Narrow(p, g.above, g.span*copies)
	}
	for _, g := range s.renewables {
		if g.pool == nil {
			grid.Narrow(p, g.output, grid.Highest(g.available)*g.unit.MaxOutput*g.Fleet.Copies(p.Upper))
		}
	}
	if s.settings.storageRules().LikeLEGO {
		return // it has no converter row
	}
	for i, store := range s.stores {
		copies := store.Fleet.Copies(p.Upper)
		grid.Narrow(p, store.Discharge, s.input.Storage[i].MaxDischarge*copies)
		grid.Narrow(p, store.Charge, s.input.Storage[i].MaxCharge*copies)
	}
}

// narrowToUse gives units and lines the bounds that follow from the balance of the whole system, and from its need for reserve.
func (s *scenarioModel) narrowToUse(p *lp.Problem) {
	reaches := s.reaches(p)
	for _, store := range s.stores {
		others, own := reaches.sumWithout(store.Asset), &reaches[reaches.index(store.Asset)]
		own.gives, own.takes = min(own.gives, others.takes), min(own.takes, others.gives)
		// Those are limits on d − c.
		if s.settings.storageRules().ForbidOverlap || store.Charge.Len == 0 {
			grid.Narrow(p, store.Discharge, own.gives)
			grid.Narrow(p, store.Charge, own.takes)
		}
	}
	all := reaches.sumWithout(nil)
	through := min(all.gives, all.takes)
	for _, g := range s.thermal {
		grid.Narrow(p, g.above, through)
		if g.minimum > 0 {
			grid.Narrow(p, g.on, math.Floor(through/g.minimum+lp.Tolerance))
		}
	}
	for _, g := range s.renewables {
		grid.Narrow(p, g.output, through)
	}
	up, down := grid.Highest(s.ReserveUp.Of(p.RowLower)), grid.Highest(s.ReserveDown.Of(p.RowLower))
	for _, asset := range s.Assets {
		grid.NarrowSpare(p, asset.Up, up)
		grid.NarrowSpare(p, asset.Down, down)
	}
	s.network.Limit(p, through)
}

// reach is the most MW that something gives to the system in a step, and takes from it.
type reach struct {
	asset        *grid.Asset
	gives, takes float64
}

type reaches []reach

// reaches lists all but the lines. The buses are one entry, with no asset.
func (s *scenarioModel) reaches(p *lp.Problem) reaches {
	inNetwork := map[*grid.Asset]bool{}
	for _, line := range s.network.Lines {
		inNetwork[line.Asset] = true
	}
	var load, excess float64
	for i, bus := range s.network.Buses {
		inNetwork[bus.Asset] = true
		peak := 0.0
		for _, demand := range s.input.Buses[i].Demand {
			peak = max(peak, math.Abs(demand))
		}
		// Only its cost bounds excess, and that bound holds for the sum over buses too.
		load, excess = load+peak, max(excess, grid.Highest(bus.Excess.Of(p.Upper)))
	}
	all := reaches{{gives: load, takes: load + excess}}
	for _, asset := range s.Assets {
		if !inNetwork[asset] {
			gives, takes := asset.Reach(p)
			all = append(all, reach{asset, gives, takes})
		}
	}
	return all
}

func (all reaches) index(asset *grid.Asset) int {
	return slices.IndexFunc(all, func(r reach) bool { return r.asset == asset })
}

// sumWithout adds up all but one asset, or all if that is nil.
func (all reaches) sumWithout(asset *grid.Asset) (sum reach) {
	for _, r := range all {
		if asset == nil || r.asset != asset {
			sum.gives, sum.takes = sum.gives+r.gives, sum.takes+r.takes
		}
	}
	return sum
}
