package planning

import (
	"context"

	"github.com/gridplan/gridplan/internal/lp"
)

// guessDays is the number of representative days whose plan seeds a long chronology.
const guessDays = 14

// guess returns a function that gives the investments of a clustered, relaxed copy of the case.
// It returns nil unless the case is a chronology at least twice as long as that copy.
func (m *model) guess(c *Case, o Options) func(context.Context) map[lp.Col]float64 {
	calendar := &c.Scenarios[0].Calendar
	if m.fixed || !calendar.IsChronological() || len(calendar.Days()) <= 2*guessDays {
		return nil
	}
	return func(ctx context.Context) map[lp.Col]float64 {
		coarse, defaults := *c, DefaultSettings()
		set := &coarse.Settings
		set.Days, set.PeriodHours, set.ClusterMethod, set.Relax = guessDays, defaults.PeriodHours, defaults.ClusterMethod, true
		plan, err := Solve(ctx, &coarse, Options{Threads: o.Threads})
		if err != nil {
			return nil // the solver does without
		}
		values := map[lp.Col]float64{}
		for _, investment := range plan.Investments {
			if x := m.builds.named[investment.Name]; x.open {
				values[x.column] = investment.NewCopies
			}
		}
		return values
	}
}
