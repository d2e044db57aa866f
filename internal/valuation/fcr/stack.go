package fcr

import (
	"context"
	"slices"

	"github.com/gridplan/gridplan/internal/valuation/hybrid"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// Stack is the table [stack] of a spec: reserve from hour From to hour To, and imbalance compensation for the rest.
type Stack struct {
	From      float64           `toml:"fcr_from_hour" json:"fcr_from_hour"`
	To        float64           `toml:"fcr_to_hour" json:"fcr_to_hour"`
	Reserve   *Service          `toml:"fcr" json:"fcr"`
	Imbalance *hybrid.Imbalance `toml:"imbalance" json:"imbalance"`
}

// NewStack returns the service with the thesis' night, from 22:00 to 06:00.
func NewStack() *Stack {
	return &Stack{From: 22, To: 6, Reserve: New(), Imbalance: hybrid.NewImbalance()}
}

// Check implements service.Service.
func (s *Stack) Check(c service.Checker) {
	c.Between("fcr_from_hour", s.From, 0, 24)
	c.Between("fcr_to_hour", s.To, 0, 24)
	c.Require(s.From != s.To && s.From-s.To != 24 && s.To-s.From != 24, "fcr_to_hour", "must leave some of the day to each service")
	s.Reserve.Check(c.In("fcr"))
	s.Imbalance.Check(c.In("imbalance"))
}

// Needs implements service.Service.
func (s *Stack) Needs() []service.Need {
	needs := s.Imbalance.Needs()
	for _, need := range s.Reserve.Needs() {
		if !slices.Contains(needs, need) {
			needs = append(needs, need)
		}
	}
	return needs
}

// Run implements service.Service. One level runs through both services, so each starts from what the other leaves.
func (s *Stack) Run(ctx context.Context, in service.Inputs) (*service.Outcome, error) {
	p, err := s.Reserve.newProvider(in, "stack.fcr")
	if err != nil {
		return nil, err
	}
	defer p.close()
	compensation := in.Clock.Zeros()
	reserving := func(t int) bool { return in.Clock.Within(t, s.From, s.To) }
	for _, span := range service.Split(in.Clock, reserving) {
		in.Done(int(float64(span.From)*in.Clock.Hours()/24), int(in.Clock.InDays()))
		if reserving(span.From) {
			if err := p.provide(ctx, span, span.To); err != nil {
				return nil, err
			}
			continue
		}
		for t := span.From; t < span.To; t++ {
			compensation[t] = hybrid.Compensate(in, p.store, t)
		}
	}
	o := p.settle()
	s.Imbalance.Settle(o, in, compensation)
	return o, nil
}
