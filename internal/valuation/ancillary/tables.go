package ancillary

import (
	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// zoneTable is the paper's Table IV.
func zoneTable(s *simulation) service.Table {
	table := service.Table{
		Name: "zones", Title: "Cycles a year and life, by zone", Plot: []string{"end_of_cycle_life_years"}, Unit: service.Years,
		Columns: []string{"zone", "power_mw", "energy_mwh", "full_cycles", "cycle_life", "end_of_cycle_life_years", "capacity_left_mwh"},
	}
	for _, site := range s.sites {
		b, cycles := site.store.Spec, site.cycles/s.Clock.Years()
		table.Add(s.zones[site.zone].Name, b.Power(), b.Energy(), cycles, site.cycleLife(), battery.Lifespan(site.cycleLife(), cycles), site.capacity)
	}
	return table
}

func unitTable(with, without *simulation) service.Table {
	table := service.Table{
		Name: "units", Title: "Moves and paid starts a year, with and without batteries",
		Columns: []string{"unit", "zone", "up_mwh", "down_mwh", "starts", "up_mwh_without_battery", "down_mwh_without_battery", "starts_without_battery"},
	}
	years := with.Clock.Years()
	for i, u := range with.units {
		row := []any{u.Name, u.Zone}
		for _, s := range []*simulation{with, without} {
			row = append(row, s.unitMWh[i][up]/years, s.unitMWh[i][down]/years, s.unitStarts[i]/years)
		}
		table.Add(row...)
	}
	return table
}

func dayTable(with, without *simulation, days []service.Span) service.Table {
	table := service.Table{
		Name: "days", Title: "Each day's cost, ageing included", Plot: []string{"cost", "cost_without_battery"}, Unit: service.Money,
		Columns: []string{"day", "cost", "cost_gap", "turnover", "cost_without_battery", "cost_gap_without_battery"},
	}
	for i, day := range days {
		a, b := with.days[i], without.days[i]
		table.Add(with.Clock.Date(day.From), a.cost, a.gap, a.turnover, b.cost, b.gap)
	}
	return table
}

// modelTable is the paper's Table II, over the days compared.
func modelTable(simulations []*simulation) service.Table {
	table := service.Table{
		Name: "models", Title: "Five battery models on the first days", Plot: []string{"ageing_cost"}, Unit: service.Money,
		Columns: []string{"model", "ageing_cost", "exchanged_mwh", "system_cost", "cost_gap", "integer_variables", "constraints"},
	}
	for i, s := range simulations {
		exchanged := 0.0
		for _, site := range s.sites {
			exchanged += site.store.Stored + site.store.Drawn
		}
		table.Add(fiveModels[i].name, s.ageingCost(), exchanged, s.systemCost(), s.total().gap, s.integers, s.constraints)
	}
	return table
}
