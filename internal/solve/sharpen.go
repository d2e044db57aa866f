package solve

import (
	"context"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/lp"
)

// sharpenPrices adds a few short stages, until the yearly prices stand still.
func (d *decomposition) sharpenPrices(ctx context.Context, gap float64) error {
	const stages, steps = 4, 6
	goal := gap / 30
	for range stages {
		before := slices.Clone(d.master.bound.solution.Dual)
		if err := d.reprice(ctx, goal); err != nil {
			return err
		}
		reached, err := d.optimise(ctx, goal, steps, false)
		if err == nil && !reached {
			_, err = d.review(ctx, lp.Inf, 0)
		}
		if err != nil || d.yearlyPricesAreNear(before) {
			return err
		}
	}
	return nil
}

// yearlyPricesAreNear compares the last bound's duals with earlier ones, on the model's rows that stand alone, such as a cap.
func (d *decomposition) yearlyPricesAreNear(earlier []float64) bool {
	const share, negligible = 7e-3, 2e-4
	m := d.master
	noise := make([]float64, len(m.rows))
	for _, b := range m.budgets {
		noise[b.index] = negligible * b.typical
	}
	for i, row := range m.rows {
		yearly := int(row) < d.given.NumRows() && d.role[row] != lp.Ordinary && d.model.RowRun(row).Len == 1
		if dual := m.bound.solution.Dual[i]; yearly && math.Abs(dual-earlier[i]) > share*math.Abs(dual)+noise[i] {
			return false
		}
	}
	return true
}
