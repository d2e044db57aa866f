package timerep

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func stepHours(c *Calendar) []float64 {
	var hours []float64
	for _, step := range c.Steps {
		hours = append(hours, step.Hours)
	}
	return hours
}

// segments asks for count steps, of a calendar whose steps are equal.
func segments(year *Calendar, features []Feature, count int, keep []int) (*Reduction, error) {
	return Cluster(year, features, Clustering{Method: Segments, Periods: count, PeriodHours: year.Hours(0), Keep: keep})
}

func TestSegmentMergesTheMostAlike(t *testing.T) {
	values := []float64{1, 3, 2, 20, 22, 5}
	r, err := segments(steps(6, 4), []Feature{{values, 1}}, 3, nil)
	if err != nil {
		t.Fatal(err)
	}
	wantSeries(t, "hours", stepHours(&r.Calendar), 12, 8, 4)
	wantSeries(t, "values", r.Conserve(values), 2, 21, 5)
	if !r.Calendar.IsChronological() {
		t.Error("the segments are not chronological")
	}
}

func TestSegmentLeavesKeptStepsAlone(t *testing.T) {
	values := []float64{1, 3, 2, 20, 22, 5}
	r, err := segments(steps(6, 4), []Feature{{values, 1}}, 3, []int{4})
	if err != nil {
		t.Fatal(err)
	}
	wantSeries(t, "values", r.Conserve(values), 6.5, 22, 5)
	for _, count := range []int{2, 7} {
		if _, err := segments(steps(6, 4), nil, count, []int{4}); err == nil {
			t.Errorf("%d segments were not refused", count)
		}
	}
}

func TestSegmentsKeepEnergyAndDays(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		year := steps(rapid.IntRange(1, 40).Draw(t, "steps"), 6)
		values, count := drawSeries(t, year.Len()), rapid.IntRange(1, year.Len()).Draw(t, "count")
		r, err := segments(year, []Feature{{values, 1}}, count, nil)
		if err != nil {
			t.Fatal(err)
		}
		if r.Calendar.Len() != count {
			t.Fatalf("%d segments, want %d", r.Calendar.Len(), count)
		}
		checkConserved(t, year, r, values)
		start := 0.0
		for k, hours := range stepHours(&r.Calendar) {
			inOneDay := math.Mod(start, 24)+hours <= 24
			wholeDays := math.Mod(start, 24) == 0 && (math.Mod(hours, 24) == 0 || k == count-1)
			if !inOneDay && !wholeDays {
				t.Fatalf("a segment of %v hours starts at hour %v", hours, start)
			}
			start += hours
		}
	})
}
