package series

import (
	"cmp"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/gridplan/gridplan/internal/files/table"
)

// mostProblems is how many faults of one kind are listed for a file before the rest are only counted.
const mostProblems = 10

// Axis is the time stamps of some sheets, made even.
type Axis struct {
	// Start is in UTC where the stamps have neither offsets nor clock changes.
	Start time.Time
	Step  time.Duration
	// HasOffsets says that the stamps or their heading state the offset from UTC, so that Start is a known instant.
	HasOffsets bool
	Steps      []Step
	Notices    []table.Problem
}

// Step is one step of an Axis.
type Step struct {
	// Rows are several where they fill different columns.
	Rows []Row
	// Length is the time that those rows stand for, which may be several steps. Clock is the local time of day.
	Length, Clock time.Duration
	// Absent marks a 29 February that the file leaves out. It has the rows of the day before.
	Absent bool
}

// Row is a row, and the sheet that it is of.
type Row struct {
	table.Row
	Of *Layout
}

func (r Row) stampPlace() table.Place { return r.Of.At(r.Row, r.Of.Time) }

// ReadAxis reads the time stamps of sheets that follow one another, in any order.
// It refuses gaps, and leaves it to the caller to refuse two values for one cell.
func ReadAxis(layouts ...*Layout) (*Axis, error) {
	a, first := &Axis{}, layouts[0]
	var sheets [][]entry
	for _, l := range layouts {
		entries, err := l.readEntries(a)
		if err != nil {
			return nil, err
		}
		if len(entries) > 0 {
			sheets = append(sheets, entries)
		}
	}
	all := slices.Concat(sheets...)
	if len(all) < 2 {
		return nil, first.At(first.Header, first.Time).Errorf("a series needs at least two time stamps, to give the length of a step")
	}
	if i := slices.IndexFunc(all, func(e entry) bool { return e.stamp.hasOffset != all[0].stamp.hasOffset }); i >= 0 {
		return nil, all[i].row.stampPlace().Errorf("some time stamps have an offset from UTC and some have none; give it in all or in none")
	}
	line, err := a.chooseDateOrder(sheets, a.marksEnds(all))
	switch {
	case err != nil:
		return nil, err
	case line.step == 0:
		return nil, all[1].row.stampPlace().Errorf("every row has the same time stamp")
	case len(line.faults) > 0:
		return nil, cmp.Or(explainRestart(all, line.faults[0].at), first.explain(line))
	}
	a.Start, a.Step, a.Steps, a.HasOffsets = line.start, time.Duration(line.step)*time.Second, line.steps, all[0].stamp.hasOffset
	if a.HasOffsets {
		a.Start = a.Start.In(stamp{offset: line.firstOffset}.zone())
	}
	a.review(first, line)
	return a, nil
}

// explainRestart names the column that tells apart the blocks of a sheet whose time starts again and again. It is nil if there is none.
func explainRestart(all []entry, at entry) error {
	var rows []Row
	for _, e := range all {
		if e.stamp == at.stamp && e.row.Of == at.row.Of {
			rows = append(rows, e.row)
		}
	}
	return at.row.Of.explainSeveral(rows, -1)
}

func (a *Axis) notice(at table.Place, format string, args ...any) {
	a.Notices = append(a.Notices, at.Problemf(format, args...))
}

// review tells of what the stamps left in doubt.
func (a *Axis) review(l *Layout, line timeline) {
	if line.zone != time.UTC && l.headingZone() == nil {
		a.notice(l.Place(), "the time stamps skip or repeat an hour where the clocks of %s change, and are read as local time", line.zone)
	}
	if t := slices.IndexFunc(a.Steps, func(s Step) bool { return s.Length != a.Steps[0].Length }); t >= 0 {
		a.notice(a.Steps[t].Rows[0].stampPlace(), "the steps change here from %g h to %g h, so the longer ones are cut into steps of %g h",
			a.Steps[0].Length.Hours(), a.Steps[t].Length.Hours(), a.Step.Hours())
	}
	if first, last := a.Steps[0], a.Steps[len(a.Steps)-1]; first.Clock == first.Length && last.Clock == 0 && line.inDoubt {
		a.notice(l.At(l.Header, l.Time), "the time stamps run from one step after midnight to midnight, and are read as the starts of their steps; "+
			`if they are the ends, head them "time ending"`)
	}
}

// readEntries reads the rows' stamps. It passes over a header that is repeated, and a summary below the data.
func (l *Layout) readEntries(a *Axis) ([]entry, error) {
	rows := l.Data
	if footer := l.footer(); footer < len(rows) {
		a.notice(l.At(rows[footer], l.Time), "the rows from here on have no time stamps, and are taken for a summary")
		rows = rows[:footer]
	}
	offset, inHeading := l.headingOffset()
	entries := make([]entry, 0, len(rows))
	var problems table.Problems
	for _, row := range rows {
		s, ok := l.stampIn(row)
		switch cell := row.Cell(l.Time); {
		case ok:
			if inHeading && !s.hasOffset {
				s.offset, s.hasOffset = offset, true
			}
			entries = append(entries, entry{row: Row{row, l}, stamp: s})
		case cell.Kind == table.Broken:
			problems = append(problems, l.At(row, l.Time).Problemf("%v", cell.Fault()))
		case !row.Says(l.Header.Texts()):
			problems = append(problems, l.At(row, l.Time).Problemf("%v", notAStamp(l.stampText(row))))
		}
	}
	if len(problems) == 0 && len(entries) > 0 && l.numbered {
		return entries, l.addNumbers(entries)
	}
	moveLateMidnights(entries)
	return entries, l.shorten(problems)
}

// moveLateMidnights reads 00:00 as 24:00, if it always comes last of a date's rising times.
func moveLateMidnights(entries []entry) {
	sameDate := func(a, b stamp) bool { return a.year == b.year && a.month == b.month && a.day == b.day }
	var late []int
	for i, e := range entries {
		if e.stamp.seconds != 0 {
			continue
		}
		if i < 2 || !sameDate(entries[i-2].stamp, e.stamp) || !sameDate(entries[i-1].stamp, e.stamp) ||
			entries[i-2].stamp.seconds >= entries[i-1].stamp.seconds || i+1 < len(entries) && sameDate(entries[i+1].stamp, e.stamp) {
			return
		}
		late = append(late, i)
	}
	for _, i := range late {
		entries[i].stamp.seconds = day
	}
}

// footer returns the first of the last rows without stamps, if that has a word such as Total for one. Else it is past the data.
func (l Layout) footer() int {
	first := len(l.Data)
	for ; first > 0; first-- {
		if _, ok := l.stampIn(l.Data[first-1]); ok {
			break
		}
	}
	isWord := func(c table.Cell) bool {
		_, _, isDate := parseDate(weekday.ReplaceAllString(strings.ToLower(c.Text), ""))
		return c.Kind == table.Text && !c.IsMissing() && !isDate && strings.IndexFunc(strings.TrimLeft(c.Text, "*(© "), unicode.IsLetter) == 0
	}
	if first > 0 && first < len(l.Data) {
		row := l.Data[first]
		if slices.ContainsFunc(row.Cells[:min(len(row.Cells), max(l.Time, l.Clock)+1)], isWord) && (row.Cell(l.Time).Text == "" || isWord(row.Cell(l.Time)) || isWord(row.Cell(l.Clock))) {
			return first
		}
	}
	return len(l.Data)
}

// marksEnds tells whether the stamps end their steps: because the heading says so, or a day runs to 24:00.
func (a *Axis) marksEnds(entries []entry) bool {
	l := entries[0].row.Of
	hasSeconds := func(seconds int) bool {
		return slices.ContainsFunc(entries, func(e entry) bool { return e.stamp.seconds == seconds })
	}
	startsAt24 := entries[0].stamp.seconds == day && entries[1].stamp.seconds < day/2
	switch {
	case entries[0].stamp.isRange:
		return false
	case l.Marks != "":
		return l.Marks == End
	case !hasSeconds(0) && hasSeconds(day) && !startsAt24 || namesEnd(l.timeHeadings()) && slices.ContainsFunc(entries, func(e entry) bool { return e.stamp.seconds != 0 }):
		a.notice(l.At(l.Header, max(l.Time, l.Clock)), "the time stamps are read as the ends of their steps")
		return true
	}
	return false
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
func (a *Axis) chooseDateOrder(sheets [][]entry, ends bool) (timeline, error) {
	dayFirst, notDayFirst := timelineOf(sheets, false, ends)
	if !slices.ContainsFunc(sheets, func(entries []entry) bool {
		return slices.ContainsFunc(entries, func(e entry) bool { return e.stamp.swappable })
	}) {
		return dayFirst, nil
	}
	monthFirst, notMonthFirst := timelineOf(sheets, true, ends)
	switch first := sheets[0][0].row; {
	case notDayFirst != nil && notMonthFirst != nil:
		return timeline{}, notDayFirst.stampPlace().Errorf(
			"the month comes first here, but the day comes first in row %d; write the dates as 2030-01-31", notMonthFirst.Number)
	case notDayFirst != nil || notMonthFirst == nil && monthFirst.flaws() < dayFirst.flaws():
		return monthFirst, nil
	case notMonthFirst == nil && monthFirst.flaws() == dayFirst.flaws() && monthFirst.step < dayFirst.step:
		return monthFirst, nil
	case notMonthFirst == nil && monthFirst.flaws() == dayFirst.flaws() && !monthFirst.start.Equal(dayFirst.start):
		a.notice(first.stampPlace(), "the date in %s is ambiguous, and is read with the day first; write it as 2030-01-31 to be sure",
			table.Quote(first.Cell(first.Of.Time).Text))
	}
	return dayFirst, nil
}

// timelineOf lays out the rows with one order of day and month, or returns a row whose date does not exist in that order.
func timelineOf(sheets [][]entry, monthFirst, ends bool) (timeline, *Row) {
	ordered := make([][]entry, len(sheets))
	for i, sheet := range sheets {
		entries := slices.Clone(sheet)
		for j := range entries {
			e := &entries[j]
			wall, ok := e.stamp.wall(monthFirst)
			if e.wall = wall - int64(e.stamp.offset); !ok {
				return timeline{}, &e.row
			}
		}
		if ordered[i] = entries; entries[0].wall > entries[len(entries)-1].wall {
			slices.Reverse(entries)
		}
	}
	slices.SortStableFunc(ordered, func(a, b []entry) int { return cmp.Compare(a[0].wall, b[0].wall) })
	first := sheets[0][0]
	l, zones := first.row.Of, []*time.Location{time.UTC}
	if !first.stamp.hasOffset {
		zones = append(zones, changingZones()...)
		if strings.Contains(l.timeHeadings(), "CEST") && len(zones) > 1 {
			zones[0], zones[1] = zones[1], zones[0]
		}
	}
	line := bestTimeline(slices.Concat(ordered...), zones, ends, l.numbered)
	// A clock change that fits them as starts settles it too.
	line.inDoubt = !ends && line.zone == time.UTC && !first.stamp.isRange && l.Marks == "" && !startWords.MatchString(l.timeHeadings())
	return line, nil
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
		at, after := f.at.row, f.after.row
		problems = append(problems, at.stampPlace().Problemf("%s: row %d has %s after %s, where steps of %g h give %s",
			kind, at.Number, table.Quote(at.Of.stampText(at.Row)), table.Quote(after.Of.stampText(after.Row)),
			float64(f.after.length)/hour, time.Unix(f.expected+f.at.lead, 0).UTC().Format("2006-01-02 15:04")))
	}
	return l.shorten(problems)
}
