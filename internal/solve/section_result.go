package solve

import (
	"github.com/gridplan/gridplan/internal/lp"
)

func (c *section) storeValues(x []float64) {
	for i, col := range c.cols {
		// A neighbour may be reading a held column just now.
		if value := c.solution.X[i]; c.s.Lower[col] < c.s.Upper[col] || x[col] != c.s.Lower[col] {
			x[col] = value
		}
	}
}

// eachDual visits the rows and then the limits, with their index in c.outside.
func (c *section) eachDual(visit func(index, row lp.Row, dual float64)) {
	for i, row := range c.rows {
		visit(lp.Row(i), row, c.anchors[i]+c.solution.Dual[i])
	}
	for i, l := range c.limits {
		dual := 0.0
		if d := c.solution.Reduced[l.local]; d > 0 && c.lowerBy[l.local] == int32(i) || d < 0 && c.upperBy[l.local] == int32(i) {
			dual = d / l.coef
		}
		visit(lp.Row(len(c.rows)+i), l.row, dual)
	}
}

func (c *section) storeDuals(y []float64) {
	c.eachDual(func(_, row lp.Row, dual float64) { y[row] = dual })
}

// eachSlope visits the terms of the objective's slope in the outside shared columns.
func (c *section) eachSlope(visit func(shared int, slope float64)) {
	c.eachDual(func(index, _ lp.Row, dual float64) {
		if dual == 0 {
			return
		}
		cols, coefs := c.outside.Entries(index)
		for i, col := range cols {
			if c.s.isShared(col) {
				visit(c.s.sharedIndex[col], -dual*coefs[i])
			}
		}
	})
}

// share returns what the last solution really took of the i-th allotment, and its dual.
func (c *section) share(i int) (amount, dual float64) {
	a := c.allotments[i]
	return a.target - c.solution.X[a.under] + c.solution.X[a.over], a.mid + c.solution.Dual[len(c.rows)+i]
}

// cost returns the last solution's cost, with its deviations from the allotments.
func (c *section) cost() float64 {
	cost := c.solution.Objective
	for i, anchor := range c.anchors {
		if anchor != 0 {
			cost += anchor * c.problem.RowLower[i]
		}
	}
	for _, a := range c.allotments {
		cost += a.mid * a.target
	}
	return cost
}

// shortfall returns by how much the last solution misses its requirements.
func (c *section) shortfall() float64 {
	sum := 0.0
	for _, slack := range c.shortfalls {
		sum += c.solution.X[slack]
	}
	return sum
}
