package solve

import (
	"context"

	"github.com/gridplan/gridplan/internal/lp"
)

// An interior-point method ends in the middle of the cheapest plans. There, a battery whose losses cost nothing
// charges and discharges at once, and a unit that starts for nothing also stops.

// cancelOpposites takes what they have in common off the opposed Implied columns that cost nothing. No row is the worse for it.
func cancelOpposites(m *lp.Model, view *lp.Scaled, x []float64) {
	for _, pair := range m.Opposed {
		if m.ColRun(pair[0].First).Kind != lp.Implied {
			continue
		}
		for t := range pair[0].Len {
			if a, b := pair[0].At(t), pair[1].At(t); view.Cost[a]+view.Cost[b] == 0 {
				both := min(x[a]-view.Lower[a], x[b]-view.Lower[b])
				x[a], x[b] = x[a]-both, x[b]-both
			}
		}
	}
}

// overlapping returns the opposed runs that are both in use at a step where that costs nothing.
func overlapping(m *lp.Model, view *lp.Scaled, x []float64) (runs []lp.Cols) {
	for _, pair := range m.Opposed {
		for t := range pair[0].Len {
			if a, b := pair[0].At(t), pair[1].At(t); min(x[a], x[b]) > lp.Tolerance && view.Cost[a]+view.Cost[b] == 0 &&
				m.ColRun(a).Kind == lp.Continuous {
				runs = append(runs, pair[:]...)
				break
			}
		}
	}
	return runs
}

// breakTies replaces a plan with overlaps by the equally cheap one that uses those columns least, if it can find that.
func (j *job) breakTies(ctx context.Context, e *examiner, gap float64) {
	x := e.view.FromValues(e.best.plan)
	runs := overlapping(j.model, e.view, x)
	if len(runs) == 0 {
		return
	}
	e.best.enter("choosing among equal plans")
	face := optimalFace(e.view, x)
	for _, run := range runs {
		for t := range run.Len {
			face.Cost[run.At(t)] = 1
		}
	}
	p, err := j.newPath(ctx, face)
	if err != nil {
		return
	}
	// The plan in hand stands if this fails.
	_ = p.follow(ctx, func() bool {
		if !p.Within(exactGap) {
			return false
		}
		x, _ := p.point()
		cancelOpposites(j.model, e.view, x)
		s := e.certify(x, e.view.FromDuals(e.best.duals))
		if s != nil && isWithin(s.cost, e.best.bound, min(gap, 100*exactGap)) && s.residual <= PriceTolerance {
			e.best.adopt(s)
		}
		return s != nil
	})
}

// optimalFace returns, without costs, the plans that have the investments of x and reach every limit that it does.
// As x is in the middle of the cheapest plans, these cost the same.
func optimalFace(view *lp.Scaled, x []float64) *lp.Scaled {
	face := view.WithOwnBounds()
	face.Offset, face.Cost = 0, make([]float64, len(x))
	face.RowLower, face.RowUpper = make([]float64, view.NumRows()), make([]float64, view.NumRows())
	for c, value := range x {
		isInvestment := view.Model().BlockOf[c] == lp.Shared && view.Model().ColRun(lp.Col(c)).Role == lp.Investment
		if isInvestment || min(value-view.Lower[c], view.Upper[c]-value) <= lp.Tolerance {
			face.Lower[c], face.Upper[c] = value, value
		}
	}
	for r := range face.RowLower {
		activity := view.Activity(lp.Row(r), x)
		if face.RowLower[r], face.RowUpper[r] = view.RowLower[r], view.RowUpper[r]; min(activity-view.RowLower[r], view.RowUpper[r]-activity) <= lp.Tolerance {
			face.RowLower[r], face.RowUpper[r] = activity, activity
		}
	}
	return face
}
