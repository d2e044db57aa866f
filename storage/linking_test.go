package storage_test

import (
	"slices"
	"testing"

	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/storage"
)

// reservoir holds 1,200 MWh, starts half full and cannot pump. Its days have two steps of 12 hours.
func reservoir(order []int, demand, inflow []float64) (*planning.Case, *storage.Unit) {
	c, u := withStore(100, 12, demand...)
	c.Scenarios[0].Calendar = testcase.Calendar(2, 12, order...)
	u.MaxCharge, u.LongDuration, u.InitialLevel, u.Inflow = 0, true, new(0.5), inflow
	return c, u
}

func TestWindowRows(t *testing.T) {
	// Windows of 36 hours cut the days 1, 2, 2, 1 into: day 1 and half of 2; the rest of 2 and 2; day 1.
	c, u := reservoir([]int{0, 1, 1, 0}, []float64{1, 1, 1, 1}, []float64{5, 6, 7, 8})
	c.Settings.WindowHours, u.MaxNew, u.MinLevel = 36, 1, 0.1
	testcase.ExpectModel(t, c, `
		linked_balance(B)[0]: +1 linked_level(B)[1] -1 linked_level(B)[0] -1 gain(B)[0] -1 gain(B)[1] = 0
		linked_balance(B)[1]: +1 linked_level(B)[2] -1 linked_level(B)[1] -1 gain(B)[2] -1 gain(B)[3] = 0
		linked_balance(B)[2]: +1 linked_level(B)[3] -1 linked_level(B)[2] -1 gain(B)[0] = 0
		gain_sum(B)[0]: +1 gain(B)[0] +12 discharge(B)[k1] +12 discharge(B)[k2] +1 spill(B)[k1] +1 spill(B)[k2] = 11
		gain_sum(B)[2]: +1 gain(B)[2] +12 discharge(B)[rp2,k2] +1 spill(B)[rp2,k2] = 8
		level_min(B)[3]: +1 linked_level(B)[3] -120 build(B) >= 120
		level_max(B)[3]: +1 linked_level(B)[3] -1200 build(B) <= 1200
		level_initial(B): +1 linked_level(B)[0] -600 build(B) = 600
		level_final(B): +1 linked_level(B)[3] -1 linked_level(B)[0] = 0`)
	c.Settings.EndLevelAtStart, c.Settings.LikeLEGO = false, true
	testcase.ExpectModel(t, c, `
		linked_balance(B)[0]: +1 linked_level(B)[1] -1 linked_level(B)[0] -1 gain(B)[0] -1 gain(B)[1] = 0
		gain_sum(B)[0]: +1 gain(B)[0] +12 discharge(B)[rp2,k2] +1 spill(B)[rp2,k2] = 8
		linked_level(B)[0]: from 240 to 2400 at 0
		level_final(B): +1 linked_level(B)[2] -1 linked_level(B)[0] >= 0`)
}

func TestWaterIsCarriedFromWetDaysToDearOnes(t *testing.T) {
	c, _ := reservoir([]int{0, 0, 1}, []float64{50, 50, 200, 100}, []float64{120, 120, 0, 0})
	c.Settings.WindowHours = 24
	for _, c.Settings.Linking = range []planning.Linking{planning.WindowLinking, planning.ExactLinking} {
		r := testcase.Solve(t, c, planning.Options{})
		testcase.ExpectSeries(t, "levels", testcase.Unit(t, r, "B").Level, 720, 840, 960, 1080, 600, 600)
		testcase.Expect(t, "cost", r.Objective, (2400+2400)*20+(1200-480)*70)
	}
}

func TestDeepDipAtNoon(t *testing.T) {
	// Each day wants 1,200 MWh in its first half, and gets them in its second.
	c, _ := reservoir([]int{0, 1}, []float64{200, 100, 200, 100}, []float64{0, 1200, 0, 1200})
	c.Settings.WindowHours = 24
	r := testcase.Solve(t, c, planning.Options{})
	testcase.ExpectSeries(t, "levels by window", testcase.Unit(t, r, "B").Level, -600, 600, -600, 600)
	testcase.ExpectWarning(t, r, "level of B leaves its limits by up to 600 MWh", "exact")

	// The first day has only the 600 MWh that it starts with. It then fills up for the second.
	c.Settings.Linking = planning.ExactLinking
	exact := testcase.Solve(t, c, planning.Options{})
	testcase.ExpectSeries(t, "exact levels", testcase.Unit(t, exact, "B").Level, 0, 1200, 0, 600)
	testcase.Expect(t, "cost of exact linking", exact.Objective-r.Objective, 600*(70-20))
	if len(exact.Warnings) > 0 {
		t.Errorf("warnings: %q", exact.Warnings)
	}
}

// With a window as short as a step, window linking holds at every real step too.
func TestExactLinkingEqualsOneStepWindows(t *testing.T) {
	for seed := range uint64(12) {
		c := testcase.Random(seed, testcase.Shape{Buses: 1, Periods: 3, Days: 1, StepsPerDay: 4})
		s := &c.Scenarios[0]
		if !slices.ContainsFunc(s.Storage, func(u storage.Unit) bool { return u.LongDuration }) {
			continue
		}
		// The year starts and ends inside a period.
		s.Calendar.Index = s.Calendar.Index[1 : len(s.Calendar.Index)-2]
		c.Settings.Relax, c.Settings.WindowHours = true, 6
		c.Settings.ReserveUp, c.Settings.ReserveDown = 0, 0 // only exact linking leaves room for them
		byStep := testcase.Solve(t, c, planning.Options{})
		c.Settings.Linking = planning.ExactLinking
		testcase.Expect(t, "cost", testcase.Solve(t, c, planning.Options{}).Objective, byStep.Objective)
	}
}
