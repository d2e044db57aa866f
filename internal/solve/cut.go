package solve

import (
	"cmp"
	"context"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
)

// cut is a lower estimate of a chunk's cost that is linear in the master's variables. It comes
// from a dual solution, so it holds whatever prices the chunk's edges and budgets were given.
type cut struct {
	chunk int
	// generation numbers the edge prices. Their terms cancel only among cuts of one generation.
	generation int
	constant   float64
	slope      []float64 // by shared column
	shareSlope []float64 // by share of the chunk
	// duals are those of the common rows, in row order: the prices behind the cut.
	duals []rowDual
	// idle counts the master's solves since the cut last had weight.
	idle int
}

type rowDual struct {
	row  lp.Row
	dual float64
}

func sortByRow(duals []rowDual) {
	slices.SortStableFunc(duals, func(a, b rowDual) int { return cmp.Compare(a.row, b.row) })
}

// trial is a point of the master, with what the chunks made of it.
type trial struct {
	z []float64
	// taken is z with each share's target replaced by what its chunk really took.
	taken []float64
	cost  float64
	// x is the chunks' values for every column.
	x []float64
	// parts are those that were in the chunks, built or lingering.
	parts []int
}

// evaluate solves every chunk at z and gives the master their cuts.
func (d *decomposition) evaluate(ctx context.Context, z []float64) (*trial, error) {
	d.setShared(z)
	t := &trial{z: z, taken: slices.Clone(z), cost: d.Offset}
	lingering := d.linger()
	parts := d.chunkParts()
	t.parts = parts
	cuts := make([]*cut, len(d.chunks))
	err := d.each(len(d.chunks), func(i int) (err error) {
		cuts[i], err = d.cutAt(ctx, i, parts, t)
		return err
	})
	if err != nil {
		return nil, err
	}
	for v, col := range d.shared {
		t.cost += d.Cost[col] * z[v]
	}
	for _, k := range cuts {
		t.cost += k.constant + d.linearPart(k, z)
	}
	for _, gate := range lingering {
		d.st.x[gate] = 0
	}
	t.x = slices.Clone(d.st.x)
	d.master.cuts = append(d.master.cuts, cuts...)
	return t, nil
}

// chunkParts returns the parts that the chunks have now.
func (d *decomposition) chunkParts() []int {
	if d.edges == held {
		return d.heldParts
	}
	return d.builtParts(d.st.x)
}

// linger opens the gates that have just shut by a sliver, and returns them. Twin parts take turns
// at being built, and a chunk that loses a part has to be solved almost from scratch.
func (d *decomposition) linger() (gates []lp.Col) {
	const trials, sliver = 3, 1e-3
	for part := 1; part < len(d.gates) && d.hasEdges() && d.edges == priced; part++ {
		if gate := d.gates[part]; d.st.x[gate] > 0 {
			d.stay[part] = trials
		} else if d.stay[part] > 0 {
			d.stay[part]--
			d.st.x[gate], gates = sliver*d.probe[gate], append(gates, gate)
		}
	}
	return gates
}

// setShared copies the shared columns from z into the state, after clearing the master's rounding noise.
func (d *decomposition) setShared(z []float64) {
	for v, col := range d.shared {
		if d.Integer[col] && z[v] < d.Lower[col]+1e-8 {
			z[v] = d.Lower[col]
		}
		d.st.x[col] = z[v]
	}
}

func (d *decomposition) linearPart(k *cut, z []float64) float64 {
	sum := 0.0
	for v, slope := range k.slope {
		sum += slope * z[v]
	}
	for i, sh := range d.chunks[k.chunk].shares {
		sum += k.shareSlope[i] * z[sh.variable]
	}
	return sum
}

func (d *decomposition) newCut(index int) *cut {
	return &cut{
		chunk: index, generation: d.master.generation,
		slope: make([]float64, len(d.shared)), shareSlope: make([]float64, len(d.chunks[index].shares)),
	}
}

// solveChunk solves a chunk for the targets in z, with the budgets' price ranges widened by a factor.
// It notes in taken what the chunk really takes of them.
func (d *decomposition) solveChunk(ctx context.Context, c *chunk, parts []int, z, taken []float64, widen float64) error {
	if c.main == nil || !slices.Equal(parts, c.main.parts) {
		c.main = d.newSection(scope{blocks: c.blocks, parts: parts, edges: d.edges, budgets: allotted})
	}
	for i := range c.main.allotments {
		a := &c.main.allotments[i]
		c.shareOf(a.row).allot(a, z, widen)
	}
	if err := c.main.solve(ctx, d.st); err != nil {
		return err
	}
	c.main.storeValues(d.st.x)
	for i, a := range c.main.allotments {
		taken[c.shareOf(a.row).variable], _ = c.main.share(i)
	}
	return nil
}

func (d *decomposition) cutAt(ctx context.Context, index int, parts []int, t *trial) (*cut, error) {
	c := d.chunks[index]
	if err := d.solveChunk(ctx, c, parts, t.z, t.taken, 1); err != nil {
		return nil, err
	}
	c.main.storeDuals(d.st.y)

	k := d.newCut(index)
	c.main.eachSlope(func(v int, slope float64) { k.slope[v] += slope })
	for i, a := range c.main.allotments {
		_, dual := c.main.share(i)
		k.shareSlope[slices.Index(c.shares, c.shareOf(a.row))] = dual
		k.duals = append(k.duals, rowDual{a.row, dual})
	}
	k.constant = c.main.cost() - d.linearPart(k, t.z)
	for v, col := range d.shared {
		k.constant -= k.slope[v] * (d.st.x[col] - t.z[v]) // the sliver of a lingering part
	}
	c.main.eachDual(func(_, row lp.Row, dual float64) {
		if d.common[row] {
			k.duals = append(k.duals, rowDual{row, dual})
		}
	})
	sortByRow(k.duals)
	if d.edges == held {
		return k, nil
	}
	d.addEdgeTerms(k, parts...)
	for part, awake := range d.awake {
		if awake && !slices.Contains(parts, part) {
			if err := d.addTaker(ctx, k, part); err != nil {
				return nil, err
			}
		}
	}
	return k, nil
}

// addEdgeTerms adds the Lagrangian's term dual·(bound − shared terms) for some parts' crossing rows.
func (d *decomposition) addEdgeTerms(k *cut, parts ...int) {
	for _, row := range d.chunks[k.chunk].edgeRows {
		dual := d.st.y[row]
		if dual == 0 || !slices.Contains(parts, int(d.owner[row])) {
			continue
		}
		k.constant += dual * d.boundFor(row, dual)
		cols, coefs := d.Entries(row)
		for i, col := range cols {
			if d.isShared(col) {
				k.slope[d.sharedIndex[col]] -= dual * coefs[i]
			}
		}
	}
}

// addTaker adds to a cut what an unbuilt part would earn in the chunk at the cut's prices.
// That is the steepest true slope in its gate; the chunk's own duals say nothing at zero.
func (d *decomposition) addTaker(ctx context.Context, k *cut, part int) error {
	c := d.chunks[k.chunk]
	taker := c.takers[part]
	if taker == nil {
		taker = d.newSection(scope{blocks: c.blocks, parts: []int{part}, edges: priced, budgets: priced})
		if d.awake[part] {
			c.takers[part] = taker
		}
	}
	taker.prepare(d.probe, func(row lp.Row) float64 {
		if d.common[row] {
			if i, found := slices.BinarySearchFunc(k.duals, row, func(a rowDual, row lp.Row) int { return cmp.Compare(a.row, row) }); found {
				return k.duals[i].dual
			}
		}
		return d.st.y[row]
	})
	if err := taker.runOnce(ctx, d.st); err != nil {
		return err
	}
	k.constant += taker.solution.Objective
	taker.eachSlope(func(v int, slope float64) {
		k.slope[v] += slope
		k.constant -= slope * d.probe[d.shared[v]]
	})
	d.addEdgeTerms(k, part)
	return nil
}
