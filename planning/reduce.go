package planning

import (
	"fmt"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/timerep"
)

// Reduce returns the case on Settings.Days representative periods, or the case itself when Days is 0.
// Ready-made periods are unrolled first, and each scenario gets periods of its own.
//
// Demand, profiles, inflows and hub volumes keep their yearly energy, and Settings.PeakDemand keeps
// the whole year's peak. The new case has Days at 0, and the case itself is not changed.
func Reduce(c *Case) (*Case, error) {
	if c.Settings.Days == 0 {
		return c, nil
	}
	if err := c.Validate(); err != nil {
		return nil, err
	}
	return reduceYear(Unroll(c), c.periodChoices())
}

// periodChoice is the periods of one scenario: count of them by the settings, and the added real ones on top.
type periodChoice struct {
	count int
	// added has the first real step of each.
	added []int
}

func (c *Case) periodChoices() []periodChoice {
	return slices.Repeat([]periodChoice{{count: c.Settings.Days}}, len(c.Scenarios))
}

// reduceYear reduces each scenario of a chronological case as chosen.
func reduceYear(year *Case, choices []periodChoice) (*Case, error) {
	out := *year
	out.Scenarios, out.Warnings = make([]Scenario, len(year.Scenarios)), slices.Clone(year.Warnings)
	peak := 0.0
	for i := range year.Scenarios {
		s := &year.Scenarios[i]
		reduction, err := s.reduction(&year.Settings, choices[i])
		if err != nil {
			place := fmt.Sprintf("pDays (--days) is %d", choices[i].count)
			if len(year.Scenarios) > 1 {
				place += fmt.Sprintf(" in scenario %q", s.Name)
			}
			return nil, caseProblems{fmt.Sprintf("%s: %v", place, err)}
		}
		out.Scenarios[i] = s.withRiverProfiles().retimed(retiming{reduction.Calendar, reduction.Conserve, reduction.Follow})
		peak = max(peak, floats.Max(s.systemDemand()))
	}
	if out.Settings.PeakDemand == 0 {
		out.Settings.PeakDemand = peak
	}
	return &out, nil
}

// reduction chooses the periods or segments that stand for a chronological scenario.
func (s *Scenario) reduction(settings *Settings, choice periodChoice) (*timerep.Reduction, error) {
	length := 1
	if settings.ClusterMethod != timerep.Segments {
		var err error
		if length, err = s.Calendar.PeriodSteps(settings.PeriodHours); err != nil {
			return nil, err
		}
	}
	return timerep.Cluster(&s.Calendar, s.features(), timerep.Clustering{
		Periods: choice.count + len(choice.added), PeriodHours: settings.PeriodHours,
		Keep:   append(s.extremeSteps(settings.ExtremeDays, length), choice.added...),
		Method: settings.ClusterMethod, Seed: uint64(settings.ClusterSeed),
	})
}

// withRiverProfiles gives a profile to each run-of-river unit whose inflow at times passes its turbines.
// Reducing the inflow alone would spread a flood over steps in which the unit could use it.
func (s *Scenario) withRiverProfiles() *Scenario {
	out := *s
	out.Renewables = slices.Clone(s.Renewables)
	for i := range out.Renewables {
		r := &out.Renewables[i]
		if r.Profile == nil && r.Inflow != nil && floats.Max(perHour(&s.Calendar, r.Inflow)) > r.MaxOutput {
			r.Profile = r.availableShare(&s.Calendar)
		}
	}
	return &out
}
