package hybrid

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/finance"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// Firm is the table [firm] of a spec: a plant and a battery deliver a set output (2 to 19).
type Firm struct {
	Plant
	// Target is the shape of the output. MeanMW sets its mean; Balance makes it the most that the plant can keep up.
	Target  string  `toml:"target" json:"target"`
	MeanMW  float64 `toml:"mean_target_mw" json:"mean_target_mw"`
	Balance bool    `toml:"balance" json:"balance"`
	// Curtail lets the plant spill what the battery does not take.
	Curtail bool   `toml:"curtail" json:"curtail"`
	Size    string `toml:"size" json:"size"`
}

const constantTarget, monthlyTarget, demandTarget, priceTarget = "constant", "monthly", "demand", "price"

// NewFirm returns the service with its defaults.
func NewFirm() *Firm { return &Firm{Target: constantTarget, Size: sizeGiven} }

// Check implements service.Service.
func (f *Firm) Check(c service.Checker) {
	f.check(c)
	c.OneOf("target", f.Target, constantTarget, monthlyTarget, demandTarget, priceTarget)
	c.OneOf("size", f.Size, sizeGiven, sizeBattery, sizeBoth)
	c.NotNegative("mean_target_mw", f.MeanMW)
	c.Require(!f.Balance || f.MeanMW == 0, "mean_target_mw", "cannot be set together with balance = true")
	if f.Target == monthlyTarget {
		c.Require(f.Balance, "target", "a monthly output needs balance = true")
	} else {
		c.Require(f.Balance || f.MeanMW != 0 || f.Target == demandTarget, "mean_target_mw", "is needed, unless balance = true")
	}
	if f.Size == sizeBoth {
		c.Require(f.Curtail && !f.Balance, "size", "choosing the plant's size needs curtail = true, and an output that is not balanced")
		c.Positive("plant_cost_per_kw", f.CostPerKW)
	}
}

// Needs implements service.Service.
func (f *Firm) Needs() []service.Need {
	demand, price := service.Amount(demandTarget), service.EnergyPrice(priceTarget)
	price.Low = 0 // it is the shape of an output
	demand.Optional, price.Optional = f.Target != demandTarget, f.Target != priceTarget
	return []service.Need{service.Amount("generation"), demand, price}
}

// Run implements service.Service.
func (f *Firm) Run(ctx context.Context, in service.Inputs) (*service.Outcome, error) {
	target, err := f.target(in)
	if err != nil {
		return nil, err
	}
	s := firming{Firm: f, Inputs: in, target: target}
	scale, b, err := s.choose(ctx)
	if err != nil {
		return nil, err
	}
	o := s.operate(scale, b.Faded(in.Fade))
	if f.Size == sizeBoth {
		o.Tables = append(o.Tables, s.plantSizes(scale))
	}
	return o, nil
}

// target returns the MW to deliver in each step.
func (f *Firm) target(in service.Inputs) ([]float64, error) {
	target := in.Clock.Constant(1)
	if f.Target == demandTarget || f.Target == priceTarget { // the thesis shapes a demand like the price (9)
		target = slices.Clone(in.Series[f.Target])
	}
	mean := stat.Mean(target, nil)
	switch {
	case mean == 0:
		return nil, service.KeyFault("series."+f.Target, "is zero throughout, so there is nothing to deliver")
	case f.MeanMW > 0:
		floats.Scale(f.MeanMW/mean, target)
	case f.Target == monthlyTarget:
		for _, month := range in.Clock.Months() {
			balance(month.Of(target), month.Of(in.Series["generation"]), in.Battery.Efficiency())
		}
	case f.Balance:
		balance(target, in.Series["generation"], in.Battery.Efficiency())
	}
	return target, nil
}

// balance scales a target so that a battery without limits ends where it began, losses counted.
func balance(target, generation []float64, e battery.Efficiency) {
	gain := func(factor float64) float64 {
		sum := 0.0
		for t, mw := range target {
			sum += e.Inflow(factor*mw - generation[t])
		}
		return sum
	}
	floats.Scale(finance.Root(gain, 0, floats.Sum(generation)/floats.Sum(target)), target)
}

// firming is a run of Firm. A plant's size is a scale on the series of generation.
type firming struct {
	*Firm
	service.Inputs
	target []float64
}

// wanted returns what the battery is asked to give in each step (3).
func (s firming) wanted(scale float64) []float64 {
	return floats.AddScaledTo(s.Clock.Zeros(), s.target, -scale, s.Series["generation"])
}

func (s firming) operate(scale float64, b battery.Spec) *service.Outcome {
	clock, store := s.Clock, battery.NewStore(b, s.Clock.Hours())
	unserved, surplus := clock.Zeros(), clock.Zeros()
	wanted := s.wanted(scale)
	for t, mw := range wanted {
		if missed := mw - store.Exchange(mw); missed > battery.Idle {
			unserved[t] = missed
		} else if missed < -battery.Idle {
			surplus[t] = -missed
		}
	}
	generation := floats.ScaleTo(clock.Zeros(), scale, s.Series["generation"])
	o := service.NewOutcome(clock, store)
	o.PlantCost, o.PlantUpkeep = s.cost(scale*s.PlantMW), s.upkeep(scale*s.PlantMW)
	o.SoldMWh, o.Tariff = clock.Yearly(s.target)-clock.Yearly(unserved), s.Tariff
	delivered := floats.SubTo(clock.Zeros(), s.target, unserved)
	var alone service.Cash
	if o.PlantCost == 0 {
		// The plant is there already, so the battery is credited only with what it adds.
		o.PlantUpkeep, o.SoldMWh = 0, clock.Yearly(store.Discharge)
		alone = clock.SaleAt(floats.SubTo(clock.Zeros(), delivered, store.Discharge), s.Tariff)
	}
	o.Book("tariff", clock.SaleAt(delivered, s.Tariff), alone)

	spill := "excess"
	if s.Curtail {
		spill = "curtailed"
	} else if clock.Yearly(surplus) > 0 {
		o.Warn("The battery cannot take all the surplus, so the output is above its target at times. That energy is not paid.")
	}
	o.Report("plant_mw", "Plant", service.MW, scale*s.PlantMW)
	o.Report("mean_target_mw", "Mean target", service.MW, stat.Mean(s.target, nil))
	o.Report("unserved_mwh", "Output not delivered", service.MWhPerYear, clock.Yearly(unserved))
	o.Report(spill+"_share", "Generation "+spill, service.Fraction, share(floats.Sum(surplus), floats.Sum(generation)))
	o.Trace("generation_mw", service.MW, generation)
	o.Trace("target_mw", service.MW, s.target)
	o.Trace("unserved_mw", service.MW, unserved)
	o.Trace(spill+"_mw", service.MW, surplus)
	o.Tables = append(o.Tables, s.months(wanted))
	return o
}

// months returns the battery that each month would need on its own, with nothing curtailed (Table 3).
func (s firming) months(wanted []float64) service.Table {
	table := service.Table{
		Name: "months", Title: "Battery that each month needs on its own, without curtailment",
		Columns: []string{"month", "mean_target_mw", "power_mw", "energy_mwh"}, Plot: []string{"energy_mwh"}, Unit: service.MWh,
	}
	for _, month := range s.Clock.Months() {
		b := dutyOf(month.Of(wanted), s.Battery.Efficiency(), s.Clock.Hours()).battery(s.Battery)
		table.Add(s.Clock.Month(month.From), stat.Mean(month.Of(s.target), nil), b.Power(), b.Energy())
	}
	return table
}

// share returns part over whole, or zero where there is no whole.
func share(part, whole float64) float64 {
	if whole == 0 {
		return 0
	}
	return part / whole
}

// SizesBattery tells whether the spec's MW and MWh go unused.
func (f *Firm) SizesBattery() bool { return f.Size != sizeGiven }
