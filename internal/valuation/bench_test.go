package valuation

import (
	"io"
	"path/filepath"
	"testing"

	"github.com/gridplan/gridplan/internal/files/output"
	"github.com/gridplan/gridplan/internal/valuation/synthetic"
)

// BenchmarkAncillaryYear clears the bundled market of six zones for 365 days, with batteries and without.
func BenchmarkAncillaryYear(b *testing.B) {
	spec := load(b, "ancillary", filepath.Join(examples, "ancillary.toml"))
	doc := spec.points[0].doc
	doc.File, doc.Ancillary.CompareDays = filepath.Join(b.TempDir(), "year.csv"), 0
	if err := output.WriteFile(doc.File, func(w io.Writer) error { return output.WriteCSV(w, synthetic.Zones(365)) }); err != nil {
		b.Fatal(err)
	}
	for b.Loop() {
		r, err := spec.Run(b.Context(), Options{})
		if err != nil {
			b.Fatal(err)
		}
		checkBalances(b, r)
		b.ReportMetric(figure(r, "benefit")/1e6, "M-saved")
		b.ReportMetric(100*figure(r, "cost_gap")/figure(r, "benefit"), "%-gap-of-saving")
	}
}
