package timerep

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Reduction carries the series of a chronological calendar over to a shorter one.
type Reduction struct {
	// Calendar is the shorter one.
	Calendar Calendar

	year *Calendar
	// stands gives the modelled step that stands for each step of year.
	stands []int
	// source gives the step of year that each modelled step copies. Nil makes each the mean of its steps.
	source []int
	// kept marks the modelled steps that stand for themselves alone, and so are never scaled.
	kept []bool
}

// Follow returns the series on the shorter calendar, unscaled. It suits prices and shares.
func (r *Reduction) Follow(values []float64) []float64 {
	if r.source == nil {
		return r.means(values)
	}
	copied := make([]float64, len(r.source))
	for t, p := range r.source {
		copied[t] = values[p]
	}
	return copied
}

// Conserve returns a series in MW, or a profile, on the shorter calendar with its yearly energy unchanged.
// No value leaves the range of the series, so a profile stays within 0 to 1.
func (r *Reduction) Conserve(values []float64) []float64 {
	least, most := floats.Min(values), floats.Max(values)
	reduced := r.Follow(values)
	// Imports and exports are scaled apart: their difference may be near zero while both are large.
	if r.scale(reduced, values, 1, max(least, 0), most) && r.scale(reduced, values, -1, max(-most, 0), -least) {
		return reduced
	}
	// The chosen periods lack what the year has, such as a rare flood. The means cannot lack it.
	reduced = r.means(values)
	r.level(reduced, r.year.Energy(values), least, most)
	return reduced
}

// means returns, for each modelled step, the mean of the steps that it stands for.
func (r *Reduction) means(values []float64) []float64 {
	means, hours := make([]float64, r.Calendar.Len()), make([]float64, r.Calendar.Len())
	for p, t := range r.stands {
		// A running mean leaves equal values exactly as they are.
		hours[t] += r.year.Hours(p)
		means[t] += (values[p] - means[t]) * (r.year.Hours(p) / hours[t])
	}
	return means
}

// energySlack is the relative error in a yearly energy that is rounding and nothing else.
const energySlack = 1e-12

// scale multiplies the reduced values of one sign by one factor, holding their size between least and most,
// so that they have the energy of the year's values of that sign. It reports whether that was possible.
func (r *Reduction) scale(reduced, values []float64, sign, least, most float64) bool {
	wanted := 0.0
	for p, v := range values {
		wanted += r.year.Weight(p) * max(sign*v, 0)
	}
	held := slices.Clone(r.kept)
	for {
		fixed, free := 0.0, 0.0
		for t, v := range reduced {
			if energy := r.Calendar.Weight(t) * max(sign*v, 0); held[t] {
				fixed += energy
			} else {
				free += energy
			}
		}
		if math.Abs(fixed+free-wanted) <= energySlack*wanted {
			return true
		}
		if free == 0 {
			return false
		}
		clipped := false
		for t, v := range reduced {
			if size := sign * v * (wanted - fixed) / free; !held[t] && sign*v > 0 {
				reduced[t] = sign * min(max(size, least), most)
				held[t] = size < least || size > most
				clipped = clipped || held[t]
			}
		}
		if !clipped {
			return true
		}
	}
}

// level moves each value the same share of its way to the least or the most, until the energy is as wanted.
func (r *Reduction) level(reduced []float64, wanted, least, most float64) {
	missing, limit := wanted-r.Calendar.Energy(reduced), most
	if missing < 0 {
		limit = least
	}
	room := make([]float64, len(reduced))
	for t, v := range reduced {
		if !r.kept[t] {
			room[t] = limit - v
		}
	}
	if total := r.Calendar.Energy(room); total != 0 && math.Abs(missing) > energySlack*math.Abs(wanted) {
		for t := range reduced {
			reduced[t] = min(max(reduced[t]+room[t]*missing/total, least), most)
		}
	}
}
