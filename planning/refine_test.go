package planning

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/badinput"
	"github.com/gridplan/gridplan/storage"
)

// spikeCase has ten days of one step, each weighted 36.5 times: nine of 10 MW and one of 20 MW.
// Gas comes by the MW, at 100 a year and 10 a MWh. One mean day of 11 MW starts the refinement.
func spikeCase() *Case {
	demand := slices.Repeat([]float64{10}, 10)
	demand[6] = 20
	c := demandCase(24, demand)
	c.Settings.Days, c.Settings.ClusterMethod = 1, "kmeans"
	c.Scenarios[0].Thermal = []Thermal{{Name: "gas", Bus: "town", MaxNew: 99, MaxOutput: 1, VariableCost: 10, InvestCost: 100, Efficiency: 1}}
	return c
}

const (
	spikeHours = 876
	spikeFuel  = 11 * 8760 * 10
)

func mustRefine(ctx context.Context, t *testing.T, c *Case, o Options) *Refinement {
	t.Helper()
	o.Gap = 1e-9
	r, err := Refine(ctx, c, o, 1e-6)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func wantRound(t *testing.T, round Round, gasMW, predicted, operated, unservedMWh float64) {
	t.Helper()
	got := []float64{round.BuiltMW["gas"], round.Predicted.Cost, round.Real.Cost, round.Real.UnservedMWh}
	if want := []float64{gasMW, predicted, operated, unservedMWh}; !floats.EqualApprox(got, want, 1e-6) {
		t.Errorf("gas, predicted cost, real cost and unserved energy are %v, want %v", got, want)
	}
}

func TestRefineAddsTheDayThatFails(t *testing.T) {
	r := mustRefine(t.Context(), t, spikeCase(), Options{})
	if len(r.Rounds) != 2 || r.Chosen != 1 || !r.Converged || r.Rounds[1].Periods != 3 {
		t.Fatalf("got %+v, want to converge on 3 periods in round 2", r)
	}
	wantRound(t, r.Rounds[0], 11, 1100+spikeFuel, 1100+spikeFuel+9*spikeHours*(10000-10), 9*spikeHours)
	wantRound(t, r.Rounds[1], 20, 2000+spikeFuel, 2000+spikeFuel, 0)
	if r.Plan.BuiltMW()["gas"] != 20 || r.Year.Case.Scenarios[0].Calendar.Len() != 10 || len(r.Plan.Warnings) > 0 {
		t.Errorf("the plan builds %v, with warnings %q", r.Plan.BuiltMW(), r.Plan.Warnings)
	}
}

func TestRefineCountsAShortfallAsAFailure(t *testing.T) {
	// Only a battery, at 1 a MW, can give the reserve. Missing it costs nothing, so the first plan is the cheaper.
	c := spikeCase()
	c.Settings.ReserveUp = 1
	s := &c.Scenarios[0]
	s.Thermal = nil
	s.Renewables = []Renewable{{Name: "sun", Bus: "town", Existing: 1, MaxOutput: 20, Profile: slices.Repeat([]float64{1}, 10)}}
	s.Storage = []storage.Unit{{
		Name: "battery", Bus: "town", MaxNew: 99, MaxDischarge: 1, Hours: 100, InvestCostPerMW: 1, DischargeEfficiency: 1, ChargeEfficiency: 1,
	}}
	r := mustRefine(t.Context(), t, c, Options{})
	if !r.Rounds[0].HasShortfall || !r.Converged || r.Plan.BuiltMW()["battery"] != 20 {
		t.Errorf("got %+v, want a shortfall and then 20 MW", r)
	}
}

func TestStoppedRefinementSaysSo(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r := mustRefine(ctx, t, spikeCase(), Options{Progress: func(p Progress) {
		if strings.HasPrefix(p.Phase, "round 2") {
			cancel()
		}
	}})
	warnings := strings.Join(r.Plan.Warnings, "\n")
	if r.Converged || len(r.Rounds) != 1 || !strings.Contains(warnings, "without meeting its tolerance") || !strings.Contains(warnings, "7,884 MWh") {
		t.Errorf("got %+v with warnings %q", r, warnings)
	}
}

func TestRefineRefusesWhatItCannotRefine(t *testing.T) {
	c := spikeCase()
	c.Settings.Days, c.Settings.ClusterMethod = 0, "segments"
	_, err := Refine(t.Context(), c, Options{FixedMW: map[string]float64{}}, 0)
	for _, want := range []string{"tolerance is 0", "needs pDays", "segments has none", "cannot be fixed"} {
		if !badinput.Is(err) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want bad input with %q", err, want)
		}
	}
}

func TestOutlookGivesStorageRevenueAndLife(t *testing.T) {
	// The battery moves 5 MW for 12 hours from a price of 50 to one of 80, on each of 365 days.
	c := demandCase(12, []float64{10, 2000})
	s := &c.Scenarios[0]
	s.Thermal = append(s.Thermal, Thermal{Name: "oil", Bus: "town", Existing: 1, MaxOutput: 2000, VariableCost: 80, Efficiency: 1})
	s.Storage = []storage.Unit{{
		Name: "battery", Bus: "town", Existing: 1, MaxDischarge: 5, MaxCharge: 5, Hours: 20, ShelfLife: 10, DischargeEfficiency: 1, ChargeEfficiency: 1,
	}}
	c.Settings.Relax = true
	result, err := Solve(t.Context(), c, Options{})
	if err != nil {
		t.Fatal(err)
	}
	units := result.Outlook().Storage
	if len(units) != 1 || !floats.EqualApprox([]float64{units[0].Revenue, units[0].LifeYears}, []float64{5 * 12 * 30 * 365, 10}, 1e-6) {
		t.Errorf("got %+v, want a revenue of 657,000 and 10 years", units)
	}
	if got := (Regret{Outlook{Cost: -200}, Outlook{Cost: -150}}).CostError(); got != 0.25 {
		t.Errorf("the cost error is %v, want 0.25", got)
	}
}

// gustyCase has a flat 100 MW, of which half must be wind. Wind, at 500,000 a MW, is dearer than gas. It blows at 0.1
// on five days and at 0.2 to 1 on five, and what exceeds demand is lost, which a mean day hides.
func gustyCase() *Case {
	c := demandCase(24, slices.Repeat([]float64{100}, 10))
	c.Settings.Days, c.Settings.ClusterMethod, c.Settings.Relax = 1, "kmeans", true
	s := &c.Scenarios[0]
	s.Thermal[0].CO2PerFuel = 0.5
	s.Renewables = []Renewable{{
		Name: "wind", Bus: "town", MaxNew: 999, MaxOutput: 1, InvestCost: 500000,
		Profile: []float64{0.1, 0.1, 0.1, 0.1, 0.1, 0.2, 0.3, 0.4, 0.6, 1},
	}}
	return c
}

func TestRefineCorrectsYearlyCaps(t *testing.T) {
	// The mean day of 0.3 asks for 166.7 MW, of which the windiest day loses 66.7. The year needs 1.4·x + 200 = 500.
	const neededMW = 300 / 1.4
	const leastCost = neededMW*500000 + 50*8760*50
	clean, budget := gustyCase(), gustyCase()
	clean.Settings.MinCleanShare = 0.5
	budget.Settings.CO2, budget.Settings.CO2Budget = true, new(50*8760*0.5/1e6)
	for name, c := range map[string]*Case{"clean share": clean, "CO2 budget": budget} {
		r, err := Refine(t.Context(), c, Options{}, DefaultRefineTolerance)
		if err != nil {
			t.Fatal(err)
		}
		if got, want := r.Rounds[0].Real.UnservedMWh, 200.0/3*876; math.Abs(got-want) > 1 {
			t.Errorf("%s: the first plan leaves %v MWh unserved, want %v", name, got, want)
		}
		if !r.Converged || r.Year.UnservedMWh > 1e-3 || r.Year.Objective > 1.01*leastCost {
			t.Errorf("%s: got %+v, want a real cost near %v", name, r, leastCost)
		}
		if !strings.Contains(strings.Join(r.Plan.Warnings, "\n"), "made with a "+name) {
			t.Errorf("%s: the warnings %q do not name the correction", name, r.Plan.Warnings)
		}
	}
}
