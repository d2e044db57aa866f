package ldl

import (
	"slices"
	"sync/atomic"

	"github.com/gridplan/gridplan/internal/solve/team"
)

// Single is the factor of one matrix. Every row of a panel is padded to a full vector, which suits wide supernodes.
type Single struct {
	// Values hold the matrix before Factorise, and the factor afterwards.
	Values []float64

	*layout
	kernels *singleKernels
	signs   []int8
	// tasks has the first panel of each stretch that one worker takes, and then the number of panels.
	tasks []int
	// done has the round in which each panel was last eliminated.
	done  []atomic.Int32
	round int32
	// rowAt is each worker's map from a place to its row in the panel at hand.
	rowAt [][]int32
	// ordered is a vector in the order of elimination.
	ordered []float64
}

// NewSingle prepares for a matrix with a tree's pattern, and uses the tree up. All of its nodes are pivots.
func NewSingle(t *Tree, signs []int8) *Single {
	padded := func(width int) int { return (width + panelWidth - 1) / panelWidth * panelWidth }
	t.amalgamate(func(child, parent *supernode, _ int) bool {
		size := func(width, below int) int { return padded(width) * (padded(width)/2 + below) }
		apart := size(len(child.pivots), len(child.below)) + size(len(parent.pivots), len(parent.below))
		return size(len(child.pivots)+len(parent.pivots), len(parent.below)) <= apart
	})
	s := &Single{layout: t.layOut(), kernels: singleKernelSets()[0], signs: signs, ordered: make([]float64, t.graph.Nodes)}
	// Handing out a task costs about as much as updating so many rows.
	const leastWork = 1000
	size, work := 0, leastWork
	for i := range s.panels {
		p := &s.panels[i]
		if p.first, size = size, size+panelWidth*len(p.rows); work >= leastWork {
			s.tasks, work = append(s.tasks, i), 0
		}
		work += len(p.rows) * (1 + len(s.updates[i]))
	}
	s.tasks, s.Values, s.done = append(s.tasks, len(s.panels)), Aligned(size), make([]atomic.Int32, len(s.panels))
	return s
}

// At returns the place in Values of the entry of two nodes.
func (s *Single) At(a, b int32) int {
	p, row, column := s.locate(a, b)
	return s.panels[p].first + row*panelWidth + column
}

// EachAt calls visit with At(nodes[i], nodes[j]), once for each pair of a clique's nodes and for each node with itself.
func (s *Single) EachAt(nodes []int32, visit func(i, j, at int)) {
	sorted, rowOf, last := make([]int, len(nodes)), make([]int, len(nodes)), int32(-1)
	for i := range sorted {
		sorted[i] = i
	}
	slices.SortFunc(sorted, func(i, j int) int { return int(s.placeOf[nodes[i]] - s.placeOf[nodes[j]]) })
	for from, i := range sorted {
		place := s.placeOf[nodes[i]]
		p := &s.panels[s.panelAt[place]]
		if row := 0; s.panelAt[place] != last {
			for _, j := range sorted[from:] {
				for p.rows[row] != s.placeOf[nodes[j]] {
					row++
				}
				rowOf[j], last = row, s.panelAt[place]
			}
		}
		for _, j := range sorted[from:] {
			visit(i, j, p.first+rowOf[j]*panelWidth+int(place-p.rows[0]))
		}
	}
}

// Factorise turns the matrix into its factor. Workers take the panels in order, and wait only for the updates that are
// not ready, so even a chain of supernodes keeps them busy. The result does not depend on their number.
// It is useless if stopped became true.
func (s *Single) Factorise(workers *team.Team, guard PivotGuard, stopped func() bool) {
	for len(s.rowAt) < workers.Size() {
		s.rowAt = append(s.rowAt, make([]int32, len(s.nodeAt)))
	}
	s.round++
	workers.Each(len(s.tasks)-1, func(worker, task int) {
		skip := stopped()
		for p := s.tasks[task]; p < s.tasks[task+1]; p++ {
			if !skip {
				s.gather(p, s.rowAt[worker])
				s.eliminate(&s.panels[p], &guard)
			}
			s.done[p].Store(s.round)
		}
	})
}

func (s *Single) valuesOf(p *panel) []float64 { return s.Values[p.first:][:panelWidth*len(p.rows)] }

// square is a panel's worth of weights: row e is what a row's e-th value takes off each column.
type square = [panelWidth * panelWidth]float64

func (s *Single) gather(index int, rowAt []int32) {
	p := &s.panels[index]
	for row, place := range p.rows {
		rowAt[place] = int32(row * panelWidth)
	}
	for _, u := range s.updates[index] {
		if s.done[u.source].Load() != s.round {
			team.Await(func() bool { return s.done[u.source].Load() == s.round })
		}
		source := &s.panels[u.source]
		s.kernels.update(s.valuesOf(p), s.valuesOf(source), source.rows[u.from:], rowAt, source.width, int(u.from), int(u.to-u.from))
	}
}

func (s *Single) eliminate(p *panel, guard *PivotGuard) {
	values := s.valuesOf(p)
	var weights square
	for c := range p.width {
		row := values[c*panelWidth:][:panelWidth]
		inverse := guard.inverse(row[c], float64(s.signs[s.nodeAt[p.rows[c]]]))
		clear(row[c:])
		row[c] = inverse
		for i := c + 1; i < p.width; i++ {
			later := values[i*panelWidth:][:panelWidth]
			weights[c*panelWidth+i] = later[c] * inverse
			for j := c + 1; j <= i; j++ {
				later[j] -= later[c] * weights[c*panelWidth+j]
			}
		}
	}
	if p.width > 1 {
		s.kernels.substitute(values[p.width*panelWidth:], weights)
	}
}

// Solve replaces a right-hand side by the solution.
func (s *Single) Solve(rhs []float64) {
	x := s.ordered
	for place, v := range s.nodeAt {
		x[place] = rhs[v]
	}
	for i := range s.panels {
		p := &s.panels[i]
		values, own := s.valuesOf(p), x[p.rows[0]:][:p.width]
		var solved [panelWidth]float64
		for c, sum := range own {
			for e, value := range values[c*panelWidth:][:c] {
				sum -= value * solved[e]
			}
			own[c], solved[c] = sum, sum*values[c*panelWidth+c]
		}
		s.kernels.forward(values[p.width*panelWidth:], p.rows[p.width:], x, solved)
	}
	for _, p := range slices.Backward(s.panels) {
		values, own := s.valuesOf(&p), x[p.rows[0]:][:p.width]
		sums := s.kernels.backward(values[p.width*panelWidth:], p.rows[p.width:], x)
		for c := p.width - 1; c >= 0; c-- {
			solved := (own[c] - sums[c]) * values[c*panelWidth+c]
			own[c] = solved
			for e, value := range values[c*panelWidth:][:c] {
				sums[e] += value * solved
			}
		}
	}
	for place, v := range s.nodeAt {
		rhs[v] = x[place]
	}
}
