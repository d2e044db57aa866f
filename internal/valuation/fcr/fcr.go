// Package fcr values a battery in the Nordic market for normal frequency containment reserve (FCR-N),
// alone or stacked with imbalance compensation. Equation and table numbers are those of the thesis in package hybrid.
package fcr

import (
	"context"

	"github.com/gridplan/gridplan/internal/valuation/arma"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// Service is the table [fcr] of a spec.
type Service struct {
	Method string `toml:"method" json:"method"`
	// PenaltyFactor times the reserve price is paid for each MWh that is called and not given or taken.
	PenaltyFactor float64 `toml:"penalty_factor" json:"penalty_factor"`
	// HorizonDays is how far the deterministic method knows the activation.
	HorizonDays int `toml:"horizon_days" json:"horizon_days"`
	// The stochastic method fits an ARMA model of these orders, draws Paths from it and keeps Scenarios of them.
	AROrder   int    `toml:"ar_order" json:"ar_order"`
	MAOrder   int    `toml:"ma_order" json:"ma_order"`
	Paths     int    `toml:"paths" json:"paths"`
	Scenarios int    `toml:"scenarios" json:"scenarios"`
	Seed      uint64 `toml:"seed" json:"seed"`
	// Simulate is the hourly process that stands in for a series of activation where there is none.
	Simulate arma.Model `toml:"simulate" json:"simulate"`
}

const deterministic, stochastic = "deterministic", "stochastic"

// New returns the service with the thesis' settings, and its Table 15 as the process of activation.
func New() *Service {
	return &Service{
		Method: stochastic, PenaltyFactor: 2, HorizonDays: 2, AROrder: 2, MAOrder: 2, Paths: 200, Scenarios: 25, Seed: 1,
		Simulate: arma.Model{Phi: []float64{0.9704, -0.0268}, Theta: []float64{-0.6310, -0.3422}, Mean: -0.0019, Variance: 0.1028},
	}
}

// Check implements service.Service.
func (s *Service) Check(c service.Checker) {
	c.OneOf("method", s.Method, deterministic, stochastic)
	c.Between("penalty_factor", s.PenaltyFactor, 0, 1e4)
	c.Between("horizon_days", float64(s.HorizonDays), 1, 31)
	c.Between("ar_order", float64(s.AROrder), 0, 6)
	c.Between("ma_order", float64(s.MAOrder), 0, 6)
	c.Between("paths", float64(s.Paths), 1, 5000)
	c.Between("scenarios", float64(s.Scenarios), 1, float64(s.Paths))
	c.NotNegative("simulate.variance", s.Simulate.Variance)
	c.Between("simulate.mean", s.Simulate.Mean, -1, 1)
	c.Require(s.Simulate.Stationary(), "simulate.phi", "describes a process that grows without limit")
}

// Needs implements service.Service.
func (s *Service) Needs() []service.Need {
	return []service.Need{
		service.Amount("fcr_price").In(service.ReservePrice), service.EnergyPrice("up_energy_price"), service.EnergyPrice("down_energy_price"),
		{Name: "activation", Optional: true, Low: -1, High: 1},
	}
}

// Run implements service.Service.
func (s *Service) Run(ctx context.Context, in service.Inputs) (*service.Outcome, error) {
	p, err := s.newProvider(in, "fcr")
	if err != nil {
		return nil, err
	}
	defer p.close()
	days := in.Clock.Days()
	for i, day := range days {
		if err := p.provide(ctx, day, days[min(i+s.HorizonDays, len(days))-1].To); err != nil {
			return nil, err
		}
		in.Done(i+1, len(days))
	}
	return p.settle(), nil
}
