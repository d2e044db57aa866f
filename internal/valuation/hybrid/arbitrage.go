package hybrid

import (
	"context"
	"fmt"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// Arbitrage is the table [arbitrage] of a spec: a battery moves energy to dearer hours (40 to 58).
type Arbitrage struct {
	// HorizonDays is how many days of prices are known when the first of them is planned.
	HorizonDays int `toml:"horizon_days" json:"horizon_days"`
	// GridCharging lets a battery beside a plant buy energy too. One without a plant always may.
	GridCharging bool `toml:"grid_charging" json:"grid_charging"`
	// AgeingCost is the least margin that an MWh given must earn. It steers the plan and is not paid.
	AgeingCost float64 `toml:"ageing_cost_per_mwh" json:"ageing_cost_per_mwh"`
	// Size says whether the battery is as given, or chosen within the limits.
	Size         string  `toml:"size" json:"size"`
	MinEnergyMWh float64 `toml:"min_energy_mwh" json:"min_energy_mwh"`
	MaxEnergyMWh float64 `toml:"max_energy_mwh" json:"max_energy_mwh"`
	MaxPowerMW   float64 `toml:"max_power_mw" json:"max_power_mw"`
}

// NewArbitrage returns the service with the thesis' two days.
func NewArbitrage() *Arbitrage { return &Arbitrage{HorizonDays: 2, Size: sizeGiven} }

// Check implements service.Service.
func (a *Arbitrage) Check(c service.Checker) {
	c.Between("horizon_days", float64(a.HorizonDays), 1, 31)
	c.OneOf("size", a.Size, sizeGiven, sizeBattery)
	c.NotNegative("ageing_cost_per_mwh", a.AgeingCost)
	if a.Size == sizeBattery {
		c.Positive("max_energy_mwh", a.MaxEnergyMWh)
		c.Positive("max_power_mw", a.MaxPowerMW)
		c.Between("min_energy_mwh", a.MinEnergyMWh, 0, a.MaxEnergyMWh)
	}
}

// Needs implements service.Service.
func (a *Arbitrage) Needs() []service.Need {
	return []service.Need{service.EnergyPrice("price"), service.Amount("generation").Maybe()}
}

// Run implements service.Service.
func (a *Arbitrage) Run(ctx context.Context, in service.Inputs) (*service.Outcome, error) {
	var best battery.Spec
	if a.Size == sizeBattery {
		var err error
		if best, err = a.bestSize(ctx, in); err != nil {
			return nil, fmt.Errorf("sizing the battery: %w", err)
		}
		if best.Energy() > battery.Idle {
			in.Battery = best
		}
	}
	store := in.NewStore()
	days := in.Clock.Days()
	for i, day := range days {
		window := service.Span{From: day.From, To: days[min(i+a.HorizonDays, len(days))-1].To}
		plan, err := a.plan(ctx, in, window, store.Level())
		if err != nil {
			return nil, fmt.Errorf("planning %s: %w", in.Clock.Date(day.From), err)
		}
		for _, mw := range plan[:day.Len()] {
			store.Exchange(mw)
		}
	}
	price, generation := in.Series["price"], in.OrZero("generation")
	sold := floats.AddTo(in.Clock.Zeros(), generation, store.Output())
	o := service.NewOutcome(in.Clock, store)
	o.Book("spot", in.Clock.Worth(sold, price), in.Clock.Worth(generation, price)) // (81)
	if a.Size == sizeBattery {
		o.Report("best_power_mw", "Best power", service.MW, best.Power())
		o.Report("best_energy_mwh", "Best energy", service.MWh, best.Energy())
		if best.Energy() <= battery.Idle {
			o.Warn("No battery pays for itself at these costs. The figures are for the size in [battery].")
		}
	}
	o.Trace("price", service.Price, price)
	o.Trace("generation_mw", service.MW, in.Series["generation"])
	o.Trace("sold_mw", service.MW, sold)
	return o, nil
}

// addFlow adds a step's trading (41 to 43), with its money multiplied by weight.
func (a *Arbitrage) addFlow(p *lp.Problem, in service.Inputs, t int, power, weight float64) battery.Flow {
	price, most := in.Series["price"][t], power
	if generation := in.Series["generation"]; generation != nil && !a.GridCharging {
		most = min(power, generation[t])
	}
	weight *= in.Clock.Hours()
	return battery.Flow{Charge: p.AddCol(weight*price, 0, most), Discharge: p.AddCol(weight*(a.AgeingCost-price), 0, power)}
}

// plan returns the best MW to give in each step of a window, from a level (44 to 46).
func (a *Arbitrage) plan(ctx context.Context, in service.Inputs, window service.Span, start float64) ([]float64, error) {
	var p lp.Problem
	b, e := in.Battery, in.Battery.Efficiency()
	var flows, guarded []battery.Flow
	level := p.AddCol(0, start, start)
	for t := window.From; t < window.To; t++ {
		flow := a.addFlow(&p, in, t, b.Power(), 1)
		level = b.AddLevel(&p, level, flow.Gain(e, in.Clock.Hours())...)
		flows = append(flows, flow)
		// Only a negative price would pay the battery to burn energy by charging and discharging at once.
		if in.Series["price"][t] < 0 {
			b.Exclude(&p, flow, p.AddInteger(0, 0, 1))
			guarded = append(guarded, flow)
		}
	}
	x, err := battery.Optimise(ctx, &p, guarded)
	if err != nil {
		return nil, err
	}
	plan := make([]float64, len(flows))
	for i, flow := range flows {
		plan[i] = e.Output(e.Inflow(-x[flow.Charge]) + e.Inflow(x[flow.Discharge])) // a tie at a price of zero is netted
	}
	return plan, nil
}
