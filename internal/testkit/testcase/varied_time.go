package testcase

import (
	"fmt"
	"math"
	"time"

	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/timerep"
)

// horizon is the kind of calendar that a varied system has.
type horizon int

const (
	singleDay  horizon = iota
	chronology         // of whole days
	ragged             // a chronology that ends within a day
	uneven             // a chronology whose steps differ in length
	linkedDays
	wholeYear
)

const mostBuses = 150

// pickExtent draws the buses, steps, days and scenarios, until the model has the size.
// The kind of calendar is drawn once, so that the kinds which seldom fit are no rarer for it.
func (v *variety) pickExtent(size Size, settings *planning.Settings) {
	kinds := []horizon{singleDay, chronology, chronology, ragged, uneven, linkedDays, linkedDays}
	if size == Large {
		kinds = append(kinds, wholeYear)
	}
	v.horizon = oneOf(v, kinds...)
	several, draws := v.chance(0.2), v.Rand
	least, most := size.Columns()
	for {
		v.layout, v.Buses, v.Scenarios = v.Uint64(), int(v.spread(2, mostBuses+1)), 1
		v.stepHours = oneOf(v, 0.25, 0.5, 1, 1, 1, 1, 2, 3, 4)
		if several {
			v.Scenarios = 2 + v.IntN(3)
		}
		switch v.horizon {
		case singleDay:
			v.Days = 1
		case linkedDays:
			v.Days = int(v.spread(2, 29))
		case wholeYear:
			v.Days = 365
		default:
			v.Days = int(v.spread(2, 183))
		}
		v.calendar = Calendar(1, 24, 0)
		sample := v.system(0)
		v.Rand = draws
		columns := columnsPerStep(&sample, settings) * int(24/v.stepHours) * v.Days * v.Scenarios
		if least <= columns && columns <= most {
			return
		}
	}
}

func (v *variety) pickCalendar() timerep.Calendar {
	perDay := int(24 / v.stepHours)
	steps := v.Days * perDay
	switch v.horizon {
	case linkedDays:
		return v.linkedCalendar(perDay)
	case uneven:
		return v.unevenCalendar(steps)
	case ragged:
		steps -= 1 + v.IntN(perDay-1)
	}
	return timerep.Chronological(time.Time{}, steps, v.stepHours)
}

// linkedCalendar orders its days through a year, in which each has its season.
func (v *variety) linkedCalendar(perDay int) timerep.Calendar {
	// Exact linking has rows for every real day, which would swamp a small model.
	order := make([]int, min(365, v.Days*oneOf(v, 3, 8, 30)))
	for day := range order {
		order[day] = day * v.Days / len(order)
		if first := day == 0 || (day-1)*v.Days/len(order) != order[day]; !first && v.chance(0.4) {
			order[day] = (order[day] + v.Days + v.IntN(5) - 2) % v.Days
		}
	}
	c := Calendar(perDay, v.stepHours, order...)
	for r := range c.Periods {
		c.Periods[r].Weight *= 365 / float64(len(order))
	}
	return c
}

// unevenCalendar has steps that either repeat each day or, as segments do, straddle midnight.
func (v *variety) unevenCalendar(steps int) timerep.Calendar {
	c, daily, total := timerep.Calendar{}, v.coin(), 0.0
	for k := range steps {
		hours := v.stepHours * oneOf(v, 0.5, 0.5, 1, 1, 2)
		if daily {
			hours = v.stepHours * []float64{1.5, 0.5}[k%2]
		}
		c.Steps, c.Index = append(c.Steps, timerep.Step{Name: fmt.Sprint("k", k+1), Hours: hours}), append(c.Index, k)
		total += hours
	}
	c.Periods = []timerep.Period{{Name: "rp1", Weight: 8760 / total}}
	return c
}

// moment is the middle of a modelled step.
type moment struct {
	hour, hours float64
	// winter runs from −1 at midsummer to 1 at midwinter.
	winter  float64
	weekend bool
	// wind, cloud and cold are the weather that all buses share, each of unit variance.
	wind, cloud, cold float64
}

func (v *variety) moments() []moment {
	c, firstDay := &v.calendar, float64(v.IntN(365))
	wind, cloud, cold := v.noise(30), v.noise(20), v.noise(100)
	moments, elapsed := make([]moment, c.Len()), 0.0
	for t := range moments {
		middle := elapsed + c.Hours(t)/2
		day := firstDay + middle/24
		if len(c.Periods) > 1 {
			day = 365 * float64(t/len(c.Steps)) / float64(len(c.Periods))
		}
		moments[t] = moment{
			hour: math.Mod(middle, 24), hours: c.Hours(t), winter: math.Cos(2 * math.Pi * day / 365), weekend: int(day)%7 >= 5,
			wind: wind[t], cloud: cloud[t], cold: cold[t],
		}
		elapsed += c.Hours(t)
	}
	return moments
}

// noise has unit variance, and forgets its past over some hours.
func (v *variety) noise(memoryHours float64) []float64 {
	values, level := make([]float64, v.calendar.Len()), v.weather.NormFloat64()
	for t := range values {
		kept := math.Exp(-v.calendar.Hours(t) / memoryHours)
		level = kept*level + math.Sqrt(1-kept*kept)*v.weather.NormFloat64()
		values[t] = level
	}
	return values
}

// profile returns a series from each step's moment and a local noise.
func (v *variety) profile(value func(m moment, local float64) float64) []float64 {
	values := v.noise(8)
	for t, local := range values {
		values[t] = value(v.clock[t], local)
	}
	return values
}
