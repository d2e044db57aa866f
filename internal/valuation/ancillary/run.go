package ancillary

import (
	"context"
	"math"

	"golang.org/x/sync/errgroup"
	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// fiveModels are the battery models that the paper compares (Table I).
var fiveModels = []struct {
	name   string
	detail Detail
}{
	{"Reference", Detail{Fade: true}},
	{"C-rate", Detail{Fade: true, CycleLife: true}},
	{"Non-linear efficiency", Detail{Fade: true, Efficiency: true}},
	{"Complete", Detail{Fade: true, CycleLife: true, Efficiency: true}},
	{"Complete + reserve", Detail{Fade: true, CycleLife: true, Efficiency: true, Reserve: true}},
}

// Run implements service.Service.
func (s *Service) Run(ctx context.Context, in service.Inputs) (*service.Outcome, error) {
	m, err := s.newMarket(in)
	if err != nil {
		return nil, err
	}
	days := in.Clock.Days()
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(in.Threads)
	start := func(into **simulation, days []service.Span, sites []*site) {
		group.Go(func() (err error) {
			*into, err = m.simulate(ctx, days, sites)
			return err
		})
	}
	var with, without *simulation
	start(&with, days, m.newSites(s.Detail))
	start(&without, days, nil)
	var compared []*simulation
	if s.CompareDays > 0 {
		compared = make([]*simulation, len(fiveModels))
		for i, model := range fiveModels {
			start(&compared[i], days[:min(s.CompareDays, len(days))], m.newSites(model.detail))
		}
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	o := m.outcome(with, without)
	o.Tables = append(o.Tables, zoneTable(with), unitTable(with, without), dayTable(with, without, days))
	if compared != nil {
		o.Tables = append(o.Tables, modelTable(compared))
	}
	return o, nil
}

func (m *market) outcome(with, without *simulation) *service.Outcome {
	years := m.Clock.Years()
	o := fleetOutcome(with)
	book := func(name string, with, without service.Cash) { o.Book(name, with.Times(-1), without.Times(-1)) }
	book("moves_up", with.moveCost[up], without.moveCost[up])
	book("moves_down", with.moveCost[down], without.moveCost[down])
	book("startup", with.startCost, without.startCost)
	book("unmet_needs", with.unmetCost, without.unmetCost)

	gap := max(with.total().gap, without.total().gap) / years
	o.Report("system_cost", "Market cost with batteries", service.MoneyPerYear, with.systemCost()/years)
	o.Report("system_cost_without_battery", "Market cost without batteries", service.MoneyPerYear, without.systemCost()/years)
	o.Report("ageing_cost", "Ageing charged in dispatch", service.MoneyPerYear, with.ageingCost()/years)
	o.Report("cost_gap", "Sum of the days' proven gaps", service.MoneyPerYear, gap)
	if gap > 1 && math.Abs(o.Benefit()) < gap {
		o.Warn("The saving is smaller than the gap that the daily searches leave, so it is not significant. Lower ancillary.gap.")
	}
	warnUnmet(o, with, "With")
	warnUnmet(o, without, "Without")

	shortage := m.Clock.Zeros()
	for _, zone := range m.zones {
		floats.Add(shortage, zone.shortage)
	}
	o.Trace("shortage_mw", "MW in all zones", shortage)
	o.Trace("moved_up_mw", "MW in all zones", with.moved[up])
	o.Trace("moved_down_mw", "MW in all zones", with.moved[down])
	o.Trace("unmet_mw", "MW in all zones", with.unmet)
	for _, s := range with.sites {
		o.Trace("output_mw:"+m.zones[s.zone].Name, "MW by zone", s.store.Output())
		o.Trace("level_mwh:"+m.zones[s.zone].Name, "MWh by zone", s.store.Levels)
	}
	return o
}

func warnUnmet(o *service.Outcome, s *simulation, which string) {
	if s.unmetMWh+s.missingMWh > 1e-3 {
		o.Warn("%s batteries, no offer meets %.1f MWh of imbalance and %.1f MW·h of reserve. Their penalties are part of the cost.",
			which, s.unmetMWh, s.missingMWh)
	}
}

// fleetOutcome adds the zones' batteries up to one. Its cycles and wear are means, weighted by size.
func fleetOutcome(s *simulation) *service.Outcome {
	clock := s.Clock
	fleet := &battery.Store{Hours: clock.Hours(), Charge: clock.Zeros(), Discharge: clock.Zeros(), Levels: clock.Zeros()}
	var cycles, worn float64
	var specs []battery.Spec
	for _, site := range s.sites {
		b := site.store.Spec
		specs = append(specs, b)
		cycles, worn = cycles+b.Energy()*site.cycles, worn+b.Energy()*site.worn
		floats.Add(fleet.Charge, site.store.Charge)
		floats.Add(fleet.Discharge, site.store.Discharge)
		floats.Add(fleet.Levels, site.store.Levels)
		fleet.Stored, fleet.Drawn, fleet.Lost = fleet.Stored+site.store.Stored, fleet.Drawn+site.store.Drawn, fleet.Lost+site.store.Lost
	}
	fleet.Spec = battery.Together(specs)
	o := service.NewOutcome(clock, fleet)
	if worn > 0 {
		o.Cycles, o.CycleLife = cycles/fleet.Spec.Energy()/clock.Years(), cycles/worn
	}
	return o
}
