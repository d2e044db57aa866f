// Package arma fits and simulates ARMA processes, and reduces a set of their paths to a few scenarios.
package arma

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Model is y(t) - Mean = Σ Phi[j]·(y(t-1-j) - Mean) + ε(t) + Σ Theta[j]·ε(t-1-j), with R's sign for Theta.
type Model struct {
	Phi      []float64 `toml:"phi" json:"phi"`
	Theta    []float64 `toml:"theta" json:"theta"`
	Mean     float64   `toml:"mean" json:"mean"`
	Variance float64   `toml:"variance" json:"variance"`
}

// predict returns the expected deviation from the mean at t, given the earlier deviations and shocks.
func (m Model) predict(t int, deviations, shocks []float64) float64 {
	sum := 0.0
	for j, phi := range m.Phi[:min(t, len(m.Phi))] {
		sum += phi * deviations[t-1-j]
	}
	for j, theta := range m.Theta[:min(t, len(m.Theta))] {
		sum += theta * shocks[t-1-j]
	}
	return sum
}

// Simulate returns a path of n steps, after a run-in that forgets the start.
func (m Model) Simulate(n int, random *rand.Rand) []float64 {
	const runIn = 200
	path, shocks := make([]float64, runIn+n), make([]float64, runIn+n)
	for t := range path {
		shocks[t] = math.Sqrt(m.Variance) * random.NormFloat64()
		path[t] = m.predict(t, path, shocks) + shocks[t]
	}
	path = path[runIn:]
	for t := range path {
		path[t] += m.Mean
	}
	return path
}

// Stationary tells whether paths stay bounded: whether every partial autocorrelation of Phi is inside (-1, 1).
func (m Model) Stationary() bool {
	phi := slices.Clone(m.Phi)
	for k, partial := range slices.Backward(phi) {
		longer := slices.Clone(phi)
		if math.Abs(partial) >= 1 {
			return false
		}
		for j := range k {
			phi[j] = (longer[j] + partial*longer[k-1-j]) / (1 - partial*partial)
		}
	}
	return true
}
