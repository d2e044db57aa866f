package hybrid

import "github.com/gridplan/gridplan/internal/valuation/service"

// tally counts the steps, or days, that were assessed and that passed.
type tally struct{ assessed, passed float64 }

func (t *tally) count(ok bool) {
	t.assessed++
	if ok {
		t.passed++
	}
}

// share is 1 where nothing was assessed, since nothing failed.
func (t *tally) share() float64 { return 1 - share(t.assessed-t.passed, t.assessed) }

// stepsPassed returns the share of a day's assessed steps that pass.
func (s *Smooth) stepsPassed(clock service.Clock, day service.Span, verdicts []verdict) tally {
	var steps tally
	for t := day.From; t < day.To; t++ {
		if verdicts[t] != notRequired && clock.Within(t, s.AssessFrom, s.AssessTo) {
			steps.count(verdicts[t] == passed)
		}
	}
	return steps
}

// assess reports the availability with and without the battery (Table 7), and the battery that each day would need
// in order to give the ideal MW throughout. A day with no step to assess does not count.
func (s *Smooth) assess(o *service.Outcome, in service.Inputs, with, without []verdict, ideal []float64) {
	clock := in.Clock
	days := service.Table{
		Name: "days", Title: "Steps that pass, and the battery that would never be at a limit",
		Columns: []string{"day", "passed_share", "passed_share_without_battery", "needed_power_mw", "needed_energy_mwh"},
		Plot:    []string{"passed_share", "passed_share_without_battery"}, Unit: service.Fraction,
	}
	var year, yearAlone tally
	var power, energy float64
	byMonth := map[string]tally{}
	for _, day := range clock.Days() {
		steps, alone := s.stepsPassed(clock, day, with), s.stepsPassed(clock, day, without)
		needed := dutyOf(day.Of(ideal), in.Battery.Efficiency(), clock.Hours()).battery(in.Battery)
		power, energy = max(power, needed.Power()), max(energy, needed.Energy())
		days.Add(clock.Date(day.From), steps.share(), alone.share(), needed.Power(), needed.Energy())
		if steps.assessed > 0 {
			ok := func(t tally) bool { return t.share() > s.DayShare || t.share() == 1 }
			month := byMonth[clock.Month(day.From)]
			month.count(ok(steps))
			byMonth[clock.Month(day.From)] = month
			year.count(ok(steps))
			yearAlone.count(ok(alone))
		}
	}
	months := service.Table{Name: "months", Title: "Availability by month", Columns: []string{"month", "days", "availability"}}
	for _, span := range clock.Months() {
		if month, ok := byMonth[clock.Month(span.From)]; ok {
			months.Add(clock.Month(span.From), month.assessed, month.share())
		}
	}
	o.Tables = append(o.Tables, months, days)
	o.Report("availability", "Days that pass", service.Fraction, year.share())
	o.Report("availability_without_battery", "Days that pass without the battery", service.Fraction, yearAlone.share())
	o.Report("needed_power_mw", "Power that the worst day needs", service.MW, power)
	o.Report("needed_energy_mwh", "Energy that the worst day needs", service.MWh, energy)
	switch {
	case year.assessed == 0:
		o.Warn("No step with generation lies in the assessed hours, so the availability says nothing.")
	case year.share() < s.YearShare-1e-12:
		o.Warn("Only %.1f%% of the days pass, and %.1f%% must. The tariff is counted all the same.", 100*year.share(), 100*s.YearShare)
	}
}
