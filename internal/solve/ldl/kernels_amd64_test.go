package ldl

import (
	"fmt"
	"testing"
	"time"

	"github.com/gridplan/gridplan/internal/solve/team"
)

func peakGFlops(lanes int) float64 {
	const rounds, flopsPerLane = 20_000_000, 24
	peak, best := peakAVX2, 0.0
	if lanes == 8 {
		peak = peakAVX512
	}
	for range 5 {
		began := time.Now()
		peak(rounds)
		best = max(best, rounds*flopsPerLane*float64(lanes)/time.Since(began).Seconds()/1e9)
	}
	return best
}

// gridOverTime is like a day of a network: a square of nodes at each of 24 steps, each joined to its neighbours in space and time.
func gridOverTime(side int) (*Graph, []int8) {
	const steps = 24
	g := &Graph{Nodes: side * side * steps, Pivots: side * side * steps}
	signs := make([]int8, g.Nodes)
	for v := range g.Nodes {
		x, y, step := v%side, v/side%side, v/(side*side)
		signs[v] = int8(2*((x+y+step)%2) - 1)
		for i, stride := range []int{1, side, side * side} {
			if []bool{x > 0, y > 0, step > 0}[i] {
				g.Arcs = append(g.Arcs, [2]int32{int32(v - stride), int32(v)})
			}
		}
	}
	return g, signs
}

func reportRate(b *testing.B, flops float64, lanes int, factorise func()) {
	best := 0.0
	for range 20 {
		began := time.Now()
		factorise()
		best = max(best, flops/time.Since(began).Seconds()/1e9)
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(best, "GFlop/s")
	b.ReportMetric(peakGFlops(lanes), "peak-GFlop/s")
}

// BenchmarkKernels gives one core's useful operations a second, beside its peak on registers alone. Each is the best of several tries.
func BenchmarkKernels(b *testing.B) {
	if !hasAVX2 {
		b.Skip("the machine has no AVX2")
	}
	for _, side := range []int{4, 10} {
		g, signs := gridOverTime(side)
		for lanes := 4; lanes <= MostLanes(); lanes *= 2 {
			b.Run(fmt.Sprintf("days/%dnodes/%dlanes", g.Nodes, lanes), func(b *testing.B) {
				tree := Analyse(g, MinimumMeanFill)
				batch := NewBatch(tree, signs, lanes)
				entries, diagonal, factor := Aligned(len(g.Arcs)*lanes), Aligned(g.Nodes*lanes), Aligned(batch.FactorSize)
				for i := range entries {
					entries[i] = 1
				}
				for i := range diagonal {
					diagonal[i] = float64(signs[i/lanes])
				}
				reportRate(b, tree.Flops*float64(lanes), lanes, func() { batch.Factorise(factor, nil, entries, diagonal, noGuard) })
			})
		}
	}
	b.Run("border", func(b *testing.B) {
		g, signs := gridOverTime(20)
		tree, workers := Analyse(g, MinimumMeanFill), team.New(1)
		defer workers.Close()
		s := NewSingle(tree, signs)
		for v := range int32(g.Nodes) {
			s.Values[s.At(v, v)] = float64(signs[v])
		}
		for _, e := range g.Arcs {
			s.Values[s.At(e[0], e[1])] = 1
		}
		matrix := append([]float64(nil), s.Values...)
		reportRate(b, tree.Flops, MostLanes(), func() {
			copy(s.Values, matrix)
			s.Factorise(workers, noGuard, func() bool { return false })
		})
	})
}
