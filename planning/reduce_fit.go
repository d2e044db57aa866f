package planning

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/timerep"
)

// SeriesFit says how well a reduced case keeps one system-wide series. The errors are fractions.
type SeriesFit struct {
	Scenario string
	// Series is "demand", "net load", "reservoir inflow", "trade" or a renewable technology.
	Series string
	// EnergyError and PeakError are the changes in yearly energy and in the highest value, over the year's.
	// They are negative where the reduced case has less.
	EnergyError, PeakError float64
	// DurationError is the root mean square gap between the two duration curves, over the year's peak.
	DurationError float64
}

// MeasureFit compares the series of a valid case with those of what Reduce made of it, which reduced must be.
func MeasureFit(c, reduced *Case) []SeriesFit {
	var fits []SeriesFit
	for i, year := range Unroll(c).Scenarios {
		short := &reduced.Scenarios[i]
		kept := short.systemSeries()
		for j, full := range year.systemSeries() {
			size := floats.Norm(full.mw, math.Inf(1))
			if size == 0 {
				continue
			}
			a, b := newDurationCurve(&year.Calendar, full.mw), newDurationCurve(&short.Calendar, kept[j].mw)
			fits = append(fits, SeriesFit{
				Scenario: year.Name, Series: full.name,
				EnergyError:   (short.Calendar.Energy(kept[j].mw) - year.Calendar.Energy(full.mw)) / a.grossEnergy(),
				PeakError:     (b[0].mw - a[0].mw) / size,
				DurationError: a.distance(b) / size,
			})
		}
	}
	return fits
}

type systemSeries struct {
	name string
	mw   []float64
}

// systemSeries sums the scenario's series by kind. Renewables count at their largest possible size.
func (s *Scenario) systemSeries() []systemSeries {
	zeros := func() []float64 { return make([]float64, s.Calendar.Len()) }
	demand, inflow, trade, technologies := s.systemDemand(), zeros(), zeros(), map[string][]float64{}
	for _, r := range s.Renewables {
		name := cmp.Or(r.Technology, "renewables")
		if technologies[name] == nil {
			technologies[name] = zeros()
		}
		floats.AddScaled(technologies[name], (r.Existing+r.MaxNew)*r.MaxOutput, r.availableShare(&s.Calendar))
	}
	for _, u := range s.Storage {
		if u.Inflow != nil {
			floats.Add(inflow, perHour(&s.Calendar, u.Inflow))
		}
	}
	for _, h := range s.Hubs {
		floats.Add(trade, h.Volume)
	}
	all := []systemSeries{{"demand", demand}}
	for _, name := range slices.Sorted(maps.Keys(technologies)) {
		all = append(all, systemSeries{name, technologies[name]})
	}
	if len(technologies) > 0 {
		all = append(all, systemSeries{"net load", floats.SubTo(zeros(), demand, s.assumedRenewableOutput(demand))})
	}
	return append(all, systemSeries{"reservoir inflow", inflow}, systemSeries{"trade", trade})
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
