package bench

import (
	"errors"
	"os"
	"strconv"
	"testing"
	"time"

	"github.com/gridplan/gridplan/internal/solve"
	"github.com/gridplan/gridplan/internal/solve/highs"
	"github.com/gridplan/gridplan/planning"
)

// rival is another solver's time on a model.
type rival struct {
	seconds, cost float64
	method        string
	// over tells that it had not ended after seconds.
	over bool
}

func (r rival) report(b *testing.B) {
	b.ReportMetric(0, "ns/op")
	if r.over {
		b.ReportMetric(r.seconds, "s-unfinished")
	} else {
		b.ReportMetric(r.seconds, "s")
	}
}

// allMethods begin with the best on chronologies, which cuts the others short.
var allMethods = []string{"hipo", "simplex", "ipx"}

// plainLimit is how long each method of HiGHS may take on a case.
func plainLimit() time.Duration {
	if full() {
		return 15 * time.Minute
	}
	return 45 * time.Second
}

// plain times HiGHS alone by the best of some methods, without reading or writing. Each gets no longer than the best so far.
func plain(b *testing.B, c *planning.Case, limit time.Duration, methods ...string) rival {
	b.Helper()
	if lib, err := highs.Load(); err != nil || !lib.HasHiPO() {
		b.Fatalf("HiGHS with HiPO is needed; run gridplan solver install: %v", err)
	}
	defer func(usual string) { solve.FirstLPMethod = usual }(solve.FirstLPMethod)
	best := rival{seconds: limit.Seconds(), over: true}
	for _, method := range methods {
		solve.FirstLPMethod = method
		result, err := planning.Solve(b.Context(), c, planning.Options{Method: planning.PlainMethod, TimeLimit: limit})
		if errors.Is(err, solve.ErrNoPlan) {
			continue
		} else if err != nil {
			b.Fatalf("HiGHS by %s: %v", method, err)
		}
		if took := result.Timings["solve"]; took < limit {
			limit, best = took, rival{seconds: took.Seconds(), cost: result.Objective, method: method}
		}
	}
	return best
}

var nineBus = job{folder: "ninebus-7lrp"}

// secondsInT is zero until a benchmark needs it.
var secondsInT float64

// unitT returns T in seconds.
func unitT(b *testing.B) float64 {
	b.Helper()
	if given := os.Getenv("GRIDPLAN_BENCH_T"); given != "" {
		var err error
		if secondsInT, err = strconv.ParseFloat(given, 64); err != nil || !(secondsInT > 0) {
			b.Fatalf("GRIDPLAN_BENCH_T is %q, but must be a number of seconds", given)
		}
	} else if secondsInT == 0 {
		secondsInT = plainOn(b, nineBus).seconds
	}
	return secondsInT
}

// plainOn times HiGHS once for each job.
func plainOn(b *testing.B, j job) rival {
	b.Helper()
	r := rowOf(j.name())
	if r.highs == nil {
		limit, methods := plainLimit(), allMethods
		if j == nineBus {
			limit, methods = time.Hour, []string{"simplex", "ipx", "hipo"} // T must end, however slow the machine
		} else if !full() {
			methods = allMethods[:2] // IPX would add half as much time again
		}
		r.highs = new(plain(b, j.load(b), limit, methods...))
	}
	return *r.highs
}
