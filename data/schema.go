package data

import (
	"reflect"
	"slices"

	"github.com/gridplan/gridplan/internal/files/table"
)

// tableSpec describes a table. Reading, checking, written workbooks and the reference page all follow it.
type tableSpec struct {
	name, about string
	// defaults is a struct with a field for each column, holding what a blank means.
	defaults any
	// keys is how many of the first columns name a row.
	keys    int
	columns []column
	// idle are LEGO's columns that have no role here.
	idle []string
	// values describes the numbers of a series table, and is nil in any other.
	values *column
	// owner says what a series table's columns are named after.
	owner string
}

// allTables are in the order of the reference page.
var allTables = []*tableSpec{
	busTable, lineTable, thermalTable, renewableTable, storageTable,
	demandTable, profileTable, inflowTable,
	periodTable, stepTable, indexTable,
	sectorTable, dsmProfileTable, shiftCostTable, shedTable, legoDSMTable,
	hubTable, hubProfileTable, scenarioTable, globalSettingsTable, settingsTable,
}

// labelColumns may stand in any table, and have no role.
var labelColumns = []string{"id", "dataPackage", "dataSource", "comment", "comments", "note", "notes"}

// exclColumn marks the rows to skip, in any table.
var exclColumn = column{name: "excl", about: "Any mark but 0 or No leaves the row out", aliases: []string{"excl.", "exclude"}}

func isExcluded(mark table.Cell) bool {
	if mark.IsMissing() {
		return false
	}
	on, err := parseSwitch(mark.Text)
	return on || err != nil
}

func findTable(name string) *tableSpec {
	for _, spec := range allTables {
		if table.SameKey(spec.name, name) {
			return spec
		}
	}
	return nil
}

func tableNames() []string {
	return collect(allTables, func(spec *tableSpec) string { return spec.name })
}

func (t *tableSpec) isSettings() bool { return t == settingsTable || t == globalSettingsTable }

func (t *tableSpec) columnNames() []string {
	return collect(t.columns, func(c column) string { return c.name })
}

// columnIndex finds a column by its heading, which may end with a unit. It is -1 for an unknown one.
func (t *tableSpec) columnIndex(heading string) int {
	name, _ := table.SplitUnit(heading)
	return slices.IndexFunc(t.columns, func(c column) bool { return c.isNamed(name) })
}

// defaultOf returns the value that a blank gives a column.
func (t *tableSpec) defaultOf(c column) reflect.Value {
	return reflect.ValueOf(t.defaults).FieldByName(c.field)
}

func (t *tableSpec) isIdle(heading string) bool {
	name, _ := table.SplitUnit(heading)
	return hasKey(labelColumns, name) || hasKey(t.idle, name)
}

func hasKey(names []string, name string) bool {
	return slices.ContainsFunc(names, func(known string) bool { return table.SameKey(known, name) })
}

func collect[T, U any](items []T, convert func(T) U) []U {
	var converted []U
	for _, item := range items {
		converted = append(converted, convert(item))
	}
	return converted
}
