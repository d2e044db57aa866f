package fcr

import (
	"context"
	"math"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve/highs"
	"github.com/gridplan/gridplan/internal/valuation/arma"
	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// bidKnowing sets the bids that earn most for their capacity, with the activation known and every call met (63 to 69).
func (p *provider) bidKnowing(ctx context.Context, block service.Span, horizon int) error {
	var problem lp.Problem
	b, hours, price := p.Battery, p.Clock.Hours(), p.Series["fcr_price"]
	level := problem.AddCol(0, p.store.Level(), p.store.Level())
	var bids []lp.Col
	for t := block.From; t < horizon; t++ {
		bid := problem.AddCol(hours*bidCost(price[t]), 0, p.widestBid())
		level = b.AddLevel(&problem, level, lp.T(hours*b.Efficiency().Inflow(p.activation[t]), bid))
		bids = append(bids, bid)
	}
	x, err := battery.Optimise(ctx, &problem, nil)
	if err != nil {
		return err
	}
	for t := block.From; t < block.To; t++ {
		p.bid[t] = x[bids[t-block.From]]
		p.expected += hours * price[t] * p.bid[t]
	}
	return nil
}

// widestBid is what the battery can both give and take.
func (p *provider) widestBid() float64 { return min(p.Battery.Power(), p.Battery.ChargePower()) }

// bidCost keeps the battery from bidding, and cycling, for nothing.
func bidCost(price float64) float64 {
	if price == 0 {
		return battery.TieCost
	}
	return -price
}

// programme is the two-stage programme for blocks of one length (70 to 77). From one block to the next only its
// prices and first level change, so it is solved from the last basis.
type programme struct {
	solver    *highs.Solver
	scenarios []arma.Scenario
	start     lp.Col
	// priced has each step's bid, followed by the MW delivered in each scenario.
	priced []lp.Col
}

// drawScenarios returns the scenarios of activation for a block.
func (p *provider) drawScenarios(steps int) []arma.Scenario {
	random := p.random(scenarioStream)
	paths := make([][]float64, p.Paths)
	for i := range paths {
		paths[i] = draw(p.fitted, steps, random)
	}
	return arma.Reduce(paths, p.Scenarios)
}

func (p *provider) newProgramme(scenarios []arma.Scenario) (*programme, error) {
	var problem lp.Problem
	b := p.Battery
	g := &programme{scenarios: scenarios, start: problem.AddCol(0, 0, 0)}
	levels := make([]lp.Col, len(g.scenarios))
	for w := range levels {
		levels[w] = g.start
	}
	for i := range scenarios[0].Path {
		bid := problem.AddCol(0, 0, p.widestBid())
		g.priced = append(g.priced, bid)
		for w, scenario := range g.scenarios {
			share := scenario.Path[i]
			delivered := problem.AddCol(0, 0, math.Abs(share)*b.Power())
			problem.AddRow(-lp.Inf, 0, lp.T(-math.Abs(share), bid), lp.T(1, delivered))
			levels[w] = b.AddLevel(&problem, levels[w], lp.T(p.Clock.Hours()*b.Efficiency().Inflow(math.Copysign(1, share)), delivered))
			g.priced = append(g.priced, delivered)
		}
	}
	var err error
	g.solver, err = highs.New(&problem, true, nil)
	return g, err
}

// costs returns the expected loss on each priced column. A bid is charged the penalty on all that is called,
// and each MW delivered earns that back, with the price of its energy.
func (p *provider) costs(scenarios []arma.Scenario, block service.Span) []float64 {
	var costs []float64
	hours := p.Clock.Hours()
	for t := block.From; t < block.To; t++ {
		price := p.Series["fcr_price"][t]
		penalty, bid := p.PenaltyFactor*price, len(costs)
		costs = append(costs, hours*bidCost(price))
		for _, scenario := range scenarios {
			share, energyPrice := scenario.Path[t-block.From], p.Series["up_energy_price"][t]
			if share < 0 {
				energyPrice = -p.Series["down_energy_price"][t]
			}
			costs[bid] += hours * scenario.Probability * penalty * math.Abs(share)
			costs = append(costs, -hours*scenario.Probability*(penalty+energyPrice))
		}
	}
	return costs
}

// bidOnScenarios sets the bids with the best expected revenue.
func (p *provider) bidOnScenarios(ctx context.Context, block service.Span) error {
	g := p.programmes[block.Len()]
	if g == nil {
		var err error
		if g, err = p.newProgramme(p.drawScenarios(block.Len())); err != nil {
			return err
		}
		p.programmes[block.Len()] = g
	}
	level := []float64{p.store.Level()}
	g.solver.SetColBounds([]lp.Col{g.start}, level, level)
	g.solver.SetCosts(g.priced, p.costs(g.scenarios, block))
	solution, err := battery.Resolve(ctx, g.solver)
	if err != nil {
		return err
	}
	for i := range block.Len() {
		p.bid[block.From+i] = solution.X[g.priced[i*(1+len(g.scenarios))]]
	}
	p.expected -= solution.Objective
	return nil
}
