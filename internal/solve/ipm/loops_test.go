package ipm

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// runLoops calls each loop on the same random values, and returns all that it wrote or returned.
func runLoops(l *loops, n int) map[string][]float64 {
	results := map[string][]float64{}
	try := func(name string, call func(p, q, dp, dq, other []float64) []float64) {
		random := rand.New(rand.NewPCG(1, uint64(n)))
		draw := func(f func(float64) float64) []float64 {
			values := make([]float64, n)
			for i := range values {
				values[i] = f(random.NormFloat64())
			}
			return values
		}
		p, q, dp, dq, other := draw(math.Exp), draw(math.Exp), draw(math.Cbrt), draw(math.Cbrt), draw(math.Cbrt)
		returned := call(p, q, dp, dq, other)
		results[name] = slices.Concat(returned, p, q, dp, dq, other)
	}
	try("addTo", func(p, _, dp, _, _ []float64) []float64 { l.addTo(p, dp, 0.3); return nil })
	try("grow", func(p, _, dp, _, _ []float64) []float64 { l.grow(p, dp, 0.3); return nil })
	try("combine", func(p, q, dp, dq, _ []float64) []float64 { l.combine(p, dp, q, dq, 0.3, -2); return nil })
	try("relate", func(p, _, dp, dq, other []float64) []float64 { l.relate(dp, dq, p, other, -1); return nil })
	try("aim", func(p, q, dp, dq, _ []float64) []float64 { l.aim(p, q, dp, dq, 0.3); return nil })
	try("centre", func(p, q, dp, dq, other []float64) []float64 {
		l.centre(p, q, dp, dq, other, 0.3, 0.7, 0.5, 1)
		return nil
	})
	try("effect", func(p, q, dp, dq, _ []float64) []float64 {
		e := l.effect(p, q, dp, dq)
		return []float64{e.pFall, e.qFall, e.byP, e.byQ, e.byBoth}
	})
	try("falls", func(_, _, dp, dq, _ []float64) []float64 { most := l.falls(dp, dq, weights); return most[:] })
	return results
}

func TestVectorLoopsAgreeWithPlainOnes(t *testing.T) {
	for _, n := range []int{0, 4, 8, 100} {
		got := runLoops(vectorLoops(), n)
		for name, want := range runLoops(plainLoops, n) {
			if !floats.EqualApprox(got[name], want, 1e-12) {
				t.Errorf("%s on %d values gives %v, not %v", name, n, got[name], want)
			}
		}
	}
}
