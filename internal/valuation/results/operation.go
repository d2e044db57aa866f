package results

import (
	"cmp"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/report/chart"
	"github.com/gridplan/gridplan/internal/valuation/service"
	"github.com/gridplan/gridplan/storage"
)

// operation shows the days on which the battery works hardest, with a chart for each unit, and then the whole period.
func (r *Result) operation() chart.Section {
	span := r.busiest()
	section := chart.Section{
		Title: "Operation",
		Text:  "The battery discharges most in the time shown: " + r.dates(span) + ".",
	}
	var units []string
	byUnit, titles := map[string][]chart.Series{}, map[string][]string{}
	for _, column := range r.steps() {
		values := span.Of(column.Values)
		if !slices.ContainsFunc(values, func(v float64) bool { return v != 0 }) {
			continue
		}
		if byUnit[column.Unit] == nil {
			units = append(units, column.Unit)
		}
		quantity, owner, _ := strings.Cut(column.Name, ":")
		quantity = words(strings.NewReplacer("_mwh", "", "_mw", "").Replace(quantity))
		byUnit[column.Unit] = append(byUnit[column.Unit], chart.Series{Name: cmp.Or(owner, quantity), Values: values})
		titles[column.Unit] = slices.Compact(append(titles[column.Unit], quantity))
	}
	for _, unit := range units {
		section.Charts = append(section.Charts, chart.Lines{
			Title: strings.Join(titles[unit], " · "), Unit: r.unit(unit), Series: byUnit[unit], Ticks: r.ticks(span),
			Steps: !strings.HasPrefix(unit, service.MWh),
		})
	}
	store := r.Outcome.Store
	output := store.Output()
	slices.Sort(output)
	slices.Reverse(output)
	duration := chart.Lines{Title: "Duration curve of the battery's output", Unit: service.MW, XLabel: "Hours", Series: []chart.Series{{Name: "Output", Values: output}}}
	for t := range output {
		duration.X = append(duration.X, float64(t)*r.Clock.Hours())
	}
	section.Charts = append(section.Charts, duration, r.depths())
	return section
}

// busiest returns the run of days with the most discharge: a week of hours, or fewer days of shorter steps.
func (r *Result) busiest() service.Span {
	days, discharge := r.Clock.Days(), r.Outcome.Store.Discharge
	count := min(len(days), 7, max(1, int(300*r.Clock.Hours()/24)))
	var best service.Span
	for i := range len(days) - count + 1 {
		span := service.Span{From: days[i].From, To: days[i+count-1].To}
		if i == 0 || floats.Sum(span.Of(discharge)) > floats.Sum(best.Of(discharge)) {
			best = span
		}
	}
	return best
}

// ticks marks each midnight of a span, or every fourth hour of a single day.
func (r *Result) ticks(span service.Span) []chart.Tick {
	every, layout := 24, "2 Jan"
	if float64(span.Len())*r.Clock.Hours() < 26 {
		every, layout = 4, "15:04"
	}
	var ticks []chart.Tick
	for t := span.From; t < span.To; t++ {
		if hour, minute, second := r.Clock.Time(t).Clock(); hour%every == 0 && minute+second == 0 {
			ticks = append(ticks, chart.Tick{At: float64(t - span.From), Label: r.Clock.Time(t).Format(layout)})
		}
	}
	return ticks
}

// depths counts the battery's cycles by their depth.
func (r *Result) depths() chart.Histogram {
	counts, energy := make([]float64, storage.DepthBins), r.Outcome.Store.Spec.Energy()
	for bin, depth := range storage.Cycles(r.Outcome.Store.Levels, energy, 1e-7*energy) {
		if depth > 1e-3 {
			counts[bin] += 1 / r.Clock.Years()
		}
	}
	return chart.Histogram{
		Title: "Cycles by depth (rainflow count)", Unit: "cycles a year", XLabel: "Depth, % of the nominal energy",
		Limits: floats.Span(make([]float64, len(counts)+1), 0, 100), Series: []chart.Series{{Name: "Cycles", Values: counts}},
	}
}
