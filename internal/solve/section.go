package solve

import (
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/highs"
	"github.com/gridplan/gridplan/internal/lp"
)

// Strategy 0 lets HiGHS use the primal simplex where only prices have changed.
var sectionOptions = highs.Options{"solver": "simplex", "simplex_strategy": 0}

// treatment is what a section does with a row that also has columns outside it.
type treatment uint8

const (
	// held keeps the row, with the outside columns at their present values.
	held treatment = iota
	// priced drops the row and charges the columns its dual: a Lagrangian relaxation.
	priced
	// allotted gives the section's share of the row a target, and prices any deviation.
	allotted
)

// scope selects the columns of a section, and says how it meets the rest of the model.
type scope struct {
	blocks, parts []int
	// free lists the shared columns that are inside.
	free []lp.Col
	// edges is for Ordinary rows that reach into other blocks, and budgets for Budget rows that
	// reach into other blocks or hold an outside shared column.
	edges, budgets treatment
	// private keeps the section's basis out of the state.
	private bool
}

// section is the LP in some of a model's columns. Without the core it is a price-taker:
// it keeps only its parts' own rows, and all others are priced.
//
// Fixed investments leave many rows with one column. A section turns those into bounds itself,
// since HiGHS's presolve does not run from a warm basis.
type section struct {
	scope
	s *structure
	// problem has cols and then the slacks, and rows and then the allotments.
	problem lp.Problem
	cols    []lp.Col
	rows    []lp.Row
	limits  []limit
	// outside has the other columns' entries, for rows and then for limits.
	outside lp.Problem
	charges []charge
	// anchors has for each row the dual that its columns are charged in advance. That changes nothing
	// for an equation, but keeps a basis dual feasible when it comes from chunks that priced the row.
	anchors    []float64
	allotments []allotment
	shortfalls []lp.Col
	// lowerBy and upperBy give the limit that sets each bound of a column, or -1.
	lowerBy, upperBy []int32

	solver   *highs.Solver
	solution highs.Solution
	basis    *highs.Basis // of the last run
	pivots   int          // in the last run
}

// limit is a row with one column inside the section.
type limit struct {
	row   lp.Row
	local lp.Col
	coef  float64
}

// charge is an entry of a priced row.
type charge = limit

// allotment is a section's share of a Budget row: share + under − over = target.
type allotment struct {
	row         lp.Row
	under, over lp.Col
	target      float64
	// The share is charged mid in advance, and the slacks' costs keep its dual between least and most.
	least, mid, most float64
}

func (s *structure) newSection(sc scope) *section {
	c := &section{scope: sc, s: s, cols: append(s.columns(sc.blocks, sc.parts), sc.free...)}
	places, _ := s.scratch.Get().(*placeMap)
	defer s.scratch.Put(places)
	var touched []lp.Row
	touch := func(row lp.Row, _ float64) {
		if places.row[row] == 0 {
			places.row[row], touched = 1, append(touched, row)
		}
	}
	for i, col := range c.cols {
		places.col[col] = int32(i + 1)
		c.problem.AddCol(s.Cost[col], s.Lower[col], s.Upper[col])
		s.eachEntry(col, touch)
	}
	if slices.Contains(sc.parts, core) {
		for _, b := range sc.blocks {
			for _, row := range s.commonRows[b] {
				touch(row, 0)
			}
		}
	}
	slices.Sort(touched)
	c.addRows(touched, places)
	for _, col := range c.cols {
		places.col[col] = 0
	}
	for _, row := range touched {
		places.row[row] = 0
	}
	c.anchors = make([]float64, len(c.rows))
	c.lowerBy, c.upperBy = make([]int32, len(c.cols)), make([]int32, len(c.cols))
	return c
}

func (c *section) addRows(touched []lp.Row, places *placeMap) {
	inBlocks := make([]bool, len(c.s.model.Blocks))
	for _, b := range c.blocks {
		inBlocks[b] = true
	}
	inParts := make([]bool, len(c.s.gates))
	for _, part := range c.parts {
		inParts[part] = true
	}
	var limitTerms, shares lp.Problem
	var inside, outside []lp.Term
	const isPriced = 2
	for _, row := range touched {
		if c.s.IsFree(row) {
			continue
		}
		how := c.treat(row, inBlocks, inParts, places)
		if how == priced {
			places.row[row] = isPriced
			continue
		}
		inside, outside = c.split(row, inParts, places, inside[:0], outside[:0])
		switch {
		case how == allotted:
			a := allotment{row: row, under: c.problem.AddCol(0, 0, lp.Inf), over: c.problem.AddCol(0, 0, lp.Inf)}
			c.allotments = append(c.allotments, a)
			shares.AddRow(0, 0, append(inside, lp.T(1, a.under), lp.T(-1, a.over))...)
		case !inParts[c.s.owner[row]]:
			// An idle part's own row, reached through a free gate.
		case c.s.link[row] && c.allFixed(inside):
			// The chunk on the other side keeps this row.
		case len(inside) == 1 && c.s.role[row] == lp.Ordinary:
			c.limits = append(c.limits, limit{row, inside[0].Col, inside[0].Coef})
			limitTerms.AddRow(0, 0, outside...)
		default:
			if c.isAnchored(row) {
				places.row[row] = isPriced
			}
			c.rows = append(c.rows, row)
			c.problem.AddRow(0, 0, c.withShortfall(row, inside)...)
			c.outside.AddRow(0, 0, outside...)
		}
	}
	c.outside.AppendRows(&limitTerms)
	c.problem.AppendRows(&shares)
	for i, col := range c.cols {
		c.s.eachEntry(col, func(row lp.Row, coef float64) {
			if places.row[row] == isPriced {
				c.charges = append(c.charges, charge{row, lp.Col(i), coef})
			}
		})
	}
}

func (c *section) allFixed(terms []lp.Term) bool {
	return !slices.ContainsFunc(terms, func(t lp.Term) bool { return c.problem.Lower[t.Col] != c.problem.Upper[t.Col] })
}

func (c *section) isAnchored(row lp.Row) bool {
	return c.s.link[row] && c.s.RowLower[row] == c.s.RowUpper[row]
}

func (c *section) treat(row lp.Row, inBlocks, inParts []bool, places *placeMap) treatment {
	if !inParts[core] && c.s.owner[row] == core {
		return priced
	}
	budget := c.s.role[row] == lp.Budget
	cols, _ := c.s.Entries(row)
	for _, col := range cols {
		block := c.s.model.BlockOf[col]
		elsewhere := block != lp.Shared && !inBlocks[block]
		if budget && (elsewhere || block == lp.Shared && places.col[col] == 0) {
			return c.budgets
		}
		if elsewhere {
			return c.edges
		}
	}
	return held
}

// split returns a row's terms in the section's own numbering, and its other terms in the model's.
// The parts that are left out count as idle.
func (c *section) split(row lp.Row, inParts []bool, places *placeMap, inside, outside []lp.Term) (in, out []lp.Term) {
	cols, coefs := c.s.Entries(row)
	for i, col := range cols {
		if place := places.col[col]; place > 0 {
			inside = append(inside, lp.T(coefs[i], lp.Col(place-1)))
		} else if inParts[c.s.partOf[col]] || c.s.isShared(col) {
			outside = append(outside, lp.T(coefs[i], col))
		}
	}
	return inside, outside
}

// withShortfall lets a requirement be missed at a penalty, so that any investments give the section a solution.
func (c *section) withShortfall(row lp.Row, terms []lp.Term) []lp.Term {
	if c.s.role[row] != lp.Requirement || math.IsInf(c.s.RowLower[row], -1) {
		return terms
	}
	slack := c.problem.AddCol(c.s.penalty, 0, lp.Inf)
	c.shortfalls = append(c.shortfalls, slack)
	return append(terms, lp.T(1, slack))
}

func (c *section) close() {
	if c != nil {
		c.solver.Close()
		c.solver = nil
	}
}
