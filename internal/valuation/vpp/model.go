package vpp

import (
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// stepCols are the columns of one step.
type stepCols struct {
	generation lp.Col
	units      []unitCols
}

// unitCols are one battery's columns in a step. The band's Discharge is up reserve, and its Charge down reserve.
type unitCols struct {
	energy, band battery.Flow
	level        lp.Col
}

// decision is a step's plan for the whole plant, in MW.
type decision struct {
	generation, charge, discharge float64
	band                          [2]float64
}

func (s stepCols) decision(x []float64) decision {
	d := decision{generation: x[s.generation]}
	for _, unit := range s.units {
		d.charge += x[unit.energy.Charge]
		d.discharge += x[unit.energy.Discharge]
		d.band[up] += x[unit.band.Discharge]
		d.band[down] += x[unit.band.Charge]
	}
	return d
}

// ageingCost is the life-cycle cost of each MWh that enters the cells, and so leaves them again (21, 22).
func ageingCost(b battery.Spec) float64 { return b.AgeingCost(b.Cycles(2), b.CycleLife) }

// addDay adds a day's bidding for some batteries. The cost is the estimated profit (23), negated.
func (m *market) addDay(p *lp.Problem, day service.Span, batteries []battery.Spec) []stepCols {
	hours := m.Clock.Hours()
	levels := make([]lp.Col, len(batteries))
	for i, b := range batteries {
		levels[i] = p.AddCol(0, b.Initial(), b.Initial())
	}
	low, high := m.bidLimits()
	steps := make([]stepCols, 0, day.Len())
	for t := day.From; t < day.To; t++ {
		step := stepCols{generation: p.AddCol(hours*m.GenerationCost, m.least[t], m.most[t])} // (2)
		sold := p.AddCol(-hours*m.expectedPrice[t], low, high)
		discharging := p.AddInteger(0, 0, 1)
		balance := []lp.Term{lp.T(1, step.generation), lp.T(-1, sold)}
		var ratio []lp.Term
		for i, b := range batteries {
			unit := m.addUnit(p, t, b, levels[i])
			b.Exclude(p, unit.energy, discharging) // (4) to (6)
			balance = append(balance, lp.T(-1, unit.energy.Charge), lp.T(1, unit.energy.Discharge))
			ratio = append(ratio, lp.T(-m.BandRatio, unit.band.Charge), lp.T(1, unit.band.Discharge))
			step.units, levels[i] = append(step.units, unit), unit.level
		}
		p.AddRow(m.load[t], m.load[t], balance...) // (1)
		p.AddRow(0, 0, ratio...)                   // (16)
		steps = append(steps, step)
	}
	for i, b := range batteries {
		p.Lower[levels[i]], p.Upper[levels[i]] = b.Initial(), b.Initial() // (9)
	}
	return steps
}

// addUnit adds one battery's step, given the column of its level before.
func (m *market) addUnit(p *lp.Problem, t int, b battery.Spec, before lp.Col) unitCols {
	hours, e := m.Clock.Hours(), b.Efficiency()
	wear := max(ageingCost(b), battery.TieCost) * e.Inflow(-hours)
	pay, widest := 0.0, 0.0
	if m.expectedBandPrice != nil {
		pay, widest = hours*m.expectedBandPrice[t], b.Power()+b.ChargePower()
	}
	u := unitCols{
		energy: battery.Flow{Charge: p.AddCol(wear, 0, b.ChargePower()), Discharge: p.AddCol(0, 0, b.Power())},
		band:   battery.Flow{Charge: p.AddCol(wear*m.called[down][t]-pay, 0, widest), Discharge: p.AddCol(-pay, 0, widest)},
	}
	// A band is no wider than the way from the scheduled power to full power (10, 11).
	p.AddRow(-lp.Inf, b.Power(), lp.T(-1, u.energy.Charge), lp.T(1, u.energy.Discharge), lp.T(1, u.band.Discharge))
	p.AddRow(-lp.Inf, b.ChargePower(), lp.T(1, u.energy.Charge), lp.T(-1, u.energy.Discharge), lp.T(1, u.band.Charge))

	// The level must stand a full call in either direction for the response time (14, 15).
	scheduled := u.energy.Gain(e, hours)
	p.AddRow(b.Floor(), lp.Inf, slices.Concat(scheduled, []lp.Term{lp.T(1, before), lp.T(e.Inflow(m.ResponseHours), u.band.Discharge)})...)
	p.AddRow(-lp.Inf, b.Ceiling(), slices.Concat(scheduled, []lp.Term{lp.T(1, before), lp.T(e.Inflow(-m.ResponseHours), u.band.Charge)})...)

	// The energy that is really called moves the level too (7, 8, 17, 18).
	u.level = b.AddLevel(p, before, append(scheduled,
		lp.T(e.Inflow(-hours*m.called[down][t]), u.band.Charge), lp.T(e.Inflow(hours*m.called[up][t]), u.band.Discharge))...)
	return u
}
