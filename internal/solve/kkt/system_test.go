package kkt

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve/ldl"
	"github.com/gridplan/gridplan/internal/solve/team"
)

// stores has a level and a flow at each step, a balance that looks one step back around the cycle, one size for all, and a yearly cap.
func stores(random *rand.Rand, cycles []lp.Cycle) *Matrix {
	m := &Matrix{Problem: &lp.Problem{}, Cycles: cycles}
	steps := cycles[len(cycles)-1].First + cycles[len(cycles)-1].Len
	for c := range 2 * steps {
		m.AddCol(0, 0, 1)
		m.Labels = append(m.Labels, lp.Label{Family: int32(c / steps), Step: int32(c % steps)})
	}
	size := m.AddCol(0, 0, 1)
	m.Labels = append(m.Labels, lp.Label{Family: 2, Step: lp.NoStep})
	var yearly []lp.Term
	for _, cycle := range cycles {
		for k := range cycle.Len {
			level, before := lp.Col(cycle.First+k), lp.Col(cycle.First+(k+cycle.Len-1)%cycle.Len)
			flow := level + lp.Col(steps)
			m.AddRow(0, 0, lp.T(1, level), lp.T(-0.9, before), lp.T(random.NormFloat64(), flow))
			m.Labels, yearly = append(m.Labels, lp.Label{Family: 3, Step: int32(level)}), append(yearly, lp.T(1, flow))
			if random.IntN(4) > 0 { // so that blocks leave slots empty
				m.AddRow(0, 0, lp.T(1, flow), lp.T(random.NormFloat64(), size))
				m.Labels = append(m.Labels, lp.Label{Family: 4, Step: int32(level)})
			}
		}
	}
	m.AddRow(0, 0, yearly...)
	m.Labels = append(m.Labels, lp.Label{Family: 5, Step: lp.NoStep})
	for v := range m.Labels {
		m.Classes = append(m.Classes, Class(1+m.sign(int32(v))+int8(random.IntN(2))))
	}
	return m
}

// solved returns the solution for a right-hand side that was made from x, both by node.
func solved(t *testing.T, m *Matrix, x []float64, threads int) []float64 {
	workers := team.New(threads)
	defer workers.Close()
	s, err := New(t.Context(), m, workers)
	if err != nil {
		t.Fatal(err)
	}
	diagonal, side := ldl.Aligned(s.Size), ldl.Aligned(s.Size)
	for v, place := range s.Place {
		diagonal[place] = float64(m.sign(int32(v))) * float64(1+v%3)
		side[place] = diagonal[place] * x[v]
	}
	m.eachEntry(func(entry, row, col int32) {
		side[s.Place[row]] += m.Value[entry] * x[col]
		side[s.Place[col]] += m.Value[entry] * x[row]
	})
	s.Factorise(diagonal, ldl.PivotGuard{Least: 1e-12}, func() bool { return false })
	s.Solve(side, func(int) {}, func(int) {})
	found := make([]float64, len(x))
	for v, place := range s.Place {
		found[v] = side[place]
	}
	return found
}

func TestSolvesEveryShapeOfTime(t *testing.T) {
	for name, cycles := range map[string][]lp.Cycle{
		"one day":                 {{Len: 24, Day: 24}},
		"a prime number of steps": {{Len: 5, Day: 5}},
		"days and a few steps":    {{Len: 6*30 + 2, Day: 6}},
		"uneven periods":          {{Len: 12, Day: 4}, {First: 12, Len: 9, Day: 4}, {First: 21, Len: 16, Day: 4}},
	} {
		random := rand.New(rand.NewPCG(1, 2))
		m := stores(random, cycles)
		x := make([]float64, len(m.Labels))
		for v := range x {
			x[v] = random.NormFloat64()
		}
		found := solved(t, m, x, 1)
		if !slices.EqualFunc(found, x, func(a, b float64) bool { return math.Abs(a-b) < 1e-9 }) {
			t.Errorf("%s: the solution is wrong", name)
		}
		if !slices.Equal(found, solved(t, m, x, 3)) {
			t.Errorf("%s: three workers round otherwise than one", name)
		}
	}
}

// Three rows that look back at one column are cut by moving that column, and one row with two columns by moving the row.
func TestVertexCoverIsSmallest(t *testing.T) {
	got := vertexCover([][]int32{{4}, {4}, {4}, {5, 6}, nil, nil, nil})
	if want := []bool{false, false, false, true, true, false, false}; !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}
