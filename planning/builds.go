package planning

import (
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/model/grid"
)

// builds are the investment decisions, which all scenarios share by name.
type builds struct {
	all   []*build
	named map[string]*build
}

// build is the decision x on one unit or line: a whole number of new copies from 0 to maxNew.
// Where scenarios disagree, it has the tightest limit, the expected cost and the first one's size.
type build struct {
	candidate
	// probability is that of the scenarios that have it.
	probability float64
	// sizesDiffer tells whether they disagree on the size of a copy or on how many exist.
	sizesDiffer bool
	// x is the column, or else the given number of copies.
	column lp.Col
	open   bool
	given  float64
	// idle tells whether no copy could be of use.
	idle bool
	// The first of a set of twins lists the others, and its column is the new copies of all.
	// Of those, ahead can go to the twins before this one.
	twins []*build
	first *build
	ahead float64
}

func (b *builds) offer(candidates []candidate, probability float64) {
	if b.named == nil {
		b.named = map[string]*build{}
	}
	for _, c := range candidates {
		known := b.named[c.name]
		if known == nil {
			known = &build{candidate: c}
			b.named[c.name], b.all = known, append(b.all, known)
		}
		known.sizesDiffer = known.sizesDiffer || c.mw != known.mw || c.mwh != known.mwh || c.existing != known.existing
		known.maxNew = min(known.maxNew, c.maxNew)
		if known.probability += probability; probability > 0 {
			known.yearlyCost += (c.yearlyCost - known.yearlyCost) * probability / known.probability
		}
	}
}

// add puts the decisions into the model: as columns, or as constants unless fix is nil.
func (b *builds) add(m *lp.Model, fix map[string]float64) error {
	if err := b.hold(fix); err != nil {
		return err
	}
	for _, x := range b.all {
		m.Problem.Offset += x.given * x.yearlyCost
		if x.first != nil {
			x.open, x.column = x.first.open, x.first.column
			continue
		}
		if x.open = fix == nil && x.maxNewWithTwins() > 0 && !x.idle; x.open {
			family := lp.Family{Name: "build", Owner: x.name, Unit: lp.Count, Size: x.mw, Kind: lp.Integer}
			x.column = m.SharedCols(family, 1, 0, x.maxNewWithTwins()).First
			m.AddCost(x.column, x.yearlyCost)
		}
	}
	return nil
}

// hold turns the MW of an earlier plan into copies.
func (b *builds) hold(fix map[string]float64) error {
	var problems caseProblems
	for _, name := range slices.Sorted(maps.Keys(fix)) {
		x, mw := b.named[name], fix[name]
		switch {
		case mw == 0:
		case notNegative.excludes(mw):
			problems = append(problems, fmt.Sprintf("the fixed plan builds %v MW of %q, but that must be %s", mw, name, notNegative.wanted))
		case x == nil || x.mw == 0:
			problems = append(problems, fmt.Sprintf("the fixed plan builds %q, which this case lacks or has turned off", name))
		case x.kind == LineKind && x.copiesOf(mw) > 1:
			problems = append(problems, fmt.Sprintf("the fixed plan builds %v MW of line %q, which has %v MW in this case", mw, name, x.mw))
		default:
			x.given = x.copiesOf(mw)
		}
	}
	return problems.orNil()
}

// copiesOf allows for MW that were rounded to the kW when they were written down.
func (x *build) copiesOf(mw float64) float64 {
	if whole := math.Round(mw / x.mw); math.Abs(whole*x.mw-mw) <= 1e-3 && whole > 0 {
		return whole
	}
	return mw / x.mw
}

func (x *build) fleet(existing float64) grid.Fleet {
	return grid.Fleet{Held: existing + x.given, Most: existing + max(x.maxNew, x.given), Build: x.column, Expandable: x.open}
}

func (x *build) newCopies(solution []float64) float64 {
	if x.open {
		return min(max(solution[x.column]-x.ahead, 0), x.maxNew)
	}
	return x.given
}

func (x *build) investment(solution []float64) Investment {
	copies := x.newCopies(solution)
	return Investment{
		Name: x.name, Technology: x.technology, Bus: x.bus, Kind: x.kind,
		BuiltCopies: copies, BuiltMW: copies * x.mw, ExistingMW: x.existing * x.mw, BuiltMWh: copies * x.mwh, Cost: copies * x.yearlyCost,
	}
}
