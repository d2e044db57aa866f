package main

import (
	"fmt"

	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/storage"
	"github.com/gridplan/gridplan/timerep"
)

// nineBus returns the system of Niño (2021) on a synthetic year. The case's README says where each figure is from.
func nineBus() *planning.Case {
	y := newYear()
	return &planning.Case{Name: "ninebus", Settings: settings(), Scenarios: []planning.Scenario{{
		Name:       "base",
		Weight:     1,
		Calendar:   timerep.Chronological(newYearsDay, yearHours, 1),
		Buses:      buses(y.demand),
		Lines:      lines(),
		Thermal:    thermal(),
		Renewables: renewables(y),
		Storage:    stores(y.inflow),
		DSM:        flexibility(),
	}}}
}

func settings() planning.Settings {
	s := planning.DefaultSettings()
	s.SlackBus, s.Days = node(1), 7
	s.ReserveUp, s.ReserveDown, s.ReserveUpCost, s.ReserveDownCost = 0.03, 0.03, 0.2, 0.2
	s.MinFirmShare, s.MinCleanShare, s.SpillCost = 1.1, 0.5, 5000
	s.DSM, s.Ageing = true, true
	return s
}

func node(number int) string { return fmt.Sprintf("Node_%d", number) }

func buses(demand []float64) []network.Bus {
	var all []network.Bus
	for i, share := range []float64{0.15, 0.07, 0.10, 0.20, 0.05, 0.25, 0.08, 0.05, 0.05} {
		all = append(all, network.Bus{Name: node(i + 1), Demand: hourly(1, func(t int) float64 { return share * demand[t] })})
	}
	return all
}

func lines() []network.Line {
	line := func(from, to int, reactance, limit float64) network.Line {
		return network.Line{
			From: node(from), To: node(to), Circuit: "c1", Representation: network.DC, Reactance: reactance, MaxFlow: limit,
		}
	}
	candidate := line(4, 5, 0.035, 800)
	candidate.Circuit, candidate.Candidate, candidate.InvestCost = "c2", true, 10
	return []network.Line{
		line(1, 4, 0.03, 800), line(1, 6, 0.02, 800), line(2, 3, 0.03, 800), line(2, 6, 0.04, 800),
		line(3, 4, 0.05, 800), line(3, 6, 0.06, 800), line(4, 5, 0.07, 400), line(4, 6, 0.08, 800),
		line(4, 9, 0.07, 800), line(6, 7, 0.06, 800), line(6, 8, 0.05, 800), line(7, 8, 0.04, 800),
		line(8, 9, 0.03, 800), candidate,
	}
}

func thermal() []planning.Thermal {
	nuclear := planning.Thermal{Technology: "Nuclear", Existing: 1}
	coal := planning.Thermal{Technology: "Coal", MaxNew: 1, NoLoadCost: 1000, CostPerStart: 40000, InvestCost: 145591}
	ccgt := planning.Thermal{Technology: "CCGT", MaxNew: 1, NoLoadCost: 9000, CostPerStart: 30000, InvestCost: 41818}
	ocgt := planning.Thermal{Technology: "OCGT", MaxNew: 1, NoLoadCost: 3000, InvestCost: 24781}
	oil := planning.Thermal{Technology: "FuelOilGas", MaxNew: 1, NoLoadCost: 18000, CostPerStart: 60000, InvestCost: 43367}
	unit := func(u planning.Thermal, name string, bus int, most, least, ramp, cost, firm float64) planning.Thermal {
		u.Name, u.Bus, u.MaxOutput, u.MinOutput = name, node(bus), most, least
		u.RampUp, u.RampDown, u.VariableCost, u.FirmShare, u.Efficiency = new(ramp), new(ramp), cost, firm, 1
		return u
	}
	return []planning.Thermal{
		unit(nuclear, "Nuclear", 7, 771.6, 771.6, 0, 15, 0.97),
		unit(coal, "Coal_1", 2, 588, 235.2, 88.2, 54, 0.95),
		unit(coal, "Coal_2", 3, 203.1, 81.2, 30.5, 52, 0.96),
		unit(coal, "Coal_3", 4, 150.4, 60.2, 22.6, 52, 0.96),
		unit(coal, "Coal_4", 1, 194.4, 77.8, 29.2, 50, 0.96),
		unit(ccgt, "CCGT_1", 6, 500, 100, 200, 30, 0.96),
		unit(ccgt, "CCGT_2", 3, 500, 100, 200, 31, 0.96),
		unit(ccgt, "CCGT_3", 4, 500, 100, 200, 34, 0.96),
		unit(ccgt, "CCGT_4", 2, 667.5, 133.5, 267, 28, 0.96),
		unit(ocgt, "OCGT_1", 2, 400, 0, 400, 64, 0.96),
		unit(ocgt, "OCGT_2", 6, 400, 0, 400, 67, 0.96),
		unit(ocgt, "OCGT_3", 4, 400, 0, 400, 70, 0.96),
		unit(oil, "FuelOilGas", 9, 441.8, 0, 441.8, 123, 0.95),
	}
}

func renewables(y year) []planning.Renewable {
	wind := planning.Renewable{Technology: "Wind", MaxNew: 290, Profile: y.wind, FirmShare: 0.07}
	solar := planning.Renewable{Technology: "Solar", MaxNew: 200, Profile: y.solar, FirmShare: 0.14}
	unit := func(u planning.Renewable, name string, bus int, investCost, cost float64) planning.Renewable {
		u.Name, u.Bus, u.MaxOutput, u.InvestCost, u.VariableCost = name, node(bus), 100, investCost, cost
		return u
	}
	return []planning.Renewable{
		unit(wind, "Wind", 5, 72640, 2), unit(wind, "Wind2", 5, 80000, 5),
		unit(solar, "Solar", 8, 84470, 0), unit(solar, "Solar2", 6, 84470, 0),
	}
}

func stores(inflow []float64) []storage.Unit {
	const reservoirMWh = 960000.0
	hydro := storage.Unit{
		Name: "Hydro", Technology: "Hydro", Bus: node(3), Existing: 1, MaxDischarge: 600, Hours: reservoirMWh / 600,
		DischargeEfficiency: 1, ChargeEfficiency: 1, MinLevel: 300000 / reservoirMWh, InitialLevel: new(750000 / reservoirMWh),
		LongDuration: true, Inflow: inflow, FirmShare: 0.25,
	}
	cheap := storage.Unit{VariableCost: 4, InvestCostPerMW: 3820, InvestCostPerMWh: 15280}
	dear := storage.Unit{VariableCost: 10, InvestCostPerMW: 4000, InvestCostPerMWh: 16000}
	battery := func(u storage.Unit, number, bus int, maxNew float64) storage.Unit {
		u.Name, u.Technology, u.Bus, u.MaxNew = fmt.Sprintf("BESS_%d", number), "BESS", node(bus), maxNew
		u.MaxDischarge, u.MaxCharge, u.Hours, u.FirmShare = 50, 50, 4, 0.96
		u.DischargeEfficiency, u.ChargeEfficiency = 0.95, 0.95
		u.ReplaceCost, u.ShelfLife, u.AgeingAlpha, u.AgeingBeta = 300000, 10, 5.24e-4, 2.03
		return u
	}
	return []storage.Unit{
		hydro,
		battery(cheap, 1, 1, 50), battery(dear, 2, 1, 50), battery(cheap, 3, 5, 50), battery(dear, 4, 5, 50),
		battery(cheap, 5, 4, 50), battery(dear, 6, 4, 50), battery(cheap, 7, 6, 200), battery(dear, 8, 6, 150),
	}
}
