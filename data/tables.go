package data

import (
	"slices"

	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/files/table"
	"github.com/gridplan/gridplan/internal/model/component"
	"github.com/gridplan/gridplan/planning"
)

// The tables that belong to no component.
var (
	settingsTable       = schema.Settings
	globalSettingsTable = &schema.Table{Name: "Global_Parameters", About: "More settings. Any setting may stand in either table.", IsSettings: true}
	periodTable         = component.PeriodTable
	stepTable           = component.StepTable
	legoDSMTable        = &schema.Table{
		Name:  "Power_DSM",
		About: "LEGO's workbook, whose sheets DSM-DelayTime, DSM-Max, DSM-shift and DSM-shed stand in for the four tables of DSM.",
	}
)

type indexRow struct{ Name, Period, Step, Start string }

var indexTable = schema.Bind(&schema.Table{
	Name: "Power_Hindex", About: "The year as a sequence of ready-made steps, which links storage across periods.",
	Defaults: indexRow{}, Keys: 1,
	Columns: []schema.Column{
		{Name: "p", Field: "Name", About: "Name of the real step", Required: true},
		{Name: "rp", Field: "Period", About: "Period that stands for it", Required: true},
		{Name: "k", Field: "Step", About: "Step that stands for it", Required: true},
		{Name: "YearStart", Field: "Start", About: "In the first row, the time at which the year starts", Blank: "no dates"},
	},
})

var scenarioTable = schema.Bind(&schema.Table{
	Name: "Global_Scenarios", About: "The scenarios of a stochastic plan, which share their investments.", Defaults: planning.Scenario{}, Keys: 1,
	Columns: []schema.Column{
		{Name: "scenarioID", Field: "Name", About: "Name of the scenario, and of its sheets", Required: true},
		{Name: "relativeWeight", Field: "Weight", About: "Weight, divided by the sum of those not excluded", Range: schema.Positive, Required: true},
	},
})

// allTables are in the order of the reference page.
var allTables = append(componentTables(), legoDSMTable, periodTable, stepTable, indexTable, scenarioTable, globalSettingsTable, settingsTable)

func componentTables() (tables []*schema.Table) {
	for _, c := range component.All() {
		if c.Table != nil {
			tables = append(tables, c.Table)
		}
		for _, series := range c.Series {
			if !slices.Contains(tables, series.Table) {
				tables = append(tables, series.Table)
			}
		}
	}
	return tables
}

// The components' tables that reading must know: the buses and their demand come first, and give the calendar.
var busTable, demandTable = findTable(component.BusTable), findTable("Power_Demand")

func findTable(name string) *schema.Table {
	for _, spec := range allTables {
		if table.SameKey(spec.Name, name) {
			return spec
		}
	}
	return nil
}

func tableNames() []string {
	return collect(allTables, func(spec *schema.Table) string { return spec.Name })
}

func collect[T, U any](items []T, convert func(T) U) []U {
	var converted []U
	for _, item := range items {
		converted = append(converted, convert(item))
	}
	return converted
}

// legoDSMSheet is a sheet of LEGO's Power_DSM.xlsx, and the table that it stands in for.
type legoDSMSheet struct {
	name string
	spec *schema.Table
}

var (
	sectorTable, dsmProfileTable = findTable("Power_DSMSectors"), findTable("Power_DSMProfiles")
	shiftCostTable, shedTable    = findTable("Power_DSMShiftCost"), findTable("Power_DSMShed")
)

var legoDSMSheets = []legoDSMSheet{
	{"DSM-DelayTime", sectorTable}, {"DSM-Max", dsmProfileTable}, {"DSM-shift", shiftCostTable}, {"DSM-shed", shedTable},
}

func legoDSMSheetOf(name string) *legoDSMSheet {
	return findLegoDSMSheet(func(s legoDSMSheet) bool { return table.SameKey(s.name, name) })
}

func legoDSMSheetFor(spec *schema.Table) *legoDSMSheet {
	return findLegoDSMSheet(func(s legoDSMSheet) bool { return s.spec == spec })
}

func findLegoDSMSheet(fits func(legoDSMSheet) bool) *legoDSMSheet {
	if i := slices.IndexFunc(legoDSMSheets, fits); i >= 0 {
		return &legoDSMSheets[i]
	}
	return nil
}

// baseScenario is the name of the only scenario of a case that lists none.
const baseScenario = "base"
