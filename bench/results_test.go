package bench

import (
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/report"
	"github.com/gridplan/gridplan/internal/report/chart"
)

// row is all that is measured on one case. What was not measured is nil or zero.
type row struct {
	name              string
	run               *measured
	targetT, targetMB float64
	// solveSeconds stands in for run where only the solve is timed.
	solveSeconds       float64
	highs, piqp, pypsa *rival
}

// The results of all the benchmarks in this process.
var (
	rows          []*row
	notes, misses []string
)

func rowOf(name string) *row {
	if i := slices.IndexFunc(rows, func(r *row) bool { return r.name == name }); i >= 0 {
		return rows[i]
	}
	rows = append(rows, &row{name: name})
	return rows[len(rows)-1]
}

// note keeps a sentence for below the table.
func note(format string, args ...any) { notes = append(notes, fmt.Sprintf(format, args...)) }

// printResults prints Markdown for docs/performance.md.
func printResults(w io.Writer) {
	if len(rows) > 0 {
		fmt.Fprint(w, "\n| Case | Whole run | In T | Target | Memory | Iterations | Gap | Solve | HiGHS's solve | Times quicker | PIQP's solve | PyPSA's run |\n")
		fmt.Fprintln(w, "|---|"+strings.Repeat("---:|", 11))
	}
	for _, r := range rows {
		fmt.Fprintln(w, "|", strings.Join(slices.Concat([]string{strings.ReplaceAll(r.name, ",", ", ")}, r.runCells(), r.rivalCells()), " | "), "|")
	}
	if secondsInT > 0 {
		source := "measured"
		if os.Getenv("GRIDPLAN_BENCH_T") != "" {
			source = "given"
		}
		fmt.Fprintf(w, "\nT is %s, as %s. Bold marks a missed target.\n", inSeconds(secondsInT), source)
	}
	for _, line := range notes {
		fmt.Fprintln(w, line)
	}
	if len(misses) > 0 {
		fmt.Fprintf(w, "\nMissed:\n- %s\n", strings.Join(misses, "\n- "))
	}
}

func (r *row) runCells() []string {
	m := r.run
	if m == nil {
		return make([]string, 6)
	}
	var inT, target string
	if secondsInT > 0 {
		inT = marked(chart.Number(m.seconds/secondsInT), m.seconds/secondsInT, r.targetT)
	}
	if r.targetT > 0 {
		target = chart.Number(r.targetT) + " T"
	}
	if r.targetMB > 0 {
		target += ", " + inBytes(r.targetMB)
	}
	return []string{
		inSeconds(m.seconds), inT, target, marked(inBytes(m.mb), m.mb, r.targetMB), fmt.Sprint(m.Solver.Iterations), report.Percent(m.gap()),
	}
}

func (r *row) rivalCells() []string {
	var solve, ratio string
	seconds := r.solveSeconds
	if r.run != nil {
		seconds = r.run.Timings["solve"]
	}
	if seconds > 0 {
		solve = inSeconds(seconds)
	}
	if seconds > 0 && r.highs != nil {
		ratio = r.highs.qualified(chart.Number(r.highs.seconds / seconds))
	}
	return []string{solve, r.highs.cell(), ratio, r.piqp.cell(), r.pypsa.cell()}
}

func (r *rival) cell() string {
	switch {
	case r == nil:
		return ""
	case r.method != "":
		return fmt.Sprintf("%s (%s)", inSeconds(r.seconds), r.method)
	}
	return r.qualified(inSeconds(r.seconds))
}

func (r *rival) qualified(figure string) string {
	if r.over {
		return "over " + figure
	}
	return figure
}

func marked(cell string, got, target float64) string {
	if target > 0 && got > target {
		return "**" + cell + "**"
	}
	return cell
}

func inSeconds(seconds float64) string { return chart.Number(seconds) + " s" }

func inBytes(mb float64) string {
	if mb >= 1024 {
		return fmt.Sprintf("%.2g GB", mb/1024)
	}
	return fmt.Sprintf("%.0f MB", mb)
}
