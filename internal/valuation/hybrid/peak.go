package hybrid

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// Peak is the table [peak] of a spec: a battery lets a plant subscribe to a smaller connection (Tables 16 and 20).
type Peak struct {
	ConnectionMW float64 `toml:"connection_mw" json:"connection_mw"`
	ReductionMW  float64 `toml:"reduction_mw" json:"reduction_mw"`
	// Compare lists further reductions, for which the battery is set against curtailing and against exceeding.
	Compare []float64 `toml:"compare_mw" json:"compare_mw"`
	// Size may replace the battery by the least one that holds the limit. Overflow says what happens to what it cannot take.
	Size     string `toml:"size" json:"size"`
	Overflow string `toml:"overflow" json:"overflow"`

	FeePerKW float64 `toml:"connection_fee_per_kw_year" json:"connection_fee_per_kw_year"`
	// EnergyFee is paid on each MWh fed in. It is negative where it is a credit.
	EnergyFee float64 `toml:"energy_fee_per_mwh" json:"energy_fee_per_mwh"`
	// Each MWh above the limit costs ShortPenalty, or LongPenalty in a spell of LongHours or more.
	ShortPenalty float64 `toml:"short_penalty_per_mwh" json:"short_penalty_per_mwh"`
	LongPenalty  float64 `toml:"long_penalty_per_mwh" json:"long_penalty_per_mwh"`
	LongHours    float64 `toml:"long_hours" json:"long_hours"`
}

const curtailOverflow, exceedOverflow = "curtail", "exceed"

// NewPeak returns the service with its defaults.
func NewPeak() *Peak { return &Peak{Size: sizeGiven, Overflow: curtailOverflow, LongHours: 3} }

// Check implements service.Service.
func (p *Peak) Check(c service.Checker) {
	c.Positive("connection_mw", p.ConnectionMW)
	const within = "must be above 0 and below connection_mw, but is %g"
	c.Require(p.ReductionMW > 0 && p.ReductionMW < p.ConnectionMW, "reduction_mw", within, p.ReductionMW)
	for _, mw := range p.Compare {
		c.Require(mw > 0 && mw < p.ConnectionMW, "compare_mw", "each "+within, mw)
	}
	c.OneOf("size", p.Size, sizeGiven, sizeBattery)
	c.OneOf("overflow", p.Overflow, curtailOverflow, exceedOverflow)
	c.Positive("connection_fee_per_kw_year", p.FeePerKW)
	c.Number("energy_fee_per_mwh", p.EnergyFee)
	c.NotNegative("short_penalty_per_mwh", p.ShortPenalty)
	c.NotNegative("long_penalty_per_mwh", p.LongPenalty)
	c.NotNegative("long_hours", p.LongHours)
}

// Needs implements service.Service.
func (p *Peak) Needs() []service.Need {
	return []service.Need{service.Amount("generation"), service.EnergyPrice("price")}
}

// Run implements service.Service.
func (p *Peak) Run(_ context.Context, in service.Inputs) (*service.Outcome, error) {
	clock, generation, price := in.Clock, in.Series["generation"], in.Series["price"]
	limit := p.ConnectionMW - p.ReductionMW
	if p.SizesBattery() {
		in.Battery = leastBattery(in, limit)
	}
	store := in.Aged().NewStore()
	for _, mw := range generation {
		store.Exchange(limit - mw) // it empties as soon as there is room, to be ready for the next peak
	}
	with := p.feed(clock, floats.AddTo(clock.Zeros(), generation, store.Output()), limit)
	without := p.feed(clock, generation, p.ConnectionMW)

	o := service.NewOutcome(clock, store)
	o.Book("spot", clock.Sale(with.fed, price), clock.Sale(without.fed, price))
	o.Book("connection_fee", clock.Evenly(-p.fee(limit)), clock.Evenly(-p.fee(p.ConnectionMW)))
	o.Book("energy_fee", clock.SaleAt(with.fed, -p.EnergyFee), clock.SaleAt(without.fed, -p.EnergyFee))
	o.Book("penalties", with.penalties.Times(-1), without.penalties.Times(-1))
	o.Report("fee_saving", "Connection fee saved", service.MoneyPerYear, p.fee(p.ReductionMW))
	o.Report("overflow_mwh", "Energy that the battery cannot take", service.MWhPerYear, clock.Yearly(with.overflow))
	o.Trace("price", service.Price, price)
	o.Trace("generation_mw", service.MW, generation)
	o.Trace("sold_mw", service.MW, with.fed)
	o.Trace("limit_mw", service.MW, clock.Constant(limit))
	o.Trace("overflow_mw", service.MW, with.overflow)
	o.Tables = append(o.Tables, p.compare(in))
	return o, nil
}

func (p *Peak) fee(mw float64) float64 { return battery.Kilo * p.FeePerKW * mw }

// feeding is what a connection makes of an output.
type feeding struct {
	fed, overflow []float64
	penalties     service.Cash
}

func (p *Peak) feed(clock service.Clock, output []float64, limit float64) feeding {
	f := feeding{fed: output, overflow: above(output, limit)}
	if p.Overflow == curtailOverflow {
		f.fed = floats.SubTo(clock.Zeros(), output, f.overflow)
	} else {
		f.penalties = p.penalties(clock, f.overflow)
	}
	return f
}

// above returns the MW by which each value exceeds a limit.
func above(values []float64, limit float64) []float64 {
	excess := make([]float64, len(values))
	for t, mw := range values {
		if mw > limit+battery.Idle {
			excess[t] = mw - limit
		}
	}
	return excess
}

// penalties returns the cost of feeding in an excess.
func (p *Peak) penalties(clock service.Clock, excess []float64) service.Cash {
	rates := clock.Zeros()
	for _, spell := range service.Split(clock, func(t int) bool { return excess[t] > 0 }) {
		rate := p.ShortPenalty
		if float64(spell.Len())*clock.Hours() > p.LongHours-1e-9 {
			rate = p.LongPenalty
		}
		floats.AddConst(rate, spell.Of(rates))
	}
	return clock.Sale(excess, rates)
}

// leastBattery returns the battery that takes the largest excess, and starts empty and never fills beyond its size.
func leastBattery(in service.Inputs, limit float64) battery.Spec {
	generation := in.Series["generation"]
	power := floats.Max(above(generation, limit))
	level, highest := 0.0, 0.0
	for _, mw := range generation {
		level = max(0, level+in.Battery.Efficiency().Inflow(min(power, limit-mw))*in.Clock.Hours())
		highest = max(highest, level)
	}
	in.Battery.ChargeMW = 0
	b := in.Battery.SizedForSwing(power, highest)
	b.InitialSOC = b.MinSOC
	return b
}

// compare sets the three ways to live with a smaller connection side by side, in money a year (Table 20).
func (p *Peak) compare(in service.Inputs) service.Table {
	table := service.Table{
		Name: "reductions", Title: "Three ways to a smaller connection",
		Columns: []string{"reduction_mw", "power_mw", "energy_mwh", "battery_annuity", "fee_saving", "curtailment_cost", "exceeding_cost"},
		Plot:    []string{"fee_saving", "curtailment_cost", "exceeding_cost"}, Unit: service.MoneyPerYear,
	}
	reductions := p.Compare
	if len(reductions) == 0 {
		reductions = []float64{p.ReductionMW}
	}
	for _, mw := range reductions {
		b, excess := leastBattery(in, p.ConnectionMW-mw), above(in.Series["generation"], p.ConnectionMW-mw)
		curtailing := in.Clock.Worth(excess, in.Series["price"]) - p.EnergyFee*in.Clock.Yearly(excess)
		table.Add(mw, b.Power(), b.Energy(), in.Annuity*b.Cost(), p.fee(mw), curtailing, floats.Sum(p.penalties(in.Clock, excess))/in.Clock.Years())
	}
	return table
}

// SizesBattery tells whether the spec's MW and MWh go unused.
func (p *Peak) SizesBattery() bool { return p.Size == sizeBattery }
