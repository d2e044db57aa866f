package seriestable

import "github.com/gridplan/gridplan/internal/model/component"

// overlap is the time that a modelled step shares with a position of a table.
type overlap struct {
	position int
	hours    float64
}

// retime carries the series over from the table's own positions to the modelled steps. Energy is shared out, and all else is averaged.
func (s *Set) retime(overlapsOf func(t int) []overlap) {
	s.length = s.calendar.Len()
	given := make([][]float64, len(s.list))
	for i, one := range s.list {
		given[i], one.values = one.values, make([]float64, s.length)
	}
	for t := range s.length {
		overlaps := overlapsOf(t)
		for _, o := range overlaps {
			ofEnergy, ofPower := share(o.hours, s.hoursAt(o.position)), share(o.hours, s.calendar.Hours(t))
			for i, one := range s.list {
				part := ofPower
				if one.Measure == component.Energy {
					part = ofEnergy
				}
				if v := part * given[i][o.position]; o == overlaps[0] {
					one.values[t] = v
				} else {
					one.values[t] += v
				}
			}
		}
	}
	s.hoursAt = s.calendar.Hours
}

// share is exactly 1 where only rounding parts the two.
func share(hours, of float64) float64 {
	if hours > of-hourSlack {
		return 1
	}
	return hours / of
}

const hourSlack = 1e-6

func (s *Set) howRetimed() string {
	if s.kinds[0].Measure == component.Energy {
		return "each row's energy is shared out over its time"
	}
	return "each step takes the mean of the rows in its time"
}
