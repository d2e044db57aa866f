package storage

import "github.com/gridplan/gridplan/internal/lp"

// addLinkedLevels carries energy through the year, from the periods that have it to spare
// to those that need it:
//
//	linked_balance:        L(j+1) = L(j) + Σ gain of the stretches between them
//	level_min, level_max:  MinLevel·E·n ≤ L(j) ≤ E·n
//	level_final:           the last L equals the first, or is at least the first
func (s *store) addLinkedLevels() {
	year := linkYear(s.Calendar, s.Settings)
	levels := s.SharedCols(s.Family("linked_level"), len(year.links)+1, s.absoluteFloor(), s.capacity()*s.Fleet.Most)
	s.Floor("level_min", levels, s.unit.MinLevel*s.capacity())
	s.Cap("level_max", levels, s.capacity())
	s.fixInitialLevel(levels.First)
	s.reportLevels(s.realLevels(levels.First, year.skipped))
	if len(year.links) == 0 {
		return
	}
	gains := s.addStretchGains(year)
	balance := s.Rows(s.Family("linked_balance"), len(year.links), 0, 0)
	for j, link := range year.links {
		s.Model.Add(balance.At(j), lp.T(1, levels.At(j+1)), lp.T(-1, levels.At(j)))
		for _, i := range link {
			balance.Put(j, -1, gains.At(i))
		}
	}
	surplus := lp.Inf
	if s.Settings.EndLevelAtStart {
		surplus = 0
	}
	final := s.Rows(s.Family("level_final"), 1, 0, surplus)
	s.Model.Add(final.First, lp.T(1, levels.At(levels.Len-1)), lp.T(-1, levels.First))

	family := s.Family("gain_sum")
	family.Role = lp.Budget
	sums := s.Rows(family, gains.Len, 0, 0).Add(1, gains)
	if s.linksExactly() {
		s.limitEveryStep(year, levels, sums)
	} else {
		s.sumGains(year, sums)
	}
}

// addStretchGains adds a column for each stretch's gain, within the bounds that the other rows imply.
func (s *store) addStretchGains(year linkedYear) lp.Cols {
	gains := s.SharedCols(s.Family("gain"), len(year.stretches), 0, 0)
	lower, upper := gains.Of(s.Model.Problem.Lower), gains.Of(s.Model.Problem.Upper)
	for i, stretch := range year.stretches {
		for t := stretch.first; t < stretch.end; t++ {
			lower[i] += s.inflow(t) - s.Hours[t]*s.unit.MaxDischarge*s.Fleet.Most/s.unit.DischargeEfficiency
			upper[i] += s.inflow(t) + s.Hours[t]*s.unit.MaxCharge*s.Fleet.Most*s.unit.ChargeEfficiency
		}
	}
	if s.spill.Len == 0 {
		return gains
	}
	// Spill has no limit, but a link cannot lose more than a full store and all that it gains.
	for _, link := range year.links {
		most := s.capacity() * s.Fleet.Most
		for _, i := range link {
			most += max(upper[i], 0)
		}
		for _, i := range link {
			lower[i] = min(lower[i], -most)
		}
	}
	return gains
}

// realLevels returns the function that follows the level from its start through every real step.
func (s *store) realLevels(start lp.Col, skipped int) func(x []float64) []float64 {
	gain := s.gain(s.discharge, s.charge, s.spill)
	return func(x []float64) []float64 {
		levels, level := make([]float64, len(s.Calendar.Index)), x[start]
		for p, t := range s.Calendar.Index {
			if p >= skipped {
				level += s.inflow(t)
				for _, term := range gain {
					level += term.at(t) * x[term.cols.At(t)]
				}
			}
			levels[p] = level
		}
		return levels
	}
}
