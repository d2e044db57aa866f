package series

import (
	"cmp"
	"slices"
	"sync"
	"time"
	_ "time/tzdata" // Windows has no zone database

	"github.com/gridplan/gridplan/internal/files/table"
)

// entry is a row and its clock reading in Unix seconds. For stamps with offsets, the clock is UTC's.
type entry struct {
	row   table.Row
	wall  int64
	blank bool // it has no numbers
}

// timeline is one attempt to lay a file's rows on evenly spaced steps.
type timeline struct {
	zone  *time.Location
	start time.Time
	step  int64         // seconds
	steps [][]table.Row // rows that share a stamp are one step
	// faults are the breaks in the spacing, and repeats counts the rows that share a stamp.
	faults  []fault
	repeats int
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
func bestTimeline(entries []entry, zones []*time.Location) timeline {
	byTime := func(a, b entry) int { return cmp.Compare(a.wall, b.wall) }
	if entries[0].wall > entries[len(entries)-1].wall {
		slices.Reverse(entries)
	}
	sorted := slices.Clone(entries)
	slices.SortStableFunc(sorted, byTime)
	step := commonStep(sorted)
	var best timeline
	for _, order := range [][]entry{entries, sorted} {
		for _, zone := range zones {
			if t := lay(order, step, zone); best.zone == nil || t.flaws() < best.flaws() {
				best = t
			}
			if best.flaws() == 0 {
				return best
			}
		}
	}
	return best
}

// commonStep returns the most frequent distance between stamps, and the shortest of equals.
func commonStep(sorted []entry) int64 {
	counts := map[int64]int{}
	var step int64
	for i := 1; i < len(sorted); i++ {
		if d := sorted[i].wall - sorted[i-1].wall; d > 0 {
			if counts[d]++; counts[d] > counts[step] || counts[d] == counts[step] && d < step {
				step = d
			}
		}
	}
	return step
}

func lay(entries []entry, step int64, zone *time.Location) timeline {
	t := timeline{zone: zone, step: step, start: instant(entries[0].wall, zone), steps: make([][]table.Row, 0, len(entries))}
	// A series that begins with the doubled hour, twice, begins with the first of the two.
	if earlier := t.start.Add(-time.Hour); wallOf(earlier) == entries[0].wall {
		t.start = earlier
	}
	next := t.start
	var last entry
	for i, e := range entries {
		switch expected := wallOf(next); {
		case i == 0 || e.wall == expected && step > 0:
		case e.wall == last.wall:
			t.steps[len(t.steps)-1] = append(t.steps[len(t.steps)-1], e.row)
			t.repeats++
			continue
		case e.blank && wallOf(instant(e.wall, zone)) != e.wall:
			continue // an empty row for the hour that the clocks skip
		default:
			t.faults = append(t.faults, fault{at: e, after: last, expected: expected})
			next = instant(e.wall, zone)
		}
		t.steps, last = append(t.steps, []table.Row{e.row}), e
		next = next.Add(time.Duration(step) * time.Second)
	}
	return t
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
