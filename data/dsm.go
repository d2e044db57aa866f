package data

import (
	"slices"

	"github.com/gridplan/gridplan/dsm"
	"github.com/gridplan/gridplan/internal/files/table"
)

func (r *systemReader) readDSM() {
	programme := &r.into.DSM
	if !r.has(shedTable) && !r.require(sectorTable, "pEnableDSMPower needs it, or "+shedTable.name) {
		return
	}
	if lego := r.source.find(legoDSMTable); lego != nil {
		for _, sheet := range legoDSMSheets {
			if own := r.source.find(sheet.spec); own != nil {
				r.warn(lego.place, "the sheet %s is not read, because there is also %s", sheet.name, own.place)
			}
		}
	}
	segments, _ := readRecords[dsm.ShedSegment](r.loader, shedTable, "a segment")
	programme.Shedding = values(segments)
	sectors, listed := readRecords[dsm.Sector](r.loader, sectorTable, "a sector")
	if len(sectors) == 0 {
		if r.source.find(dsmProfileTable) != nil {
			r.require(sectorTable, dsmProfileTable.name+" needs it")
		}
		return
	}
	r.countElements(len(sectors))
	const why = "the sectors of load shifting need it"
	if r.require(dsmProfileTable, why) {
		profiles := r.readSeries(dsmProfileTable, newNames("a series of a sector in "+sectorTable.name).include(listed, upSuffix, downSuffix))
		for _, rec := range sectors {
			sector := rec.value
			sector.Up, sector.Down = profiles.need(sector.Name+upSuffix, rec.at("sec")), profiles.need(sector.Name+downSuffix, rec.at("sec"))
			programme.Sectors = append(programme.Sectors, sector)
		}
	}
	if r.require(shiftCostTable, why) {
		r.readShiftCosts()
	}
}

func (r *systemReader) readShiftCosts() {
	costs := r.readSeries(shiftCostTable, newNames(r.buses.what+", or "+dsm.AllBuses, dsm.AllBuses).include(r.buses, ""))
	r.into.DSM.ShiftCost = map[string][]float64{}
	for _, s := range costs.list {
		r.into.DSM.ShiftCost[s.name] = s.values
	}
	for _, bus := range r.into.Buses {
		if costs.lacks(bus.Name) && costs.lacks(dsm.AllBuses) && slices.ContainsFunc(bus.Demand, func(v float64) bool { return v > 0 }) {
			r.problem(costs.place, "the bus %s has no shift cost; give it one, or add a series named %s", table.Quote(bus.Name), dsm.AllBuses)
		}
	}
}
