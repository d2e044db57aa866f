package reduction

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/timerep"
)

// Fit calls visit with the errors that planning.SeriesFit describes, for each system-wide series that a reduced year should keep.
func (y Year) Fit(reduced Year, visit func(series string, energy, peak, duration float64)) {
	kept := reduced.systemSeries()
	for i, full := range y.systemSeries() {
		if size := floats.Norm(full.mw, math.Inf(1)); size > 0 {
			a, b := newDurationCurve(y.Calendar, full.mw), newDurationCurve(reduced.Calendar, kept[i].mw)
			energy := reduced.Calendar.Energy(kept[i].mw) - y.Calendar.Energy(full.mw)
			visit(full.name, energy/a.grossEnergy(), (b[0].mw-a[0].mw)/size, a.distance(b)/size)
		}
	}
}

type systemSeries struct {
	name string
	mw   []float64
}

// systemSeries sums the drivers by group: demand, the weather's, the net load, and the others.
func (y Year) systemSeries() []systemSeries {
	var weather, others []systemSeries
	for _, group := range y.groups() {
		series := systemSeries{group[0].Group, y.sum(group, func(d Driver) bool { return !d.IsPrice })}
		if group[0].Weather != nil {
			weather = append(weather, series)
		} else if series.name != Demand {
			others = append(others, series)
		}
	}
	demand := y.Demand()
	if len(weather) > 0 {
		net := y.assumedOutput(demand)
		weather = append(weather, systemSeries{"net load", floats.SubTo(net, demand, net)})
	}
	return slices.Concat([]systemSeries{{Demand, demand}}, weather, others)
}

// durationCurve is a series' values from the highest down.
type durationCurve []duration

// duration is a value and the hours a year for which it holds.
type duration struct{ mw, hours float64 }

func newDurationCurve(c *timerep.Calendar, mw []float64) durationCurve {
	curve := make(durationCurve, len(mw))
	for t, value := range mw {
		curve[t] = duration{value, c.Weight(t)}
	}
	slices.SortFunc(curve, func(a, b duration) int { return cmp.Compare(b.mw, a.mw) })
	return curve
}

func (c durationCurve) grossEnergy() float64 {
	sum := 0.0
	for _, level := range c {
		sum += math.Abs(level.mw) * level.hours
	}
	return sum
}

// distance returns the root mean square gap between two curves of the same length in hours.
func (c durationCurve) distance(other durationCurve) float64 {
	a, b := slices.Clone(c), slices.Clone(other)
	squares, total := 0.0, 0.0
	for len(a) > 0 && len(b) > 0 {
		hours, gap := min(a[0].hours, b[0].hours), a[0].mw-b[0].mw
		squares, total = squares+hours*gap*gap, total+hours
		if a[0].hours -= hours; a[0].hours == 0 {
			a = a[1:]
		}
		if b[0].hours -= hours; b[0].hours == 0 {
			b = b[1:]
		}
	}
	return math.Sqrt(squares / total)
}
