package hybrid

import (
	"context"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// Smooth is the table [smooth] of a spec: a battery evens out a plant's output, by a ramp limit or by SECI's rule.
type Smooth struct {
	Plant
	// PlainTariff is what the plant would be paid without a battery. Nil means the same tariff.
	PlainTariff *float64 `toml:"tariff_without_battery" json:"tariff_without_battery"`
	Rule        string   `toml:"rule" json:"rule"`

	// RampLimit is the most that the output may change in a step, as a share of RampBase.
	RampLimit float64 `toml:"ramp_limit" json:"ramp_limit"`
	RampBase  string  `toml:"ramp_base" json:"ramp_base"`

	// The output must stay within Tolerance of the mean generation of the last WindowMinutes.
	WindowMinutes int     `toml:"window_minutes" json:"window_minutes"`
	Tolerance     float64 `toml:"tolerance" json:"tolerance"`
	Aim           string  `toml:"aim" json:"aim"`

	// A day passes if more than DayShare of its steps from hour AssessFrom to AssessTo do. YearShare of the days must pass.
	AssessFrom float64 `toml:"assess_from_hour" json:"assess_from_hour"`
	AssessTo   float64 `toml:"assess_to_hour" json:"assess_to_hour"`
	DayShare   float64 `toml:"day_share" json:"day_share"`
	YearShare  float64 `toml:"year_share" json:"year_share"`
}

const (
	rampRule, seciRule    = "ramp", "seci"
	outputBase, plantBase = "output", "plant"
	meanAim, edgeAim      = "mean", "edge"
)

// NewSmooth returns the service with SECI's requirements.
func NewSmooth() *Smooth {
	return &Smooth{
		Rule: seciRule, RampLimit: 0.05, RampBase: outputBase, WindowMinutes: 15, Tolerance: 0.08, Aim: meanAim,
		AssessFrom: 7, AssessTo: 17, DayShare: 0.75, YearShare: 0.9,
	}
}

// Check implements service.Service.
func (s *Smooth) Check(c service.Checker) {
	s.check(c)
	if s.PlainTariff != nil {
		c.NotNegative("tariff_without_battery", *s.PlainTariff)
		c.Require(s.CostPerKW == 0, "tariff_without_battery", "has no use with plant_cost_per_kw, which appraises the whole plant")
	}
	c.OneOf("rule", s.Rule, rampRule, seciRule)
	c.OneOf("ramp_base", s.RampBase, outputBase, plantBase)
	c.OneOf("aim", s.Aim, meanAim, edgeAim)
	c.Share("ramp_limit", s.RampLimit)
	c.Between("window_minutes", float64(s.WindowMinutes), 1, 24*60)
	c.Share("tolerance", s.Tolerance)
	c.Between("assess_from_hour", s.AssessFrom, 0, 24)
	c.Between("assess_to_hour", s.AssessTo, 0, 24)
	c.Require(s.AssessFrom != s.AssessTo, "assess_to_hour", "must differ from assess_from_hour")
	c.Between("day_share", s.DayShare, 0, 1)
	c.Between("year_share", s.YearShare, 0, 1)
}

// Needs implements service.Service.
func (s *Smooth) Needs() []service.Need { return []service.Need{service.Amount("generation")} }

// verdict is how a step is judged.
type verdict int

const (
	notRequired verdict = iota
	passed
	failed
)

// smoothed is a rule's course over all the steps.
type smoothed struct {
	output, target []float64
	verdicts       []verdict
}

// exchange asks a battery for MW and returns what it gives.
type exchange func(mw float64) float64

func unlimited(mw float64) float64 { return mw }
func absent(float64) float64       { return 0 }

// Run implements service.Service.
func (s *Smooth) Run(_ context.Context, in service.Inputs) (*service.Outcome, error) {
	in = in.Aged()
	follow := s.followRamp
	if s.Rule == seciRule {
		follow = s.followMean
		if window := time.Duration(s.WindowMinutes) * time.Minute; window%in.Clock.Step != 0 {
			return nil, service.KeyFault("smooth.window_minutes", "must be a whole number of steps, which last %s", in.Clock.Step)
		}
	}
	clock, generation, store := in.Clock, in.Series["generation"], in.NewStore()
	run := follow(in, store.Exchange, in.Battery.Power())

	o := service.NewOutcome(clock, store)
	o.SoldMWh, o.Tariff = clock.Yearly(run.output), s.Tariff
	alone := clock.SaleAt(generation, s.Tariff)
	switch {
	case s.CostPerKW > 0:
		o.PlantCost, o.PlantUpkeep, alone = s.cost(s.PlantMW), s.upkeep(s.PlantMW), nil
	case s.PlainTariff != nil:
		alone = clock.SaleAt(generation, *s.PlainTariff)
	}
	o.Book("tariff", clock.SaleAt(run.output, s.Tariff), alone)

	ideal := floats.SubTo(clock.Zeros(), follow(in, unlimited, math.Inf(1)).output, generation)
	s.assess(o, in, run.verdicts, follow(in, absent, math.Inf(1)).verdicts, ideal)
	o.Report("sold_mwh", "Energy delivered", service.MWhPerYear, o.SoldMWh)
	o.Trace("generation_mw", service.MW, generation)
	o.Trace("target_mw", service.MW, run.target)
	o.Trace("sold_mw", service.MW, run.output)
	return o, nil
}

// twilight is the share of the nameplate below which a fall may be noise, and must not end the sunrise.
const twilight = 0.01

// followRamp holds each output within a band around the last (20 to 27). A limit that is a share of the output would
// never let it leave zero, so then generation passes freely from twilight until it first falls (28 to 31).
func (s *Smooth) followRamp(in service.Inputs, give exchange, _ float64) smoothed {
	run := smoothed{output: in.Clock.Zeros(), verdicts: make([]verdict, in.Clock.Len)}
	generation := in.Series["generation"]
	last, free := generation[0], false
	for t, mw := range generation {
		reach := s.RampLimit * s.PlantMW
		if s.RampBase == outputBase {
			reach = s.RampLimit * last
			free = last < twilight*s.PlantMW || free && mw >= last
		}
		if free {
			reach = math.Inf(1)
		}
		run.output[t] = mw + give(max(last-reach, min(last+reach, mw))-mw)
		if !free {
			run.verdicts[t] = judge(math.Abs(run.output[t]-last) <= reach+battery.Idle)
		}
		last = run.output[t]
	}
	return run
}

// followMean steers the output towards the mean of the last minutes' generation (32 to 39).
// A step also passes if the battery is at its full power.
func (s *Smooth) followMean(in service.Inputs, give exchange, fullPower float64) smoothed {
	run := smoothed{output: in.Clock.Zeros(), target: in.Clock.Zeros(), verdicts: make([]verdict, in.Clock.Len)}
	generation := in.Series["generation"]
	window := int(time.Duration(s.WindowMinutes) * time.Minute / in.Clock.Step)
	margin := s.Tolerance * 7.99 / 8 // just inside, as in the thesis
	discharging := fullPower
	for t, mw := range generation {
		mean := mw
		if past := generation[max(0, t-window):t]; t > 0 {
			mean = floats.Sum(past) / float64(len(past))
		}
		if fullPower = discharging; mean < mw && !math.IsInf(fullPower, 1) {
			fullPower = in.Battery.ChargePower()
		}
		// Giving a little less than the gap and taking a little more makes up for the losses (34, 36).
		wanted := mean - mw - margin*math.Abs(mean-mw)
		if s.Aim == edgeAim {
			wanted = max(mean*(1-margin), min(mean*(1+margin), mw)) - mw
		} else if math.Abs(mean-mw) >= fullPower {
			wanted = mean - mw // (33, 35)
		}
		given := give(max(wanted, -mw))
		run.target[t], run.output[t] = mean, mw+given
		if mean > 0 {
			run.verdicts[t] = judge(math.Abs(run.output[t]-mean) < s.Tolerance*mean || math.Abs(given) >= fullPower)
		}
	}
	return run
}

func judge(ok bool) verdict {
	if ok {
		return passed
	}
	return failed
}
