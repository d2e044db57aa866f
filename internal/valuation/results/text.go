package results

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/gridplan/gridplan/internal/report/chart"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// headlineKeys are the figures that a reader sees first.
var headlineKeys = []string{
	"investment", "benefit", "full_cycles", "life_years", "npv", "irr", "simple_payback_years", "roi", "break_even_per_kwh", "break_even_year",
	"benefit_per_kw", "cost_per_mwh_stored",
}

// show returns a figure's value with its unit, or why it has none.
func (r *Result) show(f service.Figure) string {
	switch {
	case f.Missing != "":
		return f.Missing
	case f.Unit == service.Fraction:
		return chart.Fixed(100*f.Value, 1) + "%"
	case f.Unit == service.Years:
		return chart.Fixed(f.Value, 2) + " years"
	case f.Unit == "":
		return fmt.Sprint(f.Value)
	}
	return chart.Number(f.Value) + " " + r.unit(f.Unit)
}

func (r *Result) subtitle() string {
	b := r.Outcome.Store.Spec
	return fmt.Sprintf("%s: %s MW and %s MWh, %s", r.Purpose, chart.Number(b.Power()), chart.Number(b.Energy()), r.dates(service.Span{To: r.Clock.Len}))
}

// dates names a span's first and last day, or its only one.
func (r *Result) dates(span service.Span) string {
	return strings.Join(slices.Compact([]string{r.Clock.Date(span.From), r.Clock.Date(span.To - 1)}), " to ")
}

// words turns the name of a column or a line into a label.
func words(name string) string {
	parts := strings.Split(name, "_")
	for i, part := range parts {
		if upper, ok := map[string]string{"kw": "kW", "mw": "MW", "mwh": "MWh", "fcr": "FCR"}[part]; ok {
			parts[i] = upper
		}
	}
	label := strings.Join(parts, " ")
	return strings.ToUpper(label[:1]) + label[1:]
}

// WriteText writes the summary for a terminal.
func (r *Result) WriteText(w io.Writer, dir string) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	line := func(cells ...string) {
		for i, cell := range cells {
			cells[i] = chart.Printable(cell)
		}
		fmt.Fprintln(table, strings.Join(cells, "\t"))
	}
	line(r.Title)
	line(r.subtitle())
	if r.Note != "" {
		line(r.Note)
	}
	line()
	for _, key := range headlineKeys {
		f := Find(r.Figures, key)
		line(f.Label, r.show(f))
		if key == "benefit" {
			for _, source := range r.Outcome.Ledger {
				line("  "+words(source.Name), r.show(service.Figure{Value: source.With - source.Without, Unit: f.Unit}))
			}
		}
	}
	line()
	for _, f := range r.Outcome.Figures {
		line(f.Label, r.show(f))
	}
	if len(r.Sweep) > 0 {
		best := r.best()
		line(fmt.Sprintf("Best NPV of the sweep: %s, at %s", r.show(Find(best.Figures, "npv")), best.Name))
	}
	line("Results are in " + dir)
	return table.Flush()
}
