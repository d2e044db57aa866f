package data

import (
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/files/table"
)

func (r *systemReader) readUnits() {
	s, before := r.into, r.problems.count
	var renewables []record[renewableRow]
	var stores []record[storageRow]
	var renewableNames, storageNames *names
	if !r.feature(r.settings.Thermal, r.readThermal) {
		s.Thermal = nil
	}
	if !r.feature(r.settings.Renewables, func() { renewables, renewableNames = r.readRenewables() }) {
		s.Renewables = nil
	}
	if !r.feature(r.settings.Storage, func() { stores, storageNames = r.readStorage() }) {
		s.Storage = nil
	}
	units := len(s.Thermal) + len(s.Renewables) + len(s.Storage)
	if units == 0 && r.problems.count == before && !r.settings.Hubs {
		r.problem(table.Place{File: r.source.name}, "the case has no supply: it needs a unit in %s, %s or %s",
			thermalTable.name, renewableTable.name, storageTable.name)
	}
	r.countElements(units)

	var inflows *seriesSet
	receivers := newNames("a unit of "+storageTable.name+" or "+renewableTable.name).include(storageNames, "").include(renewableNames, "")
	// The table of a feature that is switched off may be gone, while its inflows are still there.
	if !r.settings.Storage && !r.has(storageTable) || !r.settings.Renewables && !r.has(renewableTable) {
		receivers.incomplete = true
	}
	if !r.feature(r.settings.Storage || r.settings.Renewables, func() { inflows = r.readSeries(inflowTable, receivers) }) {
		s.Storage, s.Renewables = nil, nil
	}
	for i := range s.Storage {
		unit := &s.Storage[i]
		unit.Inflow = inflows.values(unit.Name)
		if r.settings.Storage && inflows.lacks(unit.Name) && stores[i].omits("MaxCons") {
			r.warn(stores[i].at("MaxCons"), "%s has neither MaxCons nor inflows, so it can never be filled", table.Quote(unit.Name))
		}
	}
	if !r.feature(r.settings.Renewables, func() { r.readProfiles(renewables, renewableNames, inflows) }) {
		s.Renewables = nil
	}
}

// placeUnit checks what all kinds of unit share: a name of their own, a bus, and one spelling for each technology.
func (r *systemReader) placeUnit(unit *row, bus, technology *string) {
	if earlier, taken := r.unitAt[unit.name]; taken {
		r.problem(unit.at("g"), "duplicate: %s is already the name of a unit in %s", table.Quote(unit.name), earlier)
	}
	r.unitAt[unit.name] = unit.at("g")
	r.buses.respell(bus, unit.at("i"), r.findings)
	if r.technologies.find(*technology) < 0 {
		r.technologies.add(*technology)
	}
	r.technologies.respell(technology, unit.at("tec"), r.findings)
}

// maxNew returns how many copies may be built, with blank as the meaning of no MaxInvest.
func (r *systemReader) maxNew(unit *row, in investment, blank float64) float64 {
	switch {
	case !in.EnableInvest:
		if in.MaxInvest != nil && *in.MaxInvest > 0 && !unit.hasColumn(enableInvestColumn.name) {
			r.warn(unit.table.Place(), "MaxInvest has no effect without a column EnableInvest, so nothing here can be built")
		}
		return 0
	case in.MaxInvest != nil:
		return *in.MaxInvest
	case blank == 0 && !unit.faulty && unit.table.spec != thermalTable:
		r.warn(unit.at("MaxInvest"), "%s has EnableInvest but no MaxInvest, so it cannot be built", table.Quote(unit.name))
	}
	return blank
}

// reviewBlanks warns where a blank leaves a unit without copies, or lets it be built for nothing.
func (r *systemReader) reviewBlanks(unit *row, maxNew float64, costs ...string) {
	switch {
	case unit.faulty:
	case unit.omits("ExisUnits", enableInvestColumn.name):
		r.warn(unit.at("ExisUnits"), "%s has neither ExisUnits nor EnableInvest, so there is no copy of it", table.Quote(unit.name))
	case maxNew > 0 && unit.omits(costs...):
		r.warn(unit.at(costs[0]), "%s has no %s, so it can be built for nothing", table.Quote(unit.name), strings.Join(costs, " or "))
	}
}

func (r *systemReader) readThermal() {
	records, _ := readRecords[thermalRow](r.loader, thermalTable, "a unit")
	for _, rec := range records {
		unit, firstCopy := rec.value.Thermal, 0.0
		r.placeUnit(rec.row, &unit.Bus, &unit.Technology)
		if unit.Existing == 0 {
			firstCopy = 1
		}
		unit.MaxNew = r.maxNew(rec.row, rec.value.investment, firstCopy)
		r.reviewBlanks(rec.row, unit.MaxNew, investCostColumn.name)
		if !rec.faulty && unit.MinOutput > unit.MaxOutput {
			r.problem(rec.at("MinProd"), "MinProd of %s is %g, above its MaxProd of %g", table.Quote(unit.Name), unit.MinOutput, unit.MaxOutput)
		}
		if unit.Efficiency > 1 {
			r.warn(rec.at("Efficiency"), "Efficiency of %s is %.4g, above 1; it is used as it is", table.Quote(unit.Name), unit.Efficiency)
		}
		r.into.Thermal = append(r.into.Thermal, unit)
	}
}

func (r *systemReader) readRenewables() ([]record[renewableRow], *names) {
	records, listed := readRecords[renewableRow](r.loader, renewableTable, "a unit")
	for _, rec := range records {
		unit := rec.value.Renewable
		r.placeUnit(rec.row, &unit.Bus, &unit.Technology)
		unit.MaxNew = r.maxNew(rec.row, rec.value.investment, 0)
		r.reviewBlanks(rec.row, unit.MaxNew, investCostColumn.name)
		r.into.Renewables = append(r.into.Renewables, unit)
	}
	return records, listed
}

func (r *systemReader) readProfiles(records []record[renewableRow], listed *names, inflows *seriesSet) {
	profiles := r.readSeries(profileTable, listed)
	for i := range r.into.Renewables {
		unit := &r.into.Renewables[i]
		unit.Profile, unit.Inflow = profiles.values(unit.Name), inflows.values(unit.Name)
		if unit.Existing+unit.MaxNew > 0 && profiles.lacks(unit.Name) && inflows.lacks(unit.Name) {
			r.problem(records[i].at("g"), "%s has no series in %s or %s", table.Quote(unit.Name), profileTable.name, inflowTable.name)
		}
	}
}

func (r *systemReader) readStorage() ([]record[storageRow], *names) {
	records, listed := readRecords[storageRow](r.loader, storageTable, "a unit")
	for _, rec := range records {
		unit := rec.value.Unit
		r.placeUnit(rec.row, &unit.Bus, &unit.Technology)
		unit.MaxNew = r.maxNew(rec.row, rec.value.investment, 0)
		r.reviewBlanks(rec.row, unit.MaxNew, "InvestCostPerMW", "InvestCostPerMWh")
		r.into.Storage = append(r.into.Storage, unit)
		if rec.faulty {
			continue
		}
		if unit.InitialLevel != nil && *unit.InitialLevel < unit.MinLevel {
			r.problem(rec.at("IniReserve"), "IniReserve of %s is %g, below its MinReserve of %g", table.Quote(unit.Name), *unit.InitialLevel, unit.MinLevel)
		}
		ages := r.settings.Ageing && unit.AgeingAlpha > 0 && !unit.LongDuration
		if ages && unit.AgeingBeta < 1 {
			r.problem(rec.at("CDSF_beta"), "CDSF_beta of %s must be 1 or more, because it has a CDSF_alpha", table.Quote(unit.Name))
		} else if ages && unit.ReplaceCost == 0 {
			r.warn(rec.at("ReplaceCost"), "%s has no ReplaceCost, so its ageing costs nothing", table.Quote(unit.Name))
		}
	}
	if r.settings.Ageing && len(records) > 0 && !slices.ContainsFunc(records, func(rec record[storageRow]) bool { return rec.value.AgeingAlpha > 0 }) {
		r.warn(r.settingAt["pEnableCDSF"], "pEnableCDSF has no effect, because no storage unit has a CDSF_alpha")
	}
	return records, listed
}
