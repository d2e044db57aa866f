package bench

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/gridplan/gridplan/internal/files/output"
	"github.com/gridplan/gridplan/internal/report"
)

const (
	gridCase  = sharedCases + "/ninebus-7lrp"
	gridCosts = "../../shared/expected-grid.csv"
	// leastGridSpeedUp is over plain HiGHS's solves, one after another.
	leastGridSpeedUp = 25
)

// gridSwitches are the first columns of the file of known costs, in the order of the study's axes.
var gridSwitches = []string{"pEnableThermalInvest", "pEnableCDSF", "pEnableLineInvest", "pEnableStorageInvest", "pEnableDSMPower"}

// gridCell is one of the flexibility study's distinct runs.
type gridCell struct {
	// switches has Yes or No for each of gridSwitches.
	switches []string
	cost     float64
}

// BenchmarkFlexibilityStudy checks the bundled study against the known costs, and that a second call solves
// nothing. With GRIDPLAN_BENCH_FULL it also has plain HiGHS solve the same runs one after another.
func BenchmarkFlexibilityStudy(b *testing.B) {
	cells := readGridCells(b)
	program := builtProgram(b)
	var first, second time.Duration
	var worst float64
	for b.Loop() {
		dir := b.TempDir()
		args := []string{"study", "../cases/studies/flexibility.toml", "--case", gridCase, "--out", dir}
		var printed string
		if printed, first = timeCommand(b, program, args...); !strings.Contains(printed, "0 finished, 24 to solve") {
			b.Fatalf("the first call:\n%s", printed)
		}
		if printed, second = timeCommand(b, program, args...); !strings.Contains(printed, "24 finished, 0 to solve") {
			b.Fatalf("the second call:\n%s", printed)
		}
		worst = worstGridError(b, dir, cells)
	}
	b.ReportMetric(first.Seconds(), "s/study")
	b.ReportMetric(second.Seconds(), "s/second-call")
	b.ReportMetric(worst*1e6, "worst-error-ppm")
	// Outside make bench-full, an earlier measure in T saves six minutes.
	const plainGridInT = 12.3
	var plain float64
	source := "measured"
	if full() {
		plain = timePlainGrid(b, program, cells)
	} else {
		plain, source = plainGridInT*unitT(b), fmt.Sprint("taken as ", plainGridInT, " T")
	}
	ratio := plain / first.Seconds()
	b.ReportMetric(plain, "s/plain")
	b.ReportMetric(ratio, "x-faster")
	note("The grid of 24 takes %s, and is %.1f times quicker than plain HiGHS's %s (%s). The target is %d.",
		inSeconds(first.Seconds()), ratio, inSeconds(plain), source, leastGridSpeedUp)
	atLeast(b, "the speed-up", ratio, leastGridSpeedUp)
}

func timeCommand(b *testing.B, program string, args ...string) (string, time.Duration) {
	b.Helper()
	start := time.Now()
	printed, err := exec.CommandContext(b.Context(), program, args...).CombinedOutput()
	if err != nil {
		b.Fatalf("%s %q: %v\n%s", program, args, err, printed)
	}
	return string(printed), time.Since(start)
}

func readGridCells(b *testing.B) []gridCell {
	b.Helper()
	rows, err := output.ReadCSV(gridCosts)
	if os.IsNotExist(err) {
		b.Skip("the known costs are in ../shared, which is absent")
	}
	if err != nil || len(rows) != 25 || !slices.Equal(rows[0][:len(gridSwitches)], gridSwitches) {
		b.Fatalf("%s does not have the 24 runs by their switches: %v", gridCosts, err)
	}
	var cells []gridCell
	for _, row := range rows[1:] {
		cost, err := strconv.ParseFloat(row[len(gridSwitches)], 64)
		if err != nil {
			b.Fatal(err)
		}
		cells = append(cells, gridCell{row[:len(gridSwitches)], cost})
	}
	return cells
}

// worstGridError checks all 32 rows of the study's table, and returns the largest relative error.
func worstGridError(b *testing.B, dir string, cells []gridCell) float64 {
	b.Helper()
	rows, err := output.ReadCSV(filepath.Join(dir, "comparison.csv"))
	if err != nil || len(rows) != 33 {
		b.Fatalf("the table has %d rows: %v", len(rows), err)
	}
	asSwitch := map[string]string{"2020": "Yes", "2050": "No", "yes": "Yes", "no": "No"}
	worst := 0.0
	for _, row := range rows[1:] {
		var switches []string
		for _, level := range row[1 : 1+len(gridSwitches)] {
			switches = append(switches, asSwitch[level])
		}
		const ageing, batteries = 1, 3
		if switches[batteries] == "No" {
			switches[ageing] = "No"
		}
		known := cells[slices.IndexFunc(cells, func(c gridCell) bool { return slices.Equal(c.switches, switches) })]
		cost, err := strconv.ParseFloat(row[slices.Index(rows[0], "objective")], 64)
		off := math.Abs(cost/known.cost - 1)
		if err != nil || off > 1e-4 {
			miss(b, "%s costs %.0f, not %.0f: %v", row[0], cost, known.cost, err)
		}
		worst = max(worst, off)
	}
	return worst
}

// timePlainGrid returns the seconds of solving alone, without loading the case or writing results.
func timePlainGrid(b *testing.B, program string, cells []gridCell) float64 {
	b.Helper()
	dir, seconds := filepath.Join(b.TempDir(), "plain"), 0.0
	for _, cell := range cells {
		args := []string{"run", gridCase, "--relax", "--method", "plain", "--out", dir}
		for i, name := range gridSwitches {
			args = append(args, "--set", name+"="+cell.switches[i])
		}
		timeCommand(b, program, args...)
		summary, err := report.ReadSummary(dir)
		if err != nil {
			b.Fatal(err)
		}
		if math.Abs(summary.Objective/cell.cost-1) > 1e-6 {
			b.Errorf("plain HiGHS finds %.0f for %v, not %.0f", summary.Objective, cell.switches, cell.cost)
		}
		seconds += summary.Timings["solve"]
	}
	return seconds
}
