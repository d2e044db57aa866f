package arma

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/stat"
)

// Fit returns the stationary, invertible ARMA(p, q) model with the least sum of squared one-step errors.
func Fit(history []float64, p, q int) (Model, error) {
	if need := 10 * (p + q + 1); len(history) < need {
		return Model{}, fmt.Errorf("an ARMA(%d,%d) fit needs %d steps, and there are %d", p, q, need, len(history))
	}
	mean := stat.Mean(history, nil)
	deviations, shocks := slices.Clone(history), make([]float64, len(history))
	floats.AddConst(-mean, deviations)
	modelAt := func(x []float64) Model {
		m := Model{Phi: stableCoefficients(x[:p]), Theta: stableCoefficients(x[p:]), Mean: mean}
		floats.Scale(-1, m.Theta)
		for t, deviation := range deviations {
			shocks[t] = deviation - m.predict(t, deviations, shocks)
		}
		m.Variance = floats.Dot(shocks, shocks) / float64(len(shocks))
		return m
	}
	best := modelAt(make([]float64, p+q))
	if p+q == 0 {
		return best, nil
	}
	problem := optimize.Problem{Func: func(x []float64) float64 { return modelAt(x).Variance }}
	// Roots that nearly cancel make separate valleys, so the search starts with short and with long memory.
	for _, memory := range []float64{0, 1.5} {
		start := make([]float64, p+q)
		start[0], start[min(p, p+q-1)] = memory, memory
		settings := &optimize.Settings{Converger: &optimize.FunctionConverge{Relative: 1e-9, Iterations: 40}, FuncEvaluations: 3000}
		found, err := optimize.Minimize(problem, start, settings, &optimize.NelderMead{SimplexSize: 0.3})
		if err != nil {
			return Model{}, fmt.Errorf("the ARMA fit fails: %w", err)
		}
		if found.F < best.Variance {
			best = modelAt(found.X)
		}
	}
	return best, nil
}

// stableCoefficients maps any numbers to partial autocorrelations, and those to a stationary autoregression.
func stableCoefficients(free []float64) []float64 {
	coefficients := make([]float64, len(free))
	for k, x := range free {
		partial, shorter := math.Tanh(x), slices.Clone(coefficients)
		for j := range k {
			coefficients[j] = shorter[j] - partial*shorter[k-1-j]
		}
		coefficients[k] = partial
	}
	return coefficients
}
