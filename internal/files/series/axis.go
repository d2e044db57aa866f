package series

import (
	"slices"
	"strings"
	"time"

	"github.com/gridplan/gridplan/internal/files/table"
)

// mostProblems is how many faults of one kind are listed for a file before the rest are only counted.
const mostProblems = 10

// Axis is a sheet's time stamps, made even.
type Axis struct {
	// Start is in UTC where the stamps have neither offsets nor clock changes.
	Start time.Time
	Step  time.Duration
	// HasOffsets says that the stamps state their offset from UTC, so that Start is a known instant.
	HasOffsets bool
	// Rows are the sheet's rows at each step. There are several where they fill different columns.
	Rows    [][]table.Row
	Notices []table.Problem
}

// Axis reads the time stamps. It refuses gaps, and leaves it to the caller to refuse two values for one cell.
func (l Layout) Axis() (*Axis, error) {
	if len(l.Data) < 2 {
		return nil, l.At(l.Header, l.Time).Errorf("a series needs at least two time stamps, to give the length of a step")
	}
	stamps, err := l.readStamps()
	if err != nil {
		return nil, err
	}
	line, notices, err := l.chooseDateOrder(stamps)
	if err != nil {
		return nil, err
	}
	if line.step == 0 {
		return nil, l.At(l.Data[1], l.Time).Errorf("every row has the same time stamp")
	}
	if len(line.faults) > 0 {
		return nil, l.explain(line)
	}
	a := &Axis{Start: line.start, Step: time.Duration(line.step) * time.Second, Rows: line.steps, Notices: notices}
	if first, _ := readStamp(l.Sheet, l.stampCell(line.steps[0][0])); first.hasOffset {
		a.HasOffsets, a.Start = true, a.Start.In(first.zone())
	} else if line.zone != time.UTC && !l.namesCentralEurope() {
		a.Notices = append(a.Notices, l.Place().Problemf(
			"the time stamps skip or repeat an hour where the clocks of %s change, and are read as local time", line.zone))
	}
	return a, nil
}

func (l Layout) readStamps() ([]stamp, error) {
	stamps := make([]stamp, len(l.Data))
	var problems table.Problems
	for i, row := range l.Data {
		var ok bool
		cell := l.stampCell(row)
		switch stamps[i], ok = readStamp(l.Sheet, cell); {
		case cell.Kind == table.Broken:
			problems = append(problems, l.At(row, l.Time).Problemf("%v", cell.Fault()))
		case !ok:
			problems = append(problems, l.At(row, l.Time).Problemf("%v", notAStamp(cell.Text)))
		case len(problems) == 0 && stamps[i].hasOffset != stamps[0].hasOffset:
			return nil, l.At(row, l.Time).Errorf("some time stamps have an offset from UTC and some have none; give it in all or in none")
		}
	}
	return stamps, l.shorten(problems)
}

// shorten returns the first few problems as an error, or nil.
func (l Layout) shorten(problems table.Problems) error {
	switch {
	case len(problems) == 0:
		return nil
	case len(problems) > mostProblems:
		return append(problems[:mostProblems:mostProblems], l.Place().Problemf("%d more rows have such problems", len(problems)-mostProblems))
	}
	return problems
}

// chooseDateOrder takes day first or month first, whichever gives real dates that are evenly spaced.
func (l Layout) chooseDateOrder(stamps []stamp) (timeline, []table.Problem, error) {
	dayFirst, notDayFirst := l.timeline(stamps, false)
	if !slices.ContainsFunc(stamps, func(s stamp) bool { return s.swappable }) {
		return dayFirst, nil, nil
	}
	monthFirst, notMonthFirst := l.timeline(stamps, true)
	switch {
	case notDayFirst != nil && notMonthFirst != nil:
		return timeline{}, nil, l.At(*notDayFirst, l.Time).Errorf(
			"the month comes first here, but the day comes first in row %d; write the dates as 2030-01-31", notMonthFirst.Number)
	case notDayFirst != nil || notMonthFirst == nil && monthFirst.flaws() < dayFirst.flaws():
		return monthFirst, nil, nil
	case notMonthFirst == nil && monthFirst.flaws() == dayFirst.flaws() && monthFirst.step < dayFirst.step:
		return monthFirst, nil, nil
	case notMonthFirst == nil && monthFirst.flaws() == dayFirst.flaws() && !monthFirst.start.Equal(dayFirst.start):
		return dayFirst, []table.Problem{l.At(l.Data[0], l.Time).Problemf(
			"the date in %s is ambiguous, and is read with the day first; write it as 2030-01-31 to be sure",
			table.Quote(l.Data[0].Cell(l.Time).Text))}, nil
	}
	return dayFirst, nil, nil
}

// timeline lays out the rows with one order of day and month, or returns a row whose date does not exist in that order.
func (l Layout) timeline(stamps []stamp, monthFirst bool) (timeline, *table.Row) {
	entries := make([]entry, len(stamps))
	for i, s := range stamps {
		wall, ok := s.wall(monthFirst)
		if !ok {
			return timeline{}, &l.Data[i]
		}
		entries[i] = entry{row: l.Data[i], wall: wall - int64(s.offset), blank: l.isBlank(l.Data[i])}
	}
	zones := []*time.Location{time.UTC}
	if !stamps[0].hasOffset {
		zones = append(zones, changingZones()...)
		if l.namesCentralEurope() && len(zones) > 1 {
			zones[0], zones[1] = zones[1], zones[0]
		}
	}
	return bestTimeline(entries, zones), nil
}

func (l Layout) namesCentralEurope() bool {
	return strings.Contains(l.Header.Cell(l.Time).Text, "CEST")
}

func (l Layout) isBlank(row table.Row) bool {
	for c, cell := range slices.Backward(row.Cells) { // numbers mostly come after the stamps
		if c != l.Time && cell.LooksNumeric() {
			return false
		}
	}
	return true
}

func (l Layout) explain(line timeline) error {
	var problems table.Problems
	for _, f := range line.faults {
		kind := "the steps are not even"
		switch distance := f.at.wall - f.expected; {
		case distance%line.step != 0:
		case distance > 0:
			kind = "there is a gap"
		default:
			kind = "a time is repeated or out of order"
		}
		problems = append(problems, l.At(f.at.row, l.Time).Problemf("%s: row %d has %s after %s, where steps of %g h give %s",
			kind, f.at.row.Number, table.Quote(l.stampCell(f.at.row).Text), table.Quote(l.stampCell(f.after.row).Text),
			float64(line.step)/3600, time.Unix(f.expected, 0).UTC().Format("2006-01-02 15:04")))
	}
	return l.shorten(problems)
}
