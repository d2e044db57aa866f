// Package results writes a battery's valuation: summary.json, the tables, report.html and the terminal summary.
package results

import (
	"cmp"
	"encoding/json"
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"github.com/gridplan/gridplan/internal/files/output"
	"github.com/gridplan/gridplan/internal/report"
	"github.com/gridplan/gridplan/internal/valuation/finance"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// Result is a finished valuation.
type Result struct {
	Kind, Purpose, Title, Note, Currency string
	// Settings are the spec's tables with their defaults filled in.
	Settings map[string]any

	Clock   service.Clock
	Outcome *service.Outcome
	Project finance.Project
	Figures []service.Figure
	// Assumptions are sentences.
	Assumptions []string

	SweptKeys []string
	Sweep     []Point
}

// Point is a point of the sweep. It has a value for each swept key.
type Point struct {
	Name     string
	Values   []any
	Figures  []service.Figure
	Warnings []string
}

func (p Point) npv() float64 { return Find(p.Figures, "npv").Value }

// Folder returns the folder that a valuation may be written to.
func Folder(dir string) output.Folder { return output.Folder{Path: dir, Kind: "battery results"} }

// Write writes the results folder, whole or not at all.
func (r *Result) Write(dir string) error {
	return Folder(dir).Write(func(dir string) error {
		if err := output.WriteFile(filepath.Join(dir, report.SummaryFile), r.WriteJSON); err != nil {
			return err
		}
		if err := output.WriteFile(filepath.Join(dir, "report.html"), r.page().Write); err != nil {
			return err
		}
		return output.WriteTables(dir, "results.xlsx", r.tables())
	})
}

// Find returns the figure with a key. One that is not in the list is missing.
func Find(figures []service.Figure, key string) service.Figure {
	if i := slices.IndexFunc(figures, func(f service.Figure) bool { return f.Key == key }); i >= 0 {
		return figures[i]
	}
	return service.Figure{Key: key, Missing: "does not apply"}
}

// Warnings returns the run's warnings, and a count of the sweep's points that have others.
func (r *Result) Warnings() []string {
	warnings := append([]string{}, r.Outcome.Warnings...)
	count := 0
	for _, p := range r.Sweep {
		if len(r.ownWarnings(p)) > 0 {
			count++
		}
	}
	if count > 0 {
		warnings = append(warnings, fmt.Sprintf("sweep.csv has further warnings, at %d of %d points.", count, len(r.Sweep)))
	}
	return warnings
}

func (r *Result) ownWarnings(p Point) []string {
	return slices.DeleteFunc(slices.Clone(p.Warnings), func(w string) bool { return slices.Contains(r.Outcome.Warnings, w) })
}

// best returns the point of the sweep with the highest NPV.
func (r *Result) best() Point {
	return slices.MaxFunc(r.Sweep, func(a, b Point) int { return cmp.Compare(a.npv(), b.npv()) })
}

func (r *Result) unit(unit string) string {
	return strings.ReplaceAll(unit, service.Currency, r.Currency)
}

// valueOf returns a figure's value, or nil if it has none.
func valueOf(f service.Figure) any {
	if f.Missing != "" {
		return nil
	}
	return f.Value
}

// WriteJSON writes summary.json. A figure that does not exist is null, and "missing" says why.
func (r *Result) WriteJSON(w io.Writer) error {
	type object = map[string]any
	figures, missing, ledger := object{}, object{}, object{}
	for _, f := range r.Figures {
		if figures[f.Key] = valueOf(f); f.Missing != "" {
			missing[f.Key] = f.Missing
		}
	}
	for _, line := range r.Outcome.Ledger {
		ledger[line.Name] = object{"with_battery": line.With + 0, "without_battery": line.Without + 0} // adding 0 clears a -0
	}
	store := r.Outcome.Store
	summary := object{
		"format": report.Format, "kind": r.Kind, "title": r.Title, "note": r.Note, "currency": r.Currency,
		"figures": figures, "missing": missing, "ledger": ledger, "warnings": r.Warnings(), "assumptions": r.Assumptions,
		"period": object{
			"from": r.Clock.Start.Format(time.RFC3339), "to": r.Clock.Time(r.Clock.Len).Format(time.RFC3339),
			"step_hours": r.Clock.Hours(), "years": r.Clock.Years(),
			"charged_mwh": r.Clock.Energy(store.Charge), "discharged_mwh": r.Clock.Energy(store.Discharge),
			"lost_mwh": store.Lost, "first_level_mwh": store.Spec.Initial(), "last_level_mwh": store.Level(),
		},
		"settings": r.Settings, "versions": object{"gridplan": report.Version(), "go": runtime.Version()},
	}
	if len(r.Sweep) > 0 {
		best, settings := r.best(), object{}
		for i, key := range r.SweptKeys {
			settings[key] = best.Values[i]
		}
		summary["sweep"] = object{"points": len(r.Sweep), "best": settings, "best_npv": best.npv()}
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(summary)
}
