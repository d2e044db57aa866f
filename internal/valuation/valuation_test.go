package valuation

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/internal/badinput"
	"github.com/gridplan/gridplan/internal/testkit/browsertest"
	"github.com/gridplan/gridplan/internal/valuation/results"
	st "github.com/gridplan/gridplan/internal/valuation/servicetest"
)

const examples = "../../cases/battery"

func load(t testing.TB, kindName, path string) *Spec {
	t.Helper()
	kind, _ := KindNamed(kindName)
	spec, err := Load(kind, path)
	if err != nil {
		t.Fatal(err)
	}
	return spec
}

func runSpec(t testing.TB, kind, path string) *results.Result {
	t.Helper()
	r, err := load(t, kind, path).Run(t.Context(), Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func figure(r *results.Result, key string) float64 { return results.Find(r.Figures, key).Value }

// checkBalances requires the energy to balance, and the money to add up from the ledger to the NPV.
func checkBalances(t testing.TB, r *results.Result) {
	t.Helper()
	st.CheckEnergy(t, r.Outcome.Store)
	var text bytes.Buffer
	var summary struct {
		Ledger map[string]map[string]float64
	}
	if err := errors.Join(r.WriteJSON(&text), json.Unmarshal(text.Bytes(), &summary)); err != nil {
		t.Fatal(err)
	}
	gain := 0.0
	for _, line := range summary.Ledger {
		gain += line["with_battery"] - line["without_battery"]
	}
	st.Near(t, "the ledger's sum", gain, figure(r, "benefit"))
	st.Near(t, "the first year's benefit", r.Project.Flows()[1].Benefit, gain)
	if irr := results.Find(r.Figures, "irr"); irr.Missing == "" {
		atIRR := r.Project
		atIRR.WACC = irr.Value
		st.Within(t, "the NPV at the IRR", atIRR.NPV(), 0, 1e-6*figure(r, "investment"))
	}
}

func TestBundledExamples(t *testing.T) {
	for _, kind := range Kinds {
		t.Run(kind.Name, func(t *testing.T) {
			t.Parallel()
			r := runSpec(t, kind.Name, filepath.Join(examples, kind.Name+".toml"))
			checkBalances(t, r)
			if !strings.Contains(r.Note, "synthetic") || r.Outcome.Cycles == 0 {
				t.Errorf("the note is %q, and the battery makes %g cycles", r.Note, r.Outcome.Cycles)
			}
			keepResults(t, kind.Name, r)
		})
	}
}

// writeSpec writes a spec for arbitrage beside two hours of prices. Each pair of hours earns 70, or 306,600 a year.
func writeSpec(t *testing.T, head, tail string) string {
	t.Helper()
	dir := t.TempDir()
	const body = `file = "prices.csv"
[battery]
power_mw = 1
energy_mwh = 1
round_trip_efficiency = 0.8
soc_initial = 0
cycle_life = 8760
cost_per_kwh = 400
`
	path := filepath.Join(dir, "spec.toml")
	prices := "time,price\n2030-01-01 00:00,10\n2030-01-01 01:00,100\n"
	if err := errors.Join(os.WriteFile(path, []byte(head+body+tail), 0o600), os.WriteFile(filepath.Join(dir, "prices.csv"), []byte(prices), 0o600)); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestAppraisalAndSweepByHand(t *testing.T) {
	r := runSpec(t, "arbitrage", writeSpec(t, "", `[finance]
wacc = 0
[[sweep]]
battery.power_mw = [1, 2]
"battery.energy_mwh" = [1, 2]
[[sweep]]
finance.tax_rate = [0, 0.5]
`))
	// 4,380 cycles a year leave two years, in which 613,200 come in for 400,000.
	for key, want := range map[string]float64{"full_cycles": 4380, "life_years": 2, "npv": 213_200, "roi": 0.533, "break_even_per_kwh": 613.2} {
		st.Near(t, key, figure(r, key), want)
	}
	var values []float64
	for _, point := range r.Sweep {
		values = append(values, results.Find(point.Figures, "npv").Value)
	}
	st.Same(t, "the sweep's NPVs", values, 213_200, 106_600, 426_400, 213_200)
}

func TestBadSpecsNameTheirLines(t *testing.T) {
	for tail, want := range map[string]string{
		"soc_max = 90":                                    "spec.toml:9: soc_max: must be from 0 to 1",
		"[finance]\nwac = 0.1":                            `spec.toml:10: wac: unknown key; did you mean "wacc"`,
		"[series]\ngeneraton = { value = 1 }":             `spec.toml:10: generaton: arbitrage reads no such series; did you mean "generation"`,
		"[series]\ngeneration = { value = -1 }":           "spec.toml:10: generation: is -1, and must be at least 0",
		"[series]\nprice = { file = 'none.csv' }":         "spec.toml:10: file: ",
		"[series]\nprice = { run = '.', bus = 'A' }":      "spec.toml:10: run: ",
		"[series]\nprice = { value = 1 }":                 "spec.toml:9: series: at least one series must come from a file",
		"[sweep]\nbattery.power_mw = [1, -1]":             "spec.toml:10: power_mw: must be given and above 0",
		"[sweep]\nbattery.soc_min = [0.5]":                "spec.toml:6: soc_initial: must be from 0.5 to 1, but is 0 (in the sweep, at battery.soc_min = 0.5)",
		"[sweep]\nbattery.powr_mw = [1]":                  `spec.toml:10: powr_mw: cannot be swept to 1 (powr_mw: unknown key; did you mean "power_mw"?)`,
		"[sweep]\nbattery.count = [1, 1.5]":               "spec.toml:10: count: cannot be swept to 1.5",
		"[sweep]\nbattery.count = 2":                      "spec.toml:10: count: a sweep takes keys with lists",
		"[sweep]\nvpp.seed = [1]":                         "spec.toml:10: seed: has no effect on arbitrage",
		"[[sweep]]\nstep = ['1h']\nbattery.count = [1,2]": "spec.toml:11: count: has 2 values",
	} {
		kind, _ := KindNamed("arbitrage")
		_, err := Load(kind, writeSpec(t, "", tail))
		if !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want bad input with %q", tail, err, want)
		}
	}
}

func TestAKeyOfAnAbsentTableSaysWhereItGoes(t *testing.T) {
	kind, _ := KindNamed("peak")
	const want = "connection_mw: must be given and above 0, but is 0 (it goes in [peak])"
	if _, err := Load(kind, writeSpec(t, "", "")); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want %q", err, want)
	}
}

func TestSweptTablesAndInstantsAreReadable(t *testing.T) {
	r := runSpec(t, "arbitrage", writeSpec(t, "", "[sweep]\nfrom = [2030-01-01T00:00:00Z]\nseries.price = [{ scale = 2 }]"))
	if want := `from = 2030-01-01T00:00:00Z, series.price = {"scale":2}`; r.Sweep[0].Name != want {
		t.Errorf("the point is %s, want %s", r.Sweep[0].Name, want)
	}
}

func TestSweepPicksAnEntryByName(t *testing.T) {
	content, err := os.ReadFile(filepath.Join(examples, "ancillary.toml"))
	if err != nil {
		t.Fatal(err)
	}
	doc, err := decodeWith(content, []setting{{key: "ancillary.zone.East Isle.batteries", value: 4}})
	if err != nil || doc.Ancillary.Zones[4].Batteries != 4 || doc.Ancillary.Zones[5].Batteries != 1 {
		t.Errorf("got %+v and %v", doc, err)
	}
}

func TestResultsDoNotDependOnTheCores(t *testing.T) {
	spec := load(t, "vpp", filepath.Join(examples, "vpp.toml"))
	spec.points = spec.points[:1]
	var levels [2][]float64
	for i, threads := range []int{1, 4} {
		r, err := spec.Run(t.Context(), Options{Threads: threads})
		if err != nil {
			t.Fatal(err)
		}
		levels[i] = r.Outcome.Store.Levels
	}
	if !slices.Equal(levels[0], levels[1]) {
		t.Error("one core and four give different plans")
	}
}

func TestCancelledRunGivesNoResult(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := load(t, "arbitrage", writeSpec(t, "", "")).Run(ctx, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestReportInABrowser(t *testing.T) {
	const title = "<script>alert(1)</script>"
	dir := filepath.Join(t.TempDir(), "out")
	r := runSpec(t, "arbitrage", writeSpec(t, "title = '"+title+"'\ncurrency = '=<b>'\n", "upkeep_per_year = 1e6\n[sweep]\nbattery.count = [1, 2]"))
	if err := r.Write(dir); err != nil {
		t.Fatal(err)
	}
	page := browsertest.Open(t, filepath.Join(dir, "report.html"))
	body := page.Texts("body")[0]
	for _, want := range []string{title, "306,600 =<b>/year", "does not exist", "The highest NPV is at battery.count = 2"} {
		if !strings.Contains(body, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	if charts := len(page.Texts("svg")); charts < 6 {
		t.Errorf("the page has %d charts", charts)
	}
}
