package planning

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve"
	"github.com/gridplan/gridplan/timerep"
)

// guess returns a function that solves a coarser copy of the case for a starting point.
// The copy has a guess of its own, so a year starts from some days, and those from longer steps.
func (m *model) guess(c *Case, o Options) func(context.Context) *solve.Guess {
	return func(ctx context.Context) *solve.Guess {
		coarse := coarser(c)
		if coarse == nil {
			return nil
		}
		small, err := newModel(coarse, o.FixedMW, o.form())
		if err != nil {
			return nil // the solver does without
		}
		// The more a step of the fine model costs, the more good prices to start from are worth.
		gap := 2e-3
		if len(m.Blocks) > len(small.Blocks) {
			gap = 1e-4
		}
		rough := solve.Estimate(ctx, small.Model, solve.Options{Gap: gap, Threads: o.Threads, Guess: small.guess(coarse, o)})
		if rough == nil {
			return nil
		}
		guess := &solve.Guess{Values: map[lp.Col]float64{}, Duals: m.budgetPrices(small, rough.Duals)}
		for _, x := range m.builds.all {
			if like := small.builds.named[x.name]; x.open && like.open {
				guess.Values[x.column] = rough.Values[like.column]
			}
		}
		return guess
	}
}

// coarser returns a smaller case with much the same plan, or nil if there is none to be had.
func coarser(c *Case) *Case {
	const coarseSegments, coarseHours = 3, 3
	coarse, defaults := *c, DefaultSettings()
	set, calendar := &coarse.Settings, &c.Scenarios[0].Calendar
	if days := len(calendar.DaySteps()); len(calendar.Periods) == 1 && days >= 14 {
		set.Days, set.PeriodHours, set.ClusterMethod = min(max(days/12, 5), 30), defaults.PeriodHours, defaults.ClusterMethod
		set.WindowHours, set.Linking, set.ExtremeDays = defaults.WindowHours, defaults.Linking, "netpeak"
		reduced, err := Reduce(&coarse)
		if err != nil {
			return nil
		}
		return reduced
	}
	set.AgeingSegments = min(set.AgeingSegments, coarseSegments)
	set.DSM = false
	coarse.Scenarios = slices.Clone(c.Scenarios)
	for i := range coarse.Scenarios {
		s := &coarse.Scenarios[i]
		set.PeakDemand = max(set.PeakDemand, slices.Max(s.systemDemand()))
		join := int(coarseHours / s.Calendar.Steps[0].Hours)
		if join < 2 || len(s.Calendar.Steps)%join != 0 {
			return nil
		}
		*s = s.retimed(joinSteps(&s.Calendar, join))
	}
	return &coarse
}

// joinSteps makes one step of every n.
func joinSteps(c *timerep.Calendar, n int) retiming {
	joined := timerep.Calendar{Periods: c.Periods}
	for steps := range slices.Chunk(c.Steps, n) {
		step := timerep.Step{Name: steps[0].Name}
		for _, s := range steps {
			step.Hours += s.Hours
		}
		joined.Steps = append(joined.Steps, step)
	}
	for _, t := range c.Index {
		if t%n == 0 {
			joined.Index = append(joined.Index, t/n)
		}
	}
	mean := func(series []float64) (means []float64) {
		for values := range slices.Chunk(series, n) {
			means = append(means, floats.Sum(values)/float64(n))
		}
		return means
	}
	return retiming{calendar: joined, power: mean, condition: mean}
}

// budgetPrices carries the duals of a coarser model's Budget rows over to this one's.
func (m *model) budgetPrices(small *model, rough map[lp.Row]float64) map[lp.Row]float64 {
	from, to := budgetRuns(small.Model), budgetRuns(m.Model)
	realDays := float64(len(small.scenarios[0].Calendar.Index)) * small.scenarios[0].Calendar.Steps[0].Hours / 24
	duals := map[lp.Row]float64{}
	for key, runs := range to {
		for i, run := range runs[:min(len(runs), len(from[key]))] {
			source, sum := from[key][i], 0.0
			for r := range source.Len {
				sum += rough[lp.Row(source.First+r)]
			}
			for r := range run.Len {
				dual := rough[lp.Row(source.First+r*source.Len/run.Len)]
				if run.Name != source.Name {
					// A period's gain is worth the water value for each real day that it stands for.
					dual = sum / realDays
				}
				duals[lp.Row(run.First+r)] = dual
			}
		}
	}
	return duals
}

// budgetRuns lists the Budget families in order, by their unit, or by their name if they have none.
func budgetRuns(m *lp.Model) map[lp.Family][]lp.Run {
	runs := map[lp.Family][]lp.Run{}
	for _, run := range m.RowRuns {
		key := lp.Family{Owner: run.Owner}
		if run.Owner == "" {
			key.Name = run.Name
		}
		if run.Role == lp.Budget {
			runs[key] = append(runs[key], run)
		}
	}
	return runs
}
