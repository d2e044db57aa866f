package valuation

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/gridplan/gridplan/internal/valuation/results"
	st "github.com/gridplan/gridplan/internal/valuation/servicetest"
)

// arbitrageSpec writes a spec for a lossless, empty battery of 1 MW and 2 MWh, which costs 200,000 and lasts 10 years.
// more goes on from its [battery].
func arbitrageSpec(t testing.TB, from time.Time, step time.Duration, prices []float64, more string) string {
	dir := t.TempDir()
	var text strings.Builder
	text.WriteString("time,price\n")
	for i, price := range prices {
		fmt.Fprintf(&text, "%s,%g\n", from.Add(time.Duration(i)*step).Format(time.DateTime), price)
	}
	spec := "series.price = { file = 'prices.csv' }\n[battery]\npower_mw = 1\nenergy_mwh = 2\nsoc_initial = 0\n" +
		"cycle_life = 1e6\ncalendar_life_years = 10\ncost_per_kwh = 100\n" + more
	if !strings.Contains(more, "round_trip") {
		spec = strings.Replace(spec, "soc_initial", "round_trip_efficiency = 1\nsoc_initial", 1)
	}
	for name, content := range map[string]string{"prices.csv": text.String(), "spec.toml": spec} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "spec.toml")
}

// twoDays are 31 January and 1 February, each free for 18 hours and then at 100. A cycle of 2 MWh a day earns 73,000 a year.
func twoDays(t *testing.T, more string) *results.Result {
	prices := []float64{0, 0, 0, 100, 0, 0, 0, 100}
	return runSpec(t, "arbitrage", arbitrageSpec(t, time.Date(2031, 1, 31, 0, 0, 0, 0, time.UTC), 6*time.Hour, prices, more))
}

func TestTiesGoToTheLeastThroughput(t *testing.T) {
	r := twoDays(t, "round_trip_efficiency = 0.8")
	st.Near(t, "the benefit", figure(r, "benefit"), 0.8*73_000)
	st.Near(t, "the cycles", figure(r, "full_cycles"), 365)
}

func TestFadeSalvageAndEscalationByHand(t *testing.T) {
	const noInterest = "\n[finance]\nwacc = 0\n"
	plain := twoDays(t, noInterest)
	st.Near(t, "the NPV", figure(plain, "npv"), 730_000-200_000)
	st.Near(t, "the benefit per kW", figure(plain, "benefit_per_kw"), 73)
	st.Near(t, "the cost per MWh", figure(plain, "cost_per_mwh_stored"), 200_000.0/7300)

	faded := twoDays(t, "capacity_fade = 0.2"+noInterest)
	st.Near(t, "the last benefit", figure(faded, "benefit_at_end_of_life"), 0.8*73_000)
	st.Near(t, "the NPV with fade", figure(faded, "npv"), 0.9*730_000-200_000)
	st.Near(t, "the first year", faded.Project.Flows()[1].Benefit, 0.99*73_000)

	st.Near(t, "the NPV with escalation", figure(twoDays(t, noInterest+"project_years = 3\nprice_escalation = 0.1"), "npv"), 3.31*73_000-200_000)

	// The second battery has served for one year of its ten.
	cliff, salvaged := twoDays(t, noInterest+"project_years = 11"), twoDays(t, noInterest+"project_years = 11\nsalvage = true")
	st.Near(t, "the NPV without salvage", figure(cliff, "npv"), 11*73_000-400_000)
	st.Near(t, "the NPV with salvage", figure(salvaged, "npv"), 11*73_000-220_000)
	const unused = "90% of a battery's life unused"
	if !strings.Contains(fmt.Sprint(cliff.Warnings()), unused) || strings.Contains(fmt.Sprint(salvaged.Warnings()), unused) {
		t.Errorf("warnings: %q and %q", cliff.Warnings(), salvaged.Warnings())
	}
	taxed := twoDays(t, noInterest+"project_years = 11\nsalvage = true\ntax_rate = 0.5")
	st.Near(t, "the NPV after tax", figure(taxed, "npv"), (11*73_000-220_000)/2)
}

func TestEveryKindCanFade(t *testing.T) {
	for _, kind := range Kinds {
		t.Run(kind.Name, func(t *testing.T) {
			t.Parallel()
			spec := load(t, kind.Name, filepath.Join(examples, kind.Name+".toml"))
			spec.points = spec.points[:1]
			doc := spec.points[0].doc
			doc.Battery.Fade, doc.Ancillary.CompareDays, doc.Ancillary.MaxNodes = 0.6, 0, 0
			r, err := spec.Run(t.Context(), Options{})
			if err != nil {
				t.Fatal(err)
			}
			if r.Project.FadeLoss == 0 {
				t.Error("a battery with 40% of its capacity earns just the same")
			}
		})
	}
}

func TestTheReportHasMonthsAndAssumptions(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "out")
	if err := twoDays(t, "").Write(dir); err != nil {
		t.Fatal(err)
	}
	for file, want := range map[string]string{
		"revenue_by_month.csv": "month,days,spot,benefit,benefit_per_kw\n2031-01,1,200,200,0.2\n2031-02,1,200,200,0.2\n",
		"report.html":          "Prices are known without error", "summary.json": "Nothing is salvaged",
	} {
		if text, _ := os.ReadFile(filepath.Join(dir, file)); !strings.Contains(string(text), want) {
			t.Errorf("%s lacks %q:\n%.400s", file, want, text)
		}
	}
}

func TestChargeLimitAndEndLevel(t *testing.T) {
	st.Near(t, "the benefit of 0.05 MW for 18 hours", figure(twoDays(t, "charge_power_mw = 0.05"), "benefit"), 0.9*100*365)
	st.Same(t, "the levels at night", twoDays(t, "[arbitrage]\nhorizon_days = 1\nsoc_end = 0.25").Outcome.Store.Levels[2:4], 2, 0.5)
}
