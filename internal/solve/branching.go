package solve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
)

// slightLoss is the share of the cost that is not worth another LP.
const slightLoss = 5 * roughGap

// branching is a depth-first search for whole values of some investments. It fixes more than a proof could.
type branching struct {
	*heuristic
	model *lp.Model
	cols  []lp.Col
	// spare counts the LPs that are left. The search goes on to its first whole point without them.
	spare int
	whole *estimate
	// failure is why the latest LP had no solution.
	failure error
}

// roundInvestments returns the cheapest LP that it finds in which some investments are whole. It starts from an estimate of m.
// Large models get few LPs.
func (h *heuristic) roundInvestments(ctx context.Context, m *lp.Model, cols []lp.Col, root *estimate) (*estimate, error) {
	const columnsInAll, leastDepth, mostDepth, mostLPs = 2_000_000, 2, 12, 40
	lpCount := columnsInAll / m.Problem.NumCols()
	b := &branching{heuristic: h, model: m, cols: cols, spare: min(lpCount/2, mostLPs)}
	if b.descend(ctx, root, min(max(lpCount, leastDepth), mostDepth)); b.whole == nil {
		return nil, cmp.Or(ctx.Err(), b.failure, ErrInfeasible)
	}
	return b.whole, nil
}

func (b *branching) cutoff() float64 {
	if b.whole == nil {
		return lp.Inf
	}
	return b.whole.cost - roughGap*math.Abs(b.whole.cost)
}

// isWorth tells whether to look below a node of this cost.
func (b *branching) isWorth(cost float64) bool {
	const mostFailures = 20
	if b.whole == nil {
		return b.spare > -mostFailures || b.failure == nil
	}
	return b.spare > 0 && cost < b.whole.cost-slightLoss*math.Abs(cost)
}

// solve estimates the model as it is now, and returns nil if that cannot be the cheapest.
func (b *branching) solve(ctx context.Context) *estimate {
	b.spare--
	e, err := b.estimate(ctx, b.model, b.cutoff())
	b.failure = err
	return e
}

// remember returns a function that gives the investments their present bounds back.
func (b *branching) remember() (restore func()) {
	p := &b.model.Problem
	lower, upper := pick(p.Lower, b.cols), pick(p.Upper, b.cols)
	return func() {
		for i, c := range b.cols {
			b.model.SetBounds(c, lower[i], upper[i])
		}
	}
}

func pick(values []float64, cols []lp.Col) []float64 {
	picked := make([]float64, len(cols))
	for i, c := range cols {
		picked[i] = values[c]
	}
	return picked
}

// descend fixes the fractional investment with the dearest copies, so that finer ones are left to fill the gap.
// With it go as many of the surest as the depth that is left demands.
func (b *branching) descend(ctx context.Context, now *estimate, depth int) {
	defer b.remember()()
	open := b.fractional(now)
	if len(open) == 0 || depth == 0 {
		b.finish(ctx, now, len(open) > 0)
		return
	}
	class := func(c lp.Col) int { return math.Ilogb(b.lump(c)) }
	slices.SortStableFunc(open, func(x, y lp.Col) int {
		return cmp.Or(cmp.Compare(class(y), class(x)), cmp.Compare(math.Mod(now.values[y], 1), math.Mod(now.values[x], 1)))
	})
	c, rest := open[0], open[1:]
	slices.SortStableFunc(rest, func(x, y lp.Col) int { return cmp.Compare(b.stake(now.values, x), b.stake(now.values, y)) })
	if surest := rest[:len(rest)/depth]; len(surest) > 0 {
		if b.failure = b.roundTogether(ctx, b.model, now, surest, false); b.failure != nil {
			return
		}
	}
	restore := b.remember()
	sides := []*side{{value: math.Floor(now.values[c])}, {value: math.Ceil(now.values[c])}}
	// Units of about one size may divide a copy among them.
	fraction := 0.0
	for _, other := range open {
		if class(other) == class(c) {
			fraction += math.Mod(now.values[other], 1)
		}
	}
	if fraction >= 1 || math.Mod(now.values[c], 1) >= 0.5 {
		slices.Reverse(sides)
	}
	take := func(s *side) {
		restore()
		if b.fix(now, c, s.value) && !s.solved {
			s.estimate, s.solved = b.solve(ctx), true
		}
	}
	if take(sides[0]); sides[0].costOrInf()-now.cost > slightLoss*math.Abs(now.cost) {
		if take(sides[1]); sides[1].costOrInf() < sides[0].costOrInf() {
			slices.Reverse(sides)
		}
	}
	for _, s := range sides {
		if !s.solved && !b.isWorth(now.cost) {
			break
		}
		if take(s); s.estimate != nil && b.isWorth(s.cost) {
			b.descend(ctx, s.estimate, depth-1)
		}
	}
}

// side is a value to fix an investment at, and the LP that follows.
type side struct {
	value  float64
	solved bool
	*estimate
}

func (s *side) costOrInf() float64 {
	if s.estimate == nil {
		return lp.Inf
	}
	return s.cost
}

// fractional lists the open investments. It keeps the others from falling, or the next LP would only move a fraction to them.
func (b *branching) fractional(now *estimate) (open []lp.Col) {
	p := &b.model.Problem
	for _, c := range b.cols {
		switch whole := math.Round(now.values[c]); {
		case p.Lower[c] == p.Upper[c]:
		case b.stake(now.values, c) > roughGap*math.Abs(now.cost):
			open = append(open, c)
		case whole <= p.Upper[c] && math.Abs(now.values[c]-whole) < sliver/5:
			b.model.SetBounds(c, whole, p.Upper[c])
		}
	}
	return open
}

// fix tells whether the value is allowed. Rounding down also closes the idle candidates that are about as large or larger,
// since a sliver of one would make it look cheap.
func (b *branching) fix(now *estimate, c lp.Col, value float64) bool {
	p := &b.model.Problem
	if value > p.Upper[c] {
		return false
	}
	for _, other := range b.cols {
		if value < now.values[c] && p.Lower[other] == 0 && now.values[other] <= sliver && 2*b.lump(other) >= b.lump(c) {
			b.model.SetBounds(other, 0, 0)
		}
	}
	b.model.SetBounds(c, value, value)
	return true
}

// finish rounds what is left, and keeps the result if it is the cheapest so far.
func (b *branching) finish(ctx context.Context, now *estimate, cover bool) {
	p := &b.model.Problem
	isOff := func(c lp.Col) bool {
		return p.Lower[c] < p.Upper[c] && math.Abs(now.values[c]-math.Round(now.values[c])) > nearlyWhole/10
	}
	if now.duals == nil || slices.ContainsFunc(b.cols, isOff) {
		if b.failure = b.roundTogether(ctx, b.model, now, b.cols, cover); b.failure != nil {
			return
		}
		now = b.solve(ctx)
	}
	if now != nil && now.cost < b.cutoff() {
		b.whole = now
	}
}
