package service

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/valuation/battery"
)

// Currency stands for the spec's currency in a unit.
const Currency = "¤"

// The units that several services use.
const (
	MW           = "MW"
	MWh          = "MWh"
	MWhPerYear   = "MWh/year"
	Money        = Currency
	MoneyPerYear = Currency + "/year"
	Price        = Currency + "/MWh"
	ReservePrice = Currency + "/MW/h"
	Years        = "years"
	// Fraction is shown as a percentage to people.
	Fraction = "fraction"
)

// Outcome is how a service ran.
type Outcome struct {
	// Store has the battery as it was sized, and its record.
	Store *battery.Store
	// Cycles is the number of full cycles in a year, and CycleLife how many of that kind the battery lasts.
	Cycles, CycleLife float64
	// Ledger is all the money that the battery changes.
	Ledger []Line
	// PlantCost and PlantUpkeep are those of a plant that is appraised together with the battery.
	PlantCost, PlantUpkeep float64
	// SoldMWh is the energy a year that is paid at Tariff, where the service has one.
	SoldMWh, Tariff float64

	Figures  []Figure
	Steps    []Column
	Tables   []Table
	Warnings []string

	years float64
}

// Line is one kind of money a year, with and without the battery. Income is positive.
type Line struct {
	Name          string
	With, Without float64
	// Added is what the battery adds in each step.
	Added Cash
}

// Figure is a named result. One that does not exist has the reason in Missing.
type Figure struct {
	Key, Label, Unit string
	Value            float64
	Missing          string
}

// Column is a value for each step. Its name may end in a colon and the zone that it belongs to.
type Column struct {
	Name, Unit string
	Values     []float64
}

// Table is a result beyond the steps. Cells are text, numbers or nil.
type Table struct {
	Name, Title string
	Columns     []string
	Rows        [][]any
	// Plot names the columns to draw against the first one, in Unit.
	Plot []string
	Unit string
}

// Add appends a row.
func (t *Table) Add(cells ...any) { t.Rows = append(t.Rows, cells) }

// Numbers returns a column, with NaN for each cell that is no float64.
func (t Table) Numbers(column string) []float64 {
	at, values := slices.Index(t.Columns, column), make([]float64, len(t.Rows))
	for i, row := range t.Rows {
		var ok bool
		if values[i], ok = row[at].(float64); !ok {
			values[i] = math.NaN()
		}
	}
	return values
}

// NewOutcome starts the outcome of a battery that has run over the whole clock.
func NewOutcome(clock Clock, store *battery.Store) *Outcome {
	return &Outcome{Store: store, Cycles: store.Cycles() / clock.Years(), CycleLife: store.Spec.CycleLife, years: clock.Years()}
}

// Benefit returns what the battery adds in a year, before its own costs.
func (o *Outcome) Benefit() float64 {
	sum := 0.0
	for _, line := range o.Ledger {
		sum += line.With - line.Without
	}
	return sum
}

// Book adds a line to the ledger.
func (o *Outcome) Book(name string, with, without Cash) {
	o.Ledger = append(o.Ledger, Line{name, floats.Sum(with) / o.years, floats.Sum(without) / o.years, with.Minus(without)})
}

// Report adds a figure.
func (o *Outcome) Report(key, label, unit string, value float64) {
	o.Figures = append(o.Figures, Figure{Key: key, Label: label, Unit: unit, Value: value})
}

// Trace adds a column to the steps, unless it is nil.
func (o *Outcome) Trace(name, unit string, values []float64) {
	if values != nil {
		o.Steps = append(o.Steps, Column{name, unit, values})
	}
}

// Warn adds a warning, once.
func (o *Outcome) Warn(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(o.Warnings, text) {
		o.Warnings = append(o.Warnings, text)
	}
}
