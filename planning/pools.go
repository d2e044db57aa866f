package planning

import (
	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/model/grid"
)

// pool is the one output of a node's renewables that have the same cost and cannot be expanded.
// Nothing tells their MWh apart, so its limit is the sum of theirs, whatever their profiles.
type pool struct {
	*grid.Asset
	output lp.Cols
}

type poolKey struct {
	node lp.Row
	cost float64
}

// joinPool adds a renewable's available MW to its pool.
func (s *scenarioModel) joinPool(g *renewableModel) {
	u := g.unit
	key := poolKey{s.Balance[u.Bus].First, u.VariableCost}
	if s.pools[key] == nil {
		p := &pool{Asset: s.NewAsset(u.Name, grid.Fleet{})}
		p.output = p.Power("output", 0, 0)
		p.Inject(u.Bus, 1, p.output)
		p.Pay(grid.VariableCost, p.output, u.VariableCost, s.Weight)
		s.pools[key] = p
	}
	g.pool, g.output = s.pools[key], s.pools[key].output
	floats.AddScaled(g.output.Of(s.Model.Problem.Upper), u.MaxOutput*g.Fleet.Held, g.available)
}

// splitPools shares each pool's output, and so its curtailment, in proportion to what is available.
func (s *solved) splitPools() {
	for i := range s.renewables {
		g := &s.renewables[i]
		if g.pool == nil {
			continue
		}
		share := make([]float64, g.output.Len)
		for t, all := range g.output.Of(s.Model.Problem.Upper) {
			share[t] = ratio(g.available[t]*g.unit.MaxOutput*g.Fleet.Held, all)
		}
		g.Asset = g.pool.Part(g.Name, g.Fleet.Held, share)
	}
}
