package storage

import (
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/model/grid"
)

// store is one unit while its equations are written. In their comments d and c are discharge and charge,
// P and C their limits for one copy, E its energy capacity, n the number of copies and N the largest n.
type store struct {
	grid.Store
	unit  Unit
	rules grid.StorageRules
}

// Build adds one storage unit to a model. It is for the planning engine only.
func Build(sys *grid.System, unit Unit, rules grid.StorageRules) grid.Store {
	s := &store{unit: unit, rules: rules}
	s.Asset = sys.NewAsset(unit.Name, sys.Fleets[unit.Name])
	s.Linked = unit.LongDuration && len(sys.Calendar.Periods) > 1
	// Inflow must be spilled, and a floor in N kept, even if no copy is built.
	idleWithoutCopies := !s.hasInflow() && s.absoluteFloor() == 0
	if s.Fleet.Most == 0 || s.Fleet.Largest() == 0 && idleWithoutCopies {
		return s.Store
	}
	s.addPower()
	if rules.ForbidOverlap && s.Charge.Len > 0 {
		s.forbidOverlap()
	}
	if s.Linked {
		s.addLinkedLevels()
		return s.Store
	}
	s.addLevels()
	if idleWithoutCopies {
		s.Gate()
	}
	return s.Store
}

func (s *store) hasInflow() bool { return grid.AnyPositive(s.unit.Inflow) }

// capacity returns E.
func (s *store) capacity() float64 { return s.unit.MaxDischarge * s.unit.Hours }

// absoluteFloor returns the level that LEGO-Pyomo keeps however many copies are built.
func (s *store) absoluteFloor() float64 {
	if !s.rules.LikeLEGO {
		return 0
	}
	return s.unit.MinLevel * s.capacity() * s.Fleet.Most
}

// gainTerm is coef·hours(k)·cols(k), where nil hours are 1.
type gainTerm struct {
	coef  float64
	hours []float64
	cols  lp.Cols
}

func (g gainTerm) at(t int) float64 {
	if g.hours == nil {
		return g.coef
	}
	return g.coef * g.hours[t]
}

// gain returns the terms of a step's change in level, all but the inflow:
//
//	gain = Δ·(ChargeEfficiency·c − d/DischargeEfficiency) + inflow − spill
func (s *store) gain(discharge, charge, spill lp.Cols) []gainTerm {
	terms := []gainTerm{
		{-1 / s.unit.DischargeEfficiency, s.Hours, discharge},
		{s.unit.ChargeEfficiency, s.Hours, charge},
		{-1, nil, spill},
	}
	return slices.DeleteFunc(terms, func(term gainTerm) bool { return term.cols.Len == 0 })
}

func subtractGain(rows grid.Equation, gain []gainTerm) {
	for _, term := range gain {
		rows.AddTimes(-term.coef, term.hours, term.cols)
	}
}

func (s *store) inflow(t int) float64 {
	if s.unit.Inflow == nil {
		return 0
	}
	return s.unit.Inflow[t]
}

// requireEnergy marks rows of the form "level − gains = inflow" as the place where energy is missing
// when nothing can keep the unit at its lowest level.
func (s *store) requireEnergy(rows grid.Equation) {
	rows.Require("energy to keep the level of "+s.Name, "MWh", grid.TooHigh, grid.Physics)
}

// fixInitialLevel states, where InitialLevel is given,
//
//	level_initial:  level = InitialLevel·E·n
func (s *store) fixInitialLevel(level lp.Col) {
	if s.unit.InitialLevel == nil {
		return
	}
	s.Rows(s.Family("level_initial"), 1, 0, 0).
		Require("initial level of "+s.Name, "MWh", grid.TooHigh, grid.Physics).
		AddCopies(-*s.unit.InitialLevel*s.capacity(), s.Fleet).
		Put(0, 1, level)
}
