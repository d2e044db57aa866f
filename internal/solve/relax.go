package solve

import (
	"context"
	"errors"
	"slices"

	"github.com/gridplan/gridplan/internal/highs"
)

// longestWorthwhile is the most blocks in a chunk that are worth trying for the last digit of the default gap.
// Longer ones take hours on a year.
const longestWorthwhile = 40

func longest(chunks []*chunk) int {
	return len(slices.MaxFunc(chunks, func(a, b *chunk) int { return len(a.blocks) - len(b.blocks) }).blocks)
}

// relax solves best's problem without integrality, and returns the decomposition that did it, if one did.
// Where edges keep the gap open it joins chunks, and in the end the whole model.
func (j *job) relax(ctx context.Context, best *incumbent, gap float64) (*decomposition, error) {
	if j.direct {
		return nil, j.relaxDirectly(ctx, best)
	}
	guess := j.guess(ctx, best)
	best.enter("relaxation")
	s := newStructure(j.model, best.problem, j.Threads)
	st := s.newState()
	const mostRestarts = 4
	for at, restarts := s.firstBreaks(), 0; ; {
		st.y, st.rowStatus = st.y[:s.NumRows()], st.rowStatus[:s.NumRows()]
		clear(st.y) // prices from an earlier try would spoil the new seams
		d := newDecomposition(s, st, best, at)
		d.mayRestart = restarts < mostRestarts
		err := d.start(ctx, guess)
		if err == nil {
			err = d.relax(ctx, gap, j.Gap == 0 || j.Gap <= DefaultRelaxedGap)
		}
		if ctx.Err() != nil || errors.Is(err, errOutOfTime) {
			d.salvage(ctx, j.Relax)
			err = ctx.Err()
		}
		d.master.reset()
		if errors.Is(err, errDrifted) {
			guess = d.guessAt(d.center.z)
			restarts++
			continue
		}
		if !isSetback(err) {
			return d, err
		}
		if d.provesInfeasible(ctx) {
			return nil, ErrInfeasible
		}
		if !d.hasEdges() {
			return nil, j.relaxDirectly(ctx, best)
		}
		if at = d.fewerBreaks(); d.resume != nil && (guess != nil || d.hasCenter()) {
			guess = d.guessAt(d.resume)
		}
		if j.Gap == 0 && best.within(10*gap) && longest(s.cutChunks(at)) > longestWorthwhile {
			return d, nil
		}
	}
}

// provesInfeasible tells whether some chunk has no solution even with the investments and its edges free.
func (d *decomposition) provesInfeasible(ctx context.Context) bool {
	parts := make([]int, len(d.gates))
	for part := range parts {
		parts[part] = part
	}
	err := d.each(len(d.chunks), func(i int) error {
		if c := d.chunks[i]; c.main == nil || c.main.solution.X != nil && c.main.shortfall() < feasibilityTolerance {
			return nil
		}
		sec := d.newSection(scope{blocks: d.chunks[i].blocks, parts: parts, free: d.shared, edges: priced, budgets: priced})
		sec.prepare(d.st.x, d.st.dual)
		clear(sec.problem.Cost)
		for _, slack := range sec.shortfalls {
			sec.problem.Upper[slack] = 0
		}
		_, err := highs.Solve(ctx, &sec.problem, true, highs.Options{"presolve": "off"})
		return err
	})
	return ended(err, highs.Infeasible)
}
