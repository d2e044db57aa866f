package report

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/files/output"
	"github.com/gridplan/gridplan/planning"
)

// tables returns every table of a results folder, in the order of the workbook's sheets.
func tables(r *planning.Result, s *Summary) []output.Table {
	all := []output.Table{costsTable(s), investmentsTable(s), revenuesTable(r), batteryLifeTable(r), cyclesTable(r)}
	if isStochastic(r) {
		all = append(all, scenarioRevenuesTable(r))
	}
	if len(r.Policies) > 0 {
		all = append(all, policiesTable(r))
	}
	if s.Regret != nil {
		all = append(all, regretTable(s.Regret))
	}
	if s.Refinement != nil {
		all = append(all, refinementTable(s.Refinement))
	}
	return append(all, stepTables(r)...)
}

func columns(names string) []string { return strings.Split(names, ",") }

// rounded drops the solver's noise, which would double the size of the files.
func rounded(x float64) float64 { return math.Round(x*1e6) / 1e6 }

// priced leaves a figure blank if it rests on prices that the solve did not reach.
func priced(r *planning.Result, x float64) float64 {
	if !r.Priced {
		return math.NaN()
	}
	return rounded(x)
}

// largestFirst returns the keys by falling value, and by name where values are equal.
func largestFirst(values map[string]float64) []string {
	return slices.SortedFunc(maps.Keys(values), func(a, b string) int {
		return cmp.Or(cmp.Compare(values[b], values[a]), strings.Compare(a, b))
	})
}

func costsTable(s *Summary) output.Table {
	return output.Table{Name: "costs", Columns: columns("category,cost"), Rows: func(w *output.Rows) {
		for _, category := range largestFirst(s.Costs) {
			w.Text(category).Number(rounded(s.Costs[category])).End()
		}
	}}
}

func investmentsTable(s *Summary) output.Table {
	header := columns("unit,tec,bus,kind,existing_mw,built_mw,built_mwh,built_copies,investment_cost")
	return output.Table{Name: "investments", Columns: header, Rows: func(w *output.Rows) {
		for _, i := range s.Investments {
			w.Text(i.Unit, i.Technology, i.Bus, string(i.Kind))
			w.Number(rounded(i.ExistingMW), rounded(i.BuiltMW), rounded(i.BuiltMWh), rounded(i.BuiltCopies), rounded(i.Cost)).End()
		}
	}}
}

const accountColumns = "unit,tec,bus,spot_revenue,spot_cost,reserve_revenue,firm_revenue,clean_charge," +
	"operating_cost,reserve_cost,ageing_cost,investment_cost,profit,inertia_revenue,co2_charge,output_mwh,kind"

func addAccount(w *output.Rows, r *planning.Result, t *planning.Totals, a planning.Account) *output.Rows {
	w.Text(a.Name, a.Technology, a.Bus)
	w.Number(priced(r, a.SpotRevenue), priced(r, a.SpotCost), priced(r, a.ReserveRevenue), priced(r, a.FirmRevenue), priced(r, a.CleanCharge))
	w.Number(rounded(a.OperatingCost), rounded(a.ReserveCost), rounded(a.AgeingCost), rounded(a.InvestmentCost))
	w.Number(priced(r, a.Profit), priced(r, a.InertiaRevenue), priced(r, a.CO2Charge), rounded(a.OutputMWh))
	w.Text(string(a.Kind))
	for _, listed := range r.Policies {
		earned := 0.0
		if i := slices.IndexFunc(t.Policies, func(p planning.PolicyOutcome) bool { return p.Name == listed.Name }); i >= 0 {
			earned = t.Policies[i].Earned(a)
		}
		w.Number(priced(r, earned))
	}
	return w
}

// ledgerColumns end with one for each of the user's rules, under its name unless that is taken.
func ledgerColumns(r *planning.Result) []string {
	header := columns(accountColumns)
	for _, p := range r.Policies {
		for slices.Contains(header, p.Name) || p.Name == "scenario" {
			p.Name += "_policy"
		}
		header = append(header, p.Name)
	}
	return header
}

func policiesTable(r *planning.Result) output.Table {
	return output.Table{Name: "policies", Columns: columns("name,value,price"), Rows: func(w *output.Rows) {
		for _, p := range r.Policies {
			w.Text(p.Name).Number(rounded(p.Value), priced(r, p.Price)).End()
		}
	}}
}

func revenuesTable(r *planning.Result) output.Table {
	return output.Table{Name: "revenues", Columns: ledgerColumns(r), Rows: func(w *output.Rows) {
		for _, account := range r.Ledger {
			addAccount(w, r, &r.Totals, account).End()
		}
	}}
}

func scenarioRevenuesTable(r *planning.Result) output.Table {
	return output.Table{Name: "scenario_revenues", Columns: append(ledgerColumns(r), "scenario"), Rows: func(w *output.Rows) {
		for _, o := range r.Operations {
			for _, account := range o.Ledger {
				addAccount(w, r, &o.Totals, account).Text(o.Scenario).End()
			}
		}
	}}
}

func batteryLifeTable(r *planning.Result) output.Table {
	header := columns("unit,life_years,life_loss,full_cycles,discharged_mwh,charged_mwh,overlap_mwh," +
		"spot_share,reserve_share,firm_share,mark_up")
	return output.Table{Name: "battery_life", Columns: header, Rows: func(w *output.Rows) {
		for _, b := range r.Storage {
			w.Text(b.Name).Number(rounded(lifeOrNaN(b.LifeYears)), b.LifeLoss, rounded(b.FullCycles))
			w.Number(rounded(b.DischargedMWh), rounded(b.ChargedMWh), rounded(b.OverlapMWh))
			w.Number(priced(r, b.SpotShare), priced(r, b.ReserveShare), priced(r, b.FirmShare), priced(r, b.MarkUp)).End()
		}
	}}
}

func cyclesTable(r *planning.Result) output.Table {
	return output.Table{Name: "battery_cycles", Columns: columns("unit,depth_from,depth_to,cycles"), Rows: func(w *output.Rows) {
		for _, b := range r.Storage {
			width := 1 / float64(len(b.CyclesByDepth))
			for bin, cycles := range b.CyclesByDepth {
				w.Text(b.Name).Number(float64(bin)*width, float64(bin+1)*width, rounded(cycles)).End()
			}
		}
	}}
}
