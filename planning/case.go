// Package planning finds the cheapest generation, lines and storage for a power system, and prices the plan.
//
// Quantities are in MW, MWh, hours and plain currency, and shares are fractions. The two exceptions are as in
// the input: a line's costs are in millions, and the CO2 budget is in Mt. Names in brackets are the input's columns.
package planning

import (
	"github.com/gridplan/gridplan/dsm"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/storage"
	"github.com/gridplan/gridplan/timerep"
)

// Case is a power system to plan.
type Case struct {
	// Name labels results and exported models.
	Name     string
	Settings Settings
	// Scenarios has one entry, unless the plan is stochastic. Units and lines of one name share their investment.
	Scenarios []Scenario
	// Warnings are remarks on the input, which results repeat.
	Warnings []string
}

// Scenario is one version of the system and its year. Every series has one value for each step of Calendar.
type Scenario struct {
	// Name must be given, and unique, where a case has several scenarios.
	Name string
	// Weight is relative: it is divided by the sum over the case's scenarios.
	Weight   float64
	Calendar timerep.Calendar
	// Settings say which of these are used.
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
	// Name is unique among units and lines. Technology groups units in results and in clustering.
	Name, Technology, Bus string
	// Existing copies are there already, and up to MaxNew more may be built.
	Existing, MaxNew float64

	MaxOutput, MinOutput float64 // MW, before OutageRate
	OutageRate           float64 // the share by which both are lowered (EFOR)
	// RampUp and RampDown are in MW an hour. Nil means no limit.
	RampUp, RampDown *float64
	// A copy that starts stays on for MinUpHours, and one that stops stays off for MinDownHours.
	MinUpHours, MinDownHours float64

	VariableCost                float64 // per MWh, without fuel (OMVarCost)
	FuelCost                    float64 // per MWh of fuel
	Efficiency                  float64 // MWh of output per MWh of fuel; above zero
	FuelPerHourOn, FuelPerStart float64 // MWh of fuel (CommitConsumption, StartupConsumption)
	NoLoadCost                  float64 // per hour on, without fuel
	CostPerStart                float64 // without fuel
	InvestCost                  float64 // per MW and year
	FirmShare                   float64 // the share of capacity that is firm (FirmCapCoef)
	CO2PerFuel                  float64 // tonnes per MWh of fuel (CO2Emis)
	Inertia                     float64 // seconds, while on (InertiaConst)
}

// Renewable is a kind of wind, solar or run-of-river plant at one bus. Sizes are those of one copy.
type Renewable struct {
	// Name is unique among units and lines. Technology groups units in results and in clustering.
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
	FirmShare    float64 // the share of capacity that is firm (FirmCapCoef)
}
