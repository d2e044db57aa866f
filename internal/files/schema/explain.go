package schema

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/files/dimension"
	"github.com/gridplan/gridplan/internal/files/table"
)

// Explanation is what workbooks and the reference page say of a column or setting.
type Explanation struct {
	About, Unit string
	// Values are the allowed ones, and Blank is "required" or what a blank means.
	Values, Blank string
}

// Explain describes one of the table's columns.
func (t *Table) Explain(c Column) Explanation {
	e := Explanation{About: c.About, Unit: c.Unit, Values: c.Range.String(), Blank: c.Blank}
	fallback := t.DefaultOf(c)
	switch {
	case fallback.Kind() == reflect.Bool && t.IsSettings:
		e.Values, e.Blank = "Yes or No", YesOrNo(fallback.Bool())
	case fallback.Kind() == reflect.Bool:
		e.Values = "1 or 0"
	case c.List:
		e.Values = "any of " + strings.Join(c.Choices, ", ")
	case c.Choices != nil:
		e.Values = strings.Join(c.Choices, " or ")
	case fallback.Kind() == reflect.String:
		e.Values = "text"
	case fallback.Kind() == reflect.Int:
		e.Values += ", whole"
	}
	if e.Blank = cmp.Or(e.Blank, c.Encode(fallback).Text); c.Required {
		e.Blank = "required"
	}
	return e
}

// YesOrNo writes a switch as a setting has it.
func YesOrNo(on bool) string {
	if on {
		return "Yes"
	}
	return "No"
}

// seriesKeys explains the columns that place a series' values.
var seriesKeys = map[string]string{
	"time": "Start of the step", "rp": "Representative period", "k": "Step of the period, or of a day that repeats",
	"i": "Bus", "g": "Unit", "hub": "Hub", "Type": "ImpExp or Price",
}

// explainHeading explains any column of a written table.
func (t *Table) explainHeading(heading string) Explanation {
	switch i := t.ColumnIndex(heading); {
	case i >= 0:
		return t.Explain(t.Columns[i])
	case Excl.IsNamed(heading):
		return Explanation{About: Excl.About, Values: "X or blank", Blank: "included"}
	case t.Values == nil || t.IsIdle(heading) || heading == "":
		return Explanation{About: "Kept, but not used"}
	case seriesKeys[heading] != "":
		return Explanation{About: seriesKeys[heading], Values: "text", Blank: "required"}
	}
	return Explanation{About: t.Values.About, Unit: t.Values.Unit, Values: t.Values.Range.String(), Blank: "required"}
}

func (e Explanation) blankInWords() string {
	switch e.Blank {
	case "":
		return ""
	case "required":
		return "Required"
	}
	return "If blank: " + e.Blank
}

func (e Explanation) unitInBrackets() string {
	return fmt.Sprintf("[%s]", cmp.Or(e.Unit, e.Values, "-"))
}

// HeaderRow is where LEGO has the header, counted from 1.
const HeaderRow = 4

// HeadRows returns the rows above a workbook's data. As in LEGO, three rows below the header explain it.
// Settings have their names in column B, and explain themselves row by row.
func (t *Table) HeadRows(header []string) [][]string {
	rows := [][]string{{t.Name}, {t.About}, nil}
	if t.IsSettings {
		return append(rows, slices.Concat([]string{""}, header, []string{"unit", "description", "if blank"}))
	}
	below := make([][]string, 3)
	for _, heading := range header {
		e := t.explainHeading(heading)
		if _, stated := table.SplitUnit(heading); dimension.IsUnit(stated) {
			e.Unit = stated
		}
		below[0], below[1], below[2] = append(below[0], e.About), append(below[1], e.blankInWords()), append(below[2], e.unitInBrackets())
	}
	return append(append(rows, header), below...)
}

// IsExplanation reports whether a row is one of those that headRows puts below the header.
func (t *Table) IsExplanation(row, header table.Row) bool {
	return slices.ContainsFunc(t.HeadRows(header.Texts())[HeaderRow:], row.Says)
}

// ExplainSetting returns the cells to the right of a setting's value.
func ExplainSetting(name string) []string {
	i := Settings.ColumnIndex(name)
	if i < 0 {
		return []string{"", "Kept, but not used"}
	}
	e := Settings.Explain(Settings.Columns[i])
	return []string{e.unitInBrackets(), e.About, e.Blank}
}
