package kkt

import (
	"context"

	"github.com/gridplan/gridplan/internal/solve/ldl"
	"github.com/gridplan/gridplan/internal/solve/team"
)

// design is one way to factorise a matrix. Its choice does not depend on the number of workers, and so neither does the plan.
type design struct {
	*template
	lanes                 int
	blockTree, borderTree *ldl.Tree
}

// What an iteration spends beside its arithmetic, in the time of one operation: on each entry of the factor,
// on each node of the border, whose panels are narrow, and once on ordering each node.
const (
	entryCost      = 200
	borderNodeCost = 6000
	orderingCost   = 30_000
)

func (d *design) groups() int { return (len(d.blocks) + d.lanes - 1) / d.lanes }

func treeCost(t *ldl.Tree) float64 { return t.Flops + entryCost*t.Entries }

// cost estimates an iteration's time. Empty lanes take as long as full ones.
func (d *design) cost() float64 {
	return treeCost(d.blockTree)*float64(d.groups()*d.lanes) + treeCost(d.borderTree) + borderNodeCost*float64(d.border.Nodes)
}

// chooseDesign takes days as blocks. Where they are too few to fill the lanes, or leave too much to the border, it also
// tries parts of days, and no blocks at all.
func chooseDesign(ctx context.Context, m *Matrix, workers *team.Team) (*design, error) {
	var best *design
	for _, length := range blockLengths(m) {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		if length == 0 && best != nil && best.cost() < 2*borderNodeCost*float64(len(m.Labels)) {
			break
		}
		if d := newDesign(m, length, workers); best == nil || d.cost() < best.cost() {
			best = d
		}
	}
	return best, ctx.Err()
}

// blockLengths lists those worth trying. Zero stands for no blocks.
func blockLengths(m *Matrix) []int {
	if len(m.Cycles) == 0 {
		return []int{0}
	}
	cut := func(length int) (blocks, leftOver int) {
		for _, cycle := range m.Cycles {
			blocks, leftOver = blocks+cycle.Len/length, leftOver+cycle.Len%length
		}
		return blocks, leftOver
	}
	const fewestDays, enoughDays, fullLanes = 3, 6, 8
	var lengths []int
	day := m.Cycles[0].Day
	if days, leftOver := cut(day); days >= enoughDays && fullLanes*leftOver < days*day {
		return []int{day}
	} else if days >= fewestDays {
		lengths = append(lengths, day)
	}
	for length := day - 1; length > 0; length-- {
		if blocks, leftOver := cut(length); blocks >= fullLanes && leftOver == 0 {
			return append(lengths, length, 0)
		}
	}
	return append(lengths, 0)
}

func newDesign(m *Matrix, length int, workers *team.Team) *design {
	d := &design{template: newTemplate(newPartition(m, length)), lanes: 4}
	// Eight lanes are quicker, but fewer groups keep fewer cores busy.
	if len(d.blocks) > 12 {
		d.lanes = ldl.MostLanes()
	}
	workers.Each(2, func(_, i int) {
		if i == 0 {
			d.blockTree = ldl.Analyse(&d.graph, ldl.MinimumMeanFill)
		} else {
			d.borderTree = ldl.Analyse(&d.border, ldl.MinimumDegree)
		}
	})
	// Other rules are tried where the few tenths that they may save of all the iterations would pay for them.
	const saving = 4
	if saving*d.blockTree.Flops*float64(len(d.blocks)) > orderingCost*float64(d.graph.Nodes) {
		d.blockTree = cheapest(d.blockTree, &d.graph, workers, ldl.MinimumDegree, ldl.MinimumFill)
	}
	if saving*d.borderTree.Flops > orderingCost*float64(d.border.Nodes) {
		d.borderTree = cheapest(d.borderTree, &d.border, workers, ldl.MinimumMeanFill, ldl.MinimumFill)
	}
	return d
}

func cheapest(known *ldl.Tree, g *ldl.Graph, workers *team.Team, rules ...ldl.Rule) *ldl.Tree {
	trees := make([]*ldl.Tree, len(rules))
	workers.Each(len(rules), func(_, i int) { trees[i] = ldl.Analyse(g, rules[i]) })
	for _, t := range trees {
		if treeCost(t) < treeCost(known) {
			known = t
		}
	}
	return known
}
