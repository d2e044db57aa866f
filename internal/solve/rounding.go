package solve

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/highs"
	"github.com/gridplan/gridplan/internal/lp"
)

// roughGap is enough to tell which of two roundings is the cheaper.
const roughGap = 2e-5

// estimate is an LP solved to roughGap. Its values and duals are in the model's units.
type estimate struct {
	values, duals []float64
	cost          float64
}

// errDearer ends an estimate that can no longer beat another.
var errDearer = errors.New("the LP costs more than the cut-off")

func (h *heuristic) estimate(ctx context.Context, m *lp.Model, cutoff float64) (*estimate, error) {
	p, err := h.newPath(ctx, m.Relaxed())
	if err != nil {
		return nil, err
	}
	err = p.follow(ctx, func() bool { return p.Within(roughGap) || p.Above(cutoff) })
	if err != nil && (ctx.Err() != nil || !p.Within(100*roughGap)) {
		return nil, err
	}
	if p.Above(cutoff) || p.PrimalCost >= cutoff {
		return nil, errDearer
	}
	x, y := p.point()
	return &estimate{p.view.Values(x), p.view.Duals(y), p.PrimalCost}, nil
}

// gatedColumns counts the columns that are idle without each investment.
func (h *heuristic) gatedColumns() map[lp.Col]int {
	counts := map[lp.Col]int{}
	for _, run := range h.free.ColRuns {
		if run.Len > 0 {
			counts[h.free.GateOf[run.First]] += run.Len
		}
	}
	return counts
}

// withoutIdleCandidates returns the model without most of the gated units that the relaxation does not build.
// The smallest stay, up to a share of the model, since one of them may fill the gap that a rounding leaves.
func (h *heuristic) withoutIdleCandidates() *lp.Model {
	const spareShare = 0.5
	m, gated := h.free.WithOwnBounds(), h.gatedColumns()
	idle := slices.DeleteFunc(slices.Clone(h.investments), func(c lp.Col) bool { return h.values[c] > 0 || gated[c] == 0 })
	spare := m.Problem.NumCols()
	for _, c := range idle {
		spare -= gated[c]
	}
	spare = int(spareShare * float64(spare))
	slices.SortStableFunc(idle, func(a, b lp.Col) int { return cmp.Compare(gated[a], gated[b]) })
	for _, c := range idle {
		if spare -= gated[c]; spare < 0 {
			m.SetBounds(c, 0, 0)
		}
	}
	return m
}

// stake returns the cost of the part of a copy that rounding an investment to the nearer side adds or drops.
func (h *heuristic) stake(e *estimate, c lp.Col) float64 {
	return math.Abs(e.values[c]-math.Round(e.values[c])) * math.Abs(h.free.Problem.Cost[c]) / h.free.MoneyScale
}

// roundInvestments dives to whole investments, which it fixes in m, and returns the LP that is left. It starts from
// an estimate of m, if there is one. Each round tries both sides of the investment with the most at stake, and rounds
// some of those with the least. Large models get few rounds.
func (h *heuristic) roundInvestments(ctx context.Context, m *lp.Model, now *estimate) (*estimate, error) {
	const columnsInAll, leastRounds, mostRounds = 2_000_000, 2, 12
	var err error
	if now == nil {
		if now, err = h.estimate(ctx, m, lp.Inf); err != nil {
			return nil, err
		}
	}
	for rounds := min(max(columnsInAll/m.Problem.NumCols(), leastRounds), mostRounds); rounds > 0; rounds-- {
		open := slices.DeleteFunc(slices.Clone(h.investments), func(c lp.Col) bool { return h.stake(now, c) <= roughGap*math.Abs(now.cost) })
		if len(open) == 0 {
			break
		}
		slices.SortStableFunc(open, func(a, b lp.Col) int { return cmp.Compare(h.stake(now, b), h.stake(now, a)) })
		if surest := open[len(open)-(len(open)-1)/(rounds+1):]; len(surest) > 0 {
			if err := h.roundTogether(ctx, m, now, surest); err != nil {
				return nil, err
			}
		}
		if now, err = h.branch(ctx, m, now, open[0]); err != nil {
			return nil, err
		}
	}
	if err := h.roundTogether(ctx, m, now, h.investments); err != nil {
		return nil, err
	}
	return h.estimate(ctx, m, lp.Inf)
}

// branch bounds an investment on the cheaper side of its value.
func (h *heuristic) branch(ctx context.Context, m *lp.Model, now *estimate, c lp.Col) (best *estimate, err error) {
	value := now.values[c]
	sides := [][2]float64{{m.Problem.Lower[c], math.Floor(value)}, {math.Ceil(value), m.Problem.Upper[c]}}
	if math.Round(value) > value {
		slices.Reverse(sides)
	}
	cutoff, chosen := lp.Inf, sides[0]
	for _, side := range sides {
		if side[0] > side[1] || cutoff-now.cost <= 2*roughGap*math.Abs(now.cost) {
			continue
		}
		m.SetBounds(c, side[0], side[1])
		var e *estimate
		if e, err = h.estimate(ctx, m, cutoff); err == nil {
			best, cutoff, chosen = e, e.cost, side
		}
	}
	if m.SetBounds(c, chosen[0], chosen[1]); best != nil {
		return best, ctx.Err()
	}
	return nil, cmp.Or(err, ErrInfeasible)
}

// roundTogether fixes some investments at the nearest whole values that the rows among shared columns allow.
func (h *heuristic) roundTogether(ctx context.Context, m *lp.Model, now *estimate, cols []lp.Col) error {
	view := m.Scaled()
	x, place := view.FromValues(now.values), map[lp.Col]lp.Col{}
	var p lp.Problem
	for c, block := range m.BlockOf {
		if block == lp.Shared {
			place[lp.Col(c)] = p.AddCol(0, view.Lower[c], view.Upper[c])
		}
	}
	for _, c := range h.investments {
		// Too little capacity tends to cost more than too much.
		const shortage = 2
		cost := max(math.Abs(view.Cost[c]), roughGap)
		p.AddRow(x[c], x[c], lp.T(1, place[c]), lp.T(-1, p.AddCol(cost, 0, lp.Inf)), lp.T(1, p.AddCol(shortage*cost, 0, lp.Inf)))
		p.Integer[place[c]] = view.Integer[c]
	}
	for r := range lp.Row(view.NumRows()) {
		if row, coefs := view.Entries(r); len(row) > 0 && !slices.ContainsFunc(row, func(c lp.Col) bool { return m.BlockOf[c] != lp.Shared }) {
			terms := make([]lp.Term, len(row))
			for i, c := range row {
				terms[i] = lp.T(coefs[i], place[c])
			}
			p.AddRow(view.RowLower[r], view.RowUpper[r], terms...)
		}
	}
	nearest, err := highs.Solve(ctx, &p, false, highs.Options{"mip_rel_gap": 0.05})
	if err != nil {
		return err
	}
	for _, c := range cols {
		x[c] = nearest.X[place[c]]
	}
	values := view.Values(x)
	for _, c := range cols {
		whole := min(math.Ceil(values[c]-nearlyWhole), math.Floor(m.Problem.Upper[c]))
		m.SetBounds(c, whole, whole)
	}
	return nil
}
