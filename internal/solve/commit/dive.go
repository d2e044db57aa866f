package commit

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/solve/highs"
)

// rounding is a bound that makes a fractional column whole.
type rounding struct {
	col  lp.Col
	step int
	up   bool
	// doubt is how unsure the direction is.
	doubt float64
}

// dive rounds the surest fractional columns and solves again, until all are whole.
func (c *commitment) dive(ctx context.Context) error {
	if err := c.rerun(ctx); err != nil {
		return err
	}
	usual := c.usualCost()
	for {
		batch := c.surestRoundings()
		if len(batch) == 0 {
			return c.fix(ctx, c.solution.X)
		}
		// Where every rounding is dear, care would cost far more than the LP did.
		if c.work > c.problem.NumRows() {
			usual = math.MaxFloat32
		}
		if err := c.applyCheaply(ctx, batch, usual); err != nil {
			return err
		}
	}
}

// usualCost returns what rounding one column may cost without being a mistake: half the dearest one's own cost.
func (c *commitment) usualCost() float64 {
	dearest := 0.0
	for _, col := range slices.Concat(c.series...) {
		dearest = max(dearest, c.ownCost[col])
	}
	return dearest / 2
}

// applyCheaply applies as much of a batch as costs no more than usual for each column. Where
// even one column costs more, it takes the better direction.
func (c *commitment) applyCheaply(ctx context.Context, batch []rounding, usual float64) error {
	x, before := slices.Clone(c.solution.X), c.solution.Objective
	attempt := func(batch []rounding) (cost float64, undo func(), err error) {
		undo = c.round(batch, x)
		if feasible, err := c.resolve(ctx); !feasible {
			return lp.Inf, undo, err
		}
		return c.solution.Objective, undo, nil
	}
	for {
		cost, undo, err := attempt(batch)
		if err != nil || cost <= before+usual*float64(len(batch)) {
			return err
		}
		if undo(); len(batch) > 1 {
			batch = batch[:len(batch)/2]
			continue
		}
		other := batch[0]
		other.up = !other.up
		otherCost, undo, err := attempt([]rounding{other})
		if err != nil || otherCost < cost {
			return err
		}
		undo()
		if cost, _, err = attempt(batch); err == nil && cost == lp.Inf {
			err = &highs.StatusError{Status: highs.Infeasible}
		}
		return err
	}
}

// surestRoundings returns a share of the fractional columns, no two of them at one step.
// Too much commitment is cheap and too little is dear, so it rounds up from well below a half.
func (c *commitment) surestRoundings() []rounding {
	const threshold, batches = 0.3, 4
	var all []rounding
	for _, series := range c.series {
		for step, col := range series {
			x := c.solution.X[col]
			if fraction := x - math.Floor(x); min(fraction, 1-fraction) > wholeTolerance {
				r := rounding{col: col, step: step, doubt: fraction / threshold}
				if _, most := c.span(col); fraction > threshold && x < most {
					r.up, r.doubt = true, (1-fraction)/(1-threshold)
				}
				all = append(all, r)
			}
		}
	}
	slices.SortStableFunc(all, func(a, b rounding) int { return cmp.Compare(a.doubt, b.doubt) })
	var batch []rounding
	for _, r := range all[:(len(all)+batches-1)/batches] {
		if !slices.ContainsFunc(batch, func(other rounding) bool { return other.step == r.step }) {
			batch = append(batch, r)
		}
	}
	return batch
}

func (c *commitment) round(batch []rounding, x []float64) (undo func()) {
	cols, lower, upper := make([]lp.Col, len(batch)), make([]float64, len(batch)), make([]float64, len(batch))
	for i, r := range batch {
		cols[i], lower[i], upper[i] = r.col, c.lower[r.col], math.Floor(x[r.col])
		if r.up {
			lower[i], upper[i] = math.Ceil(x[r.col]), c.upper[r.col]
		}
	}
	return c.setBounds(cols, lower, upper)
}
