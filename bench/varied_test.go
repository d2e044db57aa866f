package bench

import (
	"fmt"
	"math"
	"testing"
	"time"

	"gonum.org/v1/gonum/stat"

	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/planning"
)

// variedSeeds are the first from 1,000 on, and of the large ones those with under 100,000 columns. None is picked for its speed.
var variedSeeds = [][]uint64{testcase.Medium: {1000, 1001, 1002, 1003}, testcase.Large: {1001, 1003, 1006, 1013}}

// How many times quicker than HiPO a solve must be.
const (
	leastSpeedUp     = 5
	leastMeanSpeedUp = 15
)

// BenchmarkVaried sets the solve beside HiPO's, on systems that no constant was chosen for.
func BenchmarkVaried(b *testing.B) {
	var speedUps []float64
	all := 0
	for size, seeds := range variedSeeds {
		for _, seed := range seeds {
			all++
			b.Run(fmt.Sprint(testcase.Size(size), "-", seed), func(b *testing.B) {
				speedUps = append(speedUps, speedUp(b, testcase.Varied(seed, testcase.Size(size))))
			})
		}
	}
	if len(speedUps) == all {
		mean := stat.GeometricMean(speedUps, nil)
		note("On %d varied systems the solve is %.1f times quicker than HiPO's, in the geometric mean. The target is %d.", all, mean, leastMeanSpeedUp)
		atLeast(b, "the mean speed-up", mean, leastMeanSpeedUp)
	}
}

// speedUp is too low, and never too high, where HiPO is stopped.
func speedUp(b *testing.B, c *planning.Case) float64 {
	auto, err := planning.Solve(b.Context(), c, planning.Options{TimeLimit: plainLimit()})
	if err != nil {
		miss(b, "%v", err)
		b.FailNow()
	}
	took := auto.Timings["solve"]
	hipo := plain(b, c, max(plainLimit(), min(leastMeanSpeedUp*took, 3*time.Minute)), "hipo")
	r := rowOf(c.Name)
	r.solveSeconds, r.highs = took.Seconds(), &hipo
	ratio := hipo.seconds / took.Seconds()
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(took.Seconds(), "s-solve")
	b.ReportMetric(hipo.seconds, "s-HiPO")
	b.ReportMetric(ratio, "x-faster")
	atMost(b, "the gap", auto.Gap, defaultGap)
	atLeast(b, "the speed-up", ratio, leastSpeedUp)
	if !hipo.over {
		atMost(b, "the error in the cost", math.Abs(auto.Objective/hipo.cost-1), defaultGap)
	}
	return ratio
}
