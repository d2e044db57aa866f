package compare

import (
	"bytes"
	"encoding/csv"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/internal/files/output"
	"github.com/gridplan/gridplan/internal/report"
)

func costing(name string, objective, bound float64) *Run {
	return &Run{Name: name, Label: name, Summary: &report.Summary{Status: "feasible", Objective: objective, Bound: &bound, Priced: true}}
}

func against(baseline *Run, runs ...*Run) *Comparison {
	c := &Comparison{Runs: append([]*Run{baseline}, runs...)}
	for _, run := range c.Runs {
		run.Baseline = baseline
	}
	return c
}

func cells(t *testing.T, c *Comparison, column string) []string {
	t.Helper()
	var text bytes.Buffer
	if err := output.WriteCSV(&text, c.table()); err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(&text).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var values []string
	for _, row := range rows[1:] {
		values = append(values, row[slices.Index(rows[0], column)])
	}
	return values
}

func TestDifferenceSmallerThanTheGapsIsNotSignificant(t *testing.T) {
	unbounded := costing("unbounded", 500, 0)
	unbounded.Summary.Bound = nil
	c := against(costing("base", 1000, 990),
		costing("inside the base's gap", 995, 995), costing("inside its own gap", 980, 950),
		costing("cheaper", 980, 975), costing("dearer", 1020, 1015), unbounded, &Run{Name: "none", State: "infeasible"})
	const yes, no = "significant", "not significant"
	if got, want := cells(t, c, "saving_significance"), []string{"", no, no, yes, yes, no, ""}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	if got, want := cells(t, c, "saving_percent"), []string{"0", "0.5", "2", "2", "-2", "50", ""}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	var text, page strings.Builder
	if err := c.WriteText(&text); err != nil {
		t.Fatal(err)
	}
	if err := c.page().Write(&page); err != nil {
		t.Fatal(err)
	}
	for _, shown := range []string{text.String(), page.String()} {
		if !strings.Contains(shown, "~0.50%") || strings.Contains(shown, "~-2.00%") || !strings.Contains(shown, "not significant") {
			t.Errorf("the marks are wrong in\n%s", shown)
		}
	}
}

func TestSavingSplitsAlongTheResources(t *testing.T) {
	base, line, battery, both := costing("", 200, 200), costing("", 160, 160), costing("", 170, 170), costing("", 150, 150)
	against(base, line, battery, both)
	base.Without, line.Without, battery.Without, both.Without = []*Run{nil, nil}, []*Run{base, nil}, []*Run{nil, base}, []*Run{battery, line}
	if got := both.splitSaving(); !slices.Equal(got, []float64{20, 5, 0}) {
		t.Errorf("the line and then the battery save %v", got)
	}
	line.Summary = nil
	if got := both.splitSaving(); !slices.Equal(got, []float64{10, 0, 15}) {
		t.Errorf("without the line's own run: %v", got)
	}
}

func TestBatteryRevenueLeavesOutReservoirs(t *testing.T) {
	run := costing("a", 1, 1)
	run.Summary.Storage = []report.Storage{
		{Battery: true, CapacityMW: 10, SpotRevenue: 90, SpotCost: 40, ReserveRevenue: 5, Profit: 3},
		{Battery: true, CapacityMW: 20, SpotRevenue: 10, FirmRevenue: 35, Profit: -1},
		{CapacityMW: 600, SpotRevenue: 1000, Profit: 1000},
	}
	for column, want := range map[string]string{
		"capacity_mw": "30", "net_spot_revenue": "60", "spot_share": "0.6", "reserve_share": "0.05", "firm_share": "0.35", "profit": "2",
	} {
		if got := cells(t, against(run), "battery_"+column); got[0] != want {
			t.Errorf("%s is %s, want %s", column, got[0], want)
		}
	}
}

func TestAxisNamedLikeAColumnKeepsBoth(t *testing.T) {
	c := against(costing("a", 7, 7))
	c.Axes, c.Runs[0].Levels = []string{"objective"}, []string{"green"}
	if level, cost := cells(t, c, "axis_objective"), cells(t, c, "objective"); level[0] != "green" || cost[0] != "7" {
		t.Errorf("level %q, cost %q", level, cost)
	}
}

func TestPricesAreWeightedByHoursAndProbability(t *testing.T) {
	run := costing("a", 1, 1)
	run.Dir, run.Summary.Scenarios = t.TempDir(), []report.Scenario{{Name: "wet", Probability: 0.25}, {Name: "dry", Probability: 0.75}}
	for name, text := range map[string]string{
		"weights.csv": "rp,k,hours,weight_hours,scenario\nr,1,1,100,wet\nr,2,1,300,wet\nr,1,1,400,dry\n",
		"prices.csv":  "rp,k,bus,price,scenario\nr,1,A,10,wet\nr,2,A,50,wet\nr,1,A,50,dry\nr,1,B,,dry\n",
	} {
		if err := os.WriteFile(filepath.Join(run.Dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	if got := run.prices(); !slices.Equal(got.Values, []float64{10, 50}) || !slices.Equal(got.Weights, []float64{25, 375}) {
		t.Errorf("got %+v", got)
	}
}

func TestPageCopesWithMissingAndFreePlans(t *testing.T) {
	for _, c := range []*Comparison{against(&Run{State: "failed"}), against(&Run{State: "failed"}, costing("a", 5, 5)), against(costing("a", 0, 0), costing("b", -5, math.Inf(-1)))} {
		var page strings.Builder
		if err := c.page().Write(&page); err != nil || strings.Contains(page.String(), "NaN") {
			t.Errorf("%v\n%s", err, &page)
		}
	}
}

func TestShortNames(t *testing.T) {
	if got := shortNames([]string{"x/a/results", "x/b/results/"}); !slices.Equal(got, []string{"a/results", "b/results"}) {
		t.Error(got)
	}
}

func TestBatteryTableCannotBeMisread(t *testing.T) {
	earning, idle := costing("earning", 1, 1), costing("idle", 1, 1)
	earning.Summary.Storage = []report.Storage{{Battery: true, CapacityMW: 10, SpotRevenue: 3e6, FirmRevenue: 1e6, Profit: -31}}
	idle.Summary.Storage = []report.Storage{{Battery: true, CapacityMW: 10, Profit: -31}}
	want := [][]string{{"earning", "10", "4.00 M", "75.00%", "0%", "25.00%", "0.00 M"}, {"idle", "10", "0", "–", "–", "–", "-31"}}
	if got := against(earning, idle).batteryTable().Rows; !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %q, want %q", got, want)
	}
}
