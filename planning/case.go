// Package planning finds the cheapest generation, lines and storage for a power system, and prices the plan.
//
// All quantities are in MW, MWh and plain currency.
package planning

import (
	"github.com/gridplan/gridplan/dsm"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/storage"
	"github.com/gridplan/gridplan/timerep"
)

// Case is a power system to plan.
type Case struct {
	Name     string
	Settings Settings
	// Scenarios has one entry, unless the plan is stochastic. Units and lines of one name share their investment.
	Scenarios []Scenario
	// Warnings are remarks on the input, which results repeat.
	Warnings []string
}

// Scenario is one version of the system and its year. Every series has one value for each step of Calendar.
type Scenario struct {
	Name string
	// Weight is relative: it is divided by the sum over the case's scenarios.
	Weight     float64
	Calendar   timerep.Calendar
	Buses      []network.Bus
	Lines      []network.Line
	Hubs       []network.Hub
	Thermal    []Thermal
	Renewables []Renewable
	Storage    []storage.Unit
	DSM        dsm.Programme
}

// Thermal is a kind of fuel-burning plant at one bus. Sizes are those of one copy.
type Thermal struct {
	Name, Technology, Bus string
	// Existing copies are there already, and up to MaxNew more may be built.
	Existing, MaxNew float64

	MaxOutput, MinOutput float64 // MW, before OutageRate
	OutageRate           float64 // EFOR
	// RampUp and RampDown are in MW an hour. Nil means no limit.
	RampUp, RampDown         *float64
	MinUpHours, MinDownHours float64

	VariableCost                float64 // per MWh, without fuel (OMVarCost)
	FuelCost                    float64 // per MWh of fuel
	Efficiency                  float64 // above zero
	FuelPerHourOn, FuelPerStart float64 // MWh of fuel (CommitConsumption, StartupConsumption)
	NoLoadCost, CostPerStart    float64
	InvestCost                  float64 // per MW and year
	FirmShare                   float64 // FirmCapCoef
	CO2PerFuel                  float64 // tonnes per MWh of fuel
	Inertia                     float64 // seconds
}

// Renewable is a kind of wind, solar or run-of-river plant at one bus. Sizes are those of one copy.
type Renewable struct {
	Name, Technology, Bus string
	// Existing copies are there already, and up to MaxNew more may be built.
	Existing, MaxNew float64

	MaxOutput float64 // MW
	// Profile is the available share of MaxOutput at each modelled step.
	Profile []float64
	// Inflow is in MWh for each modelled step. It stands in for a nil Profile.
	Inflow []float64

	VariableCost float64 // per MWh
	InvestCost   float64 // per MW and year
	FirmShare    float64 // FirmCapCoef
}
