package kkt

import (
	"sync/atomic"

	"github.com/gridplan/gridplan/internal/solve/ldl"
	"github.com/gridplan/gridplan/internal/solve/team"
)

// System is an augmented system, ready for any diagonal. Its results do not depend on the number of workers.
//
// A vector holds the groups' slots, lane by lane, and then the border. An empty slot is a node without entries.
type System struct {
	// Size is a vector's length, and Place says where it has each node.
	Size  int
	Place []int32
	// Parts are the shares of a vector that can be worked on at the same time. What they leave out is scratch.
	Parts [][]Segment
	// Entries counts those of the factor, and Flops the useful operations of a factorisation.
	Entries, Flops float64

	workers *team.Team
	batch   *ldl.Batch
	groups  []group
	// A group has stride values in a vector, of which the first are its own, and the rest copies of the border's.
	stride, own int
	// schur is each worker's room for a group's Schur complements.
	schur [][]float64

	border         *ldl.Single
	borderFirst    int
	borderDiagonal []int
	borderEntries  []borderEntry
}

// Segment is the values From to To−1 of a vector, which are of one class.
type Segment struct {
	Class    Class
	From, To int
}

// group is the blocks that share the lanes.
type group struct {
	entries, factor []float64
	links           []link
	// schurTo is where the border takes each value of the Schur complements.
	schurTo []uint32
}

// link is the places in a vector of a group's copy of a border node, and of the node.
type link struct{ copy, node int32 }

type borderEntry struct {
	a, b  int32
	at    int
	value float64
}

// Factorise prepares to Solve with a diagonal. It gives up once stopped is true, which must then stay so.
func (s *System) Factorise(diagonal []float64, guard ldl.PivotGuard, stopped func() bool) {
	values := s.border.Values
	const stretch = 1 << 16
	s.workers.Each((len(values)+stretch-1)/stretch, func(_, i int) { clear(values[i*stretch : min((i+1)*stretch, len(values))]) })
	for i, at := range s.borderDiagonal {
		values[at] = diagonal[s.borderFirst+i]
	}
	for _, e := range s.borderEntries {
		values[e.at] = e.value
	}
	var added atomic.Int64
	s.workers.Each(len(s.groups), func(worker, index int) {
		if len(s.groups) < s.workers.Size() {
			worker = index
		}
		g, schur := &s.groups[index], s.schur[worker]
		if !stopped() {
			s.batch.Factorise(g.factor, schur, g.entries, diagonal[index*s.stride:], guard)
		}
		// Sums in a fixed order round alike at every run.
		team.Await(func() bool { return added.Load() == int64(index) })
		if !stopped() {
			for i, at := range g.schurTo {
				values[at] += schur[i]
			}
		}
		added.Add(1)
	})
	s.border.Factorise(s.workers, guard, stopped)
}

func (s *System) ofGroup(x []float64, index int) []float64 { return x[index*s.stride:][:s.stride] }

// spread gives a group its copies of the border's values.
func (s *System) spread(x []float64, index int) {
	for _, l := range s.groups[index].links {
		x[l.copy] = x[l.node]
	}
}

// collect adds the groups' copies to the border's values.
func (s *System) collect(x []float64) {
	for index := range s.groups {
		for _, l := range s.groups[index].links {
			x[l.node] += x[l.copy]
		}
	}
}

// Solve replaces the right-hand side x by the solution. It calls before with each part just before it reads that part,
// and after once it has written it, so that the caller's work finds it in the cache.
func (s *System) Solve(x []float64, before, after func(part int)) {
	s.workers.Each(len(s.Parts), func(_, part int) {
		if before(part); part < len(s.groups) {
			clear(s.ofGroup(x, part)[s.own:])
			s.batch.Forward(s.groups[part].factor, s.ofGroup(x, part))
		}
	})
	s.collect(x)
	s.border.Solve(x[s.borderFirst:s.Size])
	s.workers.Each(len(s.groups), func(_, part int) {
		s.spread(x, part)
		s.batch.Backward(s.groups[part].factor, s.ofGroup(x, part))
		after(part)
	})
	after(len(s.groups))
}

// Multiply sets product to the system without its diagonal times x, and calls after with each part once that is written.
func (s *System) Multiply(product, x []float64, after func(part int)) {
	s.workers.Each(len(s.Parts), func(_, part int) {
		if part < len(s.groups) {
			s.spread(x, part)
			clear(s.ofGroup(product, part))
			s.batch.MultiplyAdd(s.ofGroup(product, part), s.groups[part].entries, s.ofGroup(x, part))
			after(part)
			return
		}
		product, x := product[s.borderFirst:s.Size], x[s.borderFirst:s.Size]
		clear(product)
		for _, e := range s.borderEntries {
			product[e.a] += e.value * x[e.b]
			product[e.b] += e.value * x[e.a]
		}
	})
	s.collect(product)
	after(len(s.groups))
}
