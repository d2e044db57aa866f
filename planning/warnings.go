package planning

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/model/grid"
	"github.com/gridplan/gridplan/internal/solve"
)

// notes collects warnings.
type notes []string

func (n *notes) add(format string, args ...any) { *n = append(*n, fmt.Sprintf(format, args...)) }

// addNamed adds a warning that ends in a list of names, if there are any.
func (n *notes) addNamed(names []string, text string) {
	if len(names) > 0 {
		n.add("%s: %s", text, someOf(names))
	}
}

// solveWarnings says where the result is less than was asked for.
func (m *model) solveWarnings(r *Result, o Options) notes {
	var n notes
	wanted := cmp.Or(o.Gap, solve.DefaultIntegerGap)
	if m.settings.Relax {
		wanted = cmp.Or(o.Gap, solve.DefaultRelaxedGap)
	}
	switch {
	case math.IsInf(r.Bound, -1):
		n.add("the solve stopped before it had a bound, so the plan may be far from the cheapest")
	case r.Status != OptimalStatus:
		n.add("the plan is proven to be within %.3g%% of the cheapest, not the %.3g%% aimed for", 100*r.Gap, 100*wanted)
	}
	if r.PriceResidual > solve.PriceTolerance {
		n.add("the prices are not exact: at them, a unit might gain up to %.3g%% of its costs by running or building otherwise", 100*r.PriceResidual)
	}
	switch {
	case !r.Priced:
		n.add("the solve stopped before it had prices, so all prices and revenues are zero")
	case m.settings.MinFirmShare == 0:
	case m.fixed:
		n.add("the firm price is zero because the investments are fixed, and only they can supply firm capacity")
	case r.Pricing == FixedPricing:
		n.add("the firm price is zero because fixed pricing holds the investments, and only they can supply firm capacity; relaxed pricing gives one")
	}
	return n
}

// buildWarnings says where the investments are not what the case describes.
func (m *model) buildWarnings() notes {
	var n notes
	var differing, beyond, fractional []string
	for _, x := range m.builds.all {
		if x.sizesDiffer {
			differing = append(differing, x.name)
		}
		if x.given > x.maxNew {
			beyond = append(beyond, x.name)
		}
		if x.kind == ThermalKind && !m.settings.Relax && x.given != math.Round(x.given) {
			fractional = append(fractional, x.name)
		}
	}
	n.addNamed(differing, "the scenarios disagree on sizes or existing copies, so the MW of investments are those of the first scenario with the unit")
	n.addNamed(beyond, "the fixed plan builds more than this case allows of")
	n.addNamed(fractional, "the fixed plan builds part of a thermal unit, which only a relaxed run can commit")
	return n
}

// warnings says what a reader of one scenario's figures must know.
func (s *solved) warnings(op *Operation) notes {
	var n notes
	s.noteSimplifications(&n)
	s.noteImbalance(&n, op)
	s.noteStorage(&n, op)
	// The overrun's column may be above the real one where it costs nothing.
	for _, paid := range s.co2Overrun.Of(s.x) {
		if tonnes := min(paid, op.CO2Tonnes-*s.settings.CO2Budget*million); tonnes > s.noise {
			n.add("emissions exceed the CO2 budget by %s t a year, at pCO2Penalty", quantity(tonnes))
		}
	}
	for i := range n {
		n[i] = inScenario(s.Steps.Name, n[i])
	}
	for _, shortfall := range op.Shortfalls {
		n.add("shortfall of the fixed plan: %s", shortfall)
	}
	return n
}

// noteSimplifications names the inputs that the calendar cannot represent in full.
func (s *solved) noteSimplifications(n *notes) {
	period := floats.Sum(s.Hours[:len(s.Calendar.Steps)])
	var units, sectors, stuck, leaking []string
	for _, g := range s.thermal {
		if (g.on.Len > 0 || g.alwaysOn) && max(g.unit.MinUpHours, g.unit.MinDownHours) > period {
			units = append(units, g.Name)
		}
	}
	day := min(period, 24)
	for _, sector := range s.input.DSM.Sectors {
		if s.settings.DSM && sector.DelayHours > day {
			sectors = append(sectors, sector.Name)
		}
		if s.settings.DSM && sector.DelayHours > 0 && sector.DelayHours+grid.HourTolerance < slices.Min(s.Hours) {
			stuck = append(stuck, sector.Name)
		}
	}
	for i, store := range s.stores {
		if store.Linked && store.Discharge.Len > 0 && s.input.Storage[i].SelfDischarge > 0 {
			leaking = append(leaking, store.Name)
		}
	}
	n.addNamed(units, fmt.Sprintf("minimum up or down times are cut to the period's %s hours", quantity(period)))
	n.addNamed(sectors, fmt.Sprintf("shift delays are cut to the day's %s hours", quantity(day)))
	n.addNamed(stuck, "no load can be shifted where the delay is shorter than a step")
	n.addNamed(leaking, "self-discharge is left out of levels that are linked across periods")
	if s.Probability == 0 {
		n.add("its weight is zero, so its operation is feasible but not the cheapest, and has no prices")
	}
}

func (s *solved) noteImbalance(n *notes, op *Operation) {
	var short, long []string
	for _, bus := range op.Buses {
		if slices.Max(bus.Unserved) > s.noise {
			short = append(short, bus.Name)
		}
		if slices.Max(bus.Excess) > s.noise {
			long = append(long, bus.Name)
		}
	}
	n.addNamed(short, quantity(op.UnservedMWh)+" MWh a year of demand is unserved, at")
	if len(short) > 0 {
		s.noteCauseOfUnserved(n)
	}
	n.addNamed(long, quantity(op.ExcessMWh)+" MWh a year of excess energy cannot be used, at")
}

// noteCauseOfUnserved blames a yearly cap whose price is set by unserved energy: one that closes
// most of the distance between the dearest thermal unit and pENSCost.
func (s *solved) noteCauseOfUnserved(n *notes) {
	dearest, dirtiest := 0.0, 0.0
	for _, g := range s.thermal {
		if g.on.Len > 0 || g.alwaysOn {
			dearest, dirtiest = max(dearest, g.unit.costPerMWh()), max(dirtiest, g.unit.co2PerMWh())
		}
	}
	threshold := max(0, s.settings.UnservedCost-dearest) / 2
	if s.price.clean > threshold {
		n.add("the clean share of %.4g%% (pMinGreenProd) is the cause of unserved energy: there is too little clean supply, and thermal units may not fill in",
			100*s.settings.MinCleanShare)
	}
	if s.price.co2*dirtiest > threshold {
		n.add("the CO2 budget (pCO2Budget) is the cause of unserved energy: thermal units may not emit enough to fill in")
	}
}

func (s *solved) noteStorage(n *notes, op *Operation) {
	var overlapping []string
	overlap := 0.0
	for _, use := range op.Storage {
		if use.OverlapMWh > 0 {
			overlapping, overlap = append(overlapping, use.Name), overlap+use.OverlapMWh
		}
	}
	n.addNamed(overlapping, quantity(overlap)+" MWh a year of charge and discharge overlap in the same step, which pEnableChDisPower forbids in an integer run")
	for i, unit := range s.input.Storage {
		run := op.unit(unit.Name)
		if run == nil || !s.stores[i].Linked || s.settings.Linking == ExactLinking {
			continue
		}
		full := s.energyCapacity(unit)
		beyond := max(slices.Max(run.Level)-full, unit.MinLevel*full-slices.Min(run.Level))
		if beyond > max(s.noise, 1e-6*full) {
			n.add("the level of %s leaves its limits by up to %s MWh between the ends of windows; pLinking = exact keeps them at every step",
				unit.Name, quantity(beyond))
		}
	}
}
