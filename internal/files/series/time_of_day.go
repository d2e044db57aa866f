package series

import (
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/gridplan/gridplan/internal/files/table"
)

const (
	hour = 3600
	day  = 24 * hour
)

var (
	// timeOfDay matches a time, or the start of a range of hours, and then the rest of a range.
	timeOfDay = regexp.MustCompile(`(?i)^(?:(\d\d?:\d\d(?::\d\d)? ?(?:[ap]m)?)( ?[-–] ?.+)?|(\d\d?)( ?[-–] ?\d\d?) ?h?)$`)
	// periodNumber matches 7, HE 07 and H7Q2, and the marks of the hour that the clocks repeat, as in 3B.
	periodNumber  = regexp.MustCompile(`(?i)^(?:he|hr|h|hour)? ?(\d{1,3})(?:[.,]0+)? ?(?:q([1-4])|[abx*])?$`)
	hourHeading   = regexp.MustCompile(`(?i)hour|\b(hr|he|hb|h)\b|hora|heure|stunde|\bora\b`)
	periodHeading = regexp.MustCompile(`(?i)period|interval|block|quarter|slot|minute|\b(sp|tp|mtu|isp|pte)\b`)
)

// clockText returns a time of day, or the start of a range, as it would follow a date.
func clockText(text string) (clock string, isRange, ok bool) {
	if text == "1899-12-31 00:00:00" { // a workbook's 24:00
		return "24:00", false, true
	}
	m := timeOfDay.FindStringSubmatch(strings.Join(strings.Fields(text), " "))
	switch {
	case m == nil:
		return "", false, false
	case m[1] != "":
		return strings.TrimSpace(m[1]), m[2] != "", true
	}
	return m[3] + ":00", true, true
}

// ParseClock reads a label such as 06:00, 6:00 pm or 06-07. Of a range, it reads the start.
func ParseClock(text string) (sinceMidnight time.Duration, isRange, ok bool) {
	var s stamp
	clock, isRange, ok := clockText(text)
	ok = ok && s.parseClock(strings.ToLower(clock))
	return time.Duration(s.seconds) * time.Second, isRange, ok
}

func isClock(c table.Cell) bool {
	_, _, ok := clockText(c.Text)
	return ok
}

// findClock looks for the time of day that goes with a column of dates.
func (l *Layout) findClock() {
	if len(l.Data) == 0 {
		return
	}
	first := l.Data[0]
	if date := slices.IndexFunc(first.Cells, func(c table.Cell) bool { return isStamp(l.Sheet, c) }); date >= 0 && !isStamp(l.Sheet, first.Cell(l.Time)) {
		if isClock(first.Cell(l.Time)) && isStamp(l.Sheet, first.Cell(l.Time-1)) {
			date = l.Time - 1
		}
		if isClock(first.Cell(l.Time)) || periodNumber.MatchString(first.Cell(l.Time).Text) && !first.Cell(date).LooksNumeric() {
			l.Time, l.Clock, l.numbered = date, l.Time, !isClock(first.Cell(l.Time))
		}
		return
	}
	onlyDates, repeated := l.hasOnlyDates()
	switch clock := slices.IndexFunc(first.Cells, isClock); {
	case !onlyDates:
	case isClock(first.Cell(l.Time + 1)):
		l.Clock = l.Time + 1
	case !repeated:
	case clock >= 0:
		l.Clock = clock
	default:
		l.Clock, l.Interval = l.numberedColumn(hourHeading), l.numberedColumn(periodHeading)
		if l.Clock < 0 || l.Clock == l.Interval {
			l.Clock, l.Interval = l.Interval, -1
		}
		l.numbered = l.Clock >= 0
	}
}

// hasOnlyDates tells whether the first stamps are all at midnight, and whether one of them is repeated.
func (l Layout) hasOnlyDates() (onlyDates, repeated bool) {
	const sample = 500
	for i, row := range l.Data[:min(len(l.Data), sample)] {
		s, ok := readStamp(l.Sheet, row.Cell(l.Time))
		if s.seconds != 0 || !ok && i == 0 {
			return false, false
		}
		repeated = repeated || i > 0 && row.Cell(l.Time) == l.Data[i-1].Cell(l.Time)
	}
	return true, repeated
}

func (l Layout) numberedColumn(heading *regexp.Regexp) int {
	for c, cell := range l.Header.Cells {
		name, _ := table.SplitUnit(cell.Text)
		if c != l.Time && heading.MatchString(words(name)) && periodNumber.MatchString(l.Data[0].Cell(c).Text) {
			return c
		}
	}
	return -1
}

// stampText returns what a row says of its time, for a message.
func (l Layout) stampText(row table.Row) string {
	text := row.Cell(l.Time).Text
	if l.Clock >= 0 {
		text = strings.TrimSuffix(text, " 00:00:00") + " " + row.Cell(l.Clock).Text + " " + row.Cell(l.Interval).Text
	}
	return strings.TrimSpace(text)
}

// stampIn reads a row's stamp. A numbered one is still at its day's midnight.
func (l Layout) stampIn(row table.Row) (stamp, bool) {
	s, ok := readStamp(l.Sheet, row.Cell(l.Time))
	switch text := row.Cell(l.Clock).Text; {
	case l.numbered:
		return s, ok && periodNumber.MatchString(text) && (l.Interval < 0 || periodNumber.MatchString(row.Cell(l.Interval).Text))
	case l.Clock >= 0:
		if clock, isRange, isTime := clockText(text); isTime {
			text, s.isRange = clock, isRange
		}
		return s, ok && s.seconds == 0 && text != "" && s.parseClock(strings.ToLower(text))
	}
	return s, ok
}

// numbersIn returns a row's hour or period, and its part of that hour.
func (l Layout) numbersIn(row table.Row) (period, part int) {
	m := periodNumber.FindStringSubmatch(row.Cell(l.Clock).Text)
	if l.Interval >= 0 {
		m[2] = periodNumber.FindStringSubmatch(row.Cell(l.Interval).Text)[1]
	}
	return number(m[1]), number(m[2])
}

// addNumbers moves each stamp from midnight to the start of its numbered period. The highest number gives their length.
func (l Layout) addNumbers(entries []entry) error {
	periods, parts := make([]int, len(entries)), make([]int, len(entries))
	for i, e := range entries {
		periods[i], parts[i] = l.numbersIn(e.row.Row)
	}
	heading := words(l.Header.Cell(l.Clock).Text)
	first, lastPart := min(slices.Min(periods), 1), slices.Max(parts)
	if startWords.MatchString(heading) {
		first = 0
	}
	length := periodLength(slices.Max(periods)+1-first, hourHeading.MatchString(heading))
	if length == 0 {
		return l.At(l.Header, l.Clock).Errorf("the periods are numbered up to %d, which does not tell their length; give whole days, or times of day", slices.Max(periods))
	}
	firstPart := min(slices.Min(parts), 1)
	for i := range entries {
		s := &entries[i].stamp
		s.seconds, s.isRange = (periods[i]-first)*length, true
		switch count := lastPart + 1 - firstPart; {
		case strings.Contains(table.Key(l.Header.Cell(l.Interval).Text), "minute"):
			s.seconds += 60 * parts[i]
		case count > 12: // they run on through the day
			s.seconds = (parts[i] - firstPart) * periodLength(count, false)
		default:
			s.seconds += (parts[i] - firstPart) * length / count
		}
	}
	return nil
}

// periodLength returns the seconds of a period, if some day has so many. A clock change adds or takes an hour.
func periodLength(count int, areHours bool) int {
	for _, perHour := range []int{1, 2, 4, 6, 12} {
		if (count >= 23*perHour || areHours && perHour == 1) && count <= 25*perHour {
			return hour / perHour
		}
	}
	return 0
}
