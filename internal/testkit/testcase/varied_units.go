package testcase

import (
	"fmt"
	"math"

	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/storage"
)

// The sizes that test a solver's scaling.
const (
	tinyMW = 1e-5
	hugeMW = 1e8
)

func (v *variety) addFleets(s *planning.Scenario) {
	s.Thermal, s.Renewables, s.Storage = v.thermalFleet(), v.renewableFleet(), v.storageFleet()
}

// thermalFleet has peakers that can meet any requirement, unless the system is scarce.
func (v *variety) thermalFleet() []planning.Thermal {
	var units []planning.Thermal
	add := func(u planning.Thermal) {
		u.Name = fmt.Sprint(u.Technology, len(units)+1)
		units = append(units, u)
	}
	for i, s := range v.sites {
		if i == 0 || !v.scarce && v.chance(0.3) {
			add(v.peaker(i, s.mw/4))
		}
		if v.chance(v.thermalDensity) {
			u := v.plant(i)
			if add(u); v.identicalUnits && v.coin() {
				add(u)
			}
		}
	}
	if v.tinyUnits {
		u := v.peaker(v.IntN(v.Buses), tinyMW)
		u.Existing, u.VariableCost = 1, v.between(20, 100)
		// Either a speck, or so many copies that they matter.
		u.MaxNew = oneOf(v, 3, math.Ceil(v.meanMW()/tinyMW))
		add(u)
	}
	if v.hugeUnits {
		u := v.peaker(v.IntN(v.Buses), hugeMW)
		if u.MaxNew = 1; v.coin() { // a backstop, in place of a candidate of which a sliver is built
			u.Existing, u.MaxNew, u.VariableCost, u.FirmShare = 1, 0, v.between(300, 900), 0
		}
		add(u)
	}
	return units
}

func (v *variety) peaker(bus int, mw float64) planning.Thermal {
	u := planning.Thermal{
		Technology: "OCGT", Bus: busName(bus), MaxOutput: mw, MaxNew: math.Ceil(2 * v.peakMW / mw), VariableCost: v.between(2, 6),
		FuelCost: v.between(28, 45), Efficiency: v.between(0.33, 0.4), InvestCost: v.between(3e4, 6e4), FirmShare: 1, CO2PerFuel: 0.2,
	}
	if v.scarce {
		u.Existing, u.MaxNew = math.Ceil(0.2*v.peakMW/mw), 0
	}
	return u
}

func (v *variety) plant(bus int) planning.Thermal {
	u := oneOf(v,
		planning.Thermal{Technology: "CCGT", FuelCost: 32, Efficiency: 0.56, InvestCost: 8e4, CO2PerFuel: 0.2, MinUpHours: 6},
		planning.Thermal{Technology: "CCGT", FuelCost: 32, Efficiency: 0.5, InvestCost: 7e4, CO2PerFuel: 0.2, MinUpHours: 4},
		planning.Thermal{Technology: "Coal", FuelCost: 12, Efficiency: 0.4, InvestCost: 1.7e5, CO2PerFuel: 0.34, MinUpHours: 12},
		planning.Thermal{Technology: "Nuclear", FuelCost: 3, Efficiency: 0.33, InvestCost: 4.5e5, MinUpHours: 24},
	)
	mw := v.sites[bus].mw * v.between(0.2, 0.6)
	u.Bus, u.MaxOutput, u.Existing, u.MaxNew = busName(bus), mw, float64(v.IntN(4)), oneOf(v, 0.0, 2, 10)
	u.FuelCost, u.InvestCost = u.FuelCost*v.between(0.85, 1.15), u.InvestCost*v.between(0.85, 1.15)
	u.VariableCost, u.OutageRate, u.FirmShare = v.between(1, 5), v.maybe(0.02, 0.1), 0.95
	switch {
	case v.scarce:
		u.Existing, u.MaxNew = 1, 0
	case v.greenfield || u.Existing+u.MaxNew == 0:
		u.Existing, u.MaxNew = 0, 10
	}
	if !v.chance(v.committed) {
		u.MinUpHours = 0
		return u
	}
	u.MinOutput, u.MinDownHours = mw*v.between(0.2, 0.6), u.MinUpHours*oneOf(v, 0, 0.5, 1)
	u.CostPerStart, u.NoLoadCost, u.FuelPerStart = mw*v.between(10, 100), mw*v.maybe(1, 4), mw*v.maybe(0.2, 1)
	u.RampUp = v.optional(0.1*mw, 0.6*mw)
	u.RampDown = u.RampUp
	return u
}

func (v *variety) renewableFleet() []planning.Renewable {
	var units []planning.Renewable
	add := func(technology string, bus int, investCost float64, profile []float64) {
		u := planning.Renewable{
			Name: fmt.Sprint(technology, len(units)+1), Technology: technology, Bus: busName(bus), Profile: profile,
			MaxOutput: v.sites[bus].mw / 5, Existing: float64(v.IntN(5)), MaxNew: oneOf(v, 0.0, 10, 40, 200),
			VariableCost: v.maybe(0, 3), InvestCost: investCost * v.between(0.8, 1.2), FirmShare: v.maybe(0.02, 0.15),
		}
		switch {
		case v.scarce:
			u.Existing, u.MaxNew = 1, float64(v.IntN(3))
		case v.greenfield || bus == 0:
			u.Existing, u.MaxNew = 0, 200
		}
		units = append(units, u)
	}
	for i := range v.sites {
		if i == 0 || v.chance(v.windAndSunDensity) {
			quality := v.between(-1.3, -0.3)
			add("Wind", i, 1.1e5, v.profile(func(m moment, local float64) float64 {
				return max(0, 1.04/(1+math.Exp(-quality-0.4*m.winter-1.2*m.wind-0.7*local))-0.04)
			}))
		}
		if i == 0 || v.chance(v.windAndSunDensity) {
			add("Solar", i, 5e4, v.profile(func(m moment, local float64) float64 {
				sun := 0.75*math.Cos(2*math.Pi*(m.hour-12)/24) - 0.2*m.winter
				return max(0, sun) * (0.7 - 0.3*math.Tanh(m.cloud+local/2))
			}))
		}
	}
	return units
}

func (v *variety) storageFleet() []storage.Unit {
	var units []storage.Unit
	add := func(u storage.Unit) {
		if u.Name = fmt.Sprint(u.Technology, len(units)+1); v.scarce {
			u.MaxNew = min(u.MaxNew, 1)
		}
		units = append(units, u)
	}
	for i, s := range v.sites {
		if v.batteryDensity > 0 && (i == 0 || v.chance(v.batteryDensity)) {
			add(v.battery(i, s.mw/10))
		}
		if v.reservoirs && (i == 1 || v.chance(0.08)) {
			add(v.reservoir(i))
		}
		if v.longStores && (i == 0 || v.chance(0.08)) {
			add(storage.Unit{
				Technology: "Hydrogen", Bus: busName(i), MaxNew: 100, LongDuration: true, FirmShare: 0.9,
				MaxDischarge: s.mw / 5, MaxCharge: s.mw / 5, Hours: v.spread(50, 1000), DischargeEfficiency: 0.55, ChargeEfficiency: 0.7,
				InvestCostPerMW: v.between(6e4, 1.5e5), InvestCostPerMWh: v.between(20, 150),
			})
		}
	}
	if v.tinyUnits && v.coin() {
		add(v.battery(v.IntN(v.Buses), tinyMW))
	}
	if v.hugeUnits && v.chance(0.3) {
		u := v.battery(v.IntN(v.Buses), hugeMW)
		u.Existing, u.MaxNew = 0, 1
		add(u)
	}
	return units
}

func (v *variety) battery(bus int, mw float64) storage.Unit {
	u := storage.Unit{
		Technology: "BESS", Bus: busName(bus), Existing: oneOf(v, 0.0, 0, 1, 3), MaxNew: oneOf(v, 5.0, 50, 200),
		MaxDischarge: mw, MaxCharge: mw, Hours: oneOf(v, 1.0, 2, 4, 4, 8), DischargeEfficiency: 1, ChargeEfficiency: 1,
		InvestCostPerMW: v.between(5e3, 2e4), InvestCostPerMWh: v.between(4e3, 2e4), FirmShare: v.maybe(0.5, 1),
	}
	if !v.losslessBatteries {
		u.DischargeEfficiency, u.ChargeEfficiency = v.between(0.9, 0.97), v.between(0.9, 0.97)
		// A unit that leaks has no floor, which it might find no supply to keep.
		if u.SelfDischarge = oneOf(v, 0, 0, 2e-4); u.SelfDischarge == 0 {
			u.MinLevel = v.maybe(0.05, 0.2)
		}
	}
	if !v.freeBatteries {
		u.VariableCost = v.between(0.5, 8)
	}
	if v.chance(0.8) {
		u.ReplaceCost, u.ShelfLife, u.AgeingAlpha, u.AgeingBeta = v.between(5e4, 3e5), 15, 5.24e-4, 2.03
	}
	return u
}

func (v *variety) reservoir(bus int) storage.Unit {
	mw, wetness := v.sites[bus].mw*v.between(0.3, 1), v.between(0.15, 0.5)
	return storage.Unit{
		Technology: "Hydro", Bus: busName(bus), Existing: 1, LongDuration: true, FirmShare: 0.5,
		MaxDischarge: mw, MaxCharge: mw * v.maybe(0.3, 0.9), Hours: v.spread(24, 2000), DischargeEfficiency: 0.92, ChargeEfficiency: 0.82,
		MinLevel: v.maybe(0.1, 0.3), InitialLevel: v.optional(0.4, 0.8),
		Inflow: v.profile(func(m moment, local float64) float64 {
			return mw * wetness * m.hours * math.Exp(-0.5*m.winter-0.3*m.cold+0.1*local)
		}),
	}
}

// columnsPerStep is an estimate of its own, so that a change to the model leaves the cases as they are.
func columnsPerStep(s *planning.Scenario, settings *planning.Settings) int {
	perBus, perLine, reserves := 3, 1, 0
	if settings.SoftLineLimits {
		perLine++
	}
	if !settings.Network {
		perBus, perLine = 0, 0
	}
	if settings.DSM {
		perBus += 2*len(s.DSM.Sectors) + len(s.DSM.Shedding)
	}
	for _, share := range []float64{settings.ReserveUp, settings.ReserveDown} {
		if share > 0 {
			reserves++
		}
	}
	columns := perBus*len(s.Buses) + perLine*len(s.Lines) + (4+reserves)*len(s.Thermal) + len(s.Renewables)
	for _, u := range s.Storage {
		if columns += 3 + reserves; settings.Ageing && u.AgeingAlpha > 0 {
			columns += 3 * settings.AgeingSegments
		}
	}
	return columns
}
