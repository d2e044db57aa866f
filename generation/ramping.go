package generation

import (
	"slices"

	"github.com/gridplan/gridplan/internal/model/grid"
	"github.com/gridplan/gridplan/settings"
)

// addOutputLimits states that a copy is at its minimum in the step that it starts and the step
// before it stops, and that reserve needs room above or below the output:
//
//	output_max_start:  q + r⁺ ≤ (P − Pmin)·(u − y(k))
//	output_max_stop:   q + r⁺ ≤ (P − Pmin)·(u − z(k+1))
//	output_min:        q ≥ r⁻
//
// For a unit that is always on, the first two are output_max: q + r⁺ ≤ P·n.
func (g *thermalModel) addOutputLimits(edge settings.Edge) {
	switch {
	case !g.alwaysOn:
		g.AtMost("output_max_start").Add(1, g.above).Add(1, g.Up).Add(-g.span, g.on).Add(g.span, g.start)
		beforeStop := g.AtMost("output_max_stop")
		if edge == settings.OpenEdge {
			beforeStop.DropAt(len(g.Calendar.Steps) - 1)
		}
		beforeStop.Add(1, g.above).Add(1, g.Up).Add(-g.span, g.on).AddNext(g.span, g.stop)
	case g.Up.Len > 0:
		g.AtMost("output_max").Add(1, g.above).Add(1, g.Up).AddCopies(-g.span, g.Fleet)
	default:
		g.Cap("output_max", g.above, g.span)
	}
	if g.Down.Len > 0 {
		g.AtLeast("output_min").Add(1, g.above).Add(-1, g.Down)
	}
}

// addRamping states that a change in output and the reserve share the unit's speed:
//
//	ramp_up:    q(k) − q(k−1) + r⁺ ≤ RampUp·Δ·u(k)
//	ramp_down:  q(k−1) − q(k) + r⁻ ≤ RampDown·Δ·u(k−1)
func (g *thermalModel) addRamping(edge settings.Edge) {
	if ramp := g.unit.RampUp; ramp != nil {
		rows := g.rampRows("ramp_up", *ramp, edge).Add(1, g.above).AddPrevious(-1, g.above).Add(1, g.Up)
		if g.alwaysOn {
			rows.AddCopiesTimes(-*ramp, g.Hours, g.Fleet)
		}
		rows.AddTimes(-*ramp, g.Hours, g.on)
	}
	if ramp := g.unit.RampDown; ramp != nil {
		rows := g.rampRows("ramp_down", *ramp, edge).AddPrevious(1, g.above).Add(-1, g.above).Add(1, g.Down)
		if g.alwaysOn {
			rows.AddCopiesTimes(-*ramp, g.Hours, g.Fleet)
		}
		rows.AddPreviousTimes(-*ramp, g.Hours, g.on)
	}
}

// rampRows leaves out the steps that are long enough to cross the whole span, where the output limits are tighter.
func (g *thermalModel) rampRows(name string, ramp float64, edge settings.Edge) grid.Equation {
	if ramp*slices.Min(g.Hours) >= g.span {
		return grid.Equation{}
	}
	rows := g.AtMost(name)
	for t, hours := range g.Hours {
		if ramp*hours >= g.span {
			rows.Drop(t)
		}
	}
	if edge == settings.OpenEdge {
		rows.DropAt(0)
	}
	return rows
}
