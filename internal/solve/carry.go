package solve

import (
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
)

// withCarry returns the structure with one more Budget row, last: a weighted sum of the equations that
// carry energy across the edges. It follows from the model's own rows, so it changes no optimum.
// It returns nil if no energy crosses an edge.
//
// Edge prices leave each chunk indifferent to how much it takes over from the last. Without this row
// the chunks could meet a yearly budget with energy that nobody stored, and the master would believe
// them. Each equation weighs its price, so that waste at a time or place of surplus makes up for nothing.
func (d *decomposition) withCarry() *structure {
	heatAfter := make([]float64, len(d.model.Blocks))
	for _, c := range d.chunks {
		heatAfter[c.blocks[len(c.blocks)-1]] = c.heat
	}
	var terms []lp.Term
	bound, usual := 0.0, d.usualHeat()
	for _, c := range d.chunks {
		for _, row := range c.edgeRows {
			if usual == 0 || d.RowLower[row] != d.RowUpper[row] || d.model.RowRun(row).Unit != lp.Power {
				continue
			}
			cols, coefs := d.Entries(row)
			price := math.Abs(d.st.y[row])
			for _, col := range cols {
				// A dormant part has no price yet, so it gets its edge's highest.
				if !d.awake[d.owner[row]] && !d.isShared(col) {
					price = max(price, heatAfter[d.model.BlockOf[col]])
				}
			}
			weight := min(1, price/usual)
			for i, col := range cols {
				terms = append(terms, lp.T(weight*coefs[i], col))
			}
			bound += weight * d.RowLower[row]
		}
	}
	if len(terms) == 0 {
		return nil
	}
	model, p := *d.model, *d.Scaled
	model.RowRuns = append(slices.Clip(model.RowRuns), lp.Run{Family: lp.Family{Name: "carry", Role: lp.Budget}, First: p.NumRows(), Len: 1})
	p.Start, p.Index, p.Value = slices.Clip(p.Start), slices.Clip(p.Index), slices.Clip(p.Value)
	p.RowLower, p.RowUpper = slices.Clip(p.RowLower), slices.Clip(p.RowUpper)
	var row lp.Problem
	row.AddRow(bound, bound, terms...)
	p.AppendRows(&row)
	return newStructure(&model, &p, d.threads)
}

// addCarry sets the decomposition up again on the structure with a carry row.
func (d *decomposition) addCarry() {
	if !d.hasEdges() || len(d.master.budgets) == 0 {
		return
	}
	s, old := d.withCarry(), d.master.budgets
	if s == nil {
		return
	}
	d.structure = s
	d.st.y, d.st.rowStatus = append(d.st.y, 0), append(d.st.rowStatus, 0)
	for _, c := range d.chunks {
		c.edgeRows, c.shares = nil, nil
	}
	d.master = newMaster(s, d.chunks)
	d.linkChunks()
	for i, b := range old {
		d.master.budgets[i].mid, d.master.budgets[i].pricedAt = b.mid, b.mid
	}
}
