package timerep

import (
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"
	"pgregory.net/rapid"
)

var methods = []ClusterMethod{KMeans, KMedoids, Hierarchical}

func steps(n int, hours float64) *Calendar { return new(Chronological(time.Time{}, n, hours)) }

// clusterDays clusters a series that has one step a day.
func clusterDays(t *testing.T, values []float64, o Clustering) *Reduction {
	t.Helper()
	o.PeriodHours = 24
	r, err := Cluster(steps(len(values), 24), []Feature{{values, 1}}, o)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func wantSeries(t *testing.T, what string, got []float64, want ...float64) {
	t.Helper()
	if !floats.EqualApprox(got, want, 1e-9) {
		t.Errorf("%s = %v, want %v", what, got, want)
	}
}

func TestClusterFindsPlainGroups(t *testing.T) {
	values := []float64{10, 100, 11, 104, 15, 102}
	for _, method := range methods {
		r := clusterDays(t, values, Clustering{Periods: 2, Method: method})
		if want := []int{0, 1, 0, 1, 0, 1}; !slices.Equal(r.Calendar.Index, want) {
			t.Errorf("%s: index %v, want %v", method, r.Calendar.Index, want)
		}
		if method == KMeans {
			wantSeries(t, "means", r.Conserve(values), 12, 102)
			continue
		}
		wantSeries(t, "medoids", r.Follow(values), 11, 102)
		wantSeries(t, "scaled medoids", r.Conserve(values), 11*114.0/113, 102*114.0/113)
	}
}

func TestKeptPeriodsStayAsTheyAre(t *testing.T) {
	values := []float64{1, 2, 6, 7}
	for _, method := range methods {
		r := clusterDays(t, values, Clustering{Periods: 2, Method: method, Keep: []int{3}})
		wantSeries(t, string(method), r.Conserve(values), 3, 7)
		wantSeries(t, "weights", []float64{r.Calendar.Repeats(0), r.Calendar.Repeats(1)}, 3*365.0/4, 365.0/4)
	}
}

func TestConserveStopsAtTheYearsHighest(t *testing.T) {
	// The medoids 0.1 and 1 need a factor of 1.35/1.1, which only the first can take.
	values := []float64{0.1, 0.1, 0.85, 1, 1, 1}
	r := &Reduction{year: steps(6, 24), stands: []int{0, 0, 0, 1, 1, 1}, source: []int{0, 3}, kept: make([]bool, 2)}
	r.Calendar = Calendar{Periods: []Period{{Weight: 182.5}, {Weight: 182.5}}, Steps: []Step{{Hours: 24}}}
	wantSeries(t, "profile", r.Conserve(values), 0.35, 1)
}

func TestConserveKeepsWhatTheMedoidsLack(t *testing.T) {
	r := clusterDays(t, []float64{1, 2, 3, 11, 12, 13}, Clustering{Periods: 2, Method: KMedoids})
	wantSeries(t, "flood", r.Conserve([]float64{0, 0, 0, 0, 0, 90}), 0, 30)
	wantSeries(t, "trade", r.Conserve([]float64{5, 2, 5, -1, -4, -4}), 4, -3)
}

func TestWeeksTakeInTheLastDay(t *testing.T) {
	// Weeks alternate between 1 and 5, so day 365 is like the first week.
	values := make([]float64, 365)
	for day := range values {
		values[day] = float64(1 + day/7%2*4)
	}
	r, err := Cluster(steps(365, 24), []Feature{{values, 1}}, Clustering{Periods: 2, PeriodHours: 168, Method: KMedoids})
	if err != nil {
		t.Fatal(err)
	}
	wantSeries(t, "weights", []float64{r.Calendar.Repeats(0), r.Calendar.Repeats(7)}, 26+1.0/7, 26)
	wantSeries(t, "the year again", r.Calendar.Unroll(r.Conserve(values)), values...)
}

func TestClusterRefusesTheImpossible(t *testing.T) {
	uneven := inOrder(time.Time{}, []float64{12, 12, 6, 18}, 1)
	for want, test := range map[string]struct {
		year *Calendar
		o    Clustering
	}{
		"only 2 whole periods":         {steps(60, 1), Clustering{Periods: 3}},
		"0 periods cannot":             {steps(48, 1), Clustering{}},
		"less than one period":         {steps(23, 1), Clustering{Periods: 1}},
		"whole number of 5-hour steps": {steps(48, 5), Clustering{Periods: 1}},
		"at least 3 periods":           {steps(96, 1), Clustering{Periods: 2, Keep: []int{0, 23, 48}}},
		"must be from 0 to 95":         {steps(96, 1), Clustering{Periods: 2, Keep: []int{96}}},
		"unequal lengths":              {&uneven, Clustering{Periods: 1}},
		"at most 7500":                 {steps(7501, 24), Clustering{Periods: 1}},
		"only a chronological":         {&Calendar{}, Clustering{Periods: 1}},
	} {
		test.o.Method, test.o.PeriodHours = KMeans, 24
		if _, err := Cluster(test.year, nil, test.o); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

// drawSeries favours ties, zeros and changes of sign, which is where a reduction can go wrong.
func drawSeries(t *rapid.T, n int) []float64 {
	value := rapid.SampledFrom([]float64{0, 0, 0, 0.01, 0.3, 1, 1, 7, -2})
	return rapid.SliceOfN(value, n, n).Draw(t, "series")
}

func checkConserved(t *rapid.T, year *Calendar, r *Reduction, values []float64) {
	reduced := r.Conserve(values)
	if got, want := r.Calendar.Energy(reduced), year.Energy(values); !scalar.EqualWithinAbsOrRel(got, want, 1e-6, 1e-10) {
		t.Fatalf("energy %v, want %v", got, want)
	}
	if floats.Min(reduced) < floats.Min(values) || floats.Max(reduced) > floats.Max(values) {
		t.Fatalf("%v leaves the range of %v", reduced, values)
	}
	if hours := r.Calendar.Energy(slices.Repeat([]float64{1}, len(reduced))); math.Abs(hours-8760) > 1e-6 {
		t.Fatalf("the year has %v hours", hours)
	}
}

func TestClusterKeepsEnergyHoursAndRange(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		year := steps(rapid.IntRange(12, 60).Draw(t, "steps"), 8)
		o := Clustering{
			PeriodHours: 24, Method: rapid.SampledFrom(methods).Draw(t, "method"), Seed: rapid.Uint64().Draw(t, "seed"),
			Keep: rapid.SliceOfN(rapid.IntRange(0, 11), 0, 2).Draw(t, "keep"),
		}
		o.Periods = rapid.IntRange(len(o.Keep)+1, year.Len()/3).Draw(t, "periods")
		features := []Feature{{drawSeries(t, year.Len()), 1}}
		r, err := Cluster(year, features, o)
		if err != nil {
			t.Fatal(err)
		}
		if len(r.Calendar.Periods) != o.Periods {
			t.Fatalf("%d periods, want %d", len(r.Calendar.Periods), o.Periods)
		}
		if again, _ := Cluster(year, features, o); !reflect.DeepEqual(r, again) {
			t.Fatal("a second run differs")
		}
		checkConserved(t, year, r, features[0].Values)
		checkConserved(t, year, r, drawSeries(t, year.Len()))
	})
}
