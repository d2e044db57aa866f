package testcase

import (
	"fmt"

	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/storage"
)

func (g *generator) addUnits(s *planning.Scenario) {
	s.Thermal, s.Renewables, s.Storage = g.thermalUnits(), g.renewables(), g.stores()
}

// thermalUnits begin with a flexible peaker at a bus with demand. It can meet any requirement, so every system has a plan.
func (g *generator) thermalUnits() []planning.Thermal {
	units := []planning.Thermal{{
		Name: "peaker", Technology: "OCGT", Bus: busName(0), MaxNew: float64(3 * g.Buses), MaxOutput: 60,
		VariableCost: g.between(90, 130), Efficiency: 1, NoLoadCost: g.maybe(10, 200), InvestCost: g.between(2e4, 4e4),
		FirmShare: 1, CO2PerFuel: 0.5, Inertia: 4,
	}}
	for i := range 1 + g.IntN(g.Buses+1) {
		size := g.between(30, 120)
		units = append(units, planning.Thermal{
			Name: fmt.Sprint("thermal", i+1), Technology: "CCGT", Bus: g.bus(), Existing: float64(g.IntN(2)), MaxNew: float64(g.IntN(3)),
			MaxOutput: size, MinOutput: size * g.maybe(0.2, 0.6), OutageRate: g.maybe(0.01, 0.1),
			RampUp: g.optional(2, 30), RampDown: g.optional(2, 30), MinUpHours: g.maybe(1, 14), MinDownHours: g.maybe(1, 14),
			VariableCost: g.between(1, 5), FuelCost: g.between(10, 35), Efficiency: g.between(0.35, 0.6),
			FuelPerHourOn: g.maybe(1, 10), FuelPerStart: g.maybe(10, 50), NoLoadCost: g.maybe(20, 200), CostPerStart: g.maybe(100, 3000),
			InvestCost: g.between(4e4, 1.2e5), FirmShare: 0.95, CO2PerFuel: 0.2, Inertia: g.between(2, 6),
		})
	}
	return units
}

func (g *generator) renewables() []planning.Renewable {
	var units []planning.Renewable
	for i := range 1 + g.IntN(2) {
		units = append(units, planning.Renewable{
			Name: fmt.Sprint("wind", i+1), Technology: "Wind", Bus: g.bus(), Existing: float64(g.IntN(2)), MaxNew: float64(g.IntN(15 * g.Buses)),
			MaxOutput: 25, Profile: g.series(0.35, g.between(0.1, 0.5), 0, 1),
			VariableCost: g.maybe(0, 3), InvestCost: g.between(6e4, 1.6e5), FirmShare: g.maybe(0.05, 0.2),
		})
	}
	if g.IntN(4) == 0 {
		units = append(units, planning.Renewable{Name: "river", Technology: "Hydro", Bus: g.bus(), Existing: 1, MaxOutput: 15, Inflow: g.inflow()})
	}
	return units
}

func (g *generator) inflow() []float64 {
	hours := g.calendar.Hours(0)
	return g.series(10*hours, 5*hours, 0, 30*hours)
}

func (g *generator) stores() []storage.Unit {
	var units []storage.Unit
	for i := range g.IntN(3) {
		u := storage.Unit{
			Name: fmt.Sprint("battery", i+1), Technology: "BESS", Bus: g.bus(), Existing: float64(g.IntN(2)), MaxNew: float64(g.IntN(10)),
			MaxDischarge: 10, MaxCharge: g.between(6, 12), Hours: g.between(4, 12),
			DischargeEfficiency: g.between(0.85, 1), ChargeEfficiency: g.between(0.85, 1),
			VariableCost: g.maybe(1, 5), InvestCostPerMW: g.between(2e3, 1e4), InvestCostPerMWh: g.between(1e3, 8e3), FirmShare: g.maybe(0.5, 1),
			ReplaceCost: g.between(2e4, 1e5), ShelfLife: 12, AgeingAlpha: g.maybe(2e-4, 6e-4), AgeingBeta: 2,
		}
		// A unit that leaks has no floor, which it might find no supply to keep.
		if u.SelfDischarge = g.maybe(1e-4, 5e-3); u.SelfDischarge == 0 {
			u.MinLevel, u.InitialLevel = g.maybe(0.05, 0.2), g.optional(0.3, 0.7)
		}
		if g.extra() {
			u.Inflow = g.inflow()
		}
		units = append(units, u)
	}
	if g.coin() {
		units = append(units, storage.Unit{
			Name: "reservoir", Technology: "Hydro", Bus: g.bus(), Existing: float64(g.IntN(2)), MaxNew: float64(g.IntN(2)), LongDuration: true,
			MaxDischarge: 40, MaxCharge: g.maybe(10, 30), Hours: g.between(6, 100), DischargeEfficiency: 0.95, ChargeEfficiency: 0.8,
			MinLevel: g.maybe(0.1, 0.3), InitialLevel: g.optional(0.4, 0.8), Inflow: g.inflow(), InvestCostPerMW: g.between(5e4, 2e5), FirmShare: 0.3,
		})
	}
	return units
}
