package solve

import (
	"math"
	"slices"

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
