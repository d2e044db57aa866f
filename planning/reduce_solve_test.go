package planning_test

import (
	"path/filepath"
	"reflect"
	"slices"
	"testing"

	"github.com/gridplan/gridplan/data"
	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/storage"
	"github.com/gridplan/gridplan/timerep"
)

func TestEveryReductionOfARegularYearHasItsCost(t *testing.T) {
	// Each of 28 days needs 10 MW for 18 hours and 30 MW for 6: 360 MWh. A reservoir gets 24 MWh a day, and spends
	// them against oil. So gas gives 180 + 120 MWh at 20, and oil 60 - 24 MWh at 70.
	const yearlyCost = 365 * (300*20 + 36*70)
	c, s := testcase.OneBus()
	s.Calendar = testcase.Calendar(28*4, 6, 0)
	s.Calendar.Periods[0].Weight = 365.0 / 28
	s.Buses[0].Demand = slices.Repeat([]float64{10, 10, 10, 30}, 28)
	s.Thermal = []planning.Thermal{testcase.Thermal("gas", 20, 20), testcase.Thermal("oil", 20, 70)}
	s.Storage = []storage.Unit{testcase.Battery("lake", 10, 100)}
	s.Storage[0].MaxCharge, s.Storage[0].LongDuration, s.Storage[0].Inflow = 0, true, slices.Repeat([]float64{6}, 28*4)
	c.Settings.Relax = true
	for _, test := range []struct {
		method      timerep.ClusterMethod
		periods     int
		periodHours float64
	}{{"kmeans", 0, 24}, {"kmeans", 1, 24}, {"kmedoids", 3, 24}, {"hierarchical", 2, 168}, {"segments", 14, 24}} {
		c.Settings.ClusterMethod, c.Settings.Days, c.Settings.PeriodHours = test.method, test.periods, test.periodHours
		testcase.Expect(t, string(test.method), testcase.Solve(t, c, planning.Options{Gap: 1e-9}).Objective, yearlyCost)
	}
}

func TestReducedCasesSurviveWritingAndLoading(t *testing.T) {
	for method, periodHours := range map[timerep.ClusterMethod]float64{"kmeans": 24, "kmedoids": 168, "segments": 48} {
		c := testcase.Random(1, testcase.Shape{Buses: 3, Periods: 1, Days: 30, StepsPerDay: 4, Scenarios: 2, Extras: true})
		c.Settings.ClusterMethod, c.Settings.Days, c.Settings.PeriodHours = method, 3, periodHours
		want, err := planning.Reduce(c)
		if err != nil {
			t.Fatal(err)
		}
		dir := filepath.Join(t.TempDir(), "reduced")
		if err := data.Write(want, dir, data.CSV); err != nil {
			t.Fatal(err)
		}
		got, err := data.Load(dir, data.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if !reflect.DeepEqual(got.Settings, want.Settings) {
			t.Errorf("%s: the settings are %+v, want %+v", method, got.Settings, want.Settings)
		}
		for i, s := range want.Scenarios {
			loaded := got.Scenarios[i]
			if !reflect.DeepEqual(loaded.Calendar, s.Calendar) || !reflect.DeepEqual(loaded.Buses, s.Buses) ||
				!reflect.DeepEqual(loaded.Renewables, s.Renewables) || !reflect.DeepEqual(loaded.Storage, s.Storage) {
				t.Errorf("%s: scenario %s differs", method, s.Name)
			}
		}
	}
}
