package solve

import (
	"slices"

	"github.com/gridplan/gridplan/internal/highs"
	"github.com/gridplan/gridplan/internal/lp"
)

// chunk is a run of blocks that is solved as one subproblem.
type chunk struct {
	blocks []int
	// next is the chunk that follows in the same cycle, which may be this one.
	next *chunk
	// edgeRows are the Ordinary rows across its edges whose constants this chunk carries.
	edgeRows []lp.Row
	shares   []*share
	main     *section
	// lastSeam is the basis that the seam after this chunk last had.
	lastSeam *highs.Basis
	// heat is the largest price on the edge that follows, and regret what the last change of
	// those prices added to the cost, to first order.
	heat, regret float64
	// takers are the price-taker problems of the awake parts that are not built.
	takers map[int]*section
}

// share is a chunk's part of a budget. The master sets its target.
type share struct {
	budget   *budget
	variable int
}

// allot gives a section's allotment the share's target in z, and its budget's price range widened by a factor.
func (s *share) allot(a *allotment, z []float64, widen float64) {
	a.target, a.mid = z[s.variable], s.budget.mid
	a.least, a.most = s.budget.priceRange(widen)
}

func (c *chunk) contains(block int32) bool {
	return slices.Contains(c.blocks, int(block))
}

func (c *chunk) shareOf(row lp.Row) *share {
	return c.shares[slices.IndexFunc(c.shares, func(s *share) bool { return s.budget.row == row })]
}

// breaks marks the blocks at which a chunk begins.
type breaks []bool

// evenBreaks cuts each cycle into chunks of size blocks or a few more.
func (s *structure) evenBreaks(size int) breaks {
	at := make(breaks, len(s.model.Blocks))
	for _, cycle := range s.cycles() {
		count := max(1, len(cycle)/size)
		for i := range count {
			at[cycle[i*len(cycle)/count]] = true
		}
	}
	return at
}

// firstBreaks cuts the shortest chunks that work. A pivot costs in proportion to a chunk's length, so
// each is only as long as a seam needs in order to see past the rows that cross an edge.
func (s *structure) firstBreaks() breaks { return s.evenBreaks(2 * (s.reach + 1)) }

// cutChunks returns each cycle's chunks in order. The last may wrap around.
func (s *structure) cutChunks(at breaks) []*chunk {
	var chunks []*chunk
	for _, cycle := range s.cycles() {
		first := max(0, slices.IndexFunc(cycle, func(b int) bool { return at[b] }))
		var ring []*chunk
		for i, b := range slices.Concat(cycle[first:], cycle[:first]) {
			if i == 0 || at[b] {
				ring = append(ring, &chunk{takers: map[int]*section{}})
			}
			ring[len(ring)-1].blocks = append(ring[len(ring)-1].blocks, b)
		}
		for i, c := range ring {
			c.next = ring[(i+1)%len(ring)]
		}
		chunks = append(chunks, ring...)
	}
	return chunks
}

// linkChunks gives each row that joins chunks to the master if it is a budget, and to an edge if not.
func (d *decomposition) linkChunks() {
	chunkOf := make([]*chunk, len(d.model.Blocks))
	for _, c := range d.chunks {
		for _, b := range c.blocks {
			chunkOf[b] = c
		}
	}
	d.link = make([]bool, d.NumRows())
	var touched []*chunk
	for r := range d.NumRows() {
		row, hasShared := lp.Row(r), false
		touched = touched[:0]
		cols, _ := d.Entries(row)
		for _, col := range cols {
			if d.isShared(col) {
				hasShared = true
			} else if c := chunkOf[d.model.BlockOf[col]]; !slices.Contains(touched, c) {
				touched = append(touched, c)
			}
		}
		switch {
		case d.IsFree(row):
		case d.role[r] == lp.Budget && (len(touched) > 1 || len(touched) == 1 && hasShared):
			d.link[r] = true
			d.master.addBudget(row, touched)
		case len(touched) > 1:
			d.link[r] = true
			touched[0].edgeRows = append(touched[0].edgeRows, row)
		}
	}
}

// hasEdges tells whether any cycle is cut into several chunks.
func (d *decomposition) hasEdges() bool {
	return slices.ContainsFunc(d.chunks, func(c *chunk) bool { return c.next != c })
}

// margins returns the n blocks on either side of a chunk that has neighbours.
func (c *chunk) margins(n int) []int {
	if c.next == c {
		return nil
	}
	before := c.next
	for before.next != c {
		before = before.next
	}
	return slices.Concat(before.blocks[len(before.blocks)-n:], c.next.blocks[:n])
}

// colours splits chunks into groups without neighbours, which may change at the same time.
func colours(chunks []*chunk) [][]*chunk {
	groups := make([][]*chunk, 3)
	position := 0
	for i, c := range chunks {
		last := i+1 == len(chunks) || chunks[i+1] != c.next
		colour := position % 2
		if last && position > 0 && colour == 0 {
			colour = 2
		}
		groups[colour] = append(groups[colour], c)
		if position++; last {
			position = 0
		}
	}
	return groups
}

func (s *structure) longestReach() int {
	reach := 1
	var blocks []int32
	for r := range s.NumRows() {
		if s.role[r] == lp.Budget {
			continue
		}
		blocks = blocks[:0]
		cols, _ := s.Entries(lp.Row(r))
		for _, col := range cols {
			if b := s.model.BlockOf[col]; b != lp.Shared && !slices.Contains(blocks, b) {
				blocks = append(blocks, b)
			}
		}
		reach = max(reach, len(blocks)-1)
	}
	return reach
}
