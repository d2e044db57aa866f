package vpp

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve/highs"
	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/service"
	st "github.com/gridplan/gridplan/internal/valuation/servicetest"
)

func foreseeing() *Service {
	s := New()
	s.Forecast = perfect
	return s
}

func TestArbitrageMustCoverWear(t *testing.T) {
	// 1 MWh bought at 10 gives 0.8 MWh at 100: a margin of 70. Wear is the price per MWh over 4,000 cycles.
	for costPerKWh, want := range map[float64]float64{0: 70, 276: 70, 284: 0} {
		in := st.Hourly(st.Battery(1, 2, 0.8), st.Series{"price": {10, 100}})
		in.Battery.CostPerKWh = costPerKWh
		o := st.Run(t, foreseeing(), in)
		st.Near(t, "the gain", st.Gain(t, o, in, "spot"), want)
		st.Near(t, "the cycles", o.Cycles*in.Clock.Years(), want/140)
	}
}

func TestProducerChargesOnlyFromItsPlant(t *testing.T) {
	s := foreseeing()
	s.Role = producer
	in := st.Hourly(st.Battery(1, 2, 0.8), st.Series{"price": {10, 100}, "generation": {0.75, 1}, "load": {0.25, 0.25}})
	st.Same(t, "the bid", st.Steps(t, st.Run(t, s, in), "sold_mw"), 0, 1.15)
}

func TestDispatchablePlantIsComparedWithItsOwnBest(t *testing.T) {
	s := foreseeing()
	s.GenerationCost = 50
	in := st.Hourly(st.Battery(1, 2, 0.8), st.Series{"price": {10, 100}, "generation": {5, 5}, "generation_min": {1, 1}})
	o := st.Run(t, s, in)
	st.Same(t, "the generation", st.Steps(t, o, "generation_mw"), 1, 5)
	st.Near(t, "the benefit", o.Benefit()*in.Clock.Years(), 70)
}

func TestBandIsLimitedByPowerEnergyAndRatio(t *testing.T) {
	// 0.25 MWh above the floor last a quarter of an hour at 0.8 MW.
	for energy, want := range map[float64]float64{2: 1, 0.5: 0.8} {
		s := foreseeing()
		s.CallChance = 0
		in := st.Hourly(st.Battery(1, energy, 0.8), st.Series{"price": {20}, "band_price": {10}})
		o := st.Run(t, s, in)
		st.Same(t, "the up band", st.Steps(t, o, "up_band_mw"), want)
		st.Near(t, "the band's pay", st.Gain(t, o, in, "reserve_capacity"), 10*(want+want/1.5))
	}
}

func TestCalledEnergyIsBoughtBackAndSettled(t *testing.T) {
	// A quarter of the up band r is called, so the battery charges c = 0.25·r/0.8. That narrows the down band:
	// r/1.5 = 1 - c, so r = 48/47 and c = 15/47.
	in := st.Hourly(st.Battery(1, 2, 0.8), st.Series{
		"price": {20}, "band_price": {10}, "up_activation": {0.25}, "up_energy_price": {60}, "down_energy_price": {math.NaN()},
	})
	o := st.Run(t, foreseeing(), in)
	st.Near(t, "the day-ahead gain", st.Gain(t, o, in, "spot"), -20*15.0/47)
	st.Near(t, "the band's pay", st.Gain(t, o, in, "reserve_capacity"), 10*(48+32.0)/47)
	st.Near(t, "the energy's pay", st.Gain(t, o, in, "reserve_energy"), 60*12.0/47)
}

func TestNoEnergyIsBurntAtANegativePrice(t *testing.T) {
	in := st.Hourly(st.Battery(1, 2, 0.8), st.Series{"price": {-100}})
	st.Same(t, "the charge", st.Run(t, foreseeing(), in).Store.Charge, 0)
}

func TestBidsOnLastWeekAreSettledAtThisWeek(t *testing.T) {
	// Mornings are cheap in the first two weeks and dear in the third, which therefore buys at 100 and sells 0.8 at 10.
	day := func(morning, evening float64) []float64 {
		return slices.Concat(slices.Repeat([]float64{morning}, 12), slices.Repeat([]float64{evening}, 12))
	}
	in := st.Hourly(st.Battery(1, 2, 0.8), st.Series{"price": slices.Concat(slices.Repeat(day(10, 100), 14), slices.Repeat(day(100, 10), 7))})
	st.Near(t, "the gain", st.Gain(t, st.Run(t, New(), in), in, "spot"), 14*70+7*(8-100))
}

func TestFaults(t *testing.T) {
	producing := foreseeing()
	producing.Role = producer
	for _, c := range []struct {
		s      *Service
		series st.Series
		want   string
	}{
		{New(), st.Series{"price": {1}}, "vpp.forecast"},
		{producing, st.Series{"price": {1}, "load": {1}}, "load"},
		{foreseeing(), st.Series{"price": {1}, "generation_min": {1}}, "generation_min"},
		{foreseeing(), st.Series{"price": {1}, "up_energy_price": {1}}, "series.band_price"},
		{foreseeing(), st.Series{"price": {1}, "band_price": {1}}, "series.up_energy_price"},
		{foreseeing(), st.Series{"price": {1}, "band_price": {1}, "up_energy_price": {1}, "down_energy_price": {math.NaN()}, "down_activation": {1}}, "down_energy_price"},
	} {
		_, err := c.s.Run(t.Context(), st.Hourly(st.Battery(1, 1, 1), c.series))
		if fault, ok := errors.AsType[*service.Fault](err); !ok || fault.Key+fault.Series != c.want {
			t.Errorf("got %v, want a fault in %s", err, c.want)
		}
	}
}

// paperPlant returns the batteries of the paper's Table II.
func paperPlant(series st.Series) (*Service, service.Inputs) {
	b := st.Battery(0.5, 1, 0.8)
	b.Count, b.MinSOC, b.MaxSOC, b.CycleLife, b.CostPerKWh, b.ReplacementShare = 6, 0.3, 0.9, 6000, 1250, 0.6
	s := New()
	s.Role = producer
	return s, st.Hourly(b, series)
}

// wholeProblem returns the model as the paper solves it: all days at once, and each battery on its own.
func wholeProblem(t testing.TB, s *Service, in service.Inputs) *lp.Problem {
	m, err := s.newMarket(in)
	if err != nil {
		t.Fatal(err)
	}
	var p lp.Problem
	for _, day := range in.Clock.Days() {
		m.addDay(&p, day, slices.Repeat([]battery.Spec{in.Battery.Sized(in.Battery.PowerMW, in.Battery.EnergyMWh)}, in.Battery.Count))
	}
	return &p
}

func TestDaysApartWithOneBatteryEqualTheWholeProblem(t *testing.T) {
	for seed := range uint64(3) {
		random := rand.New(rand.NewPCG(seed, 0))
		draw := func(low, high float64) []float64 {
			values := make([]float64, 30)
			for i := range values {
				values[i] = low + (high-low)*random.Float64()
			}
			return values
		}
		s, in := paperPlant(st.Series{
			"price": draw(-40, 100), "band_price": draw(0, 30), "up_energy_price": draw(0, 90), "down_energy_price": draw(0, 40), "generation": draw(0, 4),
		})
		s.Forecast, in.Battery.Count, in.Battery.CostPerKWh = perfect, 3, 100*float64(seed)
		whole, err := highs.Solve(t.Context(), wholeProblem(t, s, in), false, highs.Options{"mip_rel_gap": 0})
		if err != nil {
			t.Fatal(err)
		}
		o := st.Run(t, s, in)
		st.Near(t, "the estimated profit", st.Figure(t, o, "expected_profit")*in.Clock.Years(), -whole.Objective)
		st.Near(t, "the level at midnight", o.Store.Levels[23], in.Battery.Initial())
	}
}
