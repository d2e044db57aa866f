package fcr

import (
	"testing"
	"time"

	"github.com/gridplan/gridplan/internal/valuation/arma"
	"github.com/gridplan/gridplan/internal/valuation/service"
	st "github.com/gridplan/gridplan/internal/valuation/servicetest"
)

func TestDeterministicByHand(t *testing.T) {
	// Half a MWh gives 0.4 MWh, which is 80% of a bid of 0.5 MW. The second hour then has room for a full bid.
	s := New()
	s.Method = deterministic
	in := st.Hourly(st.Battery(1, 1, 0.8), st.Series{"activation": {0.8, -0.5}, "fcr_price": {10, 20}, "up_energy_price": {50, 50}, "down_energy_price": {30, 30}})
	o := st.Run(t, s, in)
	st.Same(t, "the bids", st.Steps(t, o, "bid_mw"), 0.5, 1)
	st.Same(t, "the level", o.Store.Levels, 0, 0.5)
	st.Near(t, "the capacity's pay", st.Gain(t, o, in, "reserve_capacity"), 25)
	st.Near(t, "the energy's pay", st.Gain(t, o, in, "reserve_energy"), 0.4*50-0.5*30)
	st.Near(t, "the penalties", st.Gain(t, o, in, "reserve_penalties"), 0)
}

func TestStochasticByHand(t *testing.T) {
	// Half the time all of the bid is called up, and the battery has 0.4 MWh to give. Each MW beyond that earns 10,
	// risks half the penalty, and buys 0.2 MWh at 5 in the other scenario. In reality 0.9 of the bid is called up.
	scenarios := []arma.Scenario{{Path: []float64{1}, Probability: 0.5}, {Path: []float64{-0.2}, Probability: 0.5}}
	for _, c := range []struct{ factor, bid, expected, penalty float64 }{
		{3, 0.4, 4 + 0.5*0.4*50 - 0.5*0.08*5, 0},
		{1, 1, 10 + 0.5*(0.4*50-0.6*10) - 0.5*0.2*5, 0.5 * 10},
	} {
		s := New()
		s.Method, s.PenaltyFactor = deterministic, c.factor // so that no model is fitted to one hour
		in := st.Hourly(st.Battery(1, 1, 0.8), st.Series{"activation": {0.9}, "fcr_price": {10}, "up_energy_price": {50}, "down_energy_price": {5}})
		p, err := s.newProvider(in, "fcr")
		if err != nil {
			t.Fatal(err)
		}
		s.Method = stochastic
		if p.programmes[1], err = p.newProgramme(scenarios); err != nil {
			t.Fatal(err)
		}
		if err := p.provide(t.Context(), service.Span{To: 1}, 1); err != nil {
			t.Fatal(err)
		}
		p.close()
		st.Same(t, "the bid", p.bid, c.bid)
		st.Near(t, "the expected revenue", p.expected, c.expected)
		st.Near(t, "the penalty", st.Gain(t, p.settle(), in, "reserve_penalties"), -c.penalty)
	}
}

func TestFitRecoversTable15(t *testing.T) {
	s := New()
	got, err := arma.Fit(s.Simulate.Simulate(5*8760, s.random(realStream)), 2, 2)
	if err != nil {
		t.Fatal(err)
	}
	// With five years of hours, the standard error of a coefficient is about 0.015.
	st.Within(t, "phi1", got.Phi[0], 0.9704, 0.04)
	st.Within(t, "phi2", got.Phi[1], -0.0268, 0.04)
	st.Within(t, "theta1", got.Theta[0], -0.6310, 0.04)
	st.Within(t, "theta2", got.Theta[1], -0.3422, 0.04)
	st.Within(t, "the mean", got.Mean, -0.0019, 0.003)
	st.Within(t, "the variance", got.Variance, 0.1028, 0.002)
	t.Logf("%+v", got)
}

func TestTwoHundredPathsBecomeTwentyFiveScenarios(t *testing.T) {
	p := provider{Service: New(), fitted: New().Simulate}
	scenarios, sum := p.drawScenarios(24), 0.0
	for _, scenario := range scenarios {
		sum += scenario.Probability
	}
	st.Near(t, "the number of scenarios", float64(len(scenarios)), 25)
	st.Near(t, "their probability", sum, 1)
}

func TestStackByHand(t *testing.T) {
	// At 05:00 the reserve fills the battery and the plant's surplus is sold. At 06:00 the battery covers a deficit.
	s := NewStack()
	s.Reserve.Method = deterministic
	in := st.Hourly(st.Battery(1, 1, 0.8), st.Series{
		"activation": {-1, 1}, "fcr_price": {20, 99}, "plan": {10, 10}, "generation": {12, 9},
		"price": {40, 40}, "up_energy_price": {40, 70}, "down_energy_price": {30, 40},
	})
	in.Clock.Start = in.Clock.Start.Add(5 * time.Hour)
	o := st.Run(t, s, in)
	st.Same(t, "the bids", st.Steps(t, o, "bid_mw"), 0.5, 0)
	st.Same(t, "the imbalance", st.Steps(t, o, "imbalance_mw"), 2, -0.2)
	st.Near(t, "the benefit", o.Benefit()*in.Clock.Years(), 0.5*20-0.5*30+0.8*70)
}
