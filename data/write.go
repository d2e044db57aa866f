package data

import (
	"reflect"
	"slices"

	"github.com/gridplan/gridplan/internal/files/output"
	"github.com/gridplan/gridplan/internal/files/table"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/storage"
)

// Write saves a case as a folder of tables that [Load] reads back as the same system, with every number in full.
// The folder must be new or empty, and appears whole or not at all.
func Write(c *planning.Case, dir string, f Format) error {
	if err := f.check(); err != nil {
		return err
	}
	if err := c.Validate(); err != nil {
		return err
	}
	return output.Folder{Path: dir}.Write(func(into string) error { return saveDocuments(documentsOf(c, f), into, f) })
}

func documentsOf(c *planning.Case, f Format) []document {
	documents := []document{{settingsTable.name, settingsTable, []page{settingsPage(c.Settings, f)}}}
	if name := c.Scenarios[0].Name; len(c.Scenarios) > 1 || name != "" && name != baseScenario {
		documents = append(documents, document{scenarioTable.name, scenarioTable, []page{recordsPage(scenarioTable, c.Scenarios).page}})
	}
	var scenarios []map[*tableSpec]sizedPage
	for i := range c.Scenarios {
		scenarios = append(scenarios, pagesOf(&c.Scenarios[i]))
	}
	for _, spec := range allTables {
		d, filled, same := document{name: spec.name, spec: spec}, false, true
		for i, pages := range scenarios {
			if p, ok := pages[spec]; ok {
				p.label = c.Scenarios[i].Name
				d.pages, filled = append(d.pages, p.page), filled || p.size > 0 || spec == demandTable
				same = same && (i == 0 || p.equals(d.pages[0]))
			}
		}
		if filled && same {
			d.pages[0].label, d.pages = "", d.pages[:1]
		}
		if filled {
			documents = append(documents, d)
		}
	}
	return documents
}

// sizedPage is a page and its number of records or series.
type sizedPage struct {
	page
	size int
}

func pagesOf(s *planning.Scenario) map[*tableSpec]sizedPage {
	invest := func(maxNew float64) investment { return investment{EnableInvest: maxNew > 0, MaxInvest: &maxNew} }
	pages := map[*tableSpec]sizedPage{
		busTable:  recordsPage(busTable, s.Buses),
		lineTable: recordsPage(lineTable, s.Lines),
		thermalTable: recordsPage(thermalTable, collect(s.Thermal, func(u planning.Thermal) thermalRow {
			return thermalRow{u, invest(u.MaxNew)}
		})),
		renewableTable: recordsPage(renewableTable, collect(s.Renewables, func(u planning.Renewable) renewableRow {
			return renewableRow{u, invest(u.MaxNew)}
		})),
		storageTable: recordsPage(storageTable, collect(s.Storage, func(u storage.Unit) storageRow {
			return storageRow{u, invest(u.MaxNew)}
		})),
		sectorTable: recordsPage(sectorTable, s.DSM.Sectors),
		shedTable:   recordsPage(shedTable, s.DSM.Shedding),
		hubTable:    recordsPage(hubTable, hubRows(s.Hubs)),
	}
	addTimePages(pages, s)
	return pages
}

func hubRows(hubs []network.Hub) []hubRow {
	var rows []hubRow
	for _, hub := range hubs {
		row := hubRow{Hub: hub.Name, ImportType: limitedImport, ExportType: limitedExport}
		if hub.FixedImport {
			row.ImportType = fixedImport
		}
		if hub.FixedExport {
			row.ExportType = fixedExport
		}
		for _, row.Connection = range hub.Connections {
			rows = append(rows, row)
		}
	}
	return rows
}

func recordsPage[T any](spec *tableSpec, records []T) sizedPage {
	rows := func(yield func([]table.Cell) bool) {
		for _, rec := range records {
			fields := reflect.ValueOf(rec)
			if !yield(collect(spec.columns, func(c column) table.Cell { return c.encode(fields.FieldByName(c.field)) })) {
				return
			}
		}
	}
	return sizedPage{page{header: spec.columnNames(), rows: rows}, len(records)}
}

var settingsHeader = []string{"name", "value"}

// settingsPage lists every setting in a workbook, to be filled in, and only those with a value in a CSV file.
func settingsPage(settings planning.Settings, f Format) page {
	var rows [][]table.Cell
	for _, c := range settingsTable.columns {
		field := reflect.ValueOf(settings).FieldByName(c.field)
		value := c.encode(field)
		if field.Kind() == reflect.Bool {
			value = table.Cell{Text: yesOrNo(field.Bool())}
		}
		if value.Text != "" || f == XLSX {
			rows = append(rows, []table.Cell{{Text: c.name}, value})
		}
	}
	return page{header: settingsHeader, rows: slices.Values(rows)}
}
