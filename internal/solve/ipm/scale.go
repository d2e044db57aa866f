package ipm

import (
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
)

// equilibrate returns factors by node that bring the largest entry of every row and column near 1 (Ruiz 2001).
// It begins by magnifying the columns of tiny units, whose room would otherwise be lost in the regularisation.
func equilibrate(p *lp.Problem) []float64 {
	scale := slices.Repeat([]float64{1}, p.NumCols()+p.NumRows())
	colScale, rowScale, largest := scale[:p.NumCols()], scale[p.NumCols():], make([]float64, p.NumCols())
	const thin, passes = 0.1, 4
	for c, reach := range reaches(p) {
		colScale[c] = min(1, max(reach/thin, 1e-9))
	}
	for r := range rowScale {
		cols, _ := p.Entries(lp.Row(r))
		most := 0.0
		for _, col := range cols {
			most = larger(most, colScale[col])
		}
		rowScale[r] = 1 / most
	}
	for range passes {
		clear(largest)
		for r, own := range rowScale {
			cols, coefs := p.Entries(lp.Row(r))
			most := 0.0
			for i, col := range cols {
				size := math.Abs(coefs[i]) * own * colScale[col]
				most, largest[col] = larger(most, size), larger(largest[col], size)
			}
			if most > 0 {
				rowScale[r] /= math.Sqrt(most)
			}
		}
		for c, most := range largest {
			if most > 0 {
				colScale[c] /= math.Sqrt(most)
			}
		}
	}
	return scale
}

// reaches returns how far the rows let each column rise above its lower bound.
func reaches(p *lp.Problem) []float64 {
	reach := make([]float64, p.NumCols())
	for c := range reach {
		reach[c] = p.Upper[c] - p.Lower[c]
	}
	// A limit passes from a unit's copies to its power, and on to the parts of that.
	const passes = 2
	for range passes {
		for r := range p.NumRows() {
			cols, coefs := p.Entries(lp.Row(r))
			above, below := p.RowUpper[r], -p.RowLower[r]
			for i, col := range cols {
				least := coefs[i] * p.Lower[col]
				if above, below = above-least, below+least; coefs[i] > 0 {
					below += coefs[i] * reach[col]
				} else {
					above -= coefs[i] * reach[col]
				}
			}
			for i, col := range cols {
				room := above
				if coefs[i] < 0 {
					room = below
				}
				// A column without a lower bound makes the room infinite or NaN, and this false.
				if size := math.Abs(coefs[i]); room > 0 && room < size*reach[col] {
					reach[col] = room / size
				}
			}
		}
	}
	return reach
}
