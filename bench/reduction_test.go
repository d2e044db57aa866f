package bench

import (
	"fmt"
	"os"
	"testing"
	"time"

	"github.com/gridplan/gridplan/data"
	"github.com/gridplan/gridplan/planning"
)

const spanishYearCase = sharedCases + "/ninebus-spain2018"

// spanishYear loads a measured year, relaxed and with ageing and DSM off.
func spanishYear(b *testing.B, days int, set ...string) *planning.Case {
	b.Helper()
	if _, err := os.Stat(spanishYearCase); err != nil {
		b.Skipf("the measured year is absent: %v", err)
	}
	c, err := data.Load(spanishYearCase, data.Options{Set: append(set, "pEnableCDSF=No", "pEnableDSMPower=No")})
	if err != nil {
		b.Fatal(err)
	}
	c.Settings.Relax, c.Settings.Days = true, days
	return c
}

func solveOrFail(b *testing.B, c *planning.Case, fix map[string]float64) *planning.Result {
	b.Helper()
	result, err := planning.Solve(b.Context(), c, planning.Options{FixedMW: fix})
	if err != nil {
		b.Fatal(err)
	}
	return result
}

// printRegret prints a plan as a row of the tables in docs/time.md.
func printRegret(name string, plan, year *planning.Result) {
	mw := map[string]float64{}
	for _, investment := range plan.Investments {
		mw[investment.Technology] += investment.BuiltMW
	}
	row := fmt.Sprintf("| %s | %.1f | %.1f | %.0f |", name, plan.Objective/1e6, year.Objective/1e6, year.UnservedMWh)
	for _, technology := range []string{"Wind", "Solar", "CCGT", "OCGT", "BESS"} {
		row += fmt.Sprintf(" %.0f |", mw[technology])
	}
	fmt.Println(row)
}

// benchmarkRegret times the plan alone, and then operates it on the full year.
func benchmarkRegret(b *testing.B, name string, c *planning.Case) {
	var plan *planning.Result
	for b.Loop() {
		plan = solveOrFail(b, c, nil)
	}
	printRegret(name, plan, solveOrFail(b, planning.Unroll(c), plan.BuiltMW()))
}

// BenchmarkRegret sets plans on representative days, and a refined one, beside the hourly plan.
func BenchmarkRegret(b *testing.B) {
	for _, days := range []int{7, 14, 28} {
		b.Run(fmt.Sprint(days, "days"), func(b *testing.B) { benchmarkRegret(b, fmt.Sprint(days, " days"), spanishYear(b, days)) })
	}
	b.Run("refine", func(b *testing.B) {
		// A separate model of the same year puts the hourly optimum at this cost or above.
		const hourlyBound = 1333.42e6
		c := spanishYear(b, 7)
		for b.Loop() {
			r, err := planning.Refine(b.Context(), c, planning.Options{}, planning.DefaultRefineTolerance)
			if err != nil {
				b.Fatal(err)
			}
			printRegret(fmt.Sprintf("`--refine`: %d days in %d rounds", r.Rounds[r.Chosen].Periods, len(r.Rounds)), r.Plan, r.Year)
			if !r.Converged || r.Year.Objective > 1.01*hourlyBound {
				b.Errorf("want to converge within 1%% of %.0f, got %+v", hourlyBound, r.Rounds)
			}
		}
	})
	b.Run("hourly", func(b *testing.B) {
		c := spanishYear(b, 0)
		for b.Loop() {
			plan := solveOrFail(b, c, nil)
			printRegret("Hourly", plan, plan)
		}
	})
}

// BenchmarkReduce times each method on an hourly year.
func BenchmarkReduce(b *testing.B) {
	for _, method := range []string{"kmeans", "kmedoids", "hierarchical", "segments"} {
		b.Run(method, func(b *testing.B) {
			c := spanishYear(b, 28, "pClusterMethod="+method)
			for b.Loop() {
				if _, err := planning.Reduce(c); err != nil {
					b.Fatal(err)
				}
			}
			if each := b.Elapsed() / time.Duration(b.N); each > time.Second/2 {
				b.Errorf("a year takes %v, more than half a second", each)
			}
		})
	}
}
