package hybrid

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// choose returns the plant's scale and the battery, as given or at the least investment that delivers the target.
func (s firming) choose(ctx context.Context) (float64, battery.Spec, error) {
	switch {
	case s.Size == sizeGiven:
		return 1, s.Battery, nil
	case s.Size == sizeBoth:
		return s.cheapestPlant(ctx)
	case !s.Curtail:
		return 1, dutyOf(s.wanted(1), s.Battery.Efficiency(), s.Clock.Hours()).battery(s.Battery), nil
	}
	b, ok := s.cheapestBattery(1)
	if !ok {
		return 0, b, service.KeyFault("firm.size",
			`no battery is large enough, since the plant yields too little for this output; lower it, or set size = "%s"`, sizeBoth)
	}
	return 1, b, nil
}

// cheapestPlant searches the plant's scale. The least investment is that of a linear programme, so it is convex in it.
func (s firming) cheapestPlant(ctx context.Context) (float64, battery.Spec, error) {
	yield := floats.Sum(s.Series["generation"])
	if yield == 0 {
		return 0, s.Battery, service.KeyFault("series.generation", "is zero throughout, so no plant can deliver the output")
	}
	investment := func(scale float64) float64 {
		if ctx.Err() != nil {
			return 0
		}
		if b, ok := s.cheapestBattery(scale); ok {
			return s.cost(scale*s.PlantMW) + b.Cost()
		}
		return math.Inf(1)
	}
	// A plant that could put all its energy through the battery is enough. None dearer than that whole system is cheaper.
	least := floats.Sum(s.target) / yield
	scale := minimise(investment, least, investment(1.01*least/s.Battery.RoundTrip)/s.cost(s.PlantMW))
	b, _ := s.cheapestBattery(scale)
	return scale, b, context.Cause(ctx)
}

// cheapestBattery returns the cheapest battery that delivers the target for ever, if the series were to repeat.
// More power than the largest shortfall buys faster charging, and so may save energy capacity.
func (s firming) cheapestBattery(scale float64) (battery.Spec, bool) {
	wanted, e, hours := s.wanted(scale), s.Battery.Efficiency(), s.Clock.Hours()
	sized := func(power float64) (battery.Spec, bool) {
		deepest, last, ok := drawdown(wanted, power, e, hours)
		b := s.Battery.SizedForSwing(power, deepest)
		if deepest > 0 {
			b.InitialSOC = b.MaxSOC - last/b.Energy()
		}
		return b, ok
	}
	least := max(0, floats.Max(wanted))
	most := max(least, -floats.Min(wanted))
	return sized(minimise(func(power float64) float64 {
		if b, ok := sized(power); ok {
			return b.Cost()
		}
		return math.Inf(1)
	}, least, most))
}

// drawdown returns how far below full a battery that spills its surplus (16 to 18) falls at worst, and at the end,
// once the series has repeated. It is not ok if each round leaves the battery lower.
func drawdown(wanted []float64, power float64, e battery.Efficiency, hours float64) (deepest, last float64, ok bool) {
	gain, moved := 0.0, 0.0
	for range 2 {
		for _, mw := range wanted {
			inflow := e.Inflow(max(mw, -power)) * hours
			last = max(0, last-inflow)
			deepest, gain, moved = max(deepest, last), gain+inflow, moved+math.Abs(inflow)
		}
	}
	return deepest, last, gain >= -1e-10*moved
}

// plantSizes returns the cheapest battery for plants around the best one (Table 6).
func (s firming) plantSizes(best float64) service.Table {
	table := service.Table{
		Name: "plant_sizes", Title: "Investment by size of plant",
		Columns: []string{"plant_mw", "power_mw", "energy_mwh", "curtailed_share", "investment"},
		Plot:    []string{"investment"}, Unit: service.Money,
	}
	for _, factor := range []float64{0.6, 0.7, 0.8, 0.9, 1, 1.1, 1.2, 1.4, 1.7, 2} {
		scale := factor * best
		if b, ok := s.cheapestBattery(scale); ok {
			curtailed := 1 - (floats.Sum(s.target)+s.losses(scale, b))/(scale*floats.Sum(s.Series["generation"]))
			table.Add(scale*s.PlantMW, b.Power(), b.Energy(), max(0, curtailed), s.cost(scale*s.PlantMW)+b.Cost())
		}
	}
	return table
}

// losses returns the sum over the steps of the MW that a battery takes and does not give back.
func (s firming) losses(scale float64, b battery.Spec) float64 {
	store, sum := battery.NewStore(b, s.Clock.Hours()), 0.0
	for _, mw := range s.wanted(scale) {
		sum -= store.Exchange(mw)
	}
	return sum
}
