package kkt

import (
	"context"
	"slices"

	"github.com/gridplan/gridplan/internal/solve/ldl"
	"github.com/gridplan/gridplan/internal/solve/team"
)

// New analyses a matrix, which it does not keep.
func New(ctx context.Context, m *Matrix, workers *team.Team) (*System, error) {
	d, err := chooseDesign(ctx, m, workers)
	if err != nil {
		return nil, err
	}
	s := &System{workers: workers, groups: make([]group, d.groups())}
	blocks := float64(len(d.blocks))
	s.Entries, s.Flops = blocks*d.blockTree.Entries+d.borderTree.Entries, blocks*d.blockTree.Flops+d.borderTree.Flops
	workers.Each(2, func(_, task int) {
		if task == 0 {
			s.batch = ldl.NewBatch(d.blockTree, d.signs, d.lanes)
		} else {
			s.assembleBorder(d)
		}
	})
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	s.placeNodes(d)
	s.assembleGroups(d)
	for range min(workers.Size(), len(s.groups)) {
		s.schur = append(s.schur, ldl.Aligned(s.batch.SchurSize))
	}
	return s, ctx.Err()
}

func (s *System) assembleBorder(d *design) {
	signs := make([]int8, len(d.borderNodes))
	for i, v := range d.borderNodes {
		signs[i] = d.sign(v)
	}
	s.border = ldl.NewSingle(d.borderTree, signs)
	for i := range int32(len(signs)) {
		s.borderDiagonal = append(s.borderDiagonal, s.border.At(i, i))
	}
	for i, e := range d.border.Arcs {
		s.borderEntries = append(s.borderEntries, borderEntry{e[0], e[1], s.border.At(e[0], e[1]), d.Value[d.borderEntries[i]]})
	}
}

func (s *System) placeNodes(d *design) {
	s.stride, s.own = d.graph.Nodes*d.lanes, d.graph.Pivots*d.lanes
	s.borderFirst = len(s.groups) * s.stride
	s.Size, s.Place = s.borderFirst+len(d.borderNodes), make([]int32, len(d.slotOf))
	lanes := int32(d.lanes)
	for v, slot := range d.slotOf {
		if b := d.blockOf[v]; b == inBorder {
			s.Place[v] = int32(s.borderFirst) + slot
		} else {
			s.Place[v] = b/lanes*int32(s.stride) + slot*lanes + b%lanes
		}
	}
	s.Parts = make([][]Segment, len(s.groups)+1)
	add := func(part int, class Class, from, to int) {
		if from < to {
			s.Parts[part] = append(s.Parts[part], Segment{class, from, to})
		}
	}
	from, borderFrom := 0, 0
	for class, to := range d.classEnds {
		for g := range s.groups {
			add(g, Class(class), g*s.stride+from*d.lanes, g*s.stride+to*d.lanes)
		}
		borderTo, _ := slices.BinarySearchFunc(d.borderNodes, class+1, func(v int32, class int) int { return int(d.Classes[v]) - class })
		add(len(s.groups), Class(class), s.borderFirst+borderFrom, s.borderFirst+borderTo)
		from, borderFrom = to, borderTo
	}
}

func (s *System) assembleGroups(d *design) {
	size := len(d.graph.Arcs) * d.lanes
	entries, factors := ldl.Aligned(len(s.groups)*size), ldl.Aligned(len(s.groups)*s.batch.FactorSize)
	s.workers.Each(1+len(s.groups), func(_, task int) {
		if task == 0 {
			lanes := int32(d.lanes)
			d.eachEntry(func(entry, row, col int32) {
				if b := max(d.blockOf[row], d.blockOf[col]); b != inBorder {
					entries[int(b/lanes)*size+int(s.batch.EntryOf[d.edgeOf[entry]]*lanes+b%lanes)] = d.Value[entry]
				}
			})
			return
		}
		index := task - 1
		g := &s.groups[index]
		g.entries, g.factor = entries[index*size:][:size], factors[index*s.batch.FactorSize:][:s.batch.FactorSize]
		// An empty slot's entries are zero, and may be added anywhere.
		g.schurTo = make([]uint32, s.batch.SchurSize)
		for b := index * d.lanes; b < min((index+1)*d.lanes, len(d.blocks)); b++ {
			lane, slots := b%d.lanes, d.touchedSlots[b]
			for i, node := range d.touched[b] {
				g.links = append(g.links, link{int32(index*s.stride + s.own + int(slots[i])*d.lanes + lane), int32(s.borderFirst) + node})
			}
			s.border.EachAt(d.touched[b], func(i, j, at int) {
				g.schurTo[s.batch.SchurAt(int(slots[i]), int(slots[j]))+lane] = uint32(at)
			})
		}
	})
}
