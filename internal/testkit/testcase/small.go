// Package testcase makes cases for tests: bare ones to fill in by hand, and random systems.
package testcase

import (
	"fmt"
	"slices"

	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/storage"
	"github.com/gridplan/gridplan/timerep"
)

// Calendar returns periods of equal steps. Order lists the period, from 0, of each real one, and so gives the weights.
func Calendar(steps int, stepHours float64, order ...int) timerep.Calendar {
	c := timerep.Calendar{Periods: make([]timerep.Period, slices.Max(order)+1)}
	for r := range c.Periods {
		c.Periods[r].Name = fmt.Sprintf("rp%d", r+1)
	}
	for k := range steps {
		c.Steps = append(c.Steps, timerep.Step{Name: fmt.Sprintf("k%d", k+1), Hours: stepHours})
	}
	for _, r := range order {
		c.Periods[r].Weight++
		for k := range steps {
			c.Index = append(c.Index, r*steps+k)
		}
	}
	return c
}

// OneBus returns a case with default settings and only the bus "A". Its whole year is one period
// of an hour for each value of demand, so that costs can be added up by hand.
func OneBus(demand ...float64) (*planning.Case, *planning.Scenario) {
	c := &planning.Case{Name: "test", Settings: planning.DefaultSettings(), Scenarios: []planning.Scenario{{
		Name: "base", Weight: 1, Calendar: Calendar(len(demand), 1, 0), Buses: []network.Bus{{Name: "A", Demand: demand}},
	}}}
	return c, &c.Scenarios[0]
}

// Thermal returns one existing copy at bus "A", with no limit but its size.
func Thermal(name string, mw, costPerMWh float64) planning.Thermal {
	return planning.Thermal{Name: name, Technology: "Gas", Bus: "A", Existing: 1, MaxOutput: mw, VariableCost: costPerMWh, Efficiency: 1}
}

// Renewable returns one existing copy at bus "A", which runs at no cost.
func Renewable(name string, mw float64, profile ...float64) planning.Renewable {
	return planning.Renewable{Name: name, Technology: "Wind", Bus: "A", Existing: 1, MaxOutput: mw, Profile: profile}
}

// Battery returns one existing copy at bus "A", without losses or costs.
func Battery(name string, mw, hours float64) storage.Unit {
	return storage.Unit{
		Name: name, Technology: "BESS", Bus: "A", Existing: 1, MaxDischarge: mw, MaxCharge: mw, Hours: hours,
		DischargeEfficiency: 1, ChargeEfficiency: 1,
	}
}

// Line returns an existing DC line whose susceptance is 1,000 MW per radian.
func Line(from, to string, mw float64) network.Line {
	return network.Line{From: from, To: to, Circuit: "c1", MaxFlow: mw, Reactance: 0.1}
}
