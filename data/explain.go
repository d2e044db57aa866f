package data

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/files/table"
)

// explanation is what workbooks and the reference page say of a column or setting.
type explanation struct {
	about, unit string
	// values are the allowed ones, and blank is "required" or what a blank means.
	values, blank string
}

func (t *tableSpec) explain(c column) explanation {
	e := explanation{about: c.about, unit: c.unit, values: c.limits.describe(), blank: c.blank}
	fallback := t.defaultOf(c)
	switch {
	case fallback.Kind() == reflect.Bool && t.isSettings():
		e.values, e.blank = "Yes or No", yesOrNo(fallback.Bool())
	case fallback.Kind() == reflect.Bool:
		e.values = "1 or 0"
	case c.list:
		e.values = "any of " + strings.Join(c.choices, ", ")
	case c.choices != nil:
		e.values = strings.Join(c.choices, " or ")
	case fallback.Kind() == reflect.String:
		e.values = "text"
	case fallback.Kind() == reflect.Int:
		e.values += ", whole"
	}
	if e.blank = cmp.Or(e.blank, c.encode(fallback).Text); c.required {
		e.blank = "required"
	}
	return e
}

func yesOrNo(on bool) string {
	if on {
		return "Yes"
	}
	return "No"
}

// seriesKeys explains the columns that place a series' values.
var seriesKeys = map[string]string{
	"time": "Start of the step", periodKey: "Representative period", stepKey: "Step of the period, or of a day that repeats",
	"i": "Bus", "g": "Unit", "hub": "Hub", "Type": "ImpExp or Price",
}

// explainHeading explains any column of a written table.
func (t *tableSpec) explainHeading(heading string) explanation {
	switch i := t.columnIndex(heading); {
	case i >= 0:
		return t.explain(t.columns[i])
	case exclColumn.isNamed(heading):
		return explanation{about: exclColumn.about, values: "X or blank", blank: "included"}
	case t.values == nil || t.isIdle(heading) || heading == "":
		return explanation{about: "Kept, but not used"}
	case seriesKeys[heading] != "":
		return explanation{about: seriesKeys[heading], values: "text", blank: "required"}
	}
	return explanation{about: t.values.about, unit: t.values.unit, values: t.values.limits.describe(), blank: "required"}
}

func (e explanation) blankInWords() string {
	switch e.blank {
	case "":
		return ""
	case "required":
		return "Required"
	}
	return "If blank: " + e.blank
}

func (e explanation) unitInBrackets() string {
	return fmt.Sprintf("[%s]", cmp.Or(e.unit, e.values, "-"))
}

// headerRow is where LEGO has the header, counted from 1.
const headerRow = 4

// headRows returns the rows above a workbook's data. As in LEGO, three rows below the header explain it.
// Settings have their names in column B, and explain themselves row by row.
func (t *tableSpec) headRows(header []string) [][]string {
	rows := [][]string{{t.name}, {t.about}, nil}
	if t.isSettings() {
		return append(rows, slices.Concat([]string{""}, header, []string{"unit", "description", "if blank"}))
	}
	explained := collect(header, t.explainHeading)
	return append(rows, header,
		collect(explained, func(e explanation) string { return e.about }),
		collect(explained, explanation.blankInWords),
		collect(explained, explanation.unitInBrackets))
}

// isExplanation reports whether a row is one of those that headRows puts below the header.
func (t *tableSpec) isExplanation(row, header table.Row) bool {
	return slices.ContainsFunc(t.headRows(texts(header.Cells))[headerRow:], func(own []string) bool { return sameText(row, own) })
}

// explainSetting returns the cells to the right of a setting's value.
func explainSetting(name string) []string {
	i := settingsTable.columnIndex(name)
	if i < 0 {
		return []string{"", "Kept, but not used"}
	}
	e := settingsTable.explain(settingsTable.columns[i])
	return []string{e.unitInBrackets(), e.about, e.blank}
}
