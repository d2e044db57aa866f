package grid

import (
	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/lp"
)

// Part returns the account of one of the units that were solved as this asset. It has so many
// copies, and share(k) of each of the asset's step columns.
func (a *Asset) Part(name string, copies float64, share []float64) *Asset {
	part := *a
	part.Name, part.Fleet, part.share = name, Fleet{Held: copies, Most: copies}, share
	if a.share != nil {
		part.share = floats.MulTo(make([]float64, len(share)), share, a.share)
	}
	return &part
}

// Of returns the asset's own part of some of its step columns in a solution. It must not be changed.
func (a *Asset) Of(cols lp.Cols, x []float64) []float64 {
	if a.share == nil || cols.Len == 0 {
		return cols.Of(x)
	}
	return floats.MulTo(make([]float64, cols.Len), cols.Of(x), a.share)
}
