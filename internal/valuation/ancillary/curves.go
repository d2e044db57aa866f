package ancillary

import (
	"slices"

	"github.com/gridplan/gridplan/internal/valuation/battery"
)

type curveStep interface{ breakpoint() float64 }

func (s PairStep) breakpoint() float64  { return s.UpTo }
func (s ValueStep) breakpoint() float64 { return s.UpTo }

func breakpoints[S curveStep](curve []S) []float64 {
	all := make([]float64, len(curve))
	for i, step := range curve {
		all[i] = step.breakpoint()
	}
	return all
}

// stepAt returns the step of a curve that holds at x. The last one holds beyond its breakpoint too.
func stepAt[S curveStep](curve []S, x float64) S {
	i, _ := slices.BinarySearch(breakpoints(curve), x)
	return curve[min(i, len(curve)-1)]
}

// either returns a curve if it is switched on, and else one flat step.
func either[S curveStep](on bool, curve []S, flat S) []S {
	if on {
		return curve
	}
	return []S{flat}
}

// band is a range within which two curves are both constant.
type band struct{ low, high float64 }

// bands cuts the range from low to high at the breakpoints.
func bands(low, high float64, breakpoints []float64) []band {
	var all []band
	for _, breakpoint := range slices.Sorted(slices.Values(breakpoints)) {
		if low < breakpoint && breakpoint < high {
			all, low = append(all, band{low, breakpoint}), breakpoint
		}
	}
	return append(all, band{low, high})
}

func (b band) middle() float64 { return (b.low + b.high) / 2 }

// mode is a direction and a band of MW in which a battery has one efficiency and one cycle life (17 to 24).
type mode struct {
	band
	direction  int
	efficiency battery.Efficiency
	cycleLife  float64
}

// inflow returns the rate at which each MW in this mode raises the level.
func (m mode) inflow() float64 { return m.efficiency.Inflow(signs[m.direction]) }

// modes returns the discharging modes from the lowest power up, and then the charging ones likewise.
func (c Curves) modes(b battery.Spec, detail Detail) []mode {
	flat := b.Efficiency()
	efficiency := either(detail.Efficiency, c.Efficiency, PairStep{Charge: flat.Charge, Discharge: flat.Discharge})
	life := either(detail.CycleLife, c.CycleLife, ValueStep{Value: b.CycleLife})
	var all []mode
	// Both directions get the same bands. One that is above its direction's limit is empty.
	for direction, most := range [2]float64{up: b.Power(), down: b.ChargePower()} {
		for _, rate := range bands(0, max(b.Power(), b.ChargePower())/b.Energy(), slices.Concat(breakpoints(efficiency[:len(efficiency)-1]), breakpoints(life[:len(life)-1]))) {
			e := stepAt(efficiency, rate.middle())
			all = append(all, mode{
				band: band{rate.low * b.Energy(), min(rate.high*b.Energy(), most)}, direction: direction,
				efficiency: battery.Efficiency{Charge: e.Charge, Discharge: e.Discharge}, cycleLife: stepAt(life, rate.middle()).Value,
			})
		}
	}
	return all
}

// region is a band of the state of charge with one limit on power in each direction (7 to 10) and one cost of depth (32).
type region struct {
	band
	power     [2]float64
	depthCost float64
}

func (c Curves) regions(b battery.Spec, detail Detail) []region {
	power := either(detail.Power, c.Power, PairStep{Charge: 1, Discharge: 1})
	depth := either(detail.Depth, c.Depth, ValueStep{})
	var all []region
	for _, soc := range bands(b.MinSOC, b.MaxSOC, slices.Concat(breakpoints(power), breakpoints(depth))) {
		share := stepAt(power, soc.middle())
		all = append(all, region{
			band: soc, power: [2]float64{up: share.Discharge * b.Power(), down: share.Charge * b.ChargePower()},
			depthCost: stepAt(depth, soc.middle()).Value * b.Energy(),
		})
	}
	return all
}
