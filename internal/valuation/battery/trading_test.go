package battery

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve/highs"
)

// The same offers as an integer programme, which HiGHS solves exactly, are the independent check.
func TestTradeMatchesAnIntegerProgramme(t *testing.T) {
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 0))
		b := Default().Sized(1, 1+5*random.Float64())
		b.MinSOC = 0.2 * float64(seed%2)
		offers := make([]Offer, 4+random.IntN(24))
		var p lp.Problem
		level := p.AddCol(0, b.Initial(), b.Initial())
		for i := range offers {
			price := math.Round(random.NormFloat64()*4) * 10
			o := Offer{Rise: 0.9, RiseCost: price / 0.9, Fall: 1.25, FallCost: -price * 0.8}
			if seed%3 == 0 {
				o.Rise *= float64(random.IntN(3)) * random.Float64()
			}
			rise, fall, rising := p.AddCol(o.RiseCost, 0, o.Rise), p.AddCol(o.FallCost, 0, o.Fall), p.AddInteger(0, 0, 1)
			p.AddRow(-lp.Inf, 0, lp.T(1, rise), lp.T(-o.Rise, rising))
			p.AddRow(-lp.Inf, o.Fall, lp.T(1, fall), lp.T(o.Fall, rising))
			offers[i], level = o, b.AddLevel(&p, level, lp.T(1, rise), lp.T(-1, fall))
		}
		want, err := highs.Solve(t.Context(), &p, false, highs.Options{"mip_rel_gap": 0, "mip_abs_gap": 0, "mip_feasibility_tolerance": 1e-9})
		if err != nil {
			t.Fatal(err)
		}
		cost, last := 0.0, b.Initial()
		for i, next := range b.Trade(offers, last, nil) {
			if next-last > offers[i].Rise+1e-12 || last-next > offers[i].Fall+1e-12 || next < b.Floor() || next > b.Ceiling() {
				t.Fatalf("seed %d: step %d goes from %g to %g", seed, i, last, next)
			}
			cost, last = cost+offers[i].cost(next-last), next
		}
		if math.Abs(cost-want.Objective) > 1e-5 {
			t.Errorf("seed %d costs %.9g, want %.9g", seed, cost, want.Objective)
		}
	}
}
