package ldl

import "slices"

// PivotGuard mends the pivots that rounding has spoilt. A pivot d of sign s becomes s·max(s·d, Least, −Boost·s·d):
// one of the wrong sign is all noise, and its size tells how much noise there is.
type PivotGuard struct{ Least, Boost float64 }

func (g *PivotGuard) inverse(d, sign float64) float64 {
	return sign / max(sign*d, g.Least, -g.Boost*sign*d)
}

// batchKernels are the loops of a Batch, for one number of lanes.
type batchKernels struct {
	factorise         func(code []int32, out, factor, entries, diagonal []float64, guard *PivotGuard)
	forward, backward func(shapes, rows []int32, factor, x []float64)
	multiply          func(ends []int32, entries, x, sum []float64)
}

// plainBatch is the kernels in plain Go, for any number of lanes that is a multiple of four.
type plainBatch struct{ lanes int }

// quad is four lanes. The compiler keeps a struct of four in registers, but not an array.
type quad struct{ a, b, c, d float64 }

func load(values []float64, at int) quad {
	v := (*[4]float64)(values[at : at+4])
	return quad{v[0], v[1], v[2], v[3]}
}

func (q quad) store(values []float64, at int) {
	v := (*[4]float64)(values[at : at+4])
	v[0], v[1], v[2], v[3] = q.a, q.b, q.c, q.d
}

func (q quad) times(r quad) quad { return quad{q.a * r.a, q.b * r.b, q.c * r.c, q.d * r.d} }

func (q quad) plus(r quad) quad { return quad{q.a + r.a, q.b + r.b, q.c + r.c, q.d + r.d} }

func (q quad) less(r, s quad) quad {
	return quad{q.a - r.a*s.a, q.b - r.b*s.b, q.c - r.c*s.c, q.d - r.d*s.d}
}

// lessRow takes off the product of a panel's row and some weights.
func (k plainBatch) lessRow(q quad, row []float64, weights []quad) quad {
	for e, w := range weights {
		q = q.less(load(row, e*k.lanes), w)
	}
	return q
}

// diagonal returns the offset of a panel's e-th pivot.
func (k plainBatch) diagonal(e int) int { return e * (e + 3) / 2 * k.lanes }

func (k plainBatch) kernels() *batchKernels {
	return &batchKernels{k.factorise, k.forward, k.backward, k.multiply}
}

func (k plainBatch) factorise(code []int32, out, factor, entries, diagonal []float64, guard *PivotGuard) {
	for len(code) > 0 {
		values, count := out[:code[0]], int(code[1])
		out = out[len(values):]
		clear(values)
		for _, at := range code[2:][:count] {
			entries = entries[copy(values[at:], entries[:k.lanes]):]
		}
		updates := code[2+count]
		code = code[3+count:]
		for range updates {
			columns, rows := code[5:][:code[3]], code[5+code[3]:][:code[4]]
			for lane := 0; lane < k.lanes; lane += 4 {
				k.update(values[lane:], factor[int(code[1])+lane:], factor[int(code[2])+lane:], int(code[0]), columns, rows)
			}
			code = code[5+len(columns)+len(rows):]
		}
		width := int(code[0])
		if code = code[1:]; width > 0 {
			for lane := 0; lane < k.lanes; lane += 4 {
				k.eliminate(values[lane:], diagonal[lane:], code[1:][:2*width], int(code[0]), guard)
			}
			code = code[1+2*width:]
		}
	}
}

func (k plainBatch) update(target, source, used []float64, width int, columns, rows []int32) {
	var weights [panelWidth]quad
	for j, column := range columns {
		for e := range width {
			weights[e] = load(used, (j*width+e)*k.lanes).times(load(source, k.diagonal(e)))
		}
		for i := j; i < len(rows); i++ {
			at := int(rows[i] + column)
			k.lessRow(load(target, at), used[i*width*k.lanes:], weights[:width]).store(target, at)
		}
	}
}

func (k plainBatch) eliminate(values, diagonal []float64, pivots []int32, below int, guard *PivotGuard) {
	width := len(pivots) / 2
	var weights [panelWidth]quad
	for c := range width {
		row := values[k.diagonal(c)-c*k.lanes:]
		for e := range c {
			weights[e] = load(row, e*k.lanes).times(load(values, k.diagonal(e)))
		}
		d, sign := k.lessRow(load(row, c*k.lanes).plus(load(diagonal, int(pivots[2*c]))), row, weights[:c]), float64(pivots[2*c+1])
		quad{guard.inverse(d.a, sign), guard.inverse(d.b, sign), guard.inverse(d.c, sign), guard.inverse(d.d, sign)}.store(row, c*k.lanes)
		for i := c + 1; i < width+below && c > 0; i++ {
			row = row[min(i, width)*k.lanes:]
			k.lessRow(load(row, c*k.lanes), row, weights[:c]).store(row, c*k.lanes)
		}
	}
}

func (k plainBatch) forward(shapes, rows []int32, factor, x []float64) {
	var solved [panelWidth]quad
	for lane := 0; lane < k.lanes; lane += 4 {
		at, rows, x := lane, rows, x[lane:]
		for p := 0; p < len(shapes); p += 2 {
			width, length := int(shapes[p]), int(shapes[p]+shapes[p+1])
			for i, node := range rows[:length] {
				value := k.lessRow(load(x, int(node)), factor[at:], solved[:min(i, width)])
				if value.store(x, int(node)); i < width {
					solved[i] = value.times(load(factor, at+i*k.lanes))
				}
				at += min(i+1, width) * k.lanes
			}
			rows = rows[length:]
		}
	}
}

func (k plainBatch) backward(shapes, rows []int32, factor, x []float64) {
	var sums [panelWidth]quad
	for lane := 0; lane < k.lanes; lane += 4 {
		at, rest, x := len(factor)+lane, rows, x[lane:]
		for p := len(shapes) - 2; p >= 0; p -= 2 {
			width, own := int(shapes[p]), rest[len(rest)-int(shapes[p]+shapes[p+1]):]
			for e := range width {
				sums[e] = load(x, int(own[e]))
			}
			for i, node := range slices.Backward(own) {
				at -= min(i+1, width) * k.lanes
				if i < width {
					sums[i].times(load(factor, at+i*k.lanes)).store(x, int(node))
				}
				value := load(x, int(node))
				for e := range min(i, width) {
					sums[e] = sums[e].less(load(factor, at+e*k.lanes), value)
				}
			}
			rest = rest[:len(rest)-len(own)]
		}
	}
}

func (k plainBatch) multiply(ends []int32, entries, x, sum []float64) {
	for i := range len(ends) / 2 {
		for lane := 0; lane < k.lanes; lane += 4 {
			entry, a, b := load(entries, i*k.lanes+lane), int(ends[2*i])+lane, int(ends[2*i+1])+lane
			load(sum, a).plus(entry.times(load(x, b))).store(sum, a)
			load(sum, b).plus(entry.times(load(x, a))).store(sum, b)
		}
	}
}
