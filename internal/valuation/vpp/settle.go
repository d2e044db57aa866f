package vpp

import (
	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/valuation/service"
)

// settle pays the plan at the real prices (24 to 26), beside the same plant without batteries.
func (m *market) settle(plan []decision) *service.Outcome {
	clock, store := m.Clock, m.NewStore()
	generation, sold := clock.Zeros(), clock.Zeros()
	band := [2][]float64{clock.Zeros(), clock.Zeros()}
	for t, d := range plan {
		generation[t], sold[t] = d.generation, d.generation+d.discharge-d.charge-m.load[t]
		band[up][t], band[down][t] = d.band[up], d.band[down]
		store.Record(d.charge+m.called[down][t]*d.band[down], d.discharge+m.called[up][t]*d.band[up], m.Battery.Efficiency())
	}
	alone := m.generationAlone()
	soldAlone := floats.SubTo(clock.Zeros(), alone, m.load)
	price, bandPrice := m.Series["price"], m.OrZero("band_price")

	o := service.NewOutcome(clock, store)
	o.Warnings = m.warnings
	o.Book("spot", clock.Sale(sold, price), clock.Sale(soldAlone, price))
	o.Book("reserve_capacity", clock.Sale(band[up], bandPrice).Plus(clock.Sale(band[down], bandPrice)), nil)
	o.Book("reserve_energy", m.calledWorth(up, band[up]).Minus(m.calledWorth(down, band[down])), nil)
	o.Book("generation_cost", clock.SaleAt(generation, -m.GenerationCost), clock.SaleAt(alone, -m.GenerationCost))

	wear := ageingCost(m.Battery) * store.Stored / clock.Years()
	estimated := clock.Worth(sold, m.expectedPrice) - m.GenerationCost*clock.Yearly(generation) - wear
	if m.expectedBandPrice != nil {
		estimated += clock.Worth(band[up], m.expectedBandPrice) + clock.Worth(band[down], m.expectedBandPrice)
	}
	o.Report("expected_profit", "Profit that the bids expect, after ageing", service.MoneyPerYear, estimated)
	o.Report("ageing_cost", "Ageing charged in bidding", service.MoneyPerYear, wear)

	o.Trace("price", service.Price, price)
	o.Trace("expected_price", service.Price, m.expectedPrice)
	o.Trace("band_price", service.ReservePrice, m.Series["band_price"])
	o.Trace("generation_mw", service.MW, generation)
	o.Trace("load_mw", service.MW, m.load)
	o.Trace("sold_mw", service.MW, sold)
	for d, direction := range directions {
		o.Trace(direction+"_band_mw", "MW of reserve", band[d])
		o.Trace(direction+"_called_mw", "MW of reserve", floats.MulTo(clock.Zeros(), band[d], m.called[d]))
	}
	return o
}

// calledWorth returns the worth of the energy called in one direction. Steps without a call need no price.
func (m *market) calledWorth(direction int, band []float64) service.Cash {
	pay := m.Clock.Zeros() // per MW of band
	for t, share := range m.called[direction] {
		if share > 0 {
			pay[t] = share * m.Series[directions[direction]+"_energy_price"][t]
		}
	}
	return m.Clock.Sale(band, pay)
}

// generationAlone returns what the plant would generate without batteries, on the same expected prices.
func (m *market) generationAlone() []float64 {
	low, high := m.bidLimits()
	generation := m.Clock.Zeros()
	for t, load := range m.load {
		if m.expectedPrice[t] >= m.GenerationCost {
			generation[t] = min(m.most[t], load+high)
		} else {
			generation[t] = max(m.least[t], load+low)
		}
	}
	return generation
}
