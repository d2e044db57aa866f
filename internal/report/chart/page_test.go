package chart

import (
	"bytes"
	"encoding/xml"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/gridplan/gridplan/internal/testkit/browsertest"
)

const hostile = `<script>alert("x")</script>&`

func wave(steps int, size, phase float64) []float64 {
	values := make([]float64, steps)
	for i := range values {
		values[i] = size * (1 + 0.7*math.Sin(float64(i)*2*math.Pi/24+phase) + 0.3*math.Sin(float64(i)/190))
	}
	return values
}

// gallery has one chart of each kind, with series of the given length.
func gallery(name string, steps int) []Chart {
	units := []Series{
		{Name: name, Technology: "Nuclear", Values: wave(steps, 100, 0)},
		{Name: "Wind", Technology: "Wind", Values: wave(steps, 900, 1)},
		{Name: "Solar", Technology: "Solar", Values: wave(steps, 600, 3)},
		{Name: "Charging", Technology: "BESS", Values: wave(steps, -150, 3)},
	}
	money := []Series{{Name: name, Values: []float64{12, 30, -4}}, {Name: "Reserve", Values: []float64{-5, 8.25, -3}}}
	return []Chart{
		Bars{Title: name, Unit: name, Categories: []string{name, "B", "C"}, Series: money},
		Bars{Title: "Stacks", Unit: "M a year", Categories: []string{"A", "B", "C"}, Series: money, Stacked: true},
		Bars{Title: "Lying", Unit: "M a year", Categories: []string{name + name + name, "B", "C"}, Series: money, Stacked: true},
		Lines{Title: "Lines", Unit: "MW", XLabel: name, Series: units[:2]},
		Areas{Title: "Areas", Unit: "MW", XLabel: "Hour", Series: units, Overlay: []Series{{Name: "Demand", Values: wave(steps, 1000, 2)}}},
		Boxes{Title: "Boxes", Unit: "per MWh", Samples: []Sample{{Name: name, Values: wave(steps, 40, 0)}, {Name: "B", Values: wave(steps, 55, 0)}}},
		Histogram{Title: "Histogram", Unit: "Cycles", XLabel: "Depth, %", Limits: []float64{0, 25, 50, 100}, Series: []Series{{Name: name, Values: []float64{40, 22, 7}}}},
		Network{
			Title: "Network",
			Nodes: []Node{{Name: name}, {Name: "B"}, {Name: "C"}, {Name: "D"}, {Name: "Island"}},
			Links: []Link{{From: name, To: "B"}, {From: "B", To: "C", Congestion: 0.3}, {From: "C", To: "B", New: true}, {From: "C", To: "D", Congestion: 0.9}, {From: "D", To: "B", Congestion: 0.01}},
		},
	}
}

func writePage(t testing.TB, name string, steps int) []byte {
	t.Helper()
	page := Page{
		Title: name, Subtitle: name, Warnings: []string{name},
		Figures: []Figure{{"Cost", "1,268 M", name}, {name, name, ""}},
		Sections: []Section{
			{Title: name, Text: name, Charts: gallery(name, steps), Tables: []Table{{name, []string{name, "Cost"}, [][]string{{name, "1,268"}}}}},
			{Title: "Empty", Text: "Nothing to show.", Charts: []Chart{Bars{}}, Tables: []Table{{}}},
		},
	}
	var html bytes.Buffer
	if err := page.Write(&html); err != nil {
		t.Fatal(err)
	}
	return html.Bytes()
}

func TestPageInBrowser(t *testing.T) {
	path := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, writePage(t, hostile, 168), 0o600); err != nil {
		t.Fatal(err)
	}
	page := browsertest.Open(t, path)
	for _, selector := range []string{"h1", "h2", "h3", ".warnings li", "td:not(.n)"} {
		if got := page.Texts(selector); !slices.Equal(got, []string{hostile}) {
			t.Errorf("%s reads %q", selector, got)
		}
	}
	if charts, scripts := len(page.Texts("figure svg")), len(page.Texts("script")); charts != 8 || scripts != 1 {
		t.Errorf("%d charts and %d scripts, want 8 and 1", charts, scripts)
	}
	var cutOff []string
	page.Eval(`[...document.querySelectorAll("svg text")].filter(text => {
		const t = text.getBoundingClientRect(), s = text.ownerSVGElement.getBoundingClientRect();
		return t.left < s.left || t.right > s.right || t.top < s.top || t.bottom > s.bottom;
	}).map(text => text.textContent)`, &cutOff)
	if len(cutOff) > 0 {
		t.Errorf("labels reach outside their charts: %q", cutOff)
	}

	saved := page.Download("figure button")
	content, err := os.ReadFile(saved)
	if err != nil {
		t.Fatal(err)
	}
	var svg struct {
		XMLName xml.Name `xml:"http://www.w3.org/2000/svg svg"`
		Title   string   `xml:"title"`
	}
	if err := xml.Unmarshal(content, &svg); err != nil || svg.Title != hostile || filepath.Base(saved) != "script-alert-x-script.svg" {
		t.Errorf("saved %s with title %q: %v", saved, svg.Title, err)
	}
}

func TestPageSizeDoesNotGrowWithTheSeries(t *testing.T) {
	if size := len(writePage(t, "Name", 4*8760)); size > 300_000 {
		t.Errorf("a year of quarter hours takes %d bytes", size)
	}
}

func BenchmarkPageOfAYear(b *testing.B) {
	for b.Loop() {
		writePage(b, "Name", 8760)
	}
}
