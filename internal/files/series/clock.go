package series

import (
	"cmp"
	"slices"
	"sync"
	"time"
	_ "time/tzdata" // Windows has no zone database
)

// entry is a row and its clock reading in Unix seconds. For stamps with offsets, the clock is UTC's.
type entry struct {
	row   Row
	stamp stamp
	wall  int64
	// length is that of its step in seconds, and lead how far its stamp lies after wall.
	length, lead int64
}

// isBlank tells a row without numbers.
func (e entry) isBlank() bool {
	for c, cell := range slices.Backward(e.row.Cells) { // numbers mostly come after the stamps
		if cell.LooksNumeric() && !slices.Contains(e.row.Of.Keys(), c) {
			return false
		}
	}
	return true
}

// timeline is one attempt to lay a file's rows on evenly spaced steps.
type timeline struct {
	zone        *time.Location
	start       time.Time
	firstOffset int
	step        int64 // seconds
	steps       []Step
	// faults are the breaks in the spacing, and repeats counts the rows that share a stamp.
	faults  []fault
	repeats int
	// inDoubt is set where nothing says which end of its step a stamp marks.
	inDoubt bool
}

type fault struct {
	at, after entry
	expected  int64
}

func (t timeline) flaws() int { return len(t.faults) + t.repeats }

// changingZones has one zone for each common rule of daylight saving.
var changingZones = sync.OnceValue(func() []*time.Location {
	var zones []*time.Location
	for _, name := range []string{
		"Europe/Brussels", "Europe/London", "Europe/Helsinki", "America/New_York", "America/Mexico_City", "America/Santiago",
		"America/Sao_Paulo", "Australia/Sydney", "Pacific/Auckland", "Asia/Jerusalem", "Africa/Cairo",
	} {
		if zone, err := time.LoadLocation(name); err == nil {
			zones = append(zones, zone)
		}
	}
	return zones
})

// bestTimeline tries the zones in turn, on the rows as they are and then sorted, and returns the first
// attempt with the fewest flaws. A missing or doubled hour passes only where a real clock changes.
func bestTimeline(entries []entry, zones []*time.Location, ends, numbered bool) timeline {
	byTime := func(a, b entry) int { return cmp.Compare(a.wall, b.wall) }
	sorted, step := entries, int64(0)
	if !slices.IsSortedFunc(entries, byTime) {
		sorted = slices.SortedStableFunc(slices.Values(entries), byTime)
	}
	runs := stepRuns(sorted)
	for _, r := range runs {
		step = min(cmp.Or(step, r.length), r.length)
	}
	readings := []reading{asWritten}
	if ends {
		readings = []reading{asEnd}
	} else if numbered {
		readings = append(readings, countedFromMidnight)
	}
	// A blank row may stand for the hour that the clocks skip, and is then better left out.
	hasBlanks := slices.ContainsFunc(entries, entry.isBlank)
	var best timeline
	for _, order := range [][]entry{entries, sorted} {
		setLengths(order, runs, ends)
		for _, read := range readings {
			for _, zone := range zones {
				t := lay(order, step, zone, read)
				if best.zone == nil || t.flaws() < best.flaws() || t.flaws() == 0 && len(t.steps) < len(best.steps) {
					best = t
				}
				if best.flaws() == 0 && !hasBlanks {
					return best
				}
			}
			if best.flaws() == 0 {
				return best
			}
		}
	}
	return best
}

// A reading gives the clock time at which an entry's step starts. They differ where the clocks change.
type reading func(e entry, zone *time.Location) int64

func asWritten(e entry, _ *time.Location) int64 { return e.wall }

func asEnd(e entry, _ *time.Location) int64 { return e.wall - e.length }

// countedFromMidnight is for periods that are numbered without a break on a day of 23 or 25 hours.
func countedFromMidnight(e entry, zone *time.Location) int64 {
	return wallOf(instant(e.wall-int64(e.stamp.seconds), zone).Add(time.Duration(e.stamp.seconds) * time.Second))
}

// run is the steps of one length, from a clock reading on.
type run struct{ from, length int64 }

// stepRuns finds where a file changes its step for good. A few long distances are gaps, and no change.
func stepRuns(sorted []entry) []run {
	const lasting = 6
	var runs []run
	var current run
	counts, streak := map[int64]int{}, 0
	common := int64(0) // the most frequent distance, and the shortest of equals
	for i := 1; i < len(sorted); i++ {
		d := sorted[i].wall - sorted[i-1].wall
		if d == 0 {
			continue
		}
		if counts[d]++; counts[d] > counts[common] || counts[d] == counts[common] && d < common {
			common = d
		}
		if streak++; d != current.length {
			current, streak = run{sorted[i-1].wall, d}, 1
		}
		if streak == lasting && (len(runs) == 0 || runs[len(runs)-1].length != d) {
			runs = append(runs, current)
		}
	}
	if len(runs) > 1 {
		shortest := slices.MinFunc(runs, func(a, b run) int { return cmp.Compare(a.length, b.length) }).length
		if !slices.ContainsFunc(runs, func(r run) bool { return r.length%shortest != 0 || r.length > hour }) && shortest >= 60 {
			return runs
		}
	}
	return []run{{length: common}}
}

func setLengths(entries []entry, runs []run, ends bool) {
	for i := range entries {
		after, found := slices.BinarySearchFunc(runs, entries[i].wall, func(r run, wall int64) int { return cmp.Compare(r.from, wall) })
		if found && !ends {
			after++
		}
		entries[i].length = runs[max(after-1, 0)].length
	}
}

func lay(entries []entry, step int64, zone *time.Location, read reading) timeline {
	first := read(entries[0], zone)
	t := timeline{zone: zone, step: step, start: instant(first, zone), firstOffset: entries[0].stamp.offset, steps: make([]Step, 0, len(entries))}
	// A series that begins with the doubled hour, twice, begins with the first of the two.
	if earlier := t.start.Add(-time.Hour); wallOf(earlier) == first {
		t.start = earlier
	}
	next, lastStep := t.start, 0
	var last entry
	for i, e := range entries {
		wall, expected := read(e, zone), wallOf(next)
		switch e.wall, e.lead = wall, e.wall-wall; {
		case i == 0 || wall == expected && step > 0:
		case e.lead != 0 && wallOf(next.Add(time.Duration(e.length)*time.Second)) == wall+e.lead && !e.stamp.isRange && step > 0:
			// The stamp is the clock's true reading at the end of a step in which the clocks change.
		case wall == last.wall:
			for j := lastStep; j < len(t.steps); j++ {
				t.steps[j].Rows = append(t.steps[j].Rows, e.row)
			}
			t.repeats++
			continue
		case wallOf(instant(wall, zone)) != wall && e.isBlank():
			continue // an empty row for the hour that the clocks skip
		case wall-expected == day && isLeapDay(expected+day/2) && step > 0 && day%step == 0 && len(t.steps) >= int(day/step):
			for range day / step {
				t.steps = append(t.steps, t.steps[len(t.steps)-int(day/step)])
				t.steps[len(t.steps)-1].Absent = true
			}
			next = instant(wall, zone)
		default:
			t.faults = append(t.faults, fault{at: e, after: last, expected: expected})
			next = instant(wall, zone)
		}
		last, lastStep = e, len(t.steps)
		for at := int64(0); at == 0 || at < e.length; at += max(step, 1) {
			clock := ((wallOf(next)+int64(e.stamp.offset))%day + day) % day
			t.steps = append(t.steps, Step{Rows: []Row{e.row}, Length: time.Duration(e.length) * time.Second, Clock: time.Duration(clock) * time.Second})
			next = next.Add(time.Duration(step) * time.Second)
		}
	}
	return t
}

func isLeapDay(wall int64) bool {
	_, month, date := time.Unix(wall, 0).UTC().Date()
	return month == time.February && date == 29
}

// AtClock returns the time at which the clocks of zone show what the clocks of t's own zone show at t.
func AtClock(t time.Time, zone *time.Location) time.Time {
	return time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), t.Second(), 0, zone)
}

func instant(wall int64, zone *time.Location) time.Time {
	return AtClock(time.Unix(wall, 0).UTC(), zone)
}

func wallOf(t time.Time) int64 {
	_, offset := t.Zone()
	return t.Unix() + int64(offset)
}
