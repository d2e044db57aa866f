package solve

import (
	"slices"
	"sync"

	"github.com/gridplan/gridplan/internal/lp"
)

// core is the part that holds every step column without a gate.
const core = 0

// structure is a scaled model, indexed by block and by part. A part is the columns of one gate.
type structure struct {
	*lp.Scaled
	model *lp.Model

	shared      []lp.Col
	sharedIndex map[lp.Col]int
	masterRows  []lp.Row // rows with shared columns only
	gates       []lp.Col // by part; lp.NoGate for the core
	partOf      []int32  // by column
	// owner is the part that a row holds alone and that meets it by doing nothing, or else core.
	owner []int32
	role  []lp.Role
	// common marks the core's rows that parts enter or that users want the duals of.
	common []bool
	// commonRows lists those rows by block. They stay in a section whichever parts it has.
	commonRows [][]lp.Row
	// link marks the rows that join chunks, and so have no place in a chunk's basis.
	link []bool
	// cells lists the columns of each block and part.
	cells [][][]lp.Col

	// The matrix by column: the row of each entry, and its place in the matrix by row.
	colStart []int32
	colRow   []lp.Row
	colEntry []int32

	// penalty is the cost of missing a row by 1: more than any true dual is expected to be.
	penalty float64
	threads int
	// reach is the most block edges that an Ordinary row crosses, and at least 1.
	reach   int
	scratch *sync.Pool
}

func newStructure(m *lp.Model, scaled *lp.Scaled, threads int) *structure {
	s := &structure{Scaled: scaled, model: m, gates: []lp.Col{lp.NoGate}, threads: threads, penalty: 1}
	s.indexColumns()
	s.indexRows()
	s.transpose()
	s.reach = s.longestReach()
	s.scratch = &sync.Pool{New: func() any {
		return &placeMap{col: make([]int32, s.NumCols()), row: make([]int32, s.NumRows())}
	}}
	return s
}

// placeMap is zero everywhere between uses.
type placeMap struct{ col, row []int32 }

func (s *structure) isShared(col lp.Col) bool { return s.model.BlockOf[col] == lp.Shared }

func (s *structure) indexColumns() {
	s.partOf, s.sharedIndex = make([]int32, s.NumCols()), map[lp.Col]int{}
	parts := map[lp.Col]int32{lp.NoGate: core}
	lastGate, part := lp.NoGate, int32(core)
	for c, gate := range s.model.GateOf {
		if gate != lastGate {
			if _, known := parts[gate]; !known {
				parts[gate] = int32(len(s.gates))
				s.gates = append(s.gates, gate)
			}
			lastGate, part = gate, parts[gate]
		}
		s.partOf[c] = part
	}
	s.cells = make([][][]lp.Col, len(s.model.Blocks))
	for b := range s.cells {
		s.cells[b] = make([][]lp.Col, len(s.gates))
	}
	for c, block := range s.model.BlockOf {
		if block == lp.Shared {
			s.sharedIndex[lp.Col(c)] = len(s.shared)
			s.shared = append(s.shared, lp.Col(c))
		} else {
			cell := &s.cells[block][s.partOf[c]]
			*cell = append(*cell, lp.Col(c))
			s.penalty = max(s.penalty, 4*s.Cost[c])
		}
	}
}

func (s *structure) indexRows() {
	s.owner, s.role = make([]int32, s.NumRows()), make([]lp.Role, s.NumRows())
	s.common, s.commonRows = make([]bool, s.NumRows()), make([][]lp.Row, len(s.model.Blocks))
	for _, run := range s.model.RowRuns {
		for r := run.First; r < run.First+run.Len; r++ {
			s.role[r] = run.Role
			part, hasSteps := s.solePart(lp.Row(r))
			if s.IsFree(lp.Row(r)) {
				continue
			}
			if !hasSteps {
				s.masterRows = append(s.masterRows, lp.Row(r))
			} else if run.Role == lp.Ordinary && s.RowLower[r] <= 0 && s.RowUpper[r] >= 0 {
				s.owner[r] = part
			}
			if hasSteps && s.owner[r] == core {
				s.indexCommon(lp.Row(r))
			}
		}
	}
}

func (s *structure) indexCommon(row lp.Row) {
	cols, _ := s.Entries(row)
	s.common[row] = s.role[row] != lp.Ordinary || slices.ContainsFunc(cols, func(col lp.Col) bool { return s.partOf[col] != core })
	for _, col := range cols {
		if !s.common[row] || s.isShared(col) {
			continue
		}
		if rows := &s.commonRows[s.model.BlockOf[col]]; len(*rows) == 0 || (*rows)[len(*rows)-1] != row {
			*rows = append(*rows, row)
		}
	}
}

// solePart returns the part of all of a row's step columns, or core if they differ.
func (s *structure) solePart(row lp.Row) (part int32, hasSteps bool) {
	cols, _ := s.Entries(row)
	for _, col := range cols {
		if s.isShared(col) {
			continue
		}
		if hasSteps && s.partOf[col] != part {
			return core, true
		}
		part, hasSteps = s.partOf[col], true
	}
	return part, hasSteps
}

func (s *structure) transpose() {
	s.colStart = make([]int32, s.NumCols()+1)
	for _, col := range s.Index {
		s.colStart[col+1]++
	}
	for c := range s.NumCols() {
		s.colStart[c+1] += s.colStart[c]
	}
	s.colRow, s.colEntry = make([]lp.Row, len(s.Index)), make([]int32, len(s.Index))
	next := slices.Clone(s.colStart)
	for r := range s.NumRows() {
		for i := s.Start[r]; i < s.Start[r+1]; i++ {
			col := s.Index[i]
			s.colRow[next[col]], s.colEntry[next[col]] = lp.Row(r), i
			next[col]++
		}
	}
}

// eachEntry visits the rows that a column is in.
func (s *structure) eachEntry(col lp.Col, visit func(row lp.Row, coef float64)) {
	for i := s.colStart[col]; i < s.colStart[col+1]; i++ {
		visit(s.colRow[i], s.Value[s.colEntry[i]])
	}
}

// boundFor returns the bound of a row that a dual of this sign belongs to.
func (s *structure) boundFor(row lp.Row, dual float64) float64 {
	if dual > 0 {
		return s.RowLower[row]
	}
	return s.RowUpper[row]
}

// columns lists the columns of some blocks and parts.
func (s *structure) columns(blocks, parts []int) []lp.Col {
	var cols []lp.Col
	for _, b := range blocks {
		for _, part := range parts {
			cols = append(cols, s.cells[b][part]...)
		}
	}
	slices.Sort(cols)
	return cols
}

// builtParts lists the core and the parts whose gate is open at x.
func (s *structure) builtParts(x []float64) []int {
	parts := []int{core}
	for part := 1; part < len(s.gates); part++ {
		if x[s.gates[part]] > 0 {
			parts = append(parts, part)
		}
	}
	return parts
}

// cycles lists the blocks of each period.
func (s *structure) cycles() [][]int {
	var cycles [][]int
	for b, block := range s.model.Blocks {
		if b == 0 || block.Cycle != s.model.Blocks[b-1].Cycle {
			cycles = append(cycles, nil)
		}
		cycles[len(cycles)-1] = append(cycles[len(cycles)-1], b)
	}
	return cycles
}
