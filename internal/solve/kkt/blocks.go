package kkt

import (
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
)

// inBorder is the block of a node that is in none.
const inBorder = -1

// block is a run of steps in one cycle.
type block struct{ first, cycleLen int32 }

// partition is the nodes, cut into blocks of one length.
type partition struct {
	*Matrix
	length int32
	blocks []block
	// blockOf is by node. No entry joins two blocks.
	blockOf  []int32
	families int32
}

// newPartition leaves the steps that fill no block to the border; with a length of zero, that is all of them.
func newPartition(m *Matrix, length int) *partition {
	p := &partition{Matrix: m, length: int32(length), blockOf: make([]int32, len(m.Labels))}
	var blockAt []int32
	for _, cycle := range m.Cycles {
		for end := cycle.First + cycle.Len; length > 0 && len(blockAt)+length <= end; {
			p.blocks = append(p.blocks, block{int32(len(blockAt)), int32(cycle.Len)})
			blockAt = append(blockAt, slices.Repeat([]int32{int32(len(p.blocks) - 1)}, length)...)
		}
		blockAt = append(blockAt, slices.Repeat([]int32{inBorder}, cycle.First+cycle.Len-len(blockAt))...)
	}
	for v, label := range m.Labels {
		if p.blockOf[v], p.families = inBorder, max(p.families, label.Family+1); label.Step != lp.NoStep && !label.Linking {
			p.blockOf[v] = blockAt[label.Step]
		}
	}
	p.separate()
	return p
}

// position numbers what a node in a block is and when, alike in all blocks.
func (p *partition) position(v int32) int32 {
	return p.Labels[v].Family*p.length + p.Labels[v].Step - p.blocks[p.blockOf[v]].first
}

// offset returns a node's step, counted from a block's first by the shorter way around the cycle.
func (p *partition) offset(v, b int32) int32 {
	if p.Labels[v].Step == lp.NoStep {
		return 0
	}
	cycle := p.blocks[b].cycleLen
	offset := ((p.Labels[v].Step-p.blocks[b].first)%cycle + cycle) % cycle
	if 2*offset >= cycle+p.length {
		offset -= cycle
	}
	return offset
}

// separate moves the fewest positions to the border that leave no entry between two blocks.
// The border's work grows with the cube of their number.
func (p *partition) separate() {
	crossing := make([][]int32, p.families*p.length)
	p.eachEntry(func(_, row, col int32) {
		if a, b := p.blockOf[row], p.blockOf[col]; a != b && a != inBorder && b != inBorder {
			if cols := &crossing[p.position(row)]; !slices.Contains(*cols, p.position(col)) {
				*cols = append(*cols, p.position(col))
			}
		}
	})
	cover := vertexCover(crossing)
	for v, b := range p.blockOf {
		if b != inBorder && cover[p.position(int32(v))] {
			p.blockOf[v] = inBorder
		}
	}
}

// vertexCover returns a smallest set of nodes that meets every arc of a bipartite graph, by Kőnig's theorem.
// Only the nodes of one side list their neighbours.
func vertexCover(neighbours [][]int32) []bool {
	partner, seen, round := slices.Repeat([]int32{-1}, len(neighbours)), make([]int32, len(neighbours)), int32(0)
	var augment func(left int32) bool
	augment = func(left int32) bool {
		for _, right := range neighbours[left] {
			if seen[right] == round {
				continue
			}
			if seen[right] = round; partner[right] < 0 || augment(partner[right]) {
				partner[left], partner[right] = right, left
				return true
			}
		}
		return false
	}
	var unmatched []int32
	for left := range int32(len(neighbours)) {
		if round++; len(neighbours[left]) > 0 && !augment(left) {
			unmatched = append(unmatched, left)
		}
	}
	round++
	for _, left := range unmatched {
		augment(left) // it fails, and marks the nodes that alternating paths reach
	}
	cover := make([]bool, len(neighbours))
	for left, right := range partner {
		if len(neighbours[left]) > 0 && right >= 0 {
			cover[right], cover[left] = seen[right] == round, seen[right] != round
		}
	}
	return cover
}
