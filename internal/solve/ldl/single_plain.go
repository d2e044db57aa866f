package ldl

// singleKernels are the loops of a Single. Each goes over rows of panelWidth values.
type singleKernels struct {
	// update takes the source's rows, from one on, off the target. They are at these places, and so many are its columns.
	update func(target, source []float64, places, rowAt []int32, width, from, columns int)
	// substitute eliminates a panel's columns from each other.
	substitute func(rows []float64, weights square)
	forward    func(rows []float64, places []int32, x []float64, solved [panelWidth]float64)
	backward   func(rows []float64, places []int32, x []float64) (sums [panelWidth]float64)
}

var plainSingle = &singleKernels{updatePlain, substitutePlain, forwardPlain, backwardPlain}

func rowOf(values []float64, first int) *[panelWidth]float64 {
	return (*[panelWidth]float64)(values[first : first+panelWidth])
}

func dot(a, b *[panelWidth]float64) float64 {
	return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] + a[3]*b[3] + (a[4]*b[4] + a[5]*b[5] + a[6]*b[6] + a[7]*b[7])
}

func updatePlain(target, source []float64, places, rowAt []int32, width, from, columns int) {
	used := source[from*panelWidth:]
	for j, own := range places[:columns] {
		var weights [panelWidth]float64
		for e := range width {
			weights[e] = used[j*panelWidth+e] * source[e*panelWidth+e]
		}
		column := target[rowAt[own]/panelWidth:]
		for i := j; i < len(places); i++ {
			column[rowAt[places[i]]] -= dot(rowOf(used, i*panelWidth), &weights)
		}
	}
}

func substitutePlain(rows []float64, weights square) {
	for first := 0; first < len(rows); first += panelWidth {
		row := rowOf(rows, first)
		for e := range row {
			for c := e + 1; c < panelWidth; c++ {
				row[c] -= row[e] * weights[e*panelWidth+c]
			}
		}
	}
}

func forwardPlain(rows []float64, places []int32, x []float64, solved [panelWidth]float64) {
	for i, place := range places {
		x[place] -= dot(rowOf(rows, i*panelWidth), &solved)
	}
}

func backwardPlain(rows []float64, places []int32, x []float64) (sums [panelWidth]float64) {
	for i, place := range places {
		for e, value := range rowOf(rows, i*panelWidth) {
			sums[e] += value * x[place]
		}
	}
	return sums
}
