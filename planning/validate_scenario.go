package planning

import (
	"fmt"
	"maps"
	"slices"

	"github.com/gridplan/gridplan/dsm"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/storage"
	"github.com/gridplan/gridplan/timerep"
)

func (v validator) scenario(s *Scenario, settings *Settings) {
	v.at("calendar").calendar(&s.Calendar)
	v.steps, v.buses = s.Calendar.Len(), map[string]bool{}
	if len(s.Buses) == 0 {
		v.fail("there is no bus")
	}
	for _, b := range s.Buses {
		in := v.named("bus", b.Name, v.buses)
		in.optional("Lat", b.Lat, anyFinite)
		in.optional("Lon", b.Lon, anyFinite)
		in.optionalSeries("Demand", b.Demand, anyFinite)
	}
	if settings.SlackBus != "" {
		v.bus("the slack bus (is)", settings.SlackBus)
	}
	// Investments are keyed by name, so units of all kinds and lines share one set of names.
	assets, hubs := map[string]bool{}, map[string]bool{}
	for i, l := range s.Lines {
		v.named("line", l.Name(), assets).line(&s.Lines[i])
	}
	for i, u := range s.Thermal {
		v.named("thermal unit", u.Name, assets).thermal(&s.Thermal[i])
	}
	for i, u := range s.Renewables {
		v.named("renewable unit", u.Name, assets).renewable(&s.Renewables[i])
	}
	for i, u := range s.Storage {
		v.named("storage unit", u.Name, assets).storage(&s.Storage[i], settings.Ageing)
	}
	for i, h := range s.Hubs {
		v.named("hub", h.Name, hubs).hub(&s.Hubs[i])
	}
	v.programme(&s.DSM)
}

func (v validator) calendar(c *timerep.Calendar) {
	if c.Len() == 0 {
		v.fail("it needs a period and a step")
		return
	}
	periods, steps := map[string]bool{}, map[string]bool{}
	for _, p := range c.Periods {
		v.named("period", p.Name, periods).number("Weight", p.Weight, aboveZero)
	}
	for _, s := range c.Steps {
		v.named("step", s.Name, steps).number("Hours", s.Hours, aboveZero)
	}
	if len(c.Index) == 0 {
		v.fail("Index is empty, but must give the modelled step of each real step")
	}
	if p := slices.IndexFunc(c.Index, func(t int) bool { return t < 0 || t >= c.Len() }); p >= 0 {
		v.fail("Index[%d] is %d, but the modelled steps are 0 to %d", p, c.Index[p], c.Len()-1)
	}
}

func (v validator) line(l *network.Line) {
	v.bus("From", l.From)
	v.bus("To", l.To)
	if l.From == l.To {
		v.fail("it joins a bus to itself")
	}
	if l.Representation != "" {
		v.choice("Representation", string(l.Representation),
			string(network.DC), string(network.Transport), string(network.SingleNode))
	}
	if (l.Representation == "" || l.Representation == network.DC) && l.Reactance == 0 {
		v.fail("a DC line needs a Reactance; use TP for a line with a limit only, or SN to join the buses")
	}
	if l.Candidate && l.Representation == network.SingleNode {
		v.fail("an SN line joins two buses into one, so it cannot be a Candidate; use TP")
	}
	v.number("MaxFlow", l.MaxFlow, notNegative)
	v.number("Reactance", l.Reactance, anyFinite)
	v.number("Ratio", l.Ratio, notNegative)
	v.number("Angle", l.Angle, anyFinite)
	v.number("InvestCost", l.InvestCost, anyFinite)
	v.number("FOMCost", l.FOMCost, anyFinite)
}

// fleet checks what units of all kinds have.
func (v validator) fleet(bus string, existing, maxNew, variableCost, firmShare float64) {
	v.bus("Bus", bus)
	v.number("Existing", existing, notNegative)
	v.number("MaxNew", maxNew, notNegative)
	v.number("VariableCost", variableCost, anyFinite)
	v.number("FirmShare", firmShare, zeroToOne)
}

func (v validator) thermal(u *Thermal) {
	v.fleet(u.Bus, u.Existing, u.MaxNew, u.VariableCost, u.FirmShare)
	v.number("MaxOutput", u.MaxOutput, notNegative)
	v.number("MinOutput", u.MinOutput, notNegative)
	if u.MaxOutput >= 0 && u.MinOutput > u.MaxOutput {
		v.fail("MinOutput is %v, above the MaxOutput of %v", u.MinOutput, u.MaxOutput)
	}
	v.number("OutageRate", u.OutageRate, zeroToOne)
	v.optional("RampUp", u.RampUp, notNegative)
	v.optional("RampDown", u.RampDown, notNegative)
	v.number("MinUpHours", u.MinUpHours, notNegative)
	v.number("MinDownHours", u.MinDownHours, notNegative)
	v.number("FuelCost", u.FuelCost, anyFinite)
	v.number("Efficiency", u.Efficiency, aboveZero)
	v.number("FuelPerHourOn", u.FuelPerHourOn, anyFinite)
	v.number("FuelPerStart", u.FuelPerStart, notNegative)
	v.number("NoLoadCost", u.NoLoadCost, anyFinite)
	v.number("CostPerStart", u.CostPerStart, notNegative)
	v.number("InvestCost", u.InvestCost, anyFinite)
	v.number("CO2PerFuel", u.CO2PerFuel, anyFinite)
	v.number("Inertia", u.Inertia, notNegative)
}

func (v validator) renewable(u *Renewable) {
	v.fleet(u.Bus, u.Existing, u.MaxNew, u.VariableCost, u.FirmShare)
	v.number("MaxOutput", u.MaxOutput, notNegative)
	v.number("InvestCost", u.InvestCost, anyFinite)
	v.optionalSeries("Profile", u.Profile, zeroToOne)
	v.optionalSeries("Inflow", u.Inflow, notNegative)
	if u.Profile == nil && u.Inflow == nil && u.Existing+u.MaxNew > 0 {
		v.fail("it needs a Profile or an Inflow")
	}
}

func (v validator) storage(u *storage.Unit, ageing bool) {
	v.fleet(u.Bus, u.Existing, u.MaxNew, u.VariableCost, u.FirmShare)
	v.number("MaxDischarge", u.MaxDischarge, notNegative)
	v.number("MaxCharge", u.MaxCharge, notNegative)
	v.number("Hours", u.Hours, notNegative)
	v.number("DischargeEfficiency", u.DischargeEfficiency, aboveZeroTo1)
	v.number("ChargeEfficiency", u.ChargeEfficiency, aboveZeroTo1)
	v.number("SelfDischarge", u.SelfDischarge, zeroToOne)
	v.number("MinLevel", u.MinLevel, zeroToOne)
	v.optional("InitialLevel", u.InitialLevel, zeroToOne)
	v.optionalSeries("Inflow", u.Inflow, notNegative)
	v.number("InvestCostPerMW", u.InvestCostPerMW, anyFinite)
	v.number("InvestCostPerMWh", u.InvestCostPerMWh, anyFinite)
	v.number("ReplaceCost", u.ReplaceCost, notNegative)
	v.number("ShelfLife", u.ShelfLife, notNegative)
	v.number("AgeingAlpha", u.AgeingAlpha, notNegative)
	v.number("AgeingBeta", u.AgeingBeta, notNegative)
	// Below 1 the deepest segment would be the cheapest, and the model would use it first.
	if ageing && u.AgeingAlpha > 0 && !u.LongDuration && u.AgeingBeta < 1 {
		v.fail("AgeingBeta is %v, but must be 1 or more with an AgeingAlpha", u.AgeingBeta)
	}
}

func (v validator) hub(h *network.Hub) {
	v.series("Volume", h.Volume, anyFinite)
	v.series("Price", h.Price, anyFinite)
	for i, c := range h.Connections {
		in := v.at(fmt.Sprintf("connection %d", i+1))
		in.bus("Bus", c.Bus)
		in.number("MaxImport", c.MaxImport, notNegative)
		in.number("MaxExport", c.MaxExport, notNegative)
	}
}

func (v validator) programme(p *dsm.Programme) {
	sectors, segments := map[string]bool{}, map[string]bool{}
	for _, s := range p.Sectors {
		in := v.named("DSM sector", s.Name, sectors)
		in.number("DelayHours", s.DelayHours, notNegative)
		in.series("Up", s.Up, notNegative)
		in.series("Down", s.Down, zeroToOne)
	}
	for _, bus := range slices.Sorted(maps.Keys(p.ShiftCost)) {
		if bus != dsm.AllBuses {
			v.bus("a key of ShiftCost", bus)
		}
		v.series(fmt.Sprintf("ShiftCost[%q]", bus), p.ShiftCost[bus], anyFinite)
	}
	for _, s := range p.Shedding {
		in := v.named("shedding segment", s.Name, segments)
		in.number("Share", s.Share, zeroToOne)
		in.number("Penalty", s.Penalty, anyFinite)
	}
}
