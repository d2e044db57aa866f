package planning

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/floats/scalar"

	"github.com/gridplan/gridplan/dsm"
	"github.com/gridplan/gridplan/internal/badinput"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/storage"
	"github.com/gridplan/gridplan/timerep"
)

var reductionMethods = []timerep.ClusterMethod{"kmeans", "kmedoids", "hierarchical", "segments"}

// demandCase has one bus with the given demand, and a gas plant at 50 a MWh.
func demandCase(stepHours float64, demand []float64) *Case {
	return &Case{Settings: DefaultSettings(), Scenarios: []Scenario{{
		Weight:   1,
		Calendar: timerep.Chronological(time.Time{}, len(demand), stepHours),
		Buses:    []network.Bus{{Name: "town", Demand: demand}},
		Thermal:  []Thermal{{Name: "gas", Bus: "town", Existing: 1, MaxOutput: 1000, VariableCost: 50, Efficiency: 1}},
	}}}
}

// everySeriesCase has a random series of each kind. Its wind is skewed, and its river floods.
func everySeriesCase(days int, stepHours float64) *Case {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(least, most, skew float64) []float64 {
		values := make([]float64, int(float64(days)*24/stepHours))
		for t := range values {
			values[t] = least + (most-least)*math.Pow(random.Float64(), skew)
		}
		return values
	}
	c := demandCase(stepHours, draw(50, 100, 1))
	s := &c.Scenarios[0]
	s.Renewables = []Renewable{
		{Name: "wind", Technology: "Wind", Bus: "town", MaxNew: 5, MaxOutput: 10, Profile: draw(0, 1, 4)},
		{Name: "river", Technology: "River", Bus: "town", Existing: 1, MaxOutput: 10, Inflow: draw(0, 40*stepHours, 3)},
	}
	s.Storage = []storage.Unit{{Name: "lake", Bus: "town", DischargeEfficiency: 1, ChargeEfficiency: 1, Inflow: draw(0, 9, 2)}}
	s.Hubs = []network.Hub{{Name: "abroad", Volume: draw(-30, 30, 1), Price: draw(10, 90, 1)}}
	s.DSM.Sectors = []dsm.Sector{{Name: "homes", Up: draw(0, 0.2, 1), Down: draw(0, 0.1, 1)}}
	s.DSM.ShiftCost = map[string][]float64{dsm.AllBuses: draw(5, 10, 1)}
	return c
}

func mustReduce(t *testing.T, c *Case, days int, method timerep.ClusterMethod) *Case {
	t.Helper()
	c.Settings.Days, c.Settings.ClusterMethod = days, method
	reduced, err := Reduce(c)
	if err == nil {
		err = reduced.Validate()
	}
	if err != nil {
		t.Fatal(err)
	}
	return reduced
}

// yearlyEnergies works out the MWh of each series of an everySeriesCase.
func yearlyEnergies(s *Scenario) map[string]float64 {
	mwh := map[string]float64{}
	river := s.Renewables[1]
	for t := range s.Calendar.Len() {
		repeats, hours := s.Calendar.Repeats(t), s.Calendar.Hours(t)
		mwh["hours"] += repeats * hours
		mwh["demand"] += repeats * hours * s.Buses[0].Demand[t]
		mwh["wind"] += repeats * hours * s.Renewables[0].Profile[t]
		mwh["lake"] += repeats * s.Storage[0].Inflow[t]
		mwh["river inflow"] += repeats * river.Inflow[t]
		mwh["trade"] += repeats * hours * s.Hubs[0].Volume[t]
		if river.Profile != nil {
			mwh["river output"] += repeats * hours * river.Profile[t] * river.MaxOutput
		} else {
			mwh["river output"] += repeats * min(river.Inflow[t], hours*river.MaxOutput)
		}
	}
	return mwh
}

func TestReduceKeepsEveryEnergyAndThePeak(t *testing.T) {
	for _, test := range []struct {
		days, periods          int
		stepHours, periodHours float64
		extremes               string
	}{
		{365, 2, 1, 24, ""}, {366, 7, 3, 24, "peak, netpeak, lull"}, {365, 4, 2, 168, "peak"}, {28, 3, 0.25, 24, ""}, {10, 1, 6, 168, ""},
	} {
		for _, method := range reductionMethods {
			t.Run(fmt.Sprint(method, test), func(t *testing.T) {
				c := everySeriesCase(test.days, test.stepHours)
				c.Settings.PeriodHours, c.Settings.ExtremeDays = test.periodHours, test.extremes
				reduced := mustReduce(t, c, test.periods, method)
				year, short := &c.Scenarios[0], &reduced.Scenarios[0]
				if got, want := short.Calendar.Len(), test.periods*int(test.periodHours/test.stepHours); got != want {
					t.Errorf("%d steps, want %d", got, want)
				}
				got := yearlyEnergies(short)
				for name, want := range yearlyEnergies(year) {
					if !scalar.EqualWithinRel(got[name], want, 1e-9) {
						t.Errorf("%s: %v MWh, want %v", name, got[name], want)
					}
				}
				if peak := floats.Max(year.Buses[0].Demand); reduced.Settings.PeakDemand != peak || reduced.Settings.Days != 0 {
					t.Errorf("pPeakDemand %v and pDays %d, want %v and 0", reduced.Settings.PeakDemand, reduced.Settings.Days, peak)
				}
				if !reflect.DeepEqual(c.Scenarios, everySeriesCase(test.days, test.stepHours).Scenarios) {
					t.Error("the input was changed")
				}
			})
		}
	}
}

func TestFlatDemandKeepsTheHoursOfItsYear(t *testing.T) {
	for hours, want := range map[int]float64{8760: 8760, 8784: 8784, 8759: 8759, 672: 8760} {
		for _, method := range reductionMethods {
			s := mustReduce(t, demandCase(1, slices.Repeat([]float64{1}, hours)), 7, method).Scenarios[0]
			if got := s.Calendar.Energy(s.Buses[0].Demand); math.Abs(got-want) > 1e-6 {
				t.Errorf("%s of %d hours: %v MWh, want %v", method, hours, got, want)
			}
		}
	}
}

func TestPricesAndSharesComeFromTheChosenDay(t *testing.T) {
	c := demandCase(24, []float64{1, 2, 4})
	c.Scenarios[0].DSM = dsm.Programme{
		Sectors:   []dsm.Sector{{Name: "homes", Up: []float64{0.1, 0.2, 0.9}, Down: []float64{0.3, 0.4, 0.8}}},
		ShiftCost: map[string][]float64{"town": {10, 20, 90}},
	}
	got := mustReduce(t, c, 1, "kmedoids").Scenarios[0].DSM
	if values := slices.Concat(got.Sectors[0].Up, got.Sectors[0].Down, got.ShiftCost["town"]); !slices.Equal(values, []float64{0.2, 0.4, 20}) {
		t.Errorf("got %v, want the second day's values", values)
	}
}

func TestExtremeDaysStandForThemselves(t *testing.T) {
	// Day 2 has the peak but much wind, day 5 is the stillest, and days 10 to 12 are the longest lull.
	demand := slices.Repeat([]float64{100}, 20)
	demand[2], demand[5] = 150, 120
	wind := slices.Repeat([]float64{0.5}, 20)
	wind[2], wind[5], wind[10], wind[11], wind[12] = 1, 0, 0.2, 0.1, 0.2
	for extreme, day := range map[string]int{"peak": 2, "netpeak": 5, "lull": 11} {
		c := demandCase(24, demand)
		c.Settings.ExtremeDays = extreme
		c.Scenarios[0].Renewables = []Renewable{{Name: "wind", Bus: "town", MaxNew: 9, MaxOutput: 100, Profile: wind}}
		s := mustReduce(t, c, 2, "kmeans").Scenarios[0]
		step := s.Calendar.Index[day]
		got := []float64{s.Calendar.Repeats(step), s.Buses[0].Demand[step], s.Renewables[0].Profile[step]}
		if want := []float64{365.0 / 20, demand[day], wind[day]}; !slices.Equal(got, want) {
			t.Errorf("%s: weight, demand and wind are %v, want %v", extreme, got, want)
		}
	}
}

func TestEachScenarioGetsItsOwnDays(t *testing.T) {
	c := demandCase(24, []float64{1, 1, 9, 9})
	c.Scenarios = append(c.Scenarios, demandCase(24, []float64{2, 12, 2, 12}).Scenarios[0])
	c.Scenarios[0].Name, c.Scenarios[1].Name = "mild", "cold"
	reduced := mustReduce(t, c, 2, "kmedoids")
	for i, s := range Unroll(reduced).Scenarios {
		if got, want := s.Buses[0].Demand, c.Scenarios[i].Buses[0].Demand; !slices.Equal(got, want) {
			t.Errorf("%s: %v, want %v", s.Name, got, want)
		}
	}
	if reduced.Settings.PeakDemand != 12 {
		t.Errorf("pPeakDemand is %v, want 12", reduced.Settings.PeakDemand)
	}
}

func TestReadyMadePeriodsAreUnrolledAndClusteredAgain(t *testing.T) {
	c := everySeriesCase(28, 2)
	c.Settings.PeakDemand = 500
	want := yearlyEnergies(&c.Scenarios[0])
	week := mustReduce(t, c, 7, "kmedoids")
	for _, days := range []int{3, 14} {
		again := mustReduce(t, week, days, "kmedoids")
		for name, got := range yearlyEnergies(&again.Scenarios[0]) {
			if !scalar.EqualWithinRel(got, want[name], 1e-9) {
				t.Errorf("%d days, %s: %v MWh, want %v", days, name, got, want[name])
			}
		}
		if got := len(again.Scenarios[0].Calendar.Periods); got != days || again.Settings.PeakDemand != 500 {
			t.Errorf("%d periods and a peak of %v, want %d and the 500 given", got, again.Settings.PeakDemand, days)
		}
	}
}

func TestCostsAndSizesLeaveTheDaysAlone(t *testing.T) {
	changed := everySeriesCase(60, 3)
	changed.Settings.Storage, changed.Settings.DSM = false, true
	changed.Scenarios[0].Renewables[0].MaxNew = 0
	a, b := mustReduce(t, everySeriesCase(60, 3), 5, "kmedoids"), mustReduce(t, changed, 5, "kmedoids")
	if !reflect.DeepEqual(a.Scenarios[0].Calendar, b.Scenarios[0].Calendar) {
		t.Error("the calendars differ")
	}
}

func TestImpossibleDaysAreBadInput(t *testing.T) {
	for days, want := range map[int]string{-1: "pDays is -1", 11: "is 11: the series hold only 10 whole periods", 1: "at least 2 periods"} {
		c := everySeriesCase(10, 6)
		c.Settings.Days, c.Settings.ExtremeDays = days, "peak"
		if _, err := Reduce(c); !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%d days: got %v, want bad input with %q", days, err, want)
		}
	}
}

func TestFitMeasuresPeakAndDurationCurve(t *testing.T) {
	// One mean day of 4 stands for 2, 2, 4 and 8, so the gaps are 2, 2, 0 and 4.
	c := demandCase(24, []float64{2, 8, 4, 2})
	fits := MeasureFit(c, mustReduce(t, c, 1, "kmeans"))
	if len(fits) != 1 || fits[0].Series != "demand" {
		t.Fatalf("got %+v, want demand alone", fits)
	}
	got := []float64{fits[0].EnergyError, fits[0].PeakError, fits[0].DurationError}
	if want := []float64{0, -0.5, math.Sqrt(6) / 8}; !floats.EqualApprox(got, want, 1e-12) {
		t.Errorf("got %v, want %v", got, want)
	}
}
