package series

import (
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/gridplan/gridplan/internal/files/dimension"
	"github.com/gridplan/gridplan/internal/files/table"
)

// Layout says where a sheet has its header and its time stamps.
type Layout struct {
	table.Frame
	// Time is the column of the stamps. Where those are only dates, Clock is that of the time of day or of the number
	// of the hour or period, and Interval that of the part of the hour. Both are -1 where there is none.
	Time, Clock, Interval int
	// Marks, unless empty, overrules the headings on what a stamp marks: the Start or the End of its step.
	Marks string

	numbered bool
	units    map[int]statedUnit
}

// What a stamp may mark.
const (
	Start = "start"
	End   = "end"
)

// Keys returns the columns that say when a row is.
func (l Layout) Keys() []int { return []int{l.Time, l.Clock, l.Interval} }

var timeKeys = []string{
	"time", "timestamp", "datetime", "date", "snapshot", "utctimestamp", "timeutc", "start", "mtu", "datum", "datumvon", "zeit",
}

func isTimeHeading(heading string) bool {
	name, _ := table.SplitUnit(heading)
	return slices.Contains(timeKeys, table.Key(name))
}

// FindLayout looks for a column of time stamps, by its heading or else by what it holds.
func FindLayout(s *table.Sheet) (Layout, bool) {
	top := s.Rows[:min(len(s.Rows), table.HeaderSearchRows)]
	header, column := -1, -1
	for i, row := range top {
		if header >= 0 && isStamp(s, row.Cell(column)) {
			break
		}
		if c := timeHeading(row); c >= 0 && (header < 0 || s.RowsToUnits(header) < i-header || s.RowsToUnits(i) > 0) {
			header, column = i, c
		} else if c := stampColumn(top, i); header < 0 && c >= 0 && i > 0 {
			header, column = headerAbove(s, i, c), c
			break
		}
	}
	if header < 0 {
		return Layout{}, false
	}
	l := Layout{Frame: s.Frame(header), Time: column, Clock: -1, Interval: -1, units: map[int]statedUnit{}}
	if len(l.Data) > 0 && !strings.ContainsFunc(l.Data[0].Cell(column).Text, unicode.IsDigit) {
		l.DropUnitRow()
	}
	l.findClock()
	return l, true
}

// timeHeading returns the column with the best heading for time stamps, or -1.
func timeHeading(row table.Row) int {
	if c := slices.IndexFunc(row.Cells, func(c table.Cell) bool { return table.Key(c.Text) == "time" }); c >= 0 {
		return c
	}
	return slices.IndexFunc(row.Cells, func(c table.Cell) bool { return isTimeHeading(c.Text) })
}

// stampColumn returns the first column in which this row and the next have written-out stamps, or -1.
func stampColumn(rows []table.Row, i int) int {
	written := func(c table.Cell) bool {
		_, ok := parseStamp(c.Text)
		return ok && !c.LooksNumeric()
	}
	for c, cell := range rows[i].Cells {
		if i+1 < len(rows) && written(cell) && written(rows[i+1].Cell(c)) {
			return c
		}
	}
	return -1
}

// headerAbove returns the row before the data, or the first full row of a head that ends with units.
func headerAbove(s *table.Sheet, first, stamps int) int {
	for i := max(first-4, 0); i < first-1; i++ {
		if s.RowsToUnits(i) == first-1-i && len(s.Rows[i].Cells) >= len(s.Rows[first].Cells) {
			return i
		}
	}
	if first > 1 && len(s.Rows[first-2].Cells) >= len(s.Rows[first].Cells) && s.Rows[first-2].Cell(stamps).Text != "" &&
		slices.ContainsFunc(s.Rows[first-1].Cells, func(c table.Cell) bool { return dimension.IsUnit(c.Text) && dimension.HasMeasure(c.Text) }) &&
		strings.Trim(s.Rows[first-1].Cell(stamps).Text, "-") == "" {
		return first - 2
	}
	return first - 1
}

// preferUTC moves to a column that has the same stamps in UTC, which leaves no doubt.
func (l *Layout) preferUTC() {
	if _, isUTC := l.headingOffset(); isUTC || len(l.Data) == 0 {
		return
	}
	for c, heading := range l.Header.Cells {
		other := Layout{Frame: l.Frame, Time: c, Clock: -1, Interval: -1, units: l.units}
		_, isUTC := other.headingOffset()
		if _, written := parseStamp(l.Data[0].Cell(c).Text); isUTC && written && !namesEnd(heading.Text) && l.Clock < 0 && l.isBeside(c) {
			*l = other
			return
		}
	}
}

// isBeside tells whether a column's first stamps move with the layout's own, as a time of publication would not.
func (l *Layout) isBeside(column int) bool {
	lead := func(row table.Row) int64 {
		own, _ := readStamp(l.Sheet, row.Cell(l.Time))
		other, _ := readStamp(l.Sheet, row.Cell(column))
		return int64(own.seconds-other.seconds+day) % day
	}
	return !slices.ContainsFunc(l.Data[:min(len(l.Data), 2)], func(row table.Row) bool { return lead(row) != lead(l.Data[0]) || lead(row)%(hour/4) != 0 })
}

func isStamp(s *table.Sheet, c table.Cell) bool {
	_, ok := readStamp(s, c)
	return ok
}

func readStamp(s *table.Sheet, c table.Cell) (stamp, bool) {
	if st, ok := parseStamp(c.Text); ok {
		return st, true
	}
	v, err := s.Number(c)
	if err != nil {
		return stamp{}, false
	}
	return parseSerial(v)
}

// timeHeadings returns all that the head says above the stamps.
func (l Layout) timeHeadings() string {
	return strings.Join([]string{l.Header.Cell(l.Time).Text, l.Units.Cell(l.Time).Text, l.Header.Cell(l.Clock).Text, l.Units.Cell(l.Clock).Text}, " ")
}

var (
	wordStart  = regexp.MustCompile(`(\p{Ll})(\p{Lu})|_`)
	endWords   = regexp.MustCompile(`(?i)\b(ending|end|ende|he|bis|to|until)\b|hourending|endtime|intervalend|periodend|settlementdate`)
	startWords = regexp.MustCompile(`(?i)start|begin|\b(from|von|hb)\b`)
	utcHeading = regexp.MustCompile(`(?i)(?:\b|time|hour|date)(?:utc|gmt)(?:time|\b)(?: ?([-+]) ?(\d\d?)(?::?(\d\d))?)?`)
)

// words parts HourEnding and interval_end.
func words(heading string) string { return wordStart.ReplaceAllString(heading, "$1 $2") }

func namesEnd(heading string) bool {
	return endWords.MatchString(words(heading)) && !startWords.MatchString(heading)
}

// headingOffset returns the seconds east of UTC that a heading such as "Time (UTC)" or "GMT+1" states.
func (l Layout) headingOffset() (int, bool) {
	m := utcHeading.FindStringSubmatch(words(l.timeHeadings()))
	if m == nil || l.headingZone() != nil { // as in "CET (UTC+1)", which has a summer time
		return 0, false
	}
	offset := number(m[2])*3600 + number(m[3])*60
	if m[1] == "-" {
		offset = -offset
	}
	return offset, true
}

// zoneNames are the abbreviations that markets put into headings, by the zone whose clocks they follow.
var zoneNames = map[string]string{
	"Europe/Brussels": "CET CEST MEZ MESZ", "Europe/Helsinki": "EET EEST", "Europe/London": "BST",
	"America/New_York": "EST EDT EPT", "America/Chicago": "CDT CPT", "America/Los_Angeles": "PST PDT PPT", "Australia/Brisbane": "AEST",
}

func (l Layout) headingZone() *time.Location {
	for word := range strings.FieldsFuncSeq(strings.ToUpper(words(l.timeHeadings())), func(r rune) bool { return !unicode.IsLetter(r) }) {
		for name, abbreviations := range zoneNames {
			if slices.Contains(strings.Fields(abbreviations), word) {
				zone, _ := time.LoadLocation(name) // nil without the database of zones
				return zone
			}
		}
	}
	return nil
}
