package ldl

import "slices"

// panelWidth is the most columns that are stored and eliminated together. So many fit in the registers.
const panelWidth = 8

// panel is a few columns of one supernode, stored by row. It holds L·D, with 1/D on the diagonal.
type panel struct {
	width int
	// rows are places in the order of elimination. They rise, and begin with the panel's own columns.
	rows []int32
	// first is where its values begin.
	first int
}

// update is what one panel takes off a later one: source's rows from..to−1 are among that one's columns.
type update struct{ source, from, to int32 }

// layout is a factor cut into panels. It is filled from the left: each panel gathers its updates, and is then eliminated.
type layout struct {
	panels []panel
	// pivotPanels come first. The rest hold the Schur complement.
	pivotPanels int
	// nodeAt is the node at each place in the order, and placeOf its inverse. panelAt is by place.
	nodeAt, placeOf, panelAt []int32
	updates                  [][]update
}

func (t *Tree) layOut() *layout {
	g, sequence := t.graph, t.postorder()
	l := &layout{placeOf: make([]int32, g.Nodes), panelAt: make([]int32, g.Nodes), nodeAt: make([]int32, 0, g.Nodes)}
	for _, node := range sequence {
		l.nodeAt = append(l.nodeAt, node.pivots...)
	}
	kept := &supernode{}
	for v := g.Pivots; v < g.Nodes; v++ {
		kept.pivots = append(kept.pivots, int32(v))
	}
	l.nodeAt = append(l.nodeAt, kept.pivots...)
	for place, v := range l.nodeAt {
		l.placeOf[v] = int32(place)
	}
	var lists arena
	var rows []int32
	l.panels = make([]panel, 0, len(sequence)+g.Nodes/panelWidth+1)
	for _, node := range append(sequence, kept) {
		l.pivotPanels, rows = len(l.panels), append(append(rows[:0], node.pivots...), node.below...)
		for i, v := range rows {
			rows[i] = l.placeOf[v]
		}
		slices.Sort(rows[len(node.pivots):])
		l.addPanels(lists.copyOf(rows), len(node.pivots))
	}
	l.listUpdates()
	return l
}

func (l *layout) addPanels(rows []int32, pivots int) {
	for pivots > 0 {
		// The odd columns come first, so that the panels which take the most updates are full.
		width := (pivots-1)%panelWidth + 1
		for _, place := range rows[:width] {
			l.panelAt[place] = int32(len(l.panels))
		}
		l.panels, rows, pivots = append(l.panels, panel{width: width, rows: rows}), rows[width:], pivots-width
	}
}

func (l *layout) listUpdates() {
	each := func(visit func(target int32, u update)) {
		for s, p := range l.panels[:l.pivotPanels] {
			for from, to := p.width, p.width; from < len(p.rows); from = to {
				target := l.panelAt[p.rows[from]]
				for to < len(p.rows) && l.panelAt[p.rows[to]] == target {
					to++
				}
				visit(target, update{int32(s), int32(from), int32(to)})
			}
		}
	}
	counts, total := make([]int, len(l.panels)), 0
	each(func(target int32, _ update) { counts[target]++; total++ })
	l.updates = make([][]update, len(l.panels))
	room := make([]update, total)
	for target, count := range counts {
		l.updates[target], room = room[:0:count], room[count:]
	}
	each(func(target int32, u update) { l.updates[target] = append(l.updates[target], u) })
}

// locate returns the panel that holds the entry of two nodes, and the entry's row and column in it.
func (l *layout) locate(a, b int32) (p, row, column int) {
	early, late := min(l.placeOf[a], l.placeOf[b]), max(l.placeOf[a], l.placeOf[b])
	rows := l.panels[l.panelAt[early]].rows
	row, _ = slices.BinarySearch(rows, late)
	return int(l.panelAt[early]), row, int(early - rows[0])
}
