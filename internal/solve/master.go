package solve

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/highs"
	"github.com/gridplan/gridplan/internal/lp"
)

// master chooses the shared columns and the chunks' shares of the budgets, against the cuts.
type master struct {
	s      *structure
	chunks []*chunk
	// base has the variables, shared columns first, and the model's rows that hold only those.
	base    lp.Problem
	rows    []lp.Row
	budgets []*budget

	cuts       []*cut
	generation int
	// The step and the bound have a solver each, to keep their bases apart.
	step, bound masterLP
}

// masterLP is the base, then the cost estimates, then any columns and rows of its own, then the cuts.
type masterLP struct {
	solver   *highs.Solver
	firstCut int
	loaded   int
	solution highs.Solution
}

var masterOptions = highs.Options{"solver": "simplex", "presolve": "off", "small_matrix_value": 1e-12}

func newMaster(s *structure, chunks []*chunk) *master {
	m := &master{s: s, chunks: chunks}
	for _, col := range s.shared {
		m.base.Integer[m.base.AddCol(s.Cost[col], s.Lower[col], s.Upper[col])] = s.Integer[col]
	}
	m.base.Offset = s.Offset
	for _, row := range s.masterRows {
		m.addRow(row, nil)
	}
	return m
}

// addRow adds a row's shared terms to others that stand for its step columns.
func (m *master) addRow(row lp.Row, terms []lp.Term) {
	cols, coefs := m.s.Entries(row)
	for i, col := range cols {
		if m.s.isShared(col) {
			terms = append(terms, lp.T(coefs[i], lp.Col(m.s.sharedIndex[col])))
		}
	}
	m.base.AddRow(m.s.RowLower[row], m.s.RowUpper[row], terms...)
	m.rows = append(m.rows, row)
}

// withEstimates returns the base with a cost for each chunk and generation. The best generation's sum counts.
func (m *master) withEstimates() *lp.Problem {
	p := m.base.Clone()
	total := p.AddCol(1, -lp.Inf, lp.Inf)
	for range m.generation + 1 {
		terms := []lp.Term{lp.T(1, total)}
		for range m.chunks {
			terms = append(terms, lp.T(-1, p.AddCol(0, -lp.Inf, lp.Inf)))
		}
		p.AddRow(0, lp.Inf, terms...)
	}
	return p
}

func (m *master) cutRows(cuts []*cut) *lp.Problem {
	var rows lp.Problem
	var terms []lp.Term
	for _, k := range cuts {
		terms = terms[:0]
		for v, slope := range k.slope {
			terms = append(terms, lp.T(-slope, lp.Col(v)))
		}
		for i, sh := range m.chunks[k.chunk].shares {
			terms = append(terms, lp.T(-k.shareSlope[i], lp.Col(sh.variable)))
		}
		estimate := m.base.NumCols() + 1 + k.generation*len(m.chunks) + k.chunk
		rows.AddRow(k.constant, lp.Inf, append(terms, lp.T(1, lp.Col(estimate)))...)
	}
	return &rows
}

// solve minimises p, which extends withEstimates, against the cuts. p keeps its shape until reset.
func (m *master) solve(ctx context.Context, l *masterLP, p *lp.Problem) (*highs.Solution, error) {
	if l.solver == nil {
		solver, err := highs.New(p, true, masterOptions)
		if err != nil {
			return nil, err
		}
		l.solver, l.firstCut, l.loaded = solver, p.NumRows(), 0
	}
	l.solver.Update(p)
	l.solver.AddRows(m.cutRows(m.cuts[l.loaded:]))
	l.loaded = len(m.cuts)
	if err := runToOptimum(ctx, l.solver); err != nil {
		return nil, err
	}
	l.solver.Solution(&l.solution)
	for i, k := range m.cuts {
		if k.idle++; l.weight(i) > 0 {
			k.idle = 0
		}
	}
	return &l.solution, nil
}

// fixIntegers holds p's integer columns at their best values against the cuts.
func (m *master) fixIntegers(ctx context.Context, p *lp.Problem) error {
	withCuts := p.Clone()
	withCuts.AppendRows(m.cutRows(m.cuts))
	solver, err := highs.New(withCuts, false, highs.Options{"mip_rel_gap": 3e-5, "mip_max_nodes": 200, "mip_allow_restart": false, "mip_heuristic_run_rins": false, "mip_heuristic_run_rens": false, "mip_heuristic_run_root_reduced_cost": false, "small_matrix_value": 1e-12})
	if err != nil {
		return err
	}
	defer solver.Close()
	status, err := solver.Run(ctx)
	if err != nil || !solver.HasSolution() {
		return cmp.Or(err, ctx.Err(), error(&highs.StatusError{Status: status}))
	}
	for v, x := range solver.Solution(nil).X {
		if p.Integer[v] {
			p.Lower[v], p.Upper[v] = math.Round(x), math.Round(x)
		}
	}
	return nil
}

// weight returns the dual of the i-th cut. Each chunk's weights sum to 1.
func (l *masterLP) weight(i int) float64 { return l.solution.Dual[l.firstCut+i] }

// dropCuts forgets the cuts that have had no weight in so many solves.
func (m *master) dropCuts(idle int) {
	for _, l := range []*masterLP{&m.step, &m.bound} {
		if l.solver == nil {
			continue
		}
		var rows []lp.Row
		for i, k := range m.cuts[:l.loaded] {
			if k.idle > idle {
				rows = append(rows, lp.Row(l.firstCut+i))
			}
		}
		l.solver.DeleteRows(rows)
		l.loaded -= len(rows)
	}
	m.cuts = slices.DeleteFunc(m.cuts, func(k *cut) bool { return k.idle > idle })
}

// reset makes the next solves load everything afresh.
func (m *master) reset() {
	for _, l := range []*masterLP{&m.step, &m.bound} {
		l.solver.Close()
		l.solver = nil
	}
}
