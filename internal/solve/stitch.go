package solve

import (
	"context"
	"slices"

	"github.com/gridplan/gridplan/internal/highs"
	"github.com/gridplan/gridplan/internal/lp"
)

// stitch gives the state a trial's values, changed so that they agree across the edges.
// It solves each seam between the trial's values, taking about as much of the budgets as that did.
func (d *decomposition) stitch(ctx context.Context, t *trial) error {
	const priceSlack = 0.05
	copy(d.st.x, t.x)
	d.clearIdle()
	d.spreadPrices(d.master.budgets)
	x := slices.Clone(d.st.x)
	err := d.eachEdge(func(c *chunk) (err error) {
		// The trial's values at the two ends may leave no way between them.
		for _, ends := range []treatment{held, priced} {
			seam := d.given.newSection(scope{blocks: c.seam(), parts: t.parts, edges: ends, budgets: allotted, private: true})
			seam.allotAsIn(x, d.st.y, priceSlack)
			seam.prepare(x, d.st.dual)
			if err = seam.runOnce(ctx, d.st); err == nil {
				seam.storeValues(d.st.x)
				break
			}
		}
		return err
	})
	if err != nil {
		return err
	}
	return d.rearrange(ctx, d.st.x)
}

// rearrange solves each strand over the whole horizon, with the rest of x held.
//
// A seam joins two chunks' choices of which part of a battery holds its energy, and those are
// arbitrary, so it adds deep cycles that nobody needs. No window is long enough to undo them.
func (d *decomposition) rearrange(ctx context.Context, x []float64) error {
	strands := d.strands(x) // no two share a row, so each may write x while the others read it
	return d.each(len(strands), func(i int) error {
		solution, err := highs.Solve(ctx, d.given.holdingOthers(strands[i], x), true, highs.Options{"solver": "simplex"})
		if isSetback(err) {
			return nil // the strand stays as it was
		} else if err != nil {
			return err
		}
		for k, col := range strands[i] {
			x[col] = solution.X[k]
		}
		return nil
	})
}

// strands lists the connected sets of inner columns that cross an edge and have a cost, the largest first.
func (d *decomposition) strands(x []float64) (strands [][]lp.Col) {
	s := d.given
	unvisited, seen := s.innerColumns(x), make([]bool, s.NumRows())
	var strand []lp.Col
	visit := func(row lp.Row, _ float64) {
		if seen[row] {
			return
		}
		seen[row] = true
		cols, _ := s.Entries(row)
		for _, col := range cols {
			if unvisited[col] {
				unvisited[col], strand = false, append(strand, col)
			}
		}
	}
	for _, c := range d.chunks {
		for _, row := range c.edgeRows {
			strand = nil
			visit(row, 0)
			for i := 0; i < len(strand); i++ { //nolint:intrange // the strand grows as it is walked
				s.eachEntry(strand[i], visit)
			}
			if slices.ContainsFunc(strand, func(col lp.Col) bool { return s.Cost[col] != 0 }) {
				slices.Sort(strand)
				strands = append(strands, strand)
			}
		}
	}
	slices.SortStableFunc(strands, func(a, b []lp.Col) int { return len(b) - len(a) })
	return strands
}

// innerColumns marks the step columns of the parts built in x that are in Ordinary rows only, so that no other unit sees them.
func (s *structure) innerColumns(x []float64) []bool {
	inner := make([]bool, s.NumCols())
	for c, part := range s.partOf {
		inner[c] = !s.isShared(lp.Col(c)) && (part == core || x[s.gates[part]] > 0)
	}
	for r, role := range s.role {
		if cols, _ := s.Entries(lp.Row(r)); role != lp.Ordinary {
			for _, col := range cols {
				inner[col] = false
			}
		}
	}
	return inner
}

// holdingOthers returns the LP in some columns, given in order, with all others at their values in x.
func (s *structure) holdingOthers(cols []lp.Col, x []float64) *lp.Problem {
	var p lp.Problem
	var rows []lp.Row
	for _, col := range cols {
		p.AddCol(s.Cost[col], s.Lower[col], s.Upper[col])
		s.eachEntry(col, func(row lp.Row, _ float64) { rows = append(rows, row) })
	}
	slices.Sort(rows)
	var terms []lp.Term
	for _, row := range slices.Compact(rows) {
		rest := 0.0
		terms = terms[:0]
		entries, coefs := s.Entries(row)
		for i, col := range entries {
			if local, inside := slices.BinarySearch(cols, col); inside {
				terms = append(terms, lp.T(coefs[i], lp.Col(local)))
			} else {
				rest += coefs[i] * x[col]
			}
		}
		p.AddRow(s.RowLower[row]-rest, s.RowUpper[row]-rest, terms...)
	}
	return &p
}
