package storage_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/storage"
)

func TestAgeingRows(t *testing.T) {
	c, u := fullUnit()
	c.Settings.Ageing, c.Settings.AgeingSegments = true, 2
	u.ReplaceCost, u.AgeingAlpha, u.AgeingBeta = 1000, 0.004, 2
	// φ is 0.001 at half depth and 0.004 at full, so a MWh costs 1000/0.8·2·0.001, and then three times that.
	testcase.ExpectModel(t, c, `
		discharge_1(B)[k1]: from 0 to inf at 5
		discharge_2(B)[k1]: from 0 to inf at 15
		discharge_sum(B)[k1]: +1 discharge_1(B)[k1] +1 discharge_2(B)[k1] -1 discharge(B)[k1] = 0
		charge_sum(B)[k1]: +1 charge_1(B)[k1] +1 charge_2(B)[k1] -1 charge(B)[k1] = 0
		level_sum(B)[k1]: +1 level_1(B)[k1] +1 level_2(B)[k1] -1 level(B)[k1] = 0
		inflow_sum(B)[k1]: +1 inflow_1(B)[k1] +1 inflow_2(B)[k1] +1 spill(B)[k1] = 3
		level_balance_2(B)[k1]: +1 level_2(B)[k1] -0.81 level_2(B)[k3] -1.8 charge_2(B)[k1] +2.5 discharge_2(B)[k1] -1 inflow_2(B)[k1] = 0
		segment_max_2(B)[k1]: +1 level_2(B)[k1] -20 build(B) <= 20
		level_balance(B)[k1]: none`)
	u.LongDuration = true
	testcase.ExpectModel(t, c, `discharge_1(B)[k1]: none`)
}

func TestOnlyShallowCyclesPayAndLifeFollows(t *testing.T) {
	// The first half of the store costs 20 a MWh to cycle and the second 60, against a spread of 50.
	c, u := withStore(10, 1, 50, 150)
	c.Scenarios[0].Calendar.Periods[0].Weight = 300
	c.Settings.Ageing, c.Settings.AgeingSegments = true, 2
	u.ReplaceCost, u.AgeingAlpha, u.AgeingBeta, u.ShelfLife = 1e5, 4e-4, 2, 20
	r := testcase.Solve(t, c, planning.Options{})
	use := r.Storage[0]
	testcase.Expect(t, "ageing cost", testcase.Account(t, r.Ledger, "B").AgeingCost, 300*5*20)
	testcase.ExpectSeries(t, "cycles by depth", use.CyclesByDepth[:], 0, 0, 0, 0, 300, 0, 0, 0, 0, 0)
	testcase.ExpectSeries(t, "full cycles, life loss and life", []float64{use.FullCycles, use.LifeLoss, use.LifeYears}, 150, 0.03, 12.5)
}

func TestAgeingCostEqualsTheRainflowCount(t *testing.T) {
	for seed := range uint64(8) {
		demand := rapid.SliceOfN(rapid.Float64Range(60, 140), 24, 24).Example(int(seed))
		for k := range demand {
			demand[k] += 30 * math.Sin(float64(k*int(seed+1)))
		}
		c, u := withStore(15, 3, demand...)
		c.Settings.Ageing, c.Settings.AgeingSegments, c.Settings.Relax = true, 2+int(seed), true
		u.Existing, u.ChargeEfficiency, u.DischargeEfficiency = 2, 0.9, 0.95
		u.ReplaceCost, u.AgeingAlpha, u.AgeingBeta = 5e4, 5.24e-4, 2.03
		r := testcase.Solve(t, c, planning.Options{})

		const capacity = 2 * 15 * 3
		segments, wear := float64(c.Settings.AgeingSegments), 0.0
		for _, swing := range storage.Rainflow(testcase.Unit(t, r, "B").Level) {
			below, share := math.Modf(swing / capacity * segments)
			wear += (1-share)*u.Wear(below/segments) + share*u.Wear((below+1)/segments)
		}
		if wear == 0 {
			t.Errorf("seed %d: the battery is idle", seed)
		}
		testcase.Expect(t, "ageing cost", r.Costs["ageing"], u.ReplaceCost*capacity*wear)
	}
}

func TestRainflow(t *testing.T) {
	for _, test := range []struct{ levels, want []float64 }{
		{nil, nil},
		{[]float64{3, 3, 3}, nil},
		{[]float64{0, 1, 2, 2, 5, 4}, []float64{5}},
		{[]float64{0, 10, 4, 6, 0, 10}, []float64{2, 10, 10}},
		// The load history of ASTM E1049, as a repeating one.
		{[]float64{-2, 1, -3, 5, -1, 3, -4, 4}, []float64{3, 4, 7, 9}},
	} {
		got := storage.Rainflow(test.levels)
		slices.Sort(got)
		if !slices.Equal(got, test.want) {
			t.Errorf("cycles of %v are %v, want %v", test.levels, got, test.want)
		}
	}
}

func TestRainflowCoversEveryMove(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		levels := rapid.SliceOfN(rapid.Map(rapid.IntRange(0, 9), func(i int) float64 { return float64(i) }), 1, 40).Draw(t, "levels")
		left := 0.0
		for i, level := range levels {
			left += math.Abs(level - levels[(i+1)%len(levels)])
		}
		for _, swing := range storage.Rainflow(levels) {
			left -= 2 * swing
		}
		if left != 0 {
			t.Errorf("%v of the path is in no cycle", left)
		}
	})
}
