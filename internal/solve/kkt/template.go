package kkt

import (
	"slices"

	"github.com/gridplan/gridplan/internal/solve/ldl"
)

// template is the union of the blocks' patterns. Its nodes are called slots: first those of the blocks' own nodes,
// class by class, and then those of the border nodes that they meet. A block may leave any slot empty.
type template struct {
	*partition
	graph ldl.Graph
	signs []int8
	// classEnds has, for each class, the end of its slots.
	classEnds []int
	// slotOf is by node. For a node of the border it is the node's number there.
	slotOf []int32
	// edgeOf is by entry of A, for those that touch a block.
	edgeOf []int32
	// touched lists for each block the border nodes that it meets, and touchedSlots their slots, counted from the first such.
	touched, touchedSlots [][]int32

	// border is the graph of the border's nodes, and borderNodes lists them. borderEntries has each arc's entry of A.
	border                     ldl.Graph
	borderNodes, borderEntries []int32
}

func newTemplate(p *partition) *template {
	t := &template{partition: p, slotOf: make([]int32, len(p.Labels)), edgeOf: make([]int32, len(p.Index))}
	t.assignSlots()
	arcs := edgeSet{graph: &t.graph, bySlot: make([][]halfEdge, t.graph.Pivots)}
	slots := borderSlots{template: t, known: map[borderKey]int32{}, visits: make([]visit, len(t.borderNodes))}
	for b, entries := range t.entriesByBlock() {
		t.touched, t.touchedSlots = append(t.touched, nil), append(t.touchedSlots, nil)
		for _, e := range entries {
			own, other := e.row, int32(t.Index[e.entry])
			if t.blockOf[own] == inBorder {
				own, other = other, own
			}
			slot := t.slotOf[other]
			if t.blockOf[other] == inBorder {
				slot = slots.of(other, int32(b))
			}
			t.edgeOf[e.entry] = arcs.between(t.slotOf[own], slot)
		}
	}
	t.border.Nodes, t.border.Pivots, t.border.Cliques = len(t.borderNodes), len(t.borderNodes), t.touched
	return t
}

func (t *template) assignSlots() {
	classes := int32(0)
	for _, class := range t.Classes {
		classes = max(classes, int32(class)+1)
	}
	positions := t.families * t.length
	signs, slots := make([]int8, classes*positions), make([]int32, classes*positions)
	for v := range int32(len(t.blockOf)) {
		if t.blockOf[v] != inBorder {
			t.slotOf[v] = int32(t.Classes[v])*positions + t.position(v)
			signs[t.slotOf[v]] = t.sign(v)
		} else {
			t.borderNodes = append(t.borderNodes, v)
		}
	}
	for class := range classes {
		for i := class * positions; i < (class+1)*positions; i++ {
			if signs[i] != 0 {
				slots[i], t.signs = int32(len(t.signs)), append(t.signs, signs[i])
			}
		}
		t.classEnds = append(t.classEnds, len(t.signs))
	}
	for v, b := range t.blockOf {
		if b != inBorder {
			t.slotOf[v] = slots[t.slotOf[v]]
		}
	}
	slices.SortStableFunc(t.borderNodes, func(a, b int32) int { return int(t.Classes[a]) - int(t.Classes[b]) })
	for i, v := range t.borderNodes {
		t.slotOf[v] = int32(i)
	}
	t.graph.Nodes, t.graph.Pivots = len(t.signs), len(t.signs)
}

type rowEntry struct{ row, entry int32 }

// entriesByBlock sorts the entries of A, and gives those within the border to its graph.
func (t *template) entriesByBlock() [][]rowEntry {
	counts := make([]int, 1+len(t.blocks))
	t.eachEntry(func(_, row, col int32) { counts[1+max(t.blockOf[row], t.blockOf[col])]++ })
	lists, room := make([][]rowEntry, len(counts)), make([]rowEntry, len(t.Index))
	for i, count := range counts {
		lists[i], room = room[:0:count], room[count:]
	}
	t.eachEntry(func(entry, row, col int32) {
		list := &lists[1+max(t.blockOf[row], t.blockOf[col])]
		*list = append(*list, rowEntry{row, entry})
	})
	for _, e := range lists[0] {
		t.border.Arcs = append(t.border.Arcs, [2]int32{t.slotOf[e.row], t.slotOf[t.Index[e.entry]]})
		t.borderEntries = append(t.borderEntries, e.entry)
	}
	return lists[1:]
}

// borderSlots finds the slot in which a block has a node of the border.
type borderSlots struct {
	*template
	known map[borderKey]int32
	// visits is by border node, and usedBy by slot. Their blocks count from 1.
	visits []visit
	usedBy []int32
}

type borderKey struct{ family, offset, copy int32 }

type visit struct{ block, slot int32 }

func (s *borderSlots) of(v, b int32) int32 {
	last := &s.visits[s.slotOf[v]]
	for key := (borderKey{family: s.Labels[v].Family}); last.block != b+1; key.copy++ {
		key.offset = s.offset(v, b)
		slot, known := s.known[key]
		if !known {
			slot, s.known[key], s.usedBy = int32(len(s.usedBy)), int32(len(s.usedBy)), append(s.usedBy, 0)
			s.graph.Nodes++
		}
		if s.usedBy[slot] != b+1 {
			s.usedBy[slot], *last = b+1, visit{b + 1, slot}
			s.touched[b], s.touchedSlots[b] = append(s.touched[b], s.slotOf[v]), append(s.touchedSlots[b], slot)
		}
	}
	return int32(s.graph.Pivots) + last.slot
}

// edgeSet numbers the template's arcs.
type edgeSet struct {
	graph  *ldl.Graph
	bySlot [][]halfEdge
	// next is where a search starts, since every block brings its arcs in much the same order.
	next int
}

type halfEdge struct{ other, arc int32 }

func (s *edgeSet) between(own, other int32) int32 {
	list := s.bySlot[own]
	if s.next >= len(list) || list[s.next].other != other {
		if s.next = slices.IndexFunc(list, func(e halfEdge) bool { return e.other == other }); s.next < 0 {
			s.next, list = len(list), append(slices.Grow(list, 4), halfEdge{other, int32(len(s.graph.Arcs))})
			s.bySlot[own], s.graph.Arcs = list, append(s.graph.Arcs, [2]int32{own, other})
		}
	}
	s.next++
	return list[s.next-1].arc
}
