package planning

import (
	"reflect"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// twins are the thermal units of a case, each with the name of the merged unit that stands for it.
//
// Every relaxed row of a thermal unit scales with its number of copies, so units that differ only in name
// and number can be solved as one, and share its schedule in proportion. That is not so for whole units:
// a merged fleet could ramp, and keep its minimum times, in ways that no set of single units can.
type twins struct {
	original *Case
	merged   map[string]string
}

// mergeTwins returns the case with each set of twins as one unit, or the case itself and nil if it has none.
func mergeTwins(c *Case) (*Case, *twins) {
	units := c.Scenarios[0].Thermal
	differs := func(s Scenario) bool { return !reflect.DeepEqual(s.Thermal, units) }
	if !c.Settings.Relax || !c.Settings.Thermal || slices.ContainsFunc(c.Scenarios, differs) {
		return c, nil
	}
	t := &twins{original: c, merged: map[string]string{}}
	var kept []Thermal
	places := map[thermalDesign]int{}
	for _, u := range units {
		i, seen := places[u.design()]
		if seen {
			kept[i].Existing, kept[i].MaxNew = kept[i].Existing+u.Existing, kept[i].MaxNew+u.MaxNew
		} else {
			i, places[u.design()], kept = len(kept), len(kept), append(kept, u)
		}
		t.merged[u.Name] = kept[i].Name
	}
	if len(kept) == len(units) {
		return c, nil
	}
	smaller := *c
	smaller.Scenarios = slices.Clone(c.Scenarios)
	for i := range smaller.Scenarios {
		smaller.Scenarios[i].Thermal = kept
	}
	return &smaller, t
}

// thermalDesign is what twins have in common. A ramp without a limit is −1.
type thermalDesign struct {
	unit  Thermal
	ramps [2]float64
}

func (u *Thermal) design() thermalDesign {
	d := thermalDesign{unit: *u, ramps: [2]float64{-1, -1}}
	for i, ramp := range []*float64{u.RampUp, u.RampDown} {
		if ramp != nil {
			d.ramps[i] = *ramp
		}
	}
	d.unit.Name, d.unit.Existing, d.unit.MaxNew, d.unit.RampUp, d.unit.RampDown = "", 0, 0, nil, nil
	return d
}

// split turns the result of the merged case into that of the original one.
func (t *twins) split(r *Result) {
	investments, shares := t.splitInvestments(r.Investments)
	for i := range r.Operations {
		op := &r.Operations[i]
		var ledger []Account
		var units []UnitOperation
		for j, own := range investments {
			whole := op.Ledger[slices.IndexFunc(op.Ledger, func(a Account) bool { return a.Name == t.merged[own.Name] })]
			ledger = append(ledger, whole.part(own, shares[j]))
			if shares[j] > 0 {
				units = append(units, op.unit(whole.Name).part(own.Name, shares[j]))
			}
		}
		op.Ledger = slices.Concat(ledger, slices.DeleteFunc(op.Ledger, func(a Account) bool { return a.Kind == ThermalKind }))
		op.Units = slices.Concat(units, slices.DeleteFunc(op.Units, func(u UnitOperation) bool { return u.Kind == ThermalKind }))
	}
	r.Investments = slices.Concat(investments, slices.DeleteFunc(r.Investments, func(i Investment) bool { return i.Kind == ThermalKind }))
	r.Case, r.Totals = t.original, expectation(r.Operations, r.Investments)
}

// splitInvestments gives the new copies to the first twins that have room. It also returns each twin's share of all copies.
func (t *twins) splitInvestments(merged []Investment) (investments []Investment, shares []float64) {
	unplaced, copies := map[string]float64{}, map[string]float64{}
	for _, investment := range merged {
		unplaced[investment.Name] = investment.BuiltCopies
	}
	thermal := Scenario{Thermal: t.original.Scenarios[0].Thermal}
	for _, c := range thermal.candidates() {
		name := t.merged[c.name]
		x := build{candidate: c, given: min(c.maxNew, unplaced[name])}
		unplaced[name], copies[name] = unplaced[name]-x.given, copies[name]+c.existing+x.given
		investments, shares = append(investments, x.investment(nil)), append(shares, c.existing+x.given)
	}
	for i, investment := range investments {
		shares[i] = ratio(shares[i], copies[t.merged[investment.Name]])
	}
	return investments, shares
}

func (a *Account) part(own Investment, share float64) Account {
	part := Account{Name: own.Name, Technology: a.Technology, Bus: a.Bus, Kind: a.Kind, InvestmentCost: own.Cost}
	addWeighted(part.amounts(), a.amounts(), share)
	part.settle()
	return part
}

func (u *UnitOperation) part(name string, share float64) UnitOperation {
	part := *u
	part.Name = name
	for _, series := range []*[]float64{&part.Output, &part.ReserveUp, &part.ReserveDown, &part.On, &part.Starts, &part.Stops} {
		*series = floats.ScaleTo(make([]float64, len(*series)), share, *series)
	}
	return part
}
