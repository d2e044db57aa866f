// Package vpp values batteries in a virtual power plant that bids in the day-ahead and secondary reserve markets.
//
// Equation numbers are those of Heredia, Riera, Mata, Escuer and Romeu (2015), "Economic analysis of battery
// electric storage systems operating in electricity markets".
package vpp

import (
	"context"
	"fmt"
	"sync/atomic"

	"golang.org/x/sync/errgroup"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// Service is the table [vpp] of a spec.
type Service struct {
	// Role says whether the plant may sell, buy, or do both.
	Role     string `toml:"role" json:"role"`
	Forecast string `toml:"forecast" json:"forecast"`
	// GenerationCost is per MWh.
	GenerationCost float64 `toml:"generation_cost_per_mwh" json:"generation_cost_per_mwh"`
	// BandRatio is the up band over the down band, and ResponseHours how long the plant must be able to give either.
	BandRatio     float64 `toml:"band_ratio" json:"band_ratio"`
	ResponseHours float64 `toml:"response_hours" json:"response_hours"`
	// CallChance, CallMinimum and Seed simulate the calls for reserve where no series has them.
	CallChance  float64 `toml:"call_chance" json:"call_chance"`
	CallMinimum float64 `toml:"call_minimum" json:"call_minimum"`
	Seed        uint64  `toml:"seed" json:"seed"`
}

const (
	producer, consumer, both = "producer", "consumer", "both"
	lastWeek, perfect        = "last_week", "perfect"
)

// New returns the service with the paper's market rules.
func New() *Service {
	return &Service{Role: both, Forecast: lastWeek, BandRatio: 1.5, ResponseHours: 0.25, CallChance: 0.7, CallMinimum: 0.7, Seed: 1}
}

// Check implements service.Service.
func (s *Service) Check(c service.Checker) {
	c.OneOf("role", s.Role, producer, consumer, both)
	c.OneOf("forecast", s.Forecast, lastWeek, perfect)
	c.Number("generation_cost_per_mwh", s.GenerationCost)
	c.Between("band_ratio", s.BandRatio, 0.01, 100)
	c.Between("response_hours", s.ResponseHours, 0, 24)
	c.Between("call_chance", s.CallChance, 0, 1)
	c.Between("call_minimum", s.CallMinimum, 0, 1)
}

// Needs implements service.Service.
func (s *Service) Needs() []service.Need {
	needs := []service.Need{
		service.EnergyPrice("price"), service.Signed("band_price").In(service.ReservePrice).Maybe(), service.Amount("load").Maybe(),
		service.Amount("generation").Maybe(), service.Amount("generation_min").Maybe(),
	}
	for _, direction := range directions {
		price := service.EnergyPrice(direction + "_energy_price").Maybe()
		price.Blanks = true
		needs = append(needs, price, service.Need{Name: direction + "_activation", Optional: true, High: 1})
	}
	return needs
}

// Run implements service.Service.
func (s *Service) Run(ctx context.Context, in service.Inputs) (*service.Outcome, error) {
	m, err := s.newMarket(in.Aged())
	if err != nil {
		return nil, err
	}
	plan, err := m.planByDay(ctx)
	if err != nil {
		return nil, err
	}
	return m.settle(plan), nil
}

// planByDay solves the days apart, since each ends at the level that it began with (9), and treats the batteries as
// one. That loses nothing: they are identical and share one binary, so the mean of their plans is as good for each.
func (m *market) planByDay(ctx context.Context) ([]decision, error) {
	plan := make([]decision, m.Clock.Len)
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(m.Threads)
	var done atomic.Int64
	days := m.Clock.Days()
	for _, day := range days {
		group.Go(func() error {
			var p lp.Problem
			steps := m.addDay(&p, day, []battery.Spec{m.Battery})
			flows := make([]battery.Flow, len(steps))
			for i, step := range steps {
				flows[i] = step.units[0].energy
			}
			x, err := battery.Optimise(ctx, &p, flows)
			if err != nil {
				return fmt.Errorf("bidding for %s: %w", m.Clock.Date(day.From), err)
			}
			for i, step := range steps {
				plan[day.From+i] = step.decision(x)
			}
			m.Done(int(done.Add(1)), len(days))
			return nil
		})
	}
	return plan, group.Wait()
}
