package hybrid

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve/highs"
	st "github.com/gridplan/gridplan/internal/valuation/servicetest"
)

func TestConstantOutputByHand(t *testing.T) {
	// The night draws 2K/0.8, and the day stores 2·(9 - K), so K = 4. The level falls by 5, rises by 10, falls by 5.
	f := &Firm{Plant: Plant{PlantMW: 9, Tariff: 50}, Target: constantTarget, Balance: true, Size: sizeBattery}
	in := st.Hourly(st.Battery(0, 0, 0.8), st.Series{"generation": {0, 9, 9, 0}})
	in.Battery.MinSOC, in.Battery.MaxSOC = 0.1, 0.9
	o := st.Run(t, f, in)
	st.Near(t, "the output", st.Figure(t, o, "mean_target_mw"), 4)
	st.Same(t, "the size", []float64{o.Store.Spec.Power(), o.Store.Spec.Energy()}, 5, 12.5)
	st.Same(t, "the level", o.Store.Levels, 1.25, 6.25, 11.25, 6.25)
	st.Near(t, "the pay for the nights", st.Gain(t, o, in, "tariff"), 8*50)
}

func TestMonthlyOutput(t *testing.T) {
	f := &Firm{Plant: Plant{PlantMW: 9}, Target: monthlyTarget, Balance: true, Size: sizeBattery}
	in := st.Hourly(st.Battery(0, 0, 1), st.Series{"generation": {8, 0, 2, 0}})
	in.Clock.Start = time.Date(2030, 1, 31, 22, 0, 0, 0, time.UTC)
	o := st.Run(t, f, in)
	st.Same(t, "the target", st.Steps(t, o, "target_mw"), 4, 4, 1, 1)
	st.Same(t, "each month's battery", st.Cells(t, o, "months", "energy_mwh"), 4, 1)
}

func TestGivenBatteryFollowsADemandAsFarAsItCan(t *testing.T) {
	f := &Firm{Plant: Plant{PlantMW: 6, CostPerKW: 1, Tariff: 50}, Target: demandTarget, Curtail: true, Size: sizeGiven}
	in := st.Hourly(st.Battery(2, 2, 0.8), st.Series{"generation": {6, 0, 0}, "demand": {2, 1, 3}})
	o := st.Run(t, f, in)
	st.Same(t, "the curtailment", st.Steps(t, o, "curtailed_mw"), 3, 0, 0)
	st.Same(t, "the shortfall", st.Steps(t, o, "unserved_mw"), 0, 0, 2.4)
	st.Near(t, "the pay for all that is served", st.Gain(t, o, in, "tariff"), 3.6*50)
	st.Near(t, "the plant's cost", o.PlantCost, 6000)
}

func TestCheapestPlantByHand(t *testing.T) {
	// A plant of s MW must give 3 MWh from 1.25·s, so s ≥ 2.4. The battery covers the dull and the dark hour,
	// 2 - s/4 MWh, until s = 4. Each MW of plant saves 0.25 MWh: worth it at 500 per kWh, and not at 300.
	for costPerKWh, want := range map[float64][]float64{500: {4, 1}, 300: {2.4, 1.4}} {
		f := &Firm{Plant: Plant{PlantMW: 1, CostPerKW: 100}, Target: constantTarget, MeanMW: 1, Curtail: true, Size: sizeBoth}
		in := st.Hourly(st.Battery(0, 0, 1), st.Series{"generation": {1, 0.25, 0}})
		in.Battery.CostPerKWh = costPerKWh
		o := st.Run(t, f, in)
		st.Same(t, "plant and battery", []float64{st.Figure(t, o, "plant_mw"), o.Store.Spec.Energy()}, want...)
		st.Same(t, "the shortfall", st.Steps(t, o, "unserved_mw"), 0, 0, 0)
	}
}

func TestCheapestPlantAgreesWithALinearProgramme(t *testing.T) {
	for seed := range uint64(10) {
		random := rand.New(rand.NewPCG(seed, 0))
		sun, demand := make([]float64, 48), make([]float64, 48)
		for i := range sun {
			sun[i], demand[i] = max(0, 2*random.Float64()-1), random.Float64()
		}
		f := &Firm{Plant: Plant{PlantMW: 1, CostPerKW: 20 + 600*random.Float64()}, Target: demandTarget, Curtail: true, Size: sizeBoth}
		in := st.Hourly(st.Battery(0, 0, 0.8), st.Series{"generation": sun, "demand": demand})
		in.Battery.CostPerKWh, in.Battery.CostPerKW = 300, 600*random.Float64()

		var p lp.Problem
		plant, power, energy := p.AddCol(f.CostPerKW, 0, lp.Inf), p.AddCol(in.Battery.CostPerKW, 0, lp.Inf), p.AddCol(300, 0, lp.Inf)
		levels := make([]lp.Col, len(sun))
		for i := range levels {
			levels[i] = p.AddCol(0, 0, lp.Inf)
		}
		for i, level := range levels {
			charge, discharge := p.AddCol(0, 0, lp.Inf), p.AddCol(0, 0, lp.Inf)
			p.AddRow(demand[i], lp.Inf, lp.T(sun[i], plant), lp.T(-1, charge), lp.T(1, discharge))
			p.AddRow(0, 0, lp.T(1, level), lp.T(1, charge), lp.T(-1/0.8, discharge), lp.T(-1, levels[(i+1)%len(levels)]))
			p.AddRow(0, lp.Inf, lp.T(1, energy), lp.T(-1, level))
			p.AddRow(0, lp.Inf, lp.T(1, power), lp.T(-1, charge), lp.T(-1, discharge))
		}
		best, err := highs.Solve(t.Context(), &p, true, nil)
		if err != nil {
			t.Fatal(err)
		}
		o := st.Run(t, f, in)
		st.Near(t, "the investment", o.PlantCost+o.Store.Spec.Cost(), 1000*best.Objective)
		st.Near(t, "the shortfall", st.Figure(t, o, "unserved_mwh"), 0)
	}
}

func TestTooSmallAPlantIsRefused(t *testing.T) {
	f := &Firm{Plant: Plant{PlantMW: 1}, Target: constantTarget, MeanMW: 1, Curtail: true, Size: sizeBattery}
	if _, err := f.Run(t.Context(), st.Hourly(st.Battery(0, 0, 0.8), st.Series{"generation": {2, 0}})); err == nil {
		t.Error("2 MWh gave 2 MWh of output through a lossy battery")
	}
}
