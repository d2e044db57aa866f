package planning

import (
	"maps"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/timerep"
)

// A reservoir evens out its inflow, so the day on which water arrives matters less than that of wind or sun.
const reservoirInflowWeight = 0.1

// features returns the series by which periods are compared. Demand, each renewable technology and trade
// weigh the same, however many series each has. Costs, sizes and switches play no part,
// so that the runs of a study, which change those, all get the same periods.
func (s *Scenario) features() []timerep.Feature {
	var demand, inflows, volumes, prices []timerep.Feature
	for _, b := range s.Buses {
		demand = appendBySwing(demand, b.Demand)
	}
	for _, u := range s.Storage {
		inflows = appendBySwing(inflows, perHour(&s.Calendar, u.Inflow))
	}
	for _, h := range s.Hubs {
		volumes, prices = appendBySwing(volumes, h.Volume), appendBySwing(prices, h.Price)
	}
	technologies := map[string][]timerep.Feature{}
	for _, r := range s.Renewables {
		values := r.Profile
		if values == nil {
			values = perHour(&s.Calendar, r.Inflow)
		}
		if swing(values) > 0 {
			technologies[r.Technology] = append(technologies[r.Technology], timerep.Feature{Values: values, Weight: 1})
		}
	}
	all := slices.Concat(weighing(1, demand), weighing(reservoirInflowWeight, inflows), weighing(0.5, volumes), weighing(0.5, prices))
	for _, name := range slices.Sorted(maps.Keys(technologies)) {
		all = append(all, weighing(1, technologies[name])...)
	}
	return all
}

// swing returns the distance from a series' lowest value to its highest.
func swing(values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	return floats.Max(values) - floats.Min(values)
}

// appendBySwing adds a series that counts in proportion to its swing, so that a small bus counts for little.
func appendBySwing(group []timerep.Feature, values []float64) []timerep.Feature {
	if size := swing(values); size > 0 {
		return append(group, timerep.Feature{Values: values, Weight: size})
	}
	return group
}

// weighing scales a group's weights to the given sum.
func weighing(sum float64, group []timerep.Feature) []timerep.Feature {
	total := 0.0
	for _, f := range group {
		total += f.Weight
	}
	for i := range group {
		group[i].Weight *= sum / total
	}
	return group
}
