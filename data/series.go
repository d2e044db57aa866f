package data

import (
	"math"
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/files/casefile"
	"github.com/gridplan/gridplan/internal/files/dimension"
	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/files/table"
	"github.com/gridplan/gridplan/internal/model/component"
)

// seriesSet is the series of one table, on the scenario's calendar.
type seriesSet struct {
	*systemReader
	spec   *schema.Table
	frame  casefile.Frame
	place  table.Place
	uses   []seriesUse
	owners *casefile.Names

	list   []*oneSeries
	byName map[string]*oneSeries
	// length is the number of positions that the file fills, and zero where values are only checked.
	length int
	// describe names a position in a message.
	describe func(position int) string
	// hoursAt returns the time that a position stands for.
	hoursAt func(position int) float64
	// conversions are by the wanted and the stated unit, and tell passes on those of single cells.
	conversions map[[2]string]dimension.Conversion
	tell        func(dimension.Conversion)
	// incomplete is set where a series may be there but could not be read.
	incomplete bool
	blamed     map[string]bool
}

type oneSeries struct {
	component.Series
	wanted dimension.Wanted
	name   string
	place  table.Place
	// values are NaN until they are given.
	values []float64
	// blanks are the first few blank cells, by position.
	blanks map[int]table.Place
}

// readSeries returns a table's series. A table that is absent has none.
func (r *systemReader) readSeries(uses []seriesUse) *seriesSet {
	spec, owners := uses[0].Series.Table, r.seriesNames(uses)
	before := r.Problems.Count
	f, ok := r.frame(spec)
	if !ok {
		return &seriesSet{systemReader: r, spec: spec, incomplete: r.Problems.Count > before}
	}
	if len(f.Data) == 0 && spec != casefile.DemandTable {
		r.Warn(f.Place(), "the table has a header, but no rows")
		return &seriesSet{systemReader: r, spec: spec, place: f.Place()}
	}
	s := &seriesSet{
		systemReader: r, spec: spec, frame: f, place: f.Place(), uses: uses, owners: owners, conversions: map[[2]string]dimension.Conversion{},
		byName: map[string]*oneSeries{}, blamed: map[string]bool{}, incomplete: owners.Incomplete,
	}
	if r.calendar != nil {
		s.length, s.describe, s.hoursAt = r.calendar.Len(), r.calendar.describe, r.calendar.Hours
	}
	s.tell = r.teller(s.place, "a cell")
	s.readLayout()
	for _, e := range r.editsOf(spec) {
		s.edit(e)
	}
	return s
}

func (s *seriesSet) values(name string) []float64 {
	if one := s.byName[name]; one != nil {
		return one.values
	}
	return nil
}

// fail records a problem that keeps the whole table from being read.
func (s *seriesSet) fail(at table.Place, format string, args ...any) {
	s.Problem(at, format, args...)
	s.length, s.incomplete = 0, true
}

// series returns the series of a name, which it adds if it is new. It is nil for an unknown or excluded owner.
func (s *seriesSet) series(name string, at table.Place) *oneSeries {
	i := s.owners.Find(name)
	if i < 0 {
		switch {
		case s.blamed[name]:
		case s.frame.IsOlder && !s.owners.IsExcluded(name): // LEGO passes over them
			s.Unused(at, "no unit has the name", s.spec.Name, name)
		case !s.owners.IsExcluded(name):
			s.owners.Resolve(name, at, s.Findings)
			s.incomplete = true
		case s.spec == casefile.DemandTable:
			s.Warn(at, "the demand of %s is left out, because the bus is marked in excl", table.Quote(name))
		}
		s.blamed[name] = true
		return nil
	}
	one := s.byName[s.owners.List[i]]
	if one == nil {
		one = &oneSeries{name: s.owners.List[i], place: at, values: slices.Repeat([]float64{math.NaN()}, s.length), blanks: map[int]table.Place{}}
		one.Series, one.wanted = s.kindOf(one.name)
		s.list, s.byName[one.name] = append(s.list, one), one
	}
	return one
}

// put checks a cell and stores it. A position of -1 only checks.
func (s *seriesSet) put(one *oneSeries, position int, row table.Row, column int, stated dimension.Conversion) {
	const mostBlanks = 64
	cell, stores := row.Cell(column), position >= 0 && position < len(one.values)
	if cell.IsMissing() {
		if stores && len(one.blanks) < mostBlanks && math.IsNaN(one.values[position]) {
			one.blanks[position] = s.frame.At(row, column)
		}
		return
	}
	in := schema.Input{Cell: cell, Sheet: s.frame.Sheet, Stated: stated, Hours: 1, Tell: s.tell}
	if stores {
		in.Hours = s.hoursAt(position)
	}
	v, err := in.Quantity(one.wanted)
	if err == nil {
		err = s.spec.Values.Range.Check(v)
	}
	if err != nil {
		s.Problem(s.frame.At(row, column), "%s: %v", table.Quote(one.name), err)
	}
	switch {
	case !stores:
	case !math.IsNaN(one.values[position]):
		s.Problem(s.frame.At(row, column), "duplicate: row %d gives %s a second value for %s", row.Number, table.Quote(one.name), s.describe(position))
	default:
		one.values[position] = v
		delete(one.blanks, position)
	}
}

// checkComplete reports the values that are missing: once for the table where every series lacks the same ones, else by series.
func (s *seriesSet) checkComplete() {
	if s.length == 0 || len(s.list) == 0 {
		return
	}
	absent := make([]bool, s.length)
	first, count := 0, 0
	for t := s.length - 1; t >= 0; t-- {
		absent[t] = !slices.ContainsFunc(s.list, func(one *oneSeries) bool { return !math.IsNaN(one.values[t]) || one.blanks[t].File != "" })
		if absent[t] {
			first, count = t, count+1
		}
	}
	if count > 0 {
		s.Problem(s.place, "%s has no values for %d of the %d steps that %s gives; the first is %s",
			s.spec.Name, count, s.length, s.calendar.source(), s.describe(first))
	}
	for _, one := range s.list {
		s.checkSeriesComplete(one, absent)
	}
}

func (s *seriesSet) checkSeriesComplete(one *oneSeries, absent []bool) {
	const mostListed = 10
	missing := 0
	for t, v := range one.values {
		if !math.IsNaN(v) || absent[t] {
			continue
		}
		if missing++; missing <= mostListed {
			at, ok := one.blanks[t]
			if !ok {
				at = one.place
			}
			s.Problem(at, "%s has no value for %s; a blank is missing, not zero", table.Quote(one.name), s.describe(t))
		}
	}
	if missing > mostListed {
		s.Problem(one.place, "%s lacks %d values in all", table.Quote(one.name), missing)
	}
}

// edit applies TABLE.SERIES, TABLE.STEP.SERIES or TABLE.SERIES.STEP. Names may hold dots, so each split is tried.
func (s *seriesSet) edit(e *edit) {
	if s.length == 0 {
		e.matched = true // the table's own problem is reported
		return
	}
	listed := casefile.Collect(s.list, func(one *oneSeries) string { return one.name })
	e.hint = "no series, or step and series, is named " + table.Quote(e.target) + table.Suggest(e.target, listed)
	splits := [][2]string{{"*", e.target}}
	for at := range len(e.target) {
		if e.target[at] == '.' {
			splits = append(splits, [2]string{e.target[:at], e.target[at+1:]}, [2]string{e.target[at+1:], e.target[:at]})
		}
	}
	if strings.HasPrefix(e.target, "*.") { // every step, and not every series with a dot in its name
		splits[0], splits[1] = splits[1], splits[0]
	}
	for _, split := range splits {
		if chosen := matching(split[1], listed); len(chosen) > 0 {
			if steps := s.calendar.matching(split[0]); len(steps) > 0 {
				e.matched = true
				s.Failed(e.value.Place, s.change(e, chosen, steps))
				return
			}
		}
	}
}

func (s *seriesSet) change(e *edit, chosen, steps []int) error {
	var err error
	for _, i := range chosen {
		for _, t := range steps {
			v := e.factor * s.list[i].values[t]
			if e.value.Hours, e.value.Tell = s.calendar.Hours(t), s.teller(e.value.Place, "the value"); !e.scales && err == nil {
				v, err = e.value.Quantity(s.list[i].wanted)
			}
			if err == nil && !math.IsNaN(v) {
				s.list[i].values[t], err = v, s.spec.Values.Range.Check(v)
			}
		}
	}
	return err
}
