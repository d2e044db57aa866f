package casewriter

import (
	"slices"

	"github.com/gridplan/gridplan/internal/files/casefile"
	"github.com/gridplan/gridplan/internal/files/dimension"
	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/files/table"
)

// unitToKeep returns a column's cell in the row of units, unless the column means the same without it.
// It also tells whether the column holds plain numbers, with no unit that changes them.
func unitToKeep(spec *schema.Table, f casefile.Frame, column int, numeric bool) (plain bool, unit string) {
	inRow, all := casefile.UnitInRow(f.Frame, column), casefile.UnitsOf(f.Frame, column)
	wanted := dimension.Wanted{}
	switch {
	case f.Timed != nil && slices.Contains(f.Timed.Keys(), column) && len(inRow) > 0 && inRow[0].Text != "text":
		return false, "[" + inRow[0].Text + "]"
	case !numeric:
		return false, ""
	case spec.Values != nil:
		wanted = spec.Values.Wanted()
	default:
		wanted = spec.Columns[spec.ColumnIndex(f.Header.Cells[column].Text)].Wanted()
	}
	if slices.ContainsFunc(inRow, func(u casefile.StatedUnit) bool { return counts(u, wanted) }) {
		unit = "[" + inRow[0].Text + "]"
	}
	return wanted.IsPlain() && !slices.ContainsFunc(all, func(u casefile.StatedUnit) bool { return counts(u, wanted) }), unit
}

func counts(stated casefile.StatedUnit, wanted dimension.Wanted) bool {
	c, err := dimension.Convert(stated.Text, wanted)
	return err != nil || c.Changes() || c.Note != ""
}

// nameWithUnit ends a setting's name with the unit beside it, where that counts. It also tells whether the value is a plain number.
func nameWithUnit(sheet *table.Sheet, s casefile.SettingRow, column schema.Column) (name string, plain bool) {
	var found casefile.Findings
	stated := s.Units(sheet)
	c := found.Convert(casefile.Quantity{Name: column.Name, Wanted: column.Wanted(), Stated: stated, Sheet: sheet, Rows: []table.Row{s.Row}, Columns: []int{s.ValueAt}})
	if len(stated) > 0 && !stated[0].InName && (c.Changes() || found.Problems.Count > 0) {
		return s.Name() + " [" + stated[0].Text + "]", false
	}
	return s.Name(), column.Wanted().IsPlain() && (len(stated) == 0 || !stated[0].InName)
}
