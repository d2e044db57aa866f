package ldl

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/gridplan/gridplan/internal/solve/team"
)

var noGuard = PivotGuard{Least: 1e-300}

// randomGraph joins nodes of opposite signs, which makes its matrices quasi-definite. A few nodes meet many, and give wide supernodes.
func randomGraph(random *rand.Rand, pivots, others int) (*Graph, []int8) {
	g, signs := &Graph{Nodes: pivots + others, Pivots: pivots}, make([]int8, pivots+others)
	for v := range signs {
		signs[v] = int8(2*(v%2) - 1)
	}
	for a := range pivots {
		for b := a + 1; b < g.Nodes; b += 2 {
			if random.IntN(pivots) < 5 || a < 12 && random.IntN(3) == 0 {
				g.Arcs = append(g.Arcs, [2]int32{int32(a), int32(b)})
			}
		}
	}
	return g, signs
}

func randomMatrix(random *rand.Rand, g *Graph, signs []int8) *mat.SymDense {
	m := mat.NewSymDense(g.Nodes, nil)
	for v := range g.Pivots {
		m.SetSym(v, v, float64(signs[v])*(0.5+random.Float64()))
	}
	for _, e := range g.Arcs {
		m.SetSym(int(e[0]), int(e[1]), random.NormFloat64())
	}
	return m
}

func randomVector(random *rand.Rand, n int) *mat.VecDense {
	x := mat.NewVecDense(n, nil)
	for i := range n {
		x.SetVec(i, random.NormFloat64())
	}
	return x
}

func expectNear(t *testing.T, what string, got, want float64) {
	t.Helper()
	if !(math.Abs(got-want) <= 1e-9*max(1, math.Abs(want))) {
		t.Fatalf("%s is %v, not %v", what, got, want)
	}
}

// batchCase is a matrix in each lane, with a solution x and its right-hand side.
type batchCase struct {
	*Batch
	graph                  *Graph
	matrices               []*mat.SymDense
	entries, diagonal      []float64
	x, side, factor, schur []float64
}

func newBatchCase(random *rand.Rand, g *Graph, signs []int8, rule Rule, lanes int) *batchCase {
	c := &batchCase{Batch: NewBatch(Analyse(g, rule), signs, lanes), graph: g}
	c.entries, c.factor, c.schur = Aligned(len(g.Arcs)*lanes), Aligned(c.FactorSize), Aligned(c.SchurSize)
	c.diagonal, c.x, c.side = Aligned(g.Nodes*lanes), Aligned(g.Nodes*lanes), Aligned(g.Nodes*lanes)
	for lane := range lanes {
		m, x := randomMatrix(random, g, signs), randomVector(random, g.Nodes)
		var side mat.VecDense
		side.MulVec(m, x)
		for v := range g.Nodes {
			c.diagonal[v*lanes+lane], c.x[v*lanes+lane], c.side[v*lanes+lane] = m.At(v, v), x.AtVec(v), side.AtVec(v)
		}
		for i, e := range g.Arcs {
			c.entries[int(c.EntryOf[i])*lanes+lane] = m.At(int(e[0]), int(e[1]))
		}
		c.matrices = append(c.matrices, m)
	}
	return c
}

func (c *batchCase) checkSchur(t *testing.T, lane int) {
	n, all := c.graph.Pivots, c.graph.Nodes
	m := mat.DenseCopyOf(c.matrices[lane])
	var solved, taken mat.Dense
	if err := solved.Solve(m.Slice(0, n, 0, n), m.Slice(0, n, n, all)); err != nil {
		t.Fatal(err)
	}
	taken.Mul(m.Slice(n, all, 0, n), &solved)
	for i := range all - n {
		for j := range all - n {
			expectNear(t, "an entry of the Schur complement", c.schur[c.SchurAt(i, j)+lane], -taken.At(i, j))
		}
	}
}

func (c *batchCase) check(t *testing.T) {
	product := Aligned(len(c.x))
	c.MultiplyAdd(product, c.entries, c.x)
	for i, x := range c.x {
		expectNear(t, "a product", product[i]+c.diagonal[i]*x, c.side[i])
	}
	c.Factorise(c.factor, c.schur, c.entries, c.diagonal, noGuard)
	for lane := range c.Lanes {
		c.checkSchur(t, lane)
	}
	c.Forward(c.factor, c.side)
	own := c.graph.Pivots * c.Lanes
	copy(c.side[own:], c.x[own:])
	c.Backward(c.factor, c.side)
	for i, want := range c.x {
		expectNear(t, "the solution", c.side[i], want)
	}
}

// Four lanes use AVX2 and eight AVX-512, where the machine has them.
func TestBatchAgreesWithDenseAlgebra(t *testing.T) {
	for seed := range uint64(24) {
		lanes, plain, rule := 4<<(seed%2), seed%4 < 2, Rule(seed%3)
		t.Run(fmt.Sprintf("lanes %d, plain %v, rule %d", lanes, plain, rule), func(t *testing.T) {
			random := rand.New(rand.NewPCG(seed, 0))
			g, signs := randomGraph(random, 20+random.IntN(150), 1+random.IntN(20))
			c := newBatchCase(random, g, signs, rule, lanes)
			if plain {
				c.kernels = plainBatch{lanes}.kernels()
			}
			c.check(t)
		})
	}
}

func solveSingle(g *Graph, signs []int8, m *mat.SymDense, side []float64, kernels *singleKernels, threads int) []float64 {
	workers := team.New(threads)
	defer workers.Close()
	s := NewSingle(Analyse(g, MinimumDegree), signs)
	s.kernels = kernels
	for v := range int32(g.Nodes) {
		s.Values[s.At(v, v)] = m.At(int(v), int(v))
	}
	for _, e := range g.Arcs {
		s.Values[s.At(e[0], e[1])] = m.At(int(e[0]), int(e[1]))
	}
	s.Factorise(workers, noGuard, func() bool { return false })
	x := slices.Clone(side)
	s.Solve(x)
	return x
}

func TestSingleAgreesWithDenseAlgebra(t *testing.T) {
	for seed := range uint64(8) {
		random := rand.New(rand.NewPCG(seed, 1))
		g, signs := randomGraph(random, 20+random.IntN(500), 0)
		m, want := randomMatrix(random, g, signs), randomVector(random, g.Nodes)
		var side mat.VecDense
		side.MulVec(m, want)
		for _, kernels := range singleKernelSets() {
			x := solveSingle(g, signs, m, side.RawVector().Data, kernels, 1)
			for i := range x {
				expectNear(t, "the solution", x[i], want.AtVec(i))
			}
			if !slices.Equal(x, solveSingle(g, signs, m, side.RawVector().Data, kernels, 3)) {
				t.Fatal("three workers round otherwise than one")
			}
		}
	}
}

// A star's centre must go last: then each leaf's column has two entries, and the centre's one.
func TestAStarHasNoFill(t *testing.T) {
	g := &Graph{Nodes: 10, Pivots: 10}
	for leaf := range int32(9) {
		g.Arcs = append(g.Arcs, [2]int32{0, leaf + 1})
	}
	for _, rule := range []Rule{MinimumDegree, MinimumFill, MinimumMeanFill} {
		if entries := Analyse(g, rule).Entries; entries != 19 {
			t.Errorf("rule %d gives %v entries", rule, entries)
		}
	}
}

func TestSpoiltPivotsAreMended(t *testing.T) {
	guard := PivotGuard{Least: 1e-3, Boost: 10}
	for _, kernels := range []*batchKernels{plainBatch{4}.kernels(), batchKernelsFor(4)} {
		b := NewBatch(Analyse(&Graph{Nodes: 1, Pivots: 1}, MinimumDegree), []int8{-1}, 4)
		b.kernels = kernels
		factor := Aligned(b.FactorSize)
		b.Factorise(factor, nil, nil, []float64{-2, -1e-9, 0, 0.5}, guard)
		for lane, pivot := range []float64{-2, -1e-3, -1e-3, -5} {
			expectNear(t, "a pivot", 1/factor[lane], pivot)
		}
	}
}
