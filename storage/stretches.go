package storage

import (
	"github.com/gridplan/gridplan/internal/model/grid"
	"github.com/gridplan/gridplan/settings"
	"github.com/gridplan/gridplan/timerep"
)

// stretch is the modelled steps first to end−1, which are in one period. It is normally all of them.
type stretch struct{ first, end int }

// linkedYear is the real year as a chain of stretches.
type linkedYear struct {
	// stretches are distinct, in order of first use.
	stretches []stretch
	// links lists, for each level after the first, the stretches that lead to it from the one before.
	links [][]int
	// skipped counts the real steps at the year's start whose gains are left out.
	skipped int
}

// linkYear reads the index. A level stands after each window, or after every stretch where linking is exact.
func linkYear(calendar *timerep.Calendar, set *settings.Settings) linkedYear {
	year, exact := linkedYear{}, set.Linking == settings.ExactLinking
	index, windows := calendar.Index, windowsOf(calendar, set.WindowHours)
	for set.LikeLEGO && year.skipped < len(index) && windows[year.skipped] == 0 {
		year.skipped++
	}
	startsWindow := func(p int) bool { return !exact && windows[p] != windows[p-1] }
	known := map[stretch]int{}
	for p := year.skipped; p < len(index); {
		if p == year.skipped || exact || startsWindow(p) {
			year.links = append(year.links, nil)
		}
		next := stretch{index[p], index[p] + 1}
		for p++; p < len(index) && index[p] == next.end && next.end%len(calendar.Steps) != 0 && !startsWindow(p); p++ {
			next.end++
		}
		if _, seen := known[next]; !seen {
			known[next], year.stretches = len(year.stretches), append(year.stretches, next)
		}
		link := &year.links[len(year.links)-1]
		*link = append(*link, known[next])
	}
	return year
}

// windowsOf numbers the window that each real step ends in.
func windowsOf(calendar *timerep.Calendar, windowHours float64) []int {
	windows, elapsed := make([]int, len(calendar.Index)), 0.0
	for p, t := range calendar.Index {
		elapsed += calendar.Hours(t)
		windows[p] = int((elapsed - grid.HourTolerance) / windowHours)
	}
	return windows
}
