package vpp

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/gridplan/gridplan/internal/valuation/service"
)

const up, down = 0, 1

var directions = [2]string{"up", "down"}

// market is the plant and what it faces in each step.
type market struct {
	*Service
	service.Inputs
	load, least, most []float64
	// expectedPrice and expectedBandPrice are what the bids are made on. The second is nil without a reserve market.
	expectedPrice, expectedBandPrice []float64
	// called is the mean share of the band that is called in each step, by direction.
	called   [2][]float64
	warnings []string
}

func (s *Service) newMarket(in service.Inputs) (*market, error) {
	m := &market{Service: s, Inputs: in, load: in.OrZero("load"), most: in.OrZero("generation")}
	if m.least = in.Series["generation_min"]; m.least == nil {
		m.least = m.most
	}
	for _, prepare := range []func() error{m.checkPlant, m.forecast, m.activate} {
		if err := prepare(); err != nil {
			return nil, err
		}
	}
	return m, nil
}

// bidLimits returns the least and the most MW that the plant's role lets it sell (3).
func (m *market) bidLimits() (low, high float64) {
	switch m.Role {
	case producer:
		return 0, math.Inf(1)
	case consumer:
		return math.Inf(-1), 0
	}
	return math.Inf(-1), math.Inf(1)
}

// checkPlant makes sure that the plant can keep to its role without batteries, since it is compared with that.
func (m *market) checkPlant() error {
	low, high := m.bidLimits()
	for t, load := range m.load {
		switch {
		case m.least[t] > m.most[t]:
			return service.SeriesFault("generation_min", t, "%g MW is above the generation of %g MW", m.least[t], m.most[t])
		case m.most[t]-load < low:
			return service.SeriesFault("load", t, `%g MW is above the generation, and a producer cannot buy; set vpp.role = "both"`, load)
		case m.least[t]-load > high:
			return service.SeriesFault("generation", t, `%g MW is above the load, and a consumer cannot sell; set vpp.role = "both"`, m.least[t])
		}
	}
	return nil
}

// forecast sets the prices that bids are made on (19, 20).
func (m *market) forecast() error {
	m.expectedPrice, m.expectedBandPrice = m.Series["price"], m.Series["band_price"]
	if m.Forecast == perfect {
		return nil
	}
	week := int(7 * 24 * time.Hour / m.Clock.Step)
	if m.Clock.Len < 2*week {
		return service.KeyFault("vpp.forecast",
			`bids on last week's prices need 14 days, and the series have %.4g; give more, or set it to "perfect"`,
			m.Clock.InDays())
	}
	lagged := func(prices []float64) []float64 {
		return slices.Concat(prices[week:2*week], prices[:len(prices)-week])
	}
	m.expectedPrice = lagged(m.expectedPrice)
	if m.expectedBandPrice != nil {
		m.expectedBandPrice = lagged(m.expectedBandPrice)
	}
	m.warnings = append(m.warnings, "The first week has no week before it, so its bids are made on the second week's prices.")
	return nil
}

// activate sets the calls for reserve energy, each of which must have a price.
func (m *market) activate() error {
	m.called = [2][]float64{m.OrZero("up_activation"), m.OrZero("down_activation")}
	given := m.Series["up_activation"] != nil || m.Series["down_activation"] != nil
	if m.expectedBandPrice == nil {
		if given || m.Series["up_energy_price"] != nil || m.Series["down_energy_price"] != nil {
			return service.KeyFault("series.band_price", "is needed, since other series describe the reserve market")
		}
		return nil
	}
	if !given && m.CallChance == 0 {
		return nil
	}
	for _, direction := range directions {
		if m.Series[direction+"_energy_price"] == nil {
			return service.KeyFault("series."+direction+"_energy_price", "is needed to settle the reserve energy that is called")
		}
	}
	if !given {
		m.simulateCalls()
	}
	for d, direction := range directions {
		for t, price := range m.Series[direction+"_energy_price"] {
			if math.IsNaN(price) && m.called[d][t] > 0 {
				return service.SeriesFault(direction+"_energy_price", t, "the price is missing, and %s reserve is called then", direction)
			}
		}
	}
	return nil
}

// simulateCalls draws β as the paper's case study does: in one direction at a time, for the response time (17, 18).
func (m *market) simulateCalls() {
	random := rand.New(rand.NewPCG(m.Seed, 0))
	dropped := 0
	for t := range m.Clock.Len {
		chance, d, share := random.Float64(), random.IntN(2), m.CallMinimum+(1-m.CallMinimum)*random.Float64()
		switch {
		case chance >= m.CallChance:
		case math.IsNaN(m.Series[directions[d]+"_energy_price"][t]):
			dropped++
		default:
			m.called[d][t] = share * min(1, m.ResponseHours)
		}
	}
	m.warnings = append(m.warnings, fmt.Sprintf("The calls for reserve energy are simulated, with seed %d.", m.Seed))
	if dropped > 0 {
		m.warnings = append(m.warnings, fmt.Sprintf("%d simulated calls are dropped, because the market has no price for them.", dropped))
	}
}
