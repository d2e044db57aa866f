package storage

import (
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/model/grid"
	"github.com/gridplan/gridplan/settings"
)

// addLevels gives the unit a level e for each step, which wraps around inside the period.
func (s *store) addLevels() {
	level := s.Power("level", s.absoluteFloor(), lp.Inf)
	if s.unit.ages(s.Settings) {
		s.addAgeing(level)
	} else {
		s.addLevelBalance(s.Family("level_balance"), level, s.gain(s.discharge, s.charge, s.spill)).AddRight(1, s.unit.Inflow)
	}
	s.addLevelLimits(level)
	if len(s.Calendar.Periods) == 1 {
		s.fixInitialLevel(level.At(level.Len - 1))
	}
	index := s.Calendar.Index
	s.reportLevels(func(x []float64) []float64 {
		levels := make([]float64, len(index))
		for p, t := range index {
			levels[p] = x[level.At(t)]
		}
		return levels
	})
}

// addLevelBalance states that energy is kept, but for losses. Its dual is the value of stored energy.
//
//	level_balance:  e(k) = (1 − SelfDischarge)^Δ·e(k−1) + gain
func (s *store) addLevelBalance(f lp.Family, level lp.Cols, gain []gainTerm) grid.Equation {
	if s.unit.LongDuration {
		f.Role = lp.Budget
	}
	rows := s.StepRows(f, 0, 0)
	if s.Settings.StorageEdge == settings.OpenEdge {
		rows.DropAt(0)
	}
	s.requireEnergy(rows)
	subtractGain(rows.Add(1, level).AddPreviousTimes(-1, s.retention(), level), gain)
	return rows
}

// retention returns the share of the level that outlasts each step, or nil where all of it does.
func (s *store) retention() []float64 {
	if s.unit.SelfDischarge == 0 || s.Settings.LikeLEGO {
		return nil
	}
	kept := make([]float64, len(s.Hours))
	for t, hours := range s.Hours {
		kept[t] = math.Pow(1-s.unit.SelfDischarge, hours)
	}
	return kept
}

// addLevelLimits keeps the energy, and the room, to deliver the reserve of this step and the last:
//
//	level_min:  e(k) − Δ·(r⁺(k) + r⁺(k−1)) ≥ MinLevel·E·n
//	level_max:  e(k) + Δ·(r⁻(k) + r⁻(k−1)) ≤ E·n
//
// At an open edge the limits stay, and lose only the term that would wrap.
func (s *store) addLevelLimits(level lp.Cols) {
	full, lastHours := s.capacity(), s.Hours
	if s.Settings.StorageEdge == settings.OpenEdge {
		lastHours = s.zeroAtEdge(s.Hours)
	}
	if s.Up.Len > 0 {
		s.AtLeast("level_min").Add(1, level).AddTimes(-1, s.Hours, s.Up).AddPreviousTimes(-1, lastHours, s.Up).
			AddCopies(-s.unit.MinLevel*full, s.Fleet)
	} else {
		s.Floor("level_min", level, s.unit.MinLevel*full)
	}
	if s.Down.Len > 0 {
		s.AtMost("level_max").Add(1, level).AddTimes(1, s.Hours, s.Down).AddPreviousTimes(1, lastHours, s.Down).
			AddCopies(-full, s.Fleet)
	} else if !s.unit.ages(s.Settings) { // the segments' limits add up to this one
		s.Cap("level_max", level, full)
	}
}

// zeroAtEdge returns a copy of a series with zero at the first step of every period.
func (s *store) zeroAtEdge(series []float64) []float64 {
	series = slices.Clone(series)
	for t := 0; t < len(series); t += len(s.Calendar.Steps) {
		series[t] = 0
	}
	return series
}
