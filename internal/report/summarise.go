package report

import (
	"cmp"
	"math"
	"runtime"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/storage"
)

// leastMWh is the output below which a unit's is the solver's noise.
const leastMWh = 1e-4

func (r *Run) summarise() *Summary {
	result := r.Result
	calendar := &result.Case.Scenarios[0].Calendar
	s := &Summary{
		Format: Format, Case: r.Input.Name, Status: result.Status, Interrupted: r.Interrupted,
		Objective: result.Objective, Bound: ifFinite(result.Bound), Gap: ifFinite(result.Gap), Costs: result.Costs,
		Priced: result.Priced, Totals: totalsOf(&result.Totals), BusPrices: busPrices(result),
		EnergyGWh: energyGWh(result), Storage: storageOf(result), Outlook: result.Outlook(),
		Shortfalls: []Shortfall{}, Warnings: append([]string{}, result.Warnings...),
		Calendar: Calendar{Periods: len(calendar.Periods), Steps: len(calendar.Steps), RealSteps: len(calendar.Index)},
		Settings: result.Case.Settings, Options: r.options(), InputHash: r.hash(),
		Versions: map[string]string{"gridplan": Version(), "highs": r.SolverVersion, "go": runtime.Version()},
		Timings:  map[string]float64{"load": seconds(r.Loading)},
	}
	if s.Solver = result.Solver; result.Priced {
		s.PriceResidual = ifFinite(result.PriceResidual)
	}
	s.Settings.Days = r.Input.Settings.Days // the solved case is reduced already, and no longer says so
	s.Investments, s.BuiltMW = investmentsOf(result)
	s.addShortfalls(result)
	if isStochastic(result) {
		for _, o := range result.Operations {
			s.Scenarios = append(s.Scenarios, Scenario{o.Scenario, o.Probability, totalsOf(&o.Totals)})
		}
	}
	for phase, duration := range result.Timings {
		s.Timings[phase] = seconds(duration)
	}
	if r.Predicted != nil {
		s.Regret = regretOf(planning.Regret{Predicted: *r.Predicted, Real: s.Outlook})
	}
	if refined := r.Refinement; refined != nil {
		s.Refinement, s.Regret = refined, regretOf(refined.Rounds[refined.Chosen].Regret)
		s.addShortfalls(refined.Year)
	}
	return s
}

func (s *Summary) addShortfalls(r *planning.Result) {
	for _, miss := range r.Shortfalls {
		s.Shortfalls = append(s.Shortfalls, Shortfall(miss))
	}
}

func (r *Run) options() Options {
	return Options{
		Solving: Solving{r.Options.Method, r.Options.Pricing, r.Options.Gap, r.Options.TimeLimit.Seconds()}, Threads: r.Options.Threads,
		Set: r.Set, Scenario: r.Scenario, FixFrom: r.FixFrom, FixedMW: r.Options.FixedMW,
	}
}

func regretOf(r planning.Regret) *Regret { return &Regret{Regret: r, CostError: r.CostError()} }

func totalsOf(t *planning.Totals) Totals {
	return Totals{
		MeanPrice: t.MeanPrice, FirmPrice: t.FirmPrice, CleanPrice: t.CleanPrice, CO2Price: t.CO2Price,
		ConsumerPayments: t.ConsumerPayments, DemandMWh: t.DemandMWh,
		UnservedMWh: t.UnservedMWh, ExcessMWh: t.ExcessMWh, CO2Tonnes: t.CO2Tonnes,
	}
}

func investmentsOf(r *planning.Result) (all []Investment, builtMW map[string]float64) {
	all, builtMW = []Investment{}, map[string]float64{}
	for _, i := range r.Investments {
		all = append(all, Investment{
			Unit: i.Name, Technology: i.Technology, Bus: i.Bus, Kind: i.Kind,
			ExistingMW: i.ExistingMW, BuiltMW: i.BuiltMW, BuiltMWh: i.BuiltMWh, BuiltCopies: i.BuiltCopies, Cost: i.Cost,
		})
		if i.BuiltCopies > 0 {
			builtMW[i.Name] = i.BuiltMW
		}
	}
	return all, builtMW
}

func energyGWh(r *planning.Result) map[string]float64 {
	energy := map[string]float64{}
	for _, account := range r.Ledger {
		if account.Kind.IsUnit() && account.OutputMWh > leastMWh {
			energy[account.Name] = account.OutputMWh / 1000
		}
	}
	return energy
}

func busPrices(r *planning.Result) map[string]float64 {
	prices := map[string]float64{}
	for _, y := range years(r) {
		weights := y.weights()
		for _, bus := range y.Buses {
			prices[bus.Name] += y.Probability * stat.Mean(bus.Price, weights)
		}
	}
	return prices
}

func storageOf(r *planning.Result) []Storage {
	accounts, capacity := map[string]planning.Account{}, map[string]float64{}
	for _, account := range r.Ledger {
		if account.Kind == planning.StorageKind {
			accounts[account.Name] = account
		}
	}
	for _, i := range r.Investments {
		if i.Kind == planning.StorageKind {
			capacity[i.Name] = i.ExistingMW + i.BuiltMW
		}
	}
	units := storageUnits(r.Case)
	all := []Storage{}
	for _, use := range r.Storage {
		a, unit := accounts[use.Name], units[use.Name]
		all = append(all, Storage{
			Unit: use.Name, Technology: a.Technology, Bus: a.Bus, CapacityMW: capacity[use.Name],
			Battery:     unit.MaxCharge > 0 && !slices.ContainsFunc(unit.Inflow, func(mwh float64) bool { return mwh > 0 }),
			SpotRevenue: a.SpotRevenue, SpotCost: a.SpotCost, ReserveRevenue: a.ReserveRevenue, FirmRevenue: a.FirmRevenue,
			OperatingCost: a.OperatingCost, ReserveCost: a.ReserveCost, AgeingCost: a.AgeingCost,
			InvestmentCost: a.InvestmentCost, Profit: a.Profit,
			SpotShare: use.SpotShare, ReserveShare: use.ReserveShare, FirmShare: use.FirmShare, MarkUp: use.MarkUp,
			DischargedMWh: use.DischargedMWh, ChargedMWh: use.ChargedMWh, OverlapMWh: use.OverlapMWh,
			FullCycles: use.FullCycles, LifeLoss: use.LifeLoss, LifeYears: ifFinite(lifeOrNaN(use.LifeYears)),
		})
	}
	return all
}

func storageUnits(c *planning.Case) map[string]storage.Unit {
	units := map[string]storage.Unit{}
	for _, scenario := range c.Scenarios {
		for _, unit := range scenario.Storage {
			units[unit.Name] = unit
		}
	}
	return units
}

// lifeOrNaN turns the zero of a unit that never wears out into a blank.
func lifeOrNaN(years float64) float64 { return cmp.Or(years, math.NaN()) }

func ifFinite(x float64) *float64 {
	if math.IsInf(x, 0) || math.IsNaN(x) {
		return nil
	}
	return &x
}

func isStochastic(r *planning.Result) bool { return len(r.Operations) > 1 }
