package hybrid

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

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
	// EndSOC, unless nil, is the level that each window is planned to end at.
	EndSOC *float64 `toml:"soc_end" json:"soc_end"`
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
		if in.Battery.ChargeMW != 0 {
			return nil, service.KeyFault("battery.charge_power_mw", "cannot be set where the size is chosen")
		}
		var err error
		if best, err = a.bestSize(ctx, in); err != nil {
			return nil, fmt.Errorf("sizing the battery: %w", err)
		}
		if best.Energy() > battery.Idle {
			in.Battery = best
		}
	}
	var end *float64
	if a.EndSOC != nil {
		if b := in.Battery; *a.EndSOC < b.MinSOC || *a.EndSOC > b.MaxSOC {
			return nil, service.KeyFault("arbitrage.soc_end", "must be from soc_min to soc_max, %g to %g, but is %g", b.MinSOC, b.MaxSOC, *a.EndSOC)
		}
		end = new(*a.EndSOC * (1 - in.Fade) * in.Battery.Energy())
	}
	in = in.Aged()
	store, days := in.NewStore(), in.Clock.Days()
	for i, day := range days {
		if err := context.Cause(ctx); err != nil {
			return nil, err
		}
		window := service.Span{From: day.From, To: days[min(i+a.HorizonDays, len(days))-1].To}
		for _, level := range a.plan(in, window, store.Level(), end)[:day.Len()] {
			mw := in.Battery.Efficiency().Output((level - store.Level()) / in.Clock.Hours())
			if math.Abs(mw) < 1e-9*in.Battery.Power() {
				mw = 0
			}
			store.Exchange(mw)
		}
		in.Done(i+1, len(days))
	}
	price, generation := in.Series["price"], in.OrZero("generation")
	sold := floats.AddTo(in.Clock.Zeros(), generation, store.Output())
	o := service.NewOutcome(in.Clock, store)
	o.Book("spot", in.Clock.Sale(sold, price), in.Clock.Sale(generation, price)) // (81)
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

// mostCharge returns the MW that a battery of some power can get in a step (41, 43).
func (a *Arbitrage) mostCharge(in service.Inputs, t int, power float64) float64 {
	if generation := in.Series["generation"]; generation != nil && !a.GridCharging {
		return min(power, generation[t])
	}
	return power
}

// plan returns the best level after each step of a window, from a level (42 to 46).
func (a *Arbitrage) plan(in service.Inputs, window service.Span, start float64, end *float64) []float64 {
	b, e, hours := in.Battery, in.Battery.Efficiency(), in.Clock.Hours()
	offers := make([]battery.Offer, window.Len())
	for i, price := range window.Of(in.Series["price"]) {
		offers[i] = battery.Offer{
			Rise: hours * e.Inflow(-a.mostCharge(in, window.From+i, b.ChargePower())), RiseCost: price / e.Charge,
			Fall: -hours * e.Inflow(b.Power()), FallCost: (a.AgeingCost - price) * e.Discharge,
		}
	}
	return b.Trade(offers, start, end)
}
