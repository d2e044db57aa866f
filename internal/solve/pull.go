package solve

import (
	"math"

	"github.com/gridplan/gridplan/internal/lp"
)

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
// ever wider segments, so a correction of any size is spread evenly. Pinned groups move last.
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
