package solve

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/gridplan/gridplan/internal/highs"
	"github.com/gridplan/gridplan/internal/lp"
)

// trust keeps the master's steps near the best trial: investments within a box, and shares by a rising cost.
type trust struct {
	center *trial
	// radius is by shared column, and infinite for those that are no investment.
	radius   []float64
	lastMove []float64
	// pull scales the cost of moving a share, as a part of its budget's price range.
	pull float64
	// whole makes the steps go to integer investments.
	whole bool
}

// newTrust returns a box around z whose radii are a share of each investment's size.
func newTrust(s *structure, z []float64, share float64) trust {
	t := trust{radius: slices.Repeat([]float64{lp.Inf}, len(s.shared)), lastMove: make([]float64, len(s.shared)), pull: 1}
	for v, col := range s.shared {
		if s.Integer[col] {
			t.radius[v] = share * max(z[v], min(2, 0.25/share))
			if z[v] == s.Upper[col] && share < 1 {
				t.radius[v] /= 8 // it is likely to stay, and its first cuts are too flat
			}
		}
	}
	return t
}

// restartTrust makes the box small again around the centre.
func (d *decomposition) restartTrust(share float64) {
	center := d.center
	d.trust = newTrust(d.structure, center.z, share)
	d.center = center
}

// group is the shares of one chunk in one family of rows. For a level carried in and out,
// their sum is the chunk's net use, which is what its cost depends on.
type group struct {
	shares []*share
	size   float64
}

func (g *group) sum(z []float64) float64 {
	sum := 0.0
	for _, sh := range g.shares {
		sum += z[sh.variable]
	}
	return sum
}

// groupShares forms the groups, and sizes each family's by what the chunks took in a trial.
func (d *decomposition) groupShares(t *trial) {
	byRun := map[*lp.Run][]*group{}
	for _, c := range d.chunks {
		var last *lp.Run
		for _, sh := range c.shares {
			if run := d.model.RowRun(sh.budget.row); run != last {
				d.groups = append(d.groups, &group{})
				byRun[run], last = append(byRun[run], d.groups[len(d.groups)-1]), run
			}
			g := d.groups[len(d.groups)-1]
			g.shares = append(g.shares, sh)
		}
	}
	for _, groups := range byRun {
		size := 0.0
		for _, g := range groups {
			size += math.Abs(g.sum(t.taken)) / float64(len(groups))
		}
		for _, g := range groups {
			g.size = max(size, 1)
		}
	}
}

// addPull charges for moving each group away from its sum in near. The charge rises over
// ever wider segments, so a correction of any size is spread evenly. Pinned groups may not move.
func (d *decomposition) addPull(p *lp.Problem, near []float64, pull float64, pinned map[*group]bool) {
	// The last is above the widest difference between two slopes in one price range, which is 2.
	slopes := []float64{0.1, 0.25, 0.5, 0.9, 1.5, 3}
	for _, g := range d.groups {
		var terms []lp.Term
		for _, sh := range g.shares {
			terms = append(terms, lp.T(1, lp.Col(sh.variable)))
		}
		for k, slope := range slopes {
			cost, width := pull*g.shares[0].budget.width*slope, g.size*math.Pow(4, float64(k+1-len(slopes)))
			if k+1 == len(slopes) {
				width = lp.Inf
			}
			if pinned[g] {
				cost *= 1e3
			}
			terms = append(terms, lp.T(-1, p.AddCol(cost, 0, width)), lp.T(1, p.AddCol(cost, 0, width)))
		}
		p.AddRow(g.sum(near), g.sum(near), terms...)
	}
}

// awakeProblem returns the master's problem with the gates of the dormant parts shut.
func (d *decomposition) awakeProblem() *lp.Problem {
	p := d.master.withEstimates()
	for part, awake := range d.awake {
		if !awake {
			p.Upper[d.sharedIndex[d.gates[part]]] = 0
		}
	}
	return p
}

// nextPoint minimises the cuts near the centre. It returns the point and its cost by the cuts.
func (d *decomposition) nextPoint(ctx context.Context) (z []float64, predicted float64, err error) {
	m := d.master
	for range 40 {
		p := d.awakeProblem()
		costs := slices.Clone(p.Cost)
		for v, r := range d.radius {
			if d.whole {
				r = max(r, 2)
			}
			p.Lower[v], p.Upper[v] = max(p.Lower[v], d.center.z[v]-r), min(p.Upper[v], d.center.z[v]+r)
		}
		// A part that would barely gain is not worth a larger LP, until the steps stall without it.
		for _, gate := range d.gates[1:] {
			if v := d.sharedIndex[gate]; d.center.z[v] == 0 && !d.whole {
				p.Cost[v] *= 1 + 0.04*d.pull
			}
		}
		d.addPull(p, d.center.taken, d.pull, nil)
		var step *highs.Solution
		if err = nil; d.whole {
			err = m.fixIntegers(ctx, p)
		}
		if err == nil {
			step, err = m.solve(ctx, &m.step, p)
		}
		if ended(err, highs.Infeasible) {
			d.scaleRadii(2) // a guess may break the master's own rows
			continue
		} else if err != nil {
			return nil, 0, err
		}
		predicted = step.Objective
		for c, cost := range p.Cost {
			if c < len(costs) {
				cost -= costs[c]
			}
			predicted -= cost * step.X[c]
		}
		for _, b := range m.budgets {
			d.center.cost -= b.deviationCost(d.center)
			b.follow(step.Dual[b.index])
			d.center.cost += b.deviationCost(d.center)
		}
		return slices.Clone(step.X[:m.base.NumCols()]), predicted, nil
	}
	return nil, 0, err
}

// try evaluates a step, and moves the centre there if it is better.
func (d *decomposition) try(ctx context.Context, z []float64, predicted float64) error {
	began := time.Now()
	next, err := d.evaluate(ctx, z)
	if err != nil {
		return err
	}
	// Older cuts may know that today's prices flatter this point.
	next.cost = max(next.cost, predicted)
	d.judge(next, predicted)
	d.master.dropCuts(max(30, len(d.shared)))
	if nearDeadline(ctx, time.Since(began)) {
		return errOutOfTime
	}
	return nil
}

// reachOut widens the steps when little is left to gain nearby, since the bound needs cuts from further away.
func (d *decomposition) reachOut() {
	d.pull /= 2
	for v, col := range d.shared {
		switch far := d.master.bound.solution.X; {
		case far != nil && math.Abs(far[v]-d.center.z[v]) <= d.radius[v]:
		case d.center.z[v] == d.Upper[col]:
			d.radius[v] *= 4
		default:
			d.radius[v] *= 1.4
		}
	}
}

func (t *trust) scaleRadii(factor float64) {
	for v := range t.radius {
		t.radius[v] *= factor
	}
}

// judge moves the centre to a better trial, and resizes the box by how well the cuts foretold it.
func (t *trust) judge(next *trial, predicted float64) {
	gain, promised := t.center.cost-next.cost, t.center.cost-predicted
	for v, r := range t.radius {
		move := next.z[v] - t.center.z[v]
		switch atEdge := math.Abs(move) > 0.99*r; {
		case !atEdge || math.IsInf(gain, 0):
		case gain > 0.5*promised, gain > 0.1*promised && move*t.lastMove[v] > 0:
			t.radius[v] *= 2
		case gain < -0.5*promised:
			t.radius[v] *= 0.7
		}
		if gain > 0 {
			t.lastMove[v] = move
		}
	}
	if gain > 0 {
		t.center = next
	}
}
