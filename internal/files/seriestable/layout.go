package seriestable

import (
	"slices"

	"github.com/gridplan/gridplan/internal/files/casefile"
	"github.com/gridplan/gridplan/internal/files/dimension"
	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/files/table"
)

// placedRow is a row of a table with a column for each series, and the position that it fills.
type placedRow struct {
	table.Row
	position int
}

func (s *Set) readLayout(isLegoLimits bool) {
	f := s.frame
	periodAt, stepAt := casefile.ColumnOf(f.Header, casefile.PeriodKey), casefile.ColumnOf(f.Header, casefile.StepKey)
	switch {
	case isLegoLimits:
		s.readLegoLimits()
	case f.Timed != nil:
		s.readByTime()
		return
	case periodAt >= 0 && stepAt >= 0:
		s.readColumns(casefile.Collect(f.Data, func(row table.Row) placedRow {
			return placedRow{row, s.position(s.periodOf(row, periodAt), s.stepOf(row, stepAt))}
		}), periodAt, stepAt)
	case periodAt >= 0:
		s.readRows(periodAt)
	default:
		s.readRepeatedDay(stepAt)
		return
	}
	s.checkComplete()
}

// readColumns reads the layouts with a column for each series.
func (s *Set) readColumns(rows []placedRow, keys ...int) {
	f := s.frame
	columns, conversions := make([]*oneSeries, len(f.Header.Cells)), make([]dimension.Conversion, len(f.Header.Cells))
	for c, heading := range f.Header.Cells {
		if slices.Contains(keys, c) {
			continue
		}
		name, stated := heading.Text, casefile.UnitInRow(f.Frame, c)
		if bare, _ := table.SplitUnit(name); s.owners.Find(name) < 0 && s.owners.Find(bare) >= 0 {
			name, stated = bare, casefile.UnitsOf(f.Frame, c)
		}
		if s.owners.Find(name) < 0 && s.isNoSeries(c) {
			continue
		}
		at := f.At(f.Header, c)
		if columns[c] = s.series(name, at); columns[c] != nil && columns[c].place != at {
			s.Problem(at, "duplicate: %s already has the column of cell %s", table.Quote(name), columns[c].place.Cell)
			columns[c] = nil
		}
		if columns[c] != nil {
			conversions[c] = s.convert(columns[c], stated, f.Data, c)
		}
	}
	for _, row := range rows {
		for c, one := range columns {
			if one != nil {
				s.put(one, row.position, row.Row, c, conversions[c])
			}
		}
	}
}

// isNoSeries reports whether a column that is named after no owner holds labels, remarks or row numbers.
func (s *Set) isNoSeries(c int) bool {
	heading := s.frame.Header.Cells[c].Text
	if s.spec.IsIdle(heading) || schema.Excl.IsNamed(heading) || c == 0 && casefile.HeadsRowNumbers(heading) || !s.frame.HasNumbers(c) {
		return true
	}
	if heading == "" {
		s.Problem(s.frame.At(s.frame.Header, c), "this column has numbers but no name")
	}
	return heading == ""
}

// readRows reads LEGO's layout: a row for each period and series, and a column for each step.
func (s *Set) readRows(periodAt int) {
	f := s.frame
	nameAt, typeAt := casefile.ColumnOf(f.Header, casefile.SeriesNameKeys...), casefile.ColumnOf(f.Header, "Type")
	unitAt := casefile.ColumnOf(f.Header, "unit", "units")
	if nameAt < 0 {
		s.fail(f.At(f.Header, periodAt), "beside rp, a series needs a column k, or a column of names: i for buses or g for units")
		return
	}
	var columns, steps []int
	var stated []casefile.StatedUnits
	header := f.Header
	header.Cells = slices.Clone(header.Cells)
	for c, heading := range f.Header.Cells {
		var inHeadings casefile.StatedUnits
		bare, _ := table.SplitUnit(heading.Text)
		isStep := s.calendar != nil && s.calendar.StepNames.Find(heading.Text) >= 0
		if !isStep && s.calendar != nil && s.calendar.StepNames.Find(bare) >= 0 {
			isStep, header.Cells[c].Text, inHeadings = true, bare, casefile.UnitInName(heading.Text, f.At(header, c))
		}
		if c != periodAt && c != nameAt && c != typeAt && c != unitAt && (isStep || !s.isNoSeries(c)) {
			columns, steps = append(columns, c), append(steps, s.stepOf(header, c))
			stated = append(stated, slices.Concat(inHeadings, casefile.UnitInRow(f.Frame, c)))
		}
	}
	for _, row := range f.Data {
		name := row.Cell(nameAt).Text
		if name == "" {
			s.Problem(f.At(row, nameAt), "the name of the series is blank")
			continue
		}
		if typeAt >= 0 {
			name += "." + row.Cell(typeAt).Text
		}
		own := casefile.UnitInCell(row.Cell(unitAt).Text, f.At(row, unitAt))
		if bare, _ := table.SplitUnit(name); s.owners.Find(name) < 0 && s.owners.Find(bare) >= 0 {
			name, own = bare, append(casefile.UnitInName(name, f.At(row, nameAt)), own...)
		}
		period, one := s.periodOf(row, periodAt), s.series(name, f.At(row, nameAt))
		if one == nil {
			continue
		}
		var conversion dimension.Conversion
		for i, c := range columns {
			// A unit above the first step alone stands for all, as in LEGO's older layout.
			if i == 0 || len(stated[i]) > 0 && (len(stated[i-1]) == 0 || stated[i][0].Text != stated[i-1][0].Text) {
				conversion = s.convertOnce(one, slices.Concat(own, stated[i]), columns)
			}
			s.put(one, s.position(period, steps[i]), row, c, conversion)
		}
	}
}

func (s *Set) periodOf(row table.Row, c int) int {
	if s.calendar == nil {
		return -1
	}
	return s.lookUp(s.calendar.PeriodNames, casefile.PeriodKey, row, c)
}

func (s *Set) stepOf(row table.Row, c int) int {
	if s.calendar == nil {
		return -1
	}
	return s.lookUp(s.calendar.StepNames, casefile.StepKey, row, c)
}

// lookUp finds a period or step, and blames each unknown name once.
func (s *Set) lookUp(listed *casefile.Names, key string, row table.Row, c int) int {
	name := row.Cell(c).Text
	i := listed.Find(name)
	switch {
	case name == "":
		s.Problem(s.frame.At(row, c), "%s is blank, but needs a value", key)
	case i < 0 && !listed.IsExcluded(name) && !s.blamed[key+"\x00"+name]:
		s.blamed[key+"\x00"+name] = true
		s.Problem(s.frame.At(row, c), "%s in %s is not %s, which has %d%s", table.Quote(name), s.spec.Name, listed.What, len(listed.List), listed.Suggest(name))
	}
	return i
}

func (s *Set) position(period, step int) int {
	if period < 0 || step < 0 {
		return -1
	}
	return period*len(s.calendar.Steps) + step
}

func unplaced(rows []table.Row) []placedRow {
	return casefile.Collect(rows, func(row table.Row) placedRow { return placedRow{row, -1} })
}

// readLegoLimits reads DSM-Max, which has a row for each step and three header rows: period, sector and direction.
func (s *Set) readLegoLimits() {
	f := s.frame
	if len(f.Remarks) < 2 {
		s.fail(f.At(f.Header, 0), "the header needs three rows: periods, sectors, and Up or Down")
		return
	}
	periods, sectors := f.Remarks[len(f.Remarks)-2], f.Remarks[len(f.Remarks)-1]
	stepAt := casefile.ColumnOf(f.Header, casefile.StepKey)
	steps := casefile.Collect(f.Data, func(row table.Row) int { return s.stepOf(row, stepAt) })
	for c := stepAt + 1; c < len(f.Header.Cells); c++ {
		period := s.periodOf(periods, c)
		if one := s.series(sectors.Cell(c).Text+"."+f.Header.Cell(c).Text, f.At(sectors, c)); one != nil {
			conversion := s.convert(one, casefile.UnitInRow(f.Frame, c), f.Data, c)
			for i, row := range f.Data {
				s.put(one, s.position(period, steps[i]), row, c, conversion)
			}
		}
	}
}
