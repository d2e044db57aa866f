package grid

import "github.com/gridplan/gridplan/internal/lp"

// Narrow keeps columns within ±most.
func Narrow(p *lp.Problem, cols lp.Cols, most float64) {
	for i := range cols.Len {
		c := cols.At(i)
		p.Lower[c], p.Upper[c] = max(p.Lower[c], -most), min(p.Upper[c], most)
	}
}

// NarrowSpare is Narrow for columns of which more than most is possible but useless, unless it earns money.
func NarrowSpare(p *lp.Problem, cols lp.Cols, most float64) {
	for i := range cols.Len {
		if c := cols.At(i); p.Cost[c] >= 0 {
			p.Upper[c] = min(p.Upper[c], most)
		}
	}
}

// Highest returns the largest of some values and zero.
func Highest(values []float64) float64 {
	highest := 0.0
	for _, value := range values {
		highest = max(highest, value)
	}
	return highest
}

// Reach returns the most MW that the asset can give to its buses and take from them, within the bounds of p.
func (a *Asset) Reach(p *lp.Problem) (gives, takes float64) {
	for _, trade := range a.Trades {
		var high, low float64
		for i := 0; i < trade.Cols.Len && trade.Coef != 0; i++ {
			c := trade.Cols.At(i)
			high, low = max(high, trade.Coef*p.Lower[c], trade.Coef*p.Upper[c]), min(low, trade.Coef*p.Lower[c], trade.Coef*p.Upper[c])
		}
		gives, takes = gives+high, takes-low
	}
	return gives, takes
}
