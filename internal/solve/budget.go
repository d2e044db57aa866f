package solve

import (
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
)

// budget is a Budget row that joins chunks. A chunk may miss its target at a price within a range
// around the row's likely dual. A narrow range keeps the cuts' slopes near that dual and the
// subproblems sparse; the range follows the master's dual, so it does not bias the result.
type budget struct {
	row    lp.Row
	index  int // among the master's rows
	shares []*share
	// floor and ceiling are the limits of its dual.
	floor, ceiling float64
	// typical is the size that a dual is expected to have.
	typical    float64
	mid, width float64
	// run counts the steps in a row that pushed the price up, or if negative down.
	run float64
	// pricedAt is mid as it was when the edges were last priced.
	pricedAt float64
	// narrowest is the least width, as a share of the price.
	narrowest float64
}

func (b *budget) priceRange(widen float64) (least, most float64) {
	return max(b.floor, b.mid-widen*b.width), min(b.ceiling, b.mid+widen*b.width)
}

// deviationCost returns what the chunks paid in a trial for missing their targets, at today's range.
func (b *budget) deviationCost(t *trial) float64 {
	least, most := b.priceRange(1)
	cost := 0.0
	for _, sh := range b.shares {
		under := t.z[sh.variable] - t.taken[sh.variable]
		cost += max(most*under, least*under)
	}
	return cost
}

// missed returns what the chunks took in a trial beyond their targets, in all.
func (b *budget) missed(t *trial) float64 {
	sum := 0.0
	for _, sh := range b.shares {
		sum += t.taken[sh.variable] - t.z[sh.variable]
	}
	return sum
}

// follow centres the range on the master's dual. It widens while that runs away and narrows once it rests.
func (b *budget) follow(dual float64) {
	least, most := b.priceRange(1)
	dual = min(max(dual, least), most)
	switch moved := math.Abs(dual-b.mid) / b.width; {
	case moved > 0.7:
		// A price that keeps running one way may be a thousand times off, as when a cap forces a shortage.
		growth := 1.5
		if b.run = max(0, b.run*math.Copysign(1, dual-b.mid)) + 1; b.run > 2 {
			growth = 4
		}
		b.run = math.Copysign(b.run, dual-b.mid)
		b.width = min(growth*b.width, b.ceiling-b.floor)
	case moved < 0.3:
		b.run = 0
		b.width = max(0.7*b.width, b.narrowest*min(max(math.Abs(dual), b.typical), 3*b.typical))
	}
	b.mid = dual
}

func (m *master) addBudget(row lp.Row, touched []*chunk) {
	b := &budget{row: row, index: len(m.rows), narrowest: 0.01}
	b.floor, b.ceiling = m.s.dualRange(row)
	var terms []lp.Term
	for _, c := range touched {
		lower, upper := m.s.shareBounds(row, c)
		variable := m.base.AddCol(0, lower, upper)
		sh := &share{budget: b, variable: int(variable)}
		c.shares, b.shares = append(c.shares, sh), append(b.shares, sh)
		terms = append(terms, lp.T(1, variable))
	}
	m.budgets = append(m.budgets, b)
	m.addRow(row, terms)
}

// dualRange returns the duals that leave a chunk's LP bounded, up to a size that no sane model reaches.
func (s *structure) dualRange(row lp.Row) (floor, ceiling float64) {
	floor, ceiling = -100*s.penalty, 100*s.penalty
	if math.IsInf(s.RowLower[row], -1) {
		ceiling = 0
	}
	if math.IsInf(s.RowUpper[row], 1) {
		floor = 0
	}
	cols, coefs := s.Entries(row)
	for i, col := range cols {
		// A column with no other row and no upper bound, such as a spill, must not pay.
		if s.colStart[col+1]-s.colStart[col] > 1 || s.Upper[col] < lp.Inf {
			continue
		}
		if coefs[i] > 0 {
			ceiling = min(ceiling, s.Cost[col]/coefs[i])
		} else {
			floor = max(floor, s.Cost[col]/coefs[i])
		}
	}
	return floor, ceiling
}

// shareTerms returns a row's terms in the columns of a chunk.
func (s *structure) shareTerms(row lp.Row, c *chunk) []lp.Term {
	var terms []lp.Term
	cols, coefs := s.Entries(row)
	for i, col := range cols {
		if c.contains(s.model.BlockOf[col]) {
			terms = append(terms, lp.T(coefs[i], col))
		}
	}
	return terms
}

// shareBounds returns limits that every plan keeps a chunk's share within.
func (s *structure) shareBounds(row lp.Row, c *chunk) (lower, upper float64) {
	terms := s.shareTerms(row, c)
	for _, term := range terms {
		least, most := s.Lower[term.Col], s.Upper[term.Col]
		if len(terms) == 1 {
			least, most = s.impliedBounds(term.Col)
		}
		lower, upper = lower+min(term.Coef*least, term.Coef*most), upper+max(term.Coef*least, term.Coef*most)
	}
	return lower, upper
}

// impliedBounds tightens a column's bounds by each of its rows, with the other columns at their extremes.
func (s *structure) impliedBounds(col lp.Col) (lower, upper float64) {
	lower, upper = s.Lower[col], s.Upper[col]
	s.eachEntry(col, func(row lp.Row, coef float64) {
		least, most := s.RowLower[row], s.RowUpper[row]
		cols, coefs := s.Entries(row)
		for i, other := range cols {
			if other != col {
				a, b := coefs[i]*s.Lower[other], coefs[i]*s.Upper[other]
				least, most = least-max(a, b), most-min(a, b)
			}
		}
		lower, upper = max(lower, min(least/coef, most/coef)), min(upper, max(least/coef, most/coef))
	})
	return min(lower, upper), upper
}

// sizeBudgets takes each budget's typical dual from the balance duals of its chunks.
// Penalties do not count: beside them, the ordinary costs would vanish in the price range.
func (d *decomposition) sizeBudgets() {
	samples := map[*lp.Run][]float64{}
	own := map[*budget][]float64{}
	for _, c := range d.chunks {
		prices := []float64{0}
		c.main.eachDual(func(_, row lp.Row, dual float64) {
			if d.role[row] == lp.Balance {
				prices = append(prices, math.Abs(dual))
			}
		})
		for _, sh := range c.shares {
			largest := 0.0
			for _, term := range d.shareTerms(sh.budget.row, c) {
				largest = max(largest, math.Abs(term.Coef))
			}
			run, sample := d.model.RowRun(sh.budget.row), min(quantile(prices, 0.75), d.penalty/800)/largest
			samples[run], own[sh.budget] = append(samples[run], sample), append(own[sh.budget], sample)
		}
	}
	for _, b := range d.master.budgets {
		values := own[b]
		if run := d.model.RowRun(b.row); run.Timeline != nil {
			values = samples[run] // the links of one chain have one weight
		}
		b.typical = max(quantile(values, 0.5), 1e-3)
	}
}

func quantile(values []float64, p float64) float64 {
	slices.Sort(values)
	return values[int(p*float64(len(values)))]
}

// spreadPrices gives every Budget row in the state the price of its family's last budget before it.
func (d *decomposition) spreadPrices(budgets []*budget) {
	for i, b := range budgets {
		run := d.model.RowRun(b.row)
		from, to := int(b.row), run.First+run.Len
		if i == 0 || int(budgets[i-1].row) < run.First {
			from = run.First
		}
		if i+1 < len(budgets) {
			to = min(to, int(budgets[i+1].row))
		}
		for r := from; r < to; r++ {
			d.st.y[r] = b.mid
		}
	}
}
