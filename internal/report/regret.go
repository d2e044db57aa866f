package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/gridplan/gridplan/internal/files/output"
	"github.com/gridplan/gridplan/internal/report/chart"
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

func refinementTable(r *planning.Refinement) output.Table {
	header := columns("round,periods,predicted_cost,real_cost,cost_error,unserved_mwh,chosen")
	return output.Table{Name: "refinement", Columns: header, Rows: func(w *output.Rows) {
		for i, round := range r.Rounds {
			chosen := 0
			if i == r.Chosen {
				chosen = 1
			}
			w.Add(i+1, round.Periods, rounded(round.Predicted.Cost), rounded(round.Real.Cost),
				rounded(round.CostError()), rounded(round.Real.UnservedMWh), chosen)
		}
	}}
}

func describeRefinement(r *planning.Refinement) string {
	outcome := "converged to"
	if !r.Converged {
		outcome = "did not converge to"
	}
	return fmt.Sprintf("the plan of round %d of %d; the search %s within %s", r.Chosen+1, len(r.Rounds), outcome, Percent(r.Tolerance))
}

func regretSection(s *Summary) chart.Section {
	if s.Regret == nil {
		return chart.Section{}
	}
	section := chart.Section{
		Title: "Regret",
		Text: "What was predicted when the investments were chosen, and what happens when they are operated. " +
			"Storage revenue is from spot and reserves, less the cost of charging.",
		Tables: []chart.Table{s.Regret.readable()},
	}
	if s.Refinement == nil {
		return section
	}
	rounds := chart.Table{
		Title:  "Refinement: " + describeRefinement(s.Refinement),
		Header: []string{"Round", "Periods", "Predicted cost", "Real cost", "Change", "Unserved MWh"},
	}
	for i, round := range s.Refinement.Rounds {
		rounds.Rows = append(rounds.Rows, []string{
			strconv.Itoa(i + 1), strconv.Itoa(round.Periods), Money(round.Predicted.Cost), Money(round.Real.Cost),
			Percent(round.CostError()), quantity(round.Real.UnservedMWh),
		})
	}
	section.Tables = append(section.Tables, rounds)
	return section
}
