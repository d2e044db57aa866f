package series

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/gridplan/gridplan/internal/files/table"
)

// stamp is a time stamp as it is written, before the order of day and month and any clock changes are known.
type stamp struct {
	year, month, day int
	// swappable is set for a date such as 01/02/2024, which is held here as day first.
	swappable bool
	seconds   int // since midnight
	offset    int // seconds east of UTC
	hasOffset bool
	// isRange is set where the text also gave the end of the step, so that this is surely its start.
	isRange bool
}

// wall returns the clock reading as Unix seconds, and whether the date exists.
func (s stamp) wall(monthFirst bool) (int64, bool) {
	month, day := s.month, s.day
	if s.swappable && monthFirst {
		month, day = day, month
	}
	date := time.Date(s.year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return date.Unix() + int64(s.seconds), int(date.Month()) == month && date.Day() == day
}

func stampOf(t time.Time) stamp {
	return stamp{year: t.Year(), month: int(t.Month()), day: t.Day(), seconds: t.Hour()*3600 + t.Minute()*60 + t.Second()}
}

// parseSerial reads a spreadsheet's count of days (1954 to 2173) or Unix seconds. Smaller numbers are counters, not dates.
func parseSerial(v float64) (stamp, bool) {
	switch {
	case v >= 20_000 && v < 100_000:
		return stampOf(table.SerialTime(v)), true
	case v >= 3e8 && v < 1.9e9: // above that, 2019010100 is more likely
		s := stampOf(time.Unix(int64(v), 0).UTC())
		s.hasOffset = true
		return s, true
	}
	return stamp{}, false
}

var (
	// quickLayouts are tried first, because most long series have one of them.
	quickLayouts = map[int]string{16: "2006-01-02 15:04", 19: time.DateTime}

	weekday     = regexp.MustCompile(`^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*[.,]* +`)
	numericDate = regexp.MustCompile(`^(\d{1,4})([-./])(\d{1,2})[-./](\d{1,4})\.?`)
	compactDate = regexp.MustCompile(`^((?:19|20|21)\d\d)(\d\d)(\d\d)`)
	dayThenName = regexp.MustCompile(`^(\d{1,2})[-./ ]*(\pL{3,9})[-./, ]+(\d{4}|\d\d)`)
	nameThenDay = regexp.MustCompile(`^(\pL{3,9})\.? (\d{1,2}),? (\d{4})`)
	// clock matches hour, minute, second, fraction, am or pm, zone name, and the offset's sign, hours and minutes.
	clock = regexp.MustCompile(`^(?:(?:t|:|_|,? +)?(\d\d?)(?:[:.h]?(\d\d)(?:[:.]?(\d\d)([.,]\d+)?)?)? ?(?:([ap])\.?m\.?)?` +
		` ?(z|utc|gmt|cet|cest|\(cet\)|\(cest\)|\(utc\))? ?(?:([-+])(\d\d?)(?::?(\d\d))?)?)?$`)
	rangeMark = regexp.MustCompile(` (?:-|–|to|bis) |/\d{4}-`)
)

// parseStamp reads a date with an optional time and offset. Of a range, it reads the start.
func parseStamp(text string) (stamp, bool) {
	if layout, ok := quickLayouts[len(text)]; ok {
		if t, err := time.Parse(layout, text); err == nil {
			return stampOf(t), true
		}
	}
	if len(text) < 6 || len(text) > 100 {
		return stamp{}, false
	}
	text = strings.ToLower(strings.Join(strings.Fields(text), " "))
	at := rangeMark.FindStringIndex(text)
	if at != nil {
		text = text[:at[0]]
	}
	s, rest, ok := parseDate(weekday.ReplaceAllString(text, ""))
	if !ok || !s.parseClock(rest) {
		return stamp{}, false
	}
	s.isRange = at != nil
	_, dayFirst := s.wall(false)
	_, monthFirst := s.wall(true)
	return s, dayFirst || monthFirst
}

func parseDate(text string) (s stamp, rest string, ok bool) {
	if m := numericDate.FindStringSubmatch(text); m != nil {
		if len(m[1]) == 4 {
			return stamp{year: number(m[1]), month: number(m[3]), day: number(m[4])}, text[len(m[0]):], true
		}
		s = stamp{year: year(m[4]), month: number(m[3]), day: number(m[1]), swappable: m[2] != "."}
		return s, text[len(m[0]):], len(m[4])%2 == 0
	}
	if m := compactDate.FindStringSubmatch(text); m != nil {
		return stamp{year: number(m[1]), month: number(m[2]), day: number(m[3])}, text[len(m[0]):], true
	}
	if m := dayThenName.FindStringSubmatch(text); m != nil {
		return stamp{year: year(m[3]), month: month(m[2]), day: number(m[1])}, text[len(m[0]):], true
	}
	if m := nameThenDay.FindStringSubmatch(text); m != nil {
		return stamp{year: year(m[3]), month: month(m[1]), day: number(m[2])}, text[len(m[0]):], true
	}
	return stamp{}, "", false
}

func (s *stamp) parseClock(text string) bool {
	m := clock.FindStringSubmatch(text)
	if m == nil {
		return false
	}
	hour, minute, second := number(m[1]), number(m[2]), number(m[3])
	if m[5] != "" && hour > 12 || minute > 59 || second > 59 {
		return false
	}
	if m[5] != "" {
		hour %= 12
	}
	if m[5] == "p" {
		hour += 12
	}
	s.seconds = hour*3600 + minute*60 + second
	if m[4] != "" && m[4][1] >= '5' { // a spreadsheet's sums leave 00:59:59.999
		s.seconds++
	}
	s.offset = number(m[8])*3600 + number(m[9])*60
	if m[7] == "-" {
		s.offset = -s.offset
	}
	// CET and CEST may mark only the stamps around a clock change, which is found without them.
	s.hasOffset = m[7] != "" || m[6] != "" && !strings.Contains(m[6], "ce")
	return s.seconds <= 24*3600 && number(m[8]) <= 14
}

// number reads digits that a pattern has matched. None are zero.
func number(digits string) int {
	n, _ := strconv.Atoi(digits)
	return n
}

func year(digits string) int {
	switch n := number(digits); {
	case len(digits) > 2:
		return n
	case n < 70:
		return 2000 + n
	default:
		return 1900 + n
	}
}

// month reads an English month's name or its beginning, and is zero for any other word.
func month(name string) int {
	for m := time.January; m <= time.December; m++ {
		if strings.HasPrefix(strings.ToLower(m.String()), name) {
			return int(m)
		}
	}
	return 0
}

// ParseTime reads one time stamp whose date is not in doubt. Without an offset, it is in UTC.
func ParseTime(text string) (time.Time, error) {
	s, ok := parseStamp(text)
	if !ok || s.swappable {
		return time.Time{}, notAStamp(text)
	}
	wall, _ := s.wall(false)
	return time.Unix(wall-int64(s.offset), 0).In(s.zone()), nil
}

func (s stamp) zone() *time.Location {
	if s.offset == 0 {
		return time.UTC
	}
	return time.FixedZone("", s.offset)
}

func notAStamp(text string) error {
	return fmt.Errorf("%s is not a time stamp such as 2030-01-31 13:00", table.Quote(text))
}
