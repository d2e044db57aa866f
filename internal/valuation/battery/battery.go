// Package battery is the one description of a battery: its limits, its costs, and how its level moves.
package battery

import "cmp"

// Spec describes Count identical batteries. Sizes are each battery's; the methods give totals.
type Spec struct {
	Count     int     `toml:"count" json:"count"`
	PowerMW   float64 `toml:"power_mw" json:"power_mw"`
	EnergyMWh float64 `toml:"energy_mwh" json:"energy_mwh"`
	// ChargeMW, unless zero, limits charging in place of PowerMW.
	ChargeMW float64 `toml:"charge_power_mw" json:"charge_power_mw"`
	// ChargeEfficiency is the part of RoundTrip that applies on the way in. The rest applies on the way out.
	RoundTrip        float64 `toml:"round_trip_efficiency" json:"round_trip_efficiency"`
	ChargeEfficiency float64 `toml:"charge_efficiency" json:"charge_efficiency"`
	MinSOC           float64 `toml:"soc_min" json:"soc_min"`
	MaxSOC           float64 `toml:"soc_max" json:"soc_max"`
	InitialSOC       float64 `toml:"soc_initial" json:"soc_initial"`

	CycleLife    float64 `toml:"cycle_life" json:"cycle_life"`
	CalendarLife float64 `toml:"calendar_life_years" json:"calendar_life_years"`
	// Fade is the share of its capacity that it has lost by the end of its life.
	Fade float64 `toml:"capacity_fade" json:"capacity_fade"`

	CostPerKWh       float64 `toml:"cost_per_kwh" json:"cost_per_kwh"`
	CostPerKW        float64 `toml:"cost_per_kw" json:"cost_per_kw"`
	ReplacementShare float64 `toml:"replacement_share" json:"replacement_share"`
	UpkeepPerKWh     float64 `toml:"upkeep_per_kwh_year" json:"upkeep_per_kwh_year"`
	UpkeepFixed      float64 `toml:"upkeep_per_year" json:"upkeep_per_year"`
}

// Kilo turns a price per kW or kWh into one per MW or MWh.
const Kilo = 1000

// Default returns the values that hold where a spec is silent.
func Default() Spec {
	return Spec{Count: 1, RoundTrip: 0.9, ChargeEfficiency: 1, MaxSOC: 1, InitialSOC: 0.5, CalendarLife: 25, ReplacementShare: 1}
}

// Power returns the MW of all the batteries.
func (b Spec) Power() float64 { return float64(b.Count) * b.PowerMW }

// ChargePower returns the most MW that all the batteries take.
func (b Spec) ChargePower() float64 { return float64(b.Count) * cmp.Or(b.ChargeMW, b.PowerMW) }

// Faded returns the battery once it has lost a share of its capacity. Its nominal energy, and so its price, stay.
func (b Spec) Faded(share float64) Spec {
	b.MinSOC, b.MaxSOC, b.InitialSOC = b.MinSOC*(1-share), b.MaxSOC*(1-share), b.InitialSOC*(1-share)
	return b
}

// Energy returns the nominal MWh of all the batteries.
func (b Spec) Energy() float64 { return float64(b.Count) * b.EnergyMWh }

// Floor returns the lowest level allowed, in MWh.
func (b Spec) Floor() float64 { return b.MinSOC * b.Energy() }

// Ceiling returns the highest level allowed, in MWh.
func (b Spec) Ceiling() float64 { return b.MaxSOC * b.Energy() }

// Initial returns the level at the start, in MWh.
func (b Spec) Initial() float64 { return b.InitialSOC * b.Energy() }

// Efficiency returns the two halves of the round trip.
func (b Spec) Efficiency() Efficiency {
	return Efficiency{Charge: b.ChargeEfficiency, Discharge: b.RoundTrip / b.ChargeEfficiency}
}

// EnergyCost returns the part of the price that goes with the MWh.
func (b Spec) EnergyCost() float64 { return Kilo * b.CostPerKWh * b.Energy() }

// PowerCost returns the part of the price that goes with the MW.
func (b Spec) PowerCost() float64 { return Kilo * b.CostPerKW * b.Power() }

// Cost returns the price of all the batteries.
func (b Spec) Cost() float64 { return b.EnergyCost() + b.PowerCost() }

// Upkeep returns the yearly cost of operation and maintenance.
func (b Spec) Upkeep() float64 { return b.UpkeepFixed + Kilo*b.UpkeepPerKWh*b.Energy() }

// Cycles returns the full cycles that so many MWh make, counted both into and out of the cells.
func (b Spec) Cycles(mwh float64) float64 {
	if b.Energy() == 0 {
		return 0
	}
	return mwh / (2 * b.Energy())
}

// AgeingCost returns the part of a replacement that some cycles use up, of a life of cycleLife.
func (b Spec) AgeingCost(cycles, cycleLife float64) float64 {
	return b.ReplacementShare * b.Cost() * cycles / cycleLife
}

// Sized returns one battery of this type with the given MW and nominal MWh.
func (b Spec) Sized(power, energy float64) Spec {
	if b.ChargeMW > 0 {
		b.ChargeMW *= power / b.PowerMW
	}
	b.Count, b.PowerMW, b.EnergyMWh = 1, power, energy
	return b
}

// SizedForSwing returns one battery of this type whose level may move by swing MWh.
func (b Spec) SizedForSwing(power, swing float64) Spec {
	return b.Sized(power, swing/(b.MaxSOC-b.MinSOC))
}

// Lifespan returns the years that a cycle life lasts. It is infinite for an idle battery.
func Lifespan(cycleLife, cyclesPerYear float64) float64 { return cycleLife / cyclesPerYear }

// Efficiency is the share of energy that survives charging, and discharging.
type Efficiency struct{ Charge, Discharge float64 }

// Inflow returns the rate at which the level rises while the battery gives mw to the grid, or takes it if negative.
// Given MWh, it returns MWh. Every kind's level moves by this.
func (e Efficiency) Inflow(mw float64) float64 {
	if mw < 0 {
		return -mw * e.Charge
	}
	return -mw / e.Discharge
}

// Output is the inverse of Inflow.
func (e Efficiency) Output(inflow float64) float64 {
	if inflow > 0 {
		return -inflow / e.Charge
	}
	return -inflow * e.Discharge
}

// Together returns some batteries as one. Its sizes, limits and costs are their sums, and its life their mean by energy.
func Together(all []Spec) Spec {
	sum := func(of func(Spec) float64) (total float64) {
		for _, b := range all {
			total += of(b)
		}
		return total
	}
	one := all[0].Sized(sum(Spec.Power), sum(Spec.Energy))
	mean := func(of func(Spec) float64) float64 {
		return of(one) + sum(func(b Spec) float64 { return (of(b) - of(one)) * b.Energy() })/one.EnergyMWh
	}
	one.ChargeMW, one.CostPerKW = sum(Spec.ChargePower), sum(Spec.PowerCost)/Kilo/one.PowerMW
	one.MinSOC, one.MaxSOC = mean(func(b Spec) float64 { return b.MinSOC }), mean(func(b Spec) float64 { return b.MaxSOC })
	one.InitialSOC, one.CostPerKWh = mean(func(b Spec) float64 { return b.InitialSOC }), mean(func(b Spec) float64 { return b.CostPerKWh })
	one.CycleLife = mean(func(b Spec) float64 { return b.CycleLife })
	return one
}
