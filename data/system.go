package data

import (
	"slices"

	"github.com/gridplan/gridplan/dsm"
	"github.com/gridplan/gridplan/internal/files/table"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/timerep"
)

// systemReader reads one scenario.
type systemReader struct {
	*loader
	into  *planning.Scenario
	buses *names
	// calendar is nil where it could not be read. Series are then checked, but not kept.
	calendar *calendar
	// unitAt is where each unit's name was first seen.
	unitAt       map[string]table.Place
	technologies *names
}

func (l *loader) readSystem(s *planning.Scenario) {
	r := &systemReader{loader: l, into: s, unitAt: map[string]table.Place{}, technologies: newNames("")}
	r.readBuses()
	var demand frame
	hasDemand := r.require(demandTable, "every case needs it")
	if hasDemand {
		demand, hasDemand = r.frame(demandTable)
	}
	if hasDemand {
		r.calendar = r.readCalendar(demand)
	}
	if r.calendar != nil {
		s.Calendar = r.calendar.Calendar
	}
	if !r.feature(l.settings.Network, r.readLines) {
		s.Lines = nil
	}
	if r.countElements(len(s.Buses) + len(s.Lines)); hasDemand {
		r.readDemand(demand)
	}
	r.readUnits()
	if !r.feature(l.settings.DSM, r.readDSM) {
		s.DSM = dsm.Programme{}
	}
	if !r.feature(l.settings.Hubs, r.readHubs) {
		s.Hubs = nil
	}
}

// countElements refuses a model past the limit, before its series take any memory.
func (r *systemReader) countElements(n int) {
	if r.calendar == nil {
		return
	}
	if r.elementSteps += n * r.calendar.Len(); r.elementSteps > maxElementSteps {
		r.counted.problem(table.Place{File: r.source.name}, "the model is too large: buses, lines and units, times steps and scenarios, pass the limit of %d", maxElementSteps)
		r.calendar, r.into.Calendar = nil, timerep.Calendar{}
	}
}

func (r *systemReader) readBuses() {
	var records []record[network.Bus]
	records, r.buses = readRecords[network.Bus](r.loader, busTable, "a bus")
	r.into.Buses = values(records)
	r.requireRows(busTable, r.buses, "every case needs it")
	r.buses.incomplete = len(records) == 0
	r.buses.respell(&r.settings.SlackBus, r.settingAt["is"], r.findings)
}

func (r *systemReader) readDemand(f frame) {
	demand := r.readSeriesFrom(demandTable, f, r.buses)
	for i := range r.into.Buses {
		r.into.Buses[i].Demand = demand.values(r.into.Buses[i].Name)
	}
	if len(demand.list) == 0 && !demand.incomplete {
		r.problem(f.At(f.Header, 0), "the table has demand for no bus")
	}
}

// suspectLineCost, in millions, is beyond any real line. Every other cost is in plain currency, so the slip is easy.
const suspectLineCost = 1e5

func (r *systemReader) readLines() {
	records, listed := readRecords[network.Line](r.loader, lineTable, "a line")
	rowOf := map[string]int{} // by the name that a line has once its buses are respelt
	for _, rec := range records {
		line := rec.value
		r.buses.respell(&line.From, rec.at("i"), r.findings)
		r.buses.respell(&line.To, rec.at("j"), r.findings)
		switch earlier, repeated := rowOf[line.Name()]; {
		case rec.faulty:
		case repeated:
			r.problem(rec.at("i"), "duplicate: %s is already in row %d", table.Quote(line.Name()), earlier)
		case line.From == line.To:
			r.problem(rec.at("j"), "the line starts and ends at %s", table.Quote(line.To))
		case line.Representation == network.DC && line.Reactance == 0:
			r.problem(rec.at("pXline"), "pXline: the DC-OPF line %s needs a reactance that is not zero; "+
				"set pTecRepr to TP for a line with only a limit, or to SN to join the two buses", table.Quote(line.Name()))
		case line.Candidate && line.Representation == network.SingleNode:
			r.problem(rec.at("pEnableInvest"), "an SN line joins two buses into one, so it cannot be a candidate; use TP")
		case line.Candidate && rec.omits("pInvestCost", "pFOMCost"):
			r.warn(rec.at("pInvestCost"), "%s has no pInvestCost, so it can be built for nothing", table.Quote(line.Name()))
		case line.Candidate && line.InvestCost >= suspectLineCost:
			r.warn(rec.at("pInvestCost"), "pInvestCost is in millions, so %s costs %.0f million a year", table.Quote(line.Name()), line.InvestCost)
		}
		rowOf[line.Name()], r.into.Lines = rec.cells.Number, append(r.into.Lines, line)
	}
	if len(records) == 0 && !listed.incomplete && len(r.into.Buses) > 1 {
		r.warn(table.Place{File: r.source.name}, "there are no lines, so each bus is an island; set pEnableTransNet to No to join them")
	}
}

func (r *systemReader) readHubs() {
	const why = "pEnablePowerImportExport needs it"
	if !r.require(hubTable, why) {
		return
	}
	records, listed := readRecords[hubRow](r.loader, hubTable, "a hub")
	hubs, first := make([]network.Hub, len(listed.list)), make([]*row, len(listed.list))
	for _, rec := range records {
		v, i := rec.value, listed.find(rec.value.Hub)
		r.buses.respell(&v.Bus, rec.at("i"), r.findings)
		imports, exports := v.ImportType == fixedImport, v.ExportType == fixedExport
		if first[i] == nil {
			first[i], hubs[i] = rec.row, network.Hub{Name: v.Hub, FixedImport: imports, FixedExport: exports}
		} else if !rec.faulty && !first[i].faulty && (imports != hubs[i].FixedImport || exports != hubs[i].FixedExport) {
			r.problem(rec.at("Import Type"), "the hub %s has other import or export types in row %d; a hub has one of each",
				table.Quote(v.Hub), first[i].cells.Number)
		}
		if !rec.faulty && slices.ContainsFunc(hubs[i].Connections, func(c network.Connection) bool { return c.Bus == v.Bus }) {
			r.problem(rec.at("i"), "duplicate: the hub %s is already connected to %s", table.Quote(v.Hub), table.Quote(v.Bus))
		}
		hubs[i].Connections = append(hubs[i].Connections, v.Connection)
	}
	if r.countElements(len(hubs)); len(hubs) == 0 || !r.require(hubProfileTable, why) {
		return
	}
	profiles := r.readSeries(hubProfileTable, newNames("a series of a hub in "+hubTable.name).include(listed, volumeSuffix, priceSuffix))
	for i := range hubs {
		hubs[i].Volume = profiles.need(hubs[i].Name+volumeSuffix, first[i].at("hub"))
		hubs[i].Price = profiles.need(hubs[i].Name+priceSuffix, first[i].at("hub"))
	}
	r.into.Hubs = hubs
}
