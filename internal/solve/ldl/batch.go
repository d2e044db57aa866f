package ldl

// Batch factorises several matrices of one pattern at once. It holds no numbers itself. Every number in the arrays
// that it works on is a run of Lanes values, one for each matrix, and vectors are indexed by node.
type Batch struct {
	Lanes int
	// The numbers of values in a factor, and in a Schur complement.
	FactorSize, SchurSize int
	// EntryOf is the place of each of the graph's arcs among a matrix's entries.
	EntryOf []int32

	kernels *batchKernels
	// eliminate and complement are the instructions for the factor's panels and for the Schur complement's. See compile.
	eliminate, complement []int32
	// shapes has each pivot panel's width and number of rows below, and rows their nodes, for the triangular solves.
	shapes, rows []int32
	// ends has the two nodes of each entry.
	ends []int32
	// schurPanels and pivots locate the Schur complement's entries.
	schurPanels []panel
	pivots      int
}

// NewBatch prepares for matrices with a tree's pattern, and uses the tree up. A pivot's sign is +1 or −1.
func NewBatch(t *Tree, signs []int8, lanes int) *Batch {
	t.amalgamate(func(child, parent *supernode, zeros int) bool {
		// A panel's overhead is worth a few entries, and a wide one does more work for each that it loads.
		return zeros <= 2+len(child.pivots)*len(child.below)/16 && (zeros == 0 || len(child.pivots) < panelWidth || len(parent.pivots) < panelWidth)
	})
	l := t.layOut()
	b := &Batch{Lanes: lanes, kernels: batchKernelsFor(lanes), schurPanels: l.panels[l.pivotPanels:], pivots: t.graph.Pivots}
	for i := range l.panels {
		p, size := &l.panels[i], &b.FactorSize
		if i >= l.pivotPanels {
			size = &b.SchurSize
		}
		p.first, *size = *size, *size+lanes*p.rowStart(len(p.rows))
	}
	b.compile(l, signs, b.listEntries(l, t.graph.Arcs))
	for _, p := range l.panels[:l.pivotPanels] {
		b.shapes = append(b.shapes, int32(p.width), int32(len(p.rows)-p.width))
		for _, place := range p.rows {
			b.rows = append(b.rows, l.nodeAt[place]*int32(lanes))
		}
	}
	return b
}

// rowStart returns the entries of a Batch's panel before a row. The rows of its own columns form a triangle.
func (p *panel) rowStart(row int) int {
	triangle := min(row, p.width)
	return triangle*(triangle+1)/2 + (row-triangle)*p.width
}

// listEntries sorts the arcs by panel, and returns for each panel where in it they go.
func (b *Batch) listEntries(l *layout, arcs [][2]int32) [][]int32 {
	starts, targets := make([]int, len(l.panels)+1), make([]int32, len(arcs))
	for _, e := range arcs {
		starts[l.panelAt[min(l.placeOf[e[0]], l.placeOf[e[1]])]+1]++
	}
	byPanel := make([][]int32, len(l.panels))
	for p := range byPanel {
		starts[p+1] += starts[p]
		byPanel[p] = targets[starts[p]:starts[p]]
	}
	b.EntryOf, b.ends = make([]int32, len(arcs)), make([]int32, 2*len(arcs))
	for i, e := range arcs {
		p, row, column := l.locate(e[0], e[1])
		entry := starts[p] + len(byPanel[p])
		b.EntryOf[i], b.ends[2*entry], b.ends[2*entry+1] = int32(entry), e[0]*int32(b.Lanes), e[1]*int32(b.Lanes)
		byPanel[p] = append(byPanel[p], int32((l.panels[p].rowStart(row)+column)*b.Lanes))
	}
	return byPanel
}

// compile writes out every index that the factorisation needs, so that the kernel only reads them in order.
// Each panel has, with offsets counted in values:
//
//	its size
//	the number of the matrix's entries in it, and their offsets
//	the number of its updates, and for each:
//	    the source's width, its offset, the offset of its first row to use, the numbers of columns and of rows,
//	    the offset of each column within a row of the panel, and the offset of each row
//	its width, or 0 if it is not eliminated; and otherwise the number of rows below, and each pivot's node and sign
func (b *Batch) compile(l *layout, signs []int8, entries [][]int32) {
	length := len(b.EntryOf) + 5*len(l.panels) + 2*len(l.nodeAt)
	for _, updates := range l.updates {
		for _, u := range updates {
			length += 5 + int(u.to-u.from) + len(l.panels[u.source].rows) - int(u.from)
		}
	}
	code, rowAt, lanes := make([]int32, 0, length), make([]int32, len(l.nodeAt)), int32(b.Lanes)
	for i, p := range l.panels {
		for row, place := range p.rows {
			rowAt[place] = int32(p.rowStart(row)) * lanes
		}
		code = append(code, int32(p.rowStart(len(p.rows)))*lanes, int32(len(entries[i])))
		code = append(append(code, entries[i]...), int32(len(l.updates[i])))
		for _, u := range l.updates[i] {
			source := &l.panels[u.source]
			code = append(code, int32(source.width), int32(source.first), int32(source.first+source.rowStart(int(u.from))*b.Lanes),
				u.to-u.from, int32(len(source.rows))-u.from)
			for _, place := range source.rows[u.from:u.to] {
				code = append(code, (place-p.rows[0])*lanes)
			}
			for _, place := range source.rows[u.from:] {
				code = append(code, rowAt[place])
			}
		}
		if i >= l.pivotPanels {
			code = append(code, 0)
			continue
		}
		code = append(code, int32(p.width), int32(len(p.rows)-p.width))
		for _, place := range p.rows[:p.width] {
			code = append(code, l.nodeAt[place]*lanes, int32(signs[l.nodeAt[place]]))
		}
		b.eliminate = code
	}
	b.complement = code[len(b.eliminate):]
}

// Factorise fills factor and schur for the matrices with these entries and this diagonal of the pivots.
func (b *Batch) Factorise(factor, schur, entries, diagonal []float64, guard PivotGuard) {
	b.kernels.factorise(b.eliminate, factor[:b.FactorSize], factor, entries[:len(b.EntryOf)*b.Lanes], diagonal[:b.pivots*b.Lanes], &guard)
	b.kernels.factorise(b.complement, schur[:b.SchurSize], factor, nil, nil, &guard)
}

// SchurAt returns where the Schur complement has the entry of its i-th and j-th nodes.
func (b *Batch) SchurAt(i, j int) int {
	i, j = min(i, j), max(i, j)
	odd := b.schurPanels[0].width
	p := &b.schurPanels[(i+panelWidth-odd)/panelWidth]
	own := int(p.rows[0]) - b.pivots
	return p.first + (p.rowStart(j-own)+i-own)*b.Lanes
}

// Forward eliminates the pivots from a right-hand side, which leaves the Schur complement's at the other nodes.
func (b *Batch) Forward(factor, x []float64) {
	b.kernels.forward(b.shapes, b.rows, factor[:b.FactorSize], x)
}

// Backward completes the solution, once the other nodes have theirs.
func (b *Batch) Backward(factor, x []float64) {
	b.kernels.backward(b.shapes, b.rows, factor[:b.FactorSize], x)
}

// MultiplyAdd adds the product of x and the matrices, without their diagonal, to sum.
func (b *Batch) MultiplyAdd(sum, entries, x []float64) { b.kernels.multiply(b.ends, entries, x, sum) }
