package hybrid

import (
	"context"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve/highs"
	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// bestSize returns the battery whose yearly takings most exceed its annuity and upkeep (40, 48, 49). It is one
// linear programme over all the steps, which knows every price and ends at the level that it began with.
func (a *Arbitrage) bestSize(ctx context.Context, in service.Inputs) (battery.Spec, error) {
	var p lp.Problem
	b, annuity := in.Battery, in.Annuity
	power := p.AddCol(battery.Kilo*annuity*b.CostPerKW, 0, a.MaxPowerMW)
	energy := p.AddCol(battery.Kilo*(annuity*b.CostPerKWh+b.UpkeepPerKWh), a.MinEnergyMWh, a.MaxEnergyMWh)

	// Levels are counted from the floor, which leaves one row a step for their limits.
	largest := b.Sized(a.MaxPowerMW, a.MaxEnergyMWh)
	largest.MinSOC = 0
	first := p.AddCol(0, 0, lp.Inf)
	p.AddRow(0, 0, lp.T(b.MinSOC-b.InitialSOC, energy), lp.T(1, first))
	level := first
	for t := range in.Clock.Len {
		price, weight := in.Series["price"][t], in.Clock.Hours()/in.Clock.Years()
		flow := battery.Flow{
			Charge: p.AddCol(weight*price, 0, a.mostCharge(in, t, a.MaxPowerMW)), Discharge: p.AddCol(weight*(a.AgeingCost-price), 0, a.MaxPowerMW),
		}
		level = largest.AddLevel(&p, level, flow.Gain(b.Efficiency(), in.Clock.Hours())...)
		p.AddRow(-lp.Inf, 0, lp.T(-1, power), lp.T(1, flow.Charge), lp.T(1, flow.Discharge))
		p.AddRow(-lp.Inf, 0, lp.T(b.MinSOC-b.MaxSOC, energy), lp.T(1, level))
	}
	p.AddRow(0, 0, lp.T(-1, first), lp.T(1, level))
	solution, err := highs.Solve(ctx, &p, true, nil)
	if err != nil {
		return b, err
	}
	return b.Sized(max(0, solution.X[power]), max(0, solution.X[energy])), nil
}
