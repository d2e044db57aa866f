package data

import (
	"maps"
	"math"
	"slices"
	"time"

	"github.com/gridplan/gridplan/dsm"
	"github.com/gridplan/gridplan/internal/files/table"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/timerep"
)

// seriesColumns are the columns of a series table to write.
type seriesColumns struct {
	names  []string
	values [][]float64
}

// seriesOf returns a scenario's series by table.
func seriesOf(s *planning.Scenario) map[*tableSpec]*seriesColumns {
	all := map[*tableSpec]*seriesColumns{}
	for _, spec := range allTables {
		if spec.values != nil {
			all[spec] = &seriesColumns{}
		}
	}
	add := func(spec *tableSpec, name string, values []float64) {
		if c := all[spec]; values != nil {
			c.names, c.values = append(c.names, name), append(c.values, values)
		}
	}
	for _, bus := range s.Buses {
		add(demandTable, bus.Name, bus.Demand)
	}
	for _, unit := range s.Storage {
		add(inflowTable, unit.Name, unit.Inflow)
	}
	for _, unit := range s.Renewables {
		add(profileTable, unit.Name, unit.Profile)
		add(inflowTable, unit.Name, unit.Inflow)
	}
	for _, sector := range s.DSM.Sectors {
		add(dsmProfileTable, sector.Name+upSuffix, sector.Up)
		add(dsmProfileTable, sector.Name+downSuffix, sector.Down)
	}
	for _, bus := range slices.Sorted(maps.Keys(s.DSM.ShiftCost)) {
		add(shiftCostTable, bus, s.DSM.ShiftCost[bus])
	}
	// In code a bus without a shift cost moves its load for nothing, but in a file it is a mistake.
	uncovered := func(bus network.Bus) bool { return bus.Demand != nil && s.DSM.ShiftCost[bus.Name] == nil }
	if len(s.DSM.Sectors) > 0 && s.DSM.ShiftCost[dsm.AllBuses] == nil && slices.ContainsFunc(s.Buses, uncovered) {
		add(shiftCostTable, dsm.AllBuses, make([]float64, s.Calendar.Len()))
	}
	for _, hub := range s.Hubs {
		add(hubProfileTable, hub.Name+volumeSuffix, hub.Volume)
		add(hubProfileTable, hub.Name+priceSuffix, hub.Price)
	}
	return all
}

// addTimePages adds the series, and the tables of ready-made periods where time stamps cannot tell the calendar.
func addTimePages(pages map[*tableSpec]sizedPage, s *planning.Scenario) {
	c := &s.Calendar
	step, stamped := stampedStep(c)
	keys := keyColumns{[]string{periodKey, stepKey}, c.Len(), func(t int) []string {
		period, step := c.Names(t)
		return []string{period, step}
	}}
	listed := *c
	if stamped {
		listed = timerep.Calendar{}
		start := c.Start.In(time.FixedZone(c.Start.Zone()))
		keys = keyColumns{[]string{"time"}, c.Len(), func(t int) []string {
			return []string{formatTime(start.Add(time.Duration(t) * step))}
		}}
	}
	pages[periodTable], pages[stepTable] = recordsPage(periodTable, listed.Periods), recordsPage(stepTable, listed.Steps)
	pages[indexTable] = indexPage(&listed)
	for spec, columns := range seriesOf(s) {
		// Flexibility is mostly the same every day, and a single day is easier to edit.
		if (spec == dsmProfileTable || spec == shiftCostTable) && columns.repeatsDaily(c) {
			pages[spec] = columns.page(hoursOfDay)
		} else {
			pages[spec] = columns.page(keys)
		}
	}
}

// stampedStep returns the length of a step, and whether time stamps alone would load as this calendar.
func stampedStep(c *timerep.Calendar) (time.Duration, bool) {
	step := time.Duration(math.Round(c.Steps[0].Hours*3600)) * time.Second
	plain := timerep.Chronological(c.Start, len(c.Steps), step.Hours())
	return step, !c.Start.IsZero() && len(c.Steps) > 1 &&
		slices.Equal(c.Periods, plain.Periods) && slices.Equal(c.Steps, plain.Steps) && slices.Equal(c.Index, plain.Index)
}

// repeatsDaily reports whether the calendar is whole days of hours, and every day of every series is the same.
func (s *seriesColumns) repeatsDaily(c *timerep.Calendar) bool {
	return len(c.Steps)%24 == 0 &&
		!slices.ContainsFunc(c.Steps, func(step timerep.Step) bool { return step.Hours != 1 }) &&
		!slices.ContainsFunc(s.values, func(values []float64) bool { return !slices.Equal(values[24:], values[:len(values)-24]) })
}

// keyColumns are the first columns of a series table, which say what step a row is.
type keyColumns struct {
	headings []string
	rows     int
	of       func(row int) []string
}

var hoursOfDay = keyColumns{[]string{stepKey}, 24, func(k int) []string { return []string{numbered(stepKey, k)} }}

func (s *seriesColumns) page(keys keyColumns) sizedPage {
	rows := func(yield func([]table.Cell) bool) {
		for t := range keys.rows {
			row := textCells(keys.of(t))
			for _, values := range s.values {
				row = append(row, table.NumberCell(values[t]))
			}
			if !yield(row) {
				return
			}
		}
	}
	return sizedPage{page{header: slices.Concat(keys.headings, s.names), rows: rows}, len(s.names)}
}

func indexPage(c *timerep.Calendar) sizedPage {
	rows := make([]indexRow, len(c.Index))
	for p, t := range c.Index {
		rows[p].Name = numbered("h", p)
		rows[p].Period, rows[p].Step = c.Names(t)
	}
	if !c.Start.IsZero() {
		rows[0].Start = formatTime(c.Start)
	}
	return recordsPage(indexTable, rows)
}
