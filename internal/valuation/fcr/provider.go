package fcr

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"time"

	"github.com/gridplan/gridplan/internal/valuation/arma"
	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// provider bids for reserve, block after block, and follows the activation that really comes.
type provider struct {
	*Service
	service.Inputs
	store *battery.Store
	// activation is the share of the bid that is called: up if positive, down if negative.
	activation []float64
	fitted     arma.Model
	// programmes has the stochastic programme for each length of block.
	programmes map[int]*programme

	bid, given, taken, missed []float64
	// expected is the money that the bids were expected to make.
	expected float64
}

// The streams of random numbers. The scenarios must not share the one that stands for reality.
const realStream, scenarioStream = 0, 1

// newProvider prepares the activation. table is the service's place in the spec.
func (s *Service) newProvider(in service.Inputs, table string) (*provider, error) {
	in = in.Aged()
	zeros := in.Clock.Zeros
	p := &provider{
		Service: s, Inputs: in, store: in.NewStore(), activation: in.Series["activation"], programmes: map[int]*programme{},
		bid: zeros(), given: zeros(), taken: zeros(), missed: zeros(),
	}
	if p.activation == nil {
		if in.Clock.Step != time.Hour {
			return nil, service.KeyFault("step", `simulated activation is hourly; set step = "1h", or give series.activation`)
		}
		p.activation = draw(s.Simulate, in.Clock.Len, s.random(realStream))
	}
	if s.Method == stochastic {
		var err error
		if p.fitted, err = arma.Fit(p.activation, s.AROrder, s.MAOrder); err != nil {
			return nil, service.KeyFault(table+".method", "%v", err)
		}
	}
	return p, nil
}

func (s *Service) random(stream uint64) *rand.Rand {
	return rand.New(rand.NewPCG(s.Seed, stream))
}

// draw returns a path of activation. No more than the whole bid can be called.
func draw(model arma.Model, steps int, random *rand.Rand) []float64 {
	path := model.Simulate(steps, random)
	for t, share := range path {
		path[t] = max(-1, min(1, share))
	}
	return path
}

func (p *provider) close() {
	for _, programme := range p.programmes {
		programme.solver.Close()
	}
}

// provide bids for a block and delivers it. The deterministic method sees the activation up to step horizon.
func (p *provider) provide(ctx context.Context, block service.Span, horizon int) error {
	var err error
	if p.Method == deterministic {
		err = p.bidKnowing(ctx, block, horizon)
	} else {
		err = p.bidOnScenarios(ctx, block)
	}
	if err != nil {
		return fmt.Errorf("bidding for %s: %w", p.Clock.Date(block.From), err)
	}
	for t := block.From; t < block.To; t++ {
		called := p.bid[t] * p.activation[t]
		done := p.store.Exchange(called)
		p.given[t], p.taken[t] = max(0, done), max(0, -done)
		if missed := math.Abs(called - done); missed > battery.Idle {
			p.missed[t] = missed
		}
	}
	return nil
}

// settle pays the bids, the energy and the penalties as they really came (70).
func (p *provider) settle() *service.Outcome {
	clock, price := p.Clock, p.Series["fcr_price"]
	o := service.NewOutcome(clock, p.store)
	o.Book("reserve_capacity", clock.Sale(p.bid, price), nil)
	o.Book("reserve_energy", clock.Sale(p.given, p.Series["up_energy_price"]).Minus(clock.Sale(p.taken, p.Series["down_energy_price"])), nil)
	o.Book("reserve_penalties", clock.Sale(p.missed, price).Times(-p.PenaltyFactor), nil)
	if p.Series["activation"] == nil {
		o.Warn("The activation is simulated from an ARMA process, with seed %d. It is not measured.", p.Seed)
	}
	o.Report("expected_reserve_revenue", "Reserve revenue that the bids expect", service.MoneyPerYear, p.expected/clock.Years())
	o.Report("missed_mwh", "Energy called and not delivered", service.MWhPerYear, clock.Yearly(p.missed))
	o.Trace("fcr_price", service.ReservePrice, price)
	o.Trace("activation", "share of the bid", p.activation)
	o.Trace("bid_mw", "MW of reserve", p.bid)
	o.Trace("missed_mw", "MW of reserve", p.missed)
	if p.Method == stochastic {
		o.Tables = append(o.Tables, fitTable(p.fitted))
	}
	return o
}

func fitTable(model arma.Model) service.Table {
	table := service.Table{Name: "arma", Title: "ARMA model fitted to the activation", Columns: []string{"parameter", "value"}}
	for j, phi := range model.Phi {
		table.Add(fmt.Sprint("phi", j+1), phi)
	}
	for j, theta := range model.Theta {
		table.Add(fmt.Sprint("theta", j+1), theta)
	}
	table.Add("mean", model.Mean)
	table.Add("variance", model.Variance)
	return table
}
