package seriestable

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/files/casefile"
	"github.com/gridplan/gridplan/internal/files/dimension"
	"github.com/gridplan/gridplan/internal/files/table"
	"github.com/gridplan/gridplan/internal/model/component"
	"github.com/gridplan/gridplan/timerep"
)

// kindOf returns the declaration of a series, and the unit that it is read in.
func (s *Set) kindOf(name string) (component.Series, dimension.Wanted) {
	kind := s.kinds[max(0, slices.IndexFunc(s.kinds, func(kind component.Series) bool { return strings.HasSuffix(name, kind.Suffix) }))]
	wanted := s.spec.Values.Wanted()
	wanted.Unit, wanted.ByStep = cmp.Or(kind.Unit, wanted.Unit), kind.Measure != component.Condition
	return kind, wanted
}

// convert returns the conversion of some columns of a series.
func (s *Set) convert(one *oneSeries, stated casefile.StatedUnits, rows []table.Row, columns ...int) dimension.Conversion {
	q := casefile.Quantity{Name: "the table", Wanted: one.wanted, Stated: stated, Sheet: s.frame.Sheet, Rows: rows, Columns: columns}
	if len(stated) > 0 && stated[0].InName {
		q.Name = "a series"
	}
	// LEGO's workbooks have the label MWh over a demand that its equations read as MW.
	if len(stated) > 0 && stated[0].Text == "MWh" && !stated[0].InName && one.Measure == component.Power && s.calendar != nil && s.calendar.StepSource == casefile.StepTable.Name {
		if slices.ContainsFunc(s.calendar.Steps, func(step timerep.Step) bool { return step.Hours != 1 }) {
			s.Warn(s.place, "the row of units says MWh, but the table is read in MW, as LEGO reads it; write MWh/step to have it converted")
		}
		return dimension.Conversion{}
	}
	return s.Convert(q)
}

// convertOnce is convert for all the rows of LEGO's layout that state the same unit.
func (s *Set) convertOnce(one *oneSeries, stated casefile.StatedUnits, columns []int) dimension.Conversion {
	key := [2]string{one.wanted.Unit, strings.Join(casefile.Collect(stated, func(u casefile.StatedUnit) string { return u.Text }), "\n")}
	if _, known := s.conversions[key]; !known {
		s.conversions[key] = s.convert(one, stated, s.frame.Data, columns...)
	}
	return s.conversions[key]
}
