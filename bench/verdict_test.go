package bench

import (
	"fmt"
	"math"
	"slices"
	"testing"
)

// verdict holds a run to its targets.
type verdict struct {
	*measured
	b   *testing.B
	row *row
}

// miss fails the benchmark, and keeps the reason for the results.
func miss(b *testing.B, format string, args ...any) {
	b.Helper()
	reason := fmt.Sprintf(format, args...)
	b.Error(reason)
	if line := b.Name() + ": " + reason; !slices.Contains(misses, line) {
		misses = append(misses, line)
	}
}

func atMost(b *testing.B, what string, got, limit float64) {
	b.Helper()
	if !(got <= limit) {
		miss(b, "%s is %.6g, above the target of %.6g", what, got, limit)
	}
}

func atLeast(b *testing.B, what string, got, limit float64) {
	b.Helper()
	if !(got >= limit) {
		miss(b, "%s is %.6g, below the target of %.6g", what, got, limit)
	}
}

// takes, uses and costs check nothing where their target is zero.
func (v verdict) takes(ts float64) verdict {
	v.b.Helper()
	if ts > 0 {
		t := unitT(v.b)
		v.row.targetT = ts
		v.b.ReportMetric(v.seconds/t, "T")
		atMost(v.b, "the time in T", v.seconds/t, ts)
	}
	return v
}

func (v verdict) uses(mb float64) verdict {
	v.b.Helper()
	if mb > 0 {
		v.row.targetMB = mb
		atMost(v.b, "the memory in MB", v.mb, mb)
	}
	return v
}

// costs compares the cost and the bound with a known optimum, which may itself be off by a fraction.
func (v verdict) costs(known, doubt float64) verdict {
	v.b.Helper()
	if known > 0 {
		atMost(v.b, "the error in the cost", math.Abs(v.Objective/known-1), defaultGap+doubt)
		atMost(v.b, "the bound over the known cost", v.LowerBound()/known-1, 1e-7+doubt)
	}
	return v
}

func (v verdict) proves(gap float64) verdict {
	v.b.Helper()
	atMost(v.b, "the gap", v.gap(), gap)
	return v
}

func (v verdict) byInteriorPoint() verdict {
	v.b.Helper()
	if solver := v.Solver; solver.Path != "interior point" || solver.FallBack != "" {
		miss(v.b, "the solver's path is %q, with the fall-back %q", solver.Path, solver.FallBack)
	}
	return v
}

// pricesSupportThePlan checks that no unit could gain more than 0.1% of its costs.
func (v verdict) pricesSupportThePlan() {
	v.b.Helper()
	if residual := v.PriceResidual; residual == nil {
		miss(v.b, "the summary has no price residual")
	} else {
		atMost(v.b, "the price residual", *residual, 1e-3)
	}
}
