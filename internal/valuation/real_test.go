//go:build verify

package valuation

import (
	"slices"
	"testing"

	"github.com/gridplan/gridplan/internal/testkit/need"
	"github.com/gridplan/gridplan/internal/valuation/results"
	st "github.com/gridplan/gridplan/internal/valuation/servicetest"
)

func runReal(t *testing.T, kind, spec string) *results.Result {
	t.Helper()
	need.Shared(t, "data")
	r := runSpec(t, kind, "testdata/"+spec+".toml")
	checkBalances(t, r)
	return r
}

// swept returns a figure at each point of the sweep.
func swept(r *results.Result, key string) []float64 {
	values := make([]float64, len(r.Sweep))
	for i, point := range r.Sweep {
		values[i] = results.Find(point.Figures, key).Value
	}
	return values
}

func TestSpain2018(t *testing.T) {
	r := runReal(t, "vpp", "spain")
	if r.Clock.Len != 8760 || len(r.Clock.Days()) != 365 {
		t.Errorf("the year has %d steps in %d days", r.Clock.Len, len(r.Clock.Days()))
	}
	// The mean band price is 12.56, and 3 MW can offer at most 6 MW of band.
	if band := r.Outcome.Ledger[1].With; band < 0.5*r.Outcome.Benefit() || band > 6*12.56*8760 {
		t.Errorf("the band earns %g of a benefit of %g", band, r.Outcome.Benefit())
	}
	net := func(figures func(string) float64) float64 { return figures("benefit") - figures("ageing_cost") }
	naive := net(func(key string) float64 { return figure(r, key) })
	if perfect := net(func(key string) float64 { return swept(r, key)[0] }); perfect <= naive {
		t.Errorf("perfect foresight earns %g after wear, and last week's prices %g", perfect, naive)
	}
}

func TestSweden2024(t *testing.T) {
	// The sweep has 10 MW with 20 MWh, 10 MW with 10 MWh, and 20 MW with 10 MWh.
	benefit := map[string][]float64{}
	for _, kind := range []string{"arbitrage", "imbalance", "stack", "fcr"} {
		benefit[kind] = swept(runReal(t, kind, "sweden"), "benefit")
	}
	for i := range 3 {
		if ranked := []float64{max(benefit["arbitrage"][i], benefit["imbalance"][i]), benefit["stack"][i], benefit["fcr"][i]}; !slices.IsSorted(ranked) {
			t.Errorf("the thesis ranks reserve above the stack, and that above energy services; got %v", ranked)
		}
	}
	// In hourly steps, power beyond 1 C is of no use to an energy service.
	st.Near(t, "imbalance at 2 C", benefit["imbalance"][2], benefit["imbalance"][1])
	st.Within(t, "arbitrage at 2 C", benefit["arbitrage"][2], benefit["arbitrage"][1], 0.001*benefit["arbitrage"][1])
	// The mean reserve price is 47.59.
	if most := 10 * 47.59 * 8784; benefit["fcr"][1] > most || benefit["fcr"][2] < benefit["fcr"][1] {
		t.Errorf("reserve earns %v, and a full bid of 10 MW would get %g", benefit["fcr"], most)
	}
}

func TestIrradianceByTheMinute(t *testing.T) {
	r := runReal(t, "smooth", "irradiance")
	if r.Clock.Len != 30*24*60 {
		t.Errorf("June has %d steps", r.Clock.Len)
	}
	if rising := append([]float64{figure(r, "availability_without_battery")}, swept(r, "availability")[:4]...); !slices.IsSorted(rising) {
		t.Errorf("the availability should rise with the battery's energy, but is %v", rising)
	}
}
