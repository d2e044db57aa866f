package planning

import (
	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/model/grid"
)

// renewableModel is one renewable unit's output, which is empty where it can have no copy.
type renewableModel struct {
	*grid.Asset
	unit      *Renewable
	available []float64
	output    lp.Cols
	// pool is nil unless the output is that of several units.
	pool *pool
}

// addRenewable states that output may be curtailed at no cost, but never exceed what the weather gives:
//
//	availability:  output ≤ profile·P·n
func (s *scenarioModel) addRenewable(u *Renewable) renewableModel {
	g := renewableModel{Asset: s.NewAsset(u.Name, s.Fleets[u.Name]), unit: u}
	if g.Fleet.Largest() == 0 {
		return g
	}
	g.available = u.availableShare(s.Calendar)
	if s.form == presolved && !g.Fleet.Expandable {
		s.joinPool(&g)
		return g
	}
	g.output = g.Power("output", 0, lp.Inf)
	var rows grid.Equation
	if g.Fleet.Expandable {
		rows = g.AtMost("availability")
	}
	for t, share := range g.available {
		if g.Fleet.Expandable && share > 0 {
			continue
		}
		s.Model.SetBounds(g.output.At(t), 0, share*u.MaxOutput*g.Fleet.Held)
		if g.Fleet.Expandable {
			rows.Drop(t)
		}
	}
	rows.Add(1, g.output).AddCopiesTimes(-u.MaxOutput, g.available, g.Fleet)
	g.Inject(u.Bus, 1, g.output)
	g.Pay(grid.VariableCost, g.output, u.VariableCost, s.Weight)
	return g
}
