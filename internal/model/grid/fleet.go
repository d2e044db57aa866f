package grid

import "github.com/gridplan/gridplan/internal/lp"

// Fleet is the number of copies of a unit or line: n = Held + x.
type Fleet struct {
	// Held copies are there whatever the solve decides.
	Held float64
	// Most is N, the largest n that the case allows.
	Most float64
	// Build is the column x, where the fleet is Expandable.
	Build      lp.Col
	Expandable bool
}

// Largest returns the largest n in this model. It is below Most where investments are fixed.
func (f Fleet) Largest() float64 {
	if f.Expandable {
		return f.Most
	}
	return f.Held
}

// Copies returns n in a solution.
func (f Fleet) Copies(x []float64) float64 {
	if f.Expandable {
		return f.Held + x[f.Build]
	}
	return f.Held
}
