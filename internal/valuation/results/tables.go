package results

import (
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/files/output"
	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

func (r *Result) tables() []output.Table {
	small := slices.Concat([]service.Table{r.figureTable(), r.ledgerTable(), r.flowTable()}, r.Outcome.Tables, []service.Table{r.monthTable()})
	if len(r.Sweep) > 0 {
		small = append(small, r.sweepTable())
	}
	var tables []output.Table
	for _, t := range small {
		tables = append(tables, output.TableOf(t.Name, t.Columns, t.Rows))
	}
	return append(tables, r.stepTable())
}

func (r *Result) figureTable() service.Table {
	t := service.Table{Name: "figures", Columns: []string{"figure", "value", "unit", "meaning", "missing"}}
	for _, f := range r.Figures {
		t.Add(f.Key, valueOf(f), r.unit(f.Unit), f.Label, f.Missing)
	}
	return t
}

func (r *Result) ledgerTable() service.Table {
	t := service.Table{
		Name: "ledger", Title: "Money a year, by source", Columns: []string{"source", "with_battery", "without_battery", "benefit"},
		Plot: []string{"benefit"}, Unit: service.MoneyPerYear,
	}
	var sum service.Line
	for _, line := range r.Outcome.Ledger {
		t.Add(line.Name, line.With, line.Without, line.With-line.Without)
		sum.With, sum.Without = sum.With+line.With, sum.Without+line.Without
	}
	t.Add("total", sum.With, sum.Without, sum.With-sum.Without)
	return t
}

func (r *Result) flowTable() service.Table {
	t := service.Table{
		Name: "cash_flows", Title: "Cash flows", Unit: service.Money, Plot: []string{"cumulative", "cumulative_discounted"},
		Columns: []string{"year", "benefit", "upkeep", "investment", "tax", "net", "cumulative", "cumulative_discounted"},
	}
	if r.Project.Salvage {
		t.Columns = append(t.Columns, "salvage")
	}
	var sum, present float64
	for _, f := range r.Project.Flows() {
		sum, present = sum+f.Net(), present+f.Present(r.Project.WACC)
		t.Add([]any{f.Year, f.Benefit, f.Upkeep, f.Investment, f.Tax, f.Net(), sum, present, f.Salvage}[:len(t.Columns)]...)
	}
	return t
}

// monthTable has what the battery adds in the part of each month that the series cover.
func (r *Result) monthTable() service.Table {
	t := service.Table{Name: "revenue_by_month", Title: "Benefit by month", Unit: service.Money, Plot: []string{"benefit"}, Columns: []string{"month", "days"}}
	for _, line := range r.Outcome.Ledger {
		t.Columns = append(t.Columns, line.Name)
	}
	t.Columns = append(t.Columns, "benefit", "benefit_per_kw")
	for _, month := range r.Clock.Months() {
		row, sum := []any{r.Clock.Month(month.From), float64(month.Len()) * r.Clock.Hours() / 24}, 0.0
		for _, line := range r.Outcome.Ledger {
			added := 0.0
			if len(line.Added) > 0 {
				added = floats.Sum(month.Of(line.Added))
			}
			row, sum = append(row, added), sum+added
		}
		var perKW any
		if mw := r.Outcome.Store.Spec.Power(); mw > 0 {
			perKW = sum / mw / battery.Kilo
		}
		t.Add(append(row, sum, perKW)...)
	}
	return t
}

// sweepTable has a row for each point, with every figure that any point has.
func (r *Result) sweepTable() service.Table {
	var keys []string
	for _, p := range r.Sweep {
		for _, f := range p.Figures {
			if !slices.Contains(keys, f.Key) {
				keys = append(keys, f.Key)
			}
		}
	}
	t := service.Table{Name: "sweep", Columns: slices.Concat(r.SweptKeys, keys, []string{"warnings"})}
	for _, p := range r.Sweep {
		var row []any
		for _, value := range p.Values {
			if whole, ok := value.(int64); ok {
				value = float64(whole)
			}
			row = append(row, value)
		}
		for _, key := range keys {
			row = append(row, valueOf(Find(p.Figures, key)))
		}
		t.Add(append(row, strings.Join(r.ownWarnings(p), " "))...)
	}
	return t
}

// steps returns the service's columns, and then the battery's.
func (r *Result) steps() []service.Column {
	store := r.Outcome.Store
	return append(slices.Clone(r.Outcome.Steps),
		service.Column{Name: "charge_mw", Unit: batteryMW, Values: store.Charge},
		service.Column{Name: "discharge_mw", Unit: batteryMW, Values: store.Discharge},
		service.Column{Name: "level_mwh", Unit: service.MWh, Values: store.Levels})
}

const batteryMW = "MW at the battery"

func (r *Result) stepTable() output.Table {
	steps := r.steps()
	columns := []string{"time"}
	for _, column := range steps {
		columns = append(columns, column.Name)
	}
	return output.Table{Name: "steps", Columns: columns, Rows: func(w *output.Rows) {
		for t := range r.Clock.Len {
			w.Text(r.Clock.Time(t).Format(time.RFC3339))
			for _, column := range steps {
				w.Number(column.Values[t])
			}
			w.End()
		}
	}}
}
