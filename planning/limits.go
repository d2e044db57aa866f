package planning

import (
	"fmt"
	"math"
)

// The largest model that is built. A column takes about 300 bytes, and an hourly year on 118 buses is within both limits.
const (
	maxColumns = 40e6
	// maxWindowTerms bounds the rows of minimum times and shift delays, which grow with the square of the steps in an hour.
	maxWindowTerms = 400e6
)

// checkSize refuses a model that would exhaust the memory, before any of it is built.
func checkSize(c *Case) error {
	var columns, terms float64
	for i := range c.Scenarios {
		s := c.Scenarios[i].enabled(&c.Settings)
		steps := float64(s.Calendar.Len())
		columns, terms = columns+steps*s.mostColumnsPerStep(&c.Settings), terms+steps*s.mostWindowTermsPerStep(&c.Settings)
	}
	tooLarge := func(count float64, what string, limit float64) error {
		return caseProblems{fmt.Sprintf("the model would have up to %s %s, above the limit of %s: plan on fewer steps, with pDays (--days)",
			quantity(count), what, quantity(limit))}
	}
	switch {
	case columns > maxColumns:
		return tooLarge(columns, "columns", maxColumns)
	case terms > maxWindowTerms:
		return tooLarge(terms, "terms for minimum times and shift delays", maxWindowTerms)
	}
	return nil
}

func (s *Scenario) mostColumnsPerStep(set *Settings) float64 {
	const perBus, perLine, perThermal, perStore, perSegment = 3, 2, 6, 7, 4
	columns := float64(perBus*len(s.Buses) + perLine*len(s.Lines) + perThermal*len(s.Thermal) + len(s.Renewables) + perStore*len(s.Storage))
	for _, hub := range s.Hubs {
		columns += float64(len(hub.Connections))
	}
	for _, u := range s.Storage {
		if u.AgeingAlpha > 0 {
			columns += perSegment * float64(set.storageRules().AgeingSegments)
		}
	}
	if set.DSM {
		columns += float64(len(s.Buses) * (len(s.DSM.Shedding) + 2*len(s.DSM.Sectors)))
	}
	return columns
}

func (s *Scenario) mostWindowTermsPerStep(set *Settings) float64 {
	shortest, terms := math.Inf(1), 0.0
	for _, step := range s.Calendar.Steps {
		shortest = min(shortest, step.Hours)
	}
	stepsIn := func(hours float64) float64 { return min(math.Ceil(hours/shortest), float64(len(s.Calendar.Steps))) }
	for _, u := range s.Thermal {
		terms += stepsIn(u.MinUpHours) + stepsIn(u.MinDownHours)
	}
	if set.DSM {
		for _, sector := range s.DSM.Sectors {
			terms += float64(len(s.Buses)) * stepsIn(min(2*sector.DelayHours, 24))
		}
	}
	return terms
}
