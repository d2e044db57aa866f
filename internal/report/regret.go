package report

import (
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/chart"
	"github.com/gridplan/gridplan/internal/output"
	"github.com/gridplan/gridplan/planning"
)

// regretRow is one figure as predicted and as it turned out.
type regretRow struct {
	// figure is the name in regret.csv, and label the one for readers.
	figure, label, unit string
	predicted, real     float64
	format              func(float64) string
}

func (r *Regret) rows() []regretRow {
	rows := []regretRow{
		{"cost", "Cost", "", r.Predicted.Cost, r.Real.Cost, Money},
		{"unserved_mwh", "Unserved MWh", "", r.Predicted.UnservedMWh, r.Real.UnservedMWh, quantity},
	}
	for _, actual := range r.Real.Storage {
		predicted := planning.StorageOutlook{Revenue: math.NaN()}
		if i := slices.IndexFunc(r.Predicted.Storage, func(p planning.StorageOutlook) bool { return p.Name == actual.Name }); i >= 0 {
			predicted = r.Predicted.Storage[i]
		}
		rows = append(rows, regretRow{"revenue", actual.Name + " revenue", actual.Name, predicted.Revenue, actual.Revenue, Money})
		if predicted.LifeYears > 0 || actual.LifeYears > 0 {
			rows = append(rows, regretRow{
				"life_years", actual.Name + " life, years", actual.Name,
				lifeOrNaN(predicted.LifeYears), lifeOrNaN(actual.LifeYears), quantity,
			})
		}
	}
	return rows
}

func regretTable(r *Regret) output.Table {
	return output.Table{Name: "regret", Columns: columns("figure,unit,predicted,real,difference"), Rows: func(w *output.Rows) {
		for _, row := range r.rows() {
			w.Text(row.figure, row.unit).Number(rounded(row.predicted), rounded(row.real), rounded(row.real-row.predicted)).End()
		}
	}}
}

// readable returns the regret as the terminal and the page show it.
func (r *Regret) readable() chart.Table {
	table := chart.Table{Header: []string{"Regret", "Predicted", "Real", "Change"}}
	for _, row := range r.rows() {
		change := math.NaN()
		if rounded(row.predicted) != 0 {
			change = (row.real - row.predicted) / math.Abs(row.predicted)
		}
		table.Rows = append(table.Rows, []string{row.label, row.format(row.predicted), row.format(row.real), Percent(change)})
	}
	return table
}
