// Package hybrid values a battery beside a solar or wind plant: firming, smoothing, arbitrage, imbalance and peak shaving.
//
// Equation and table numbers are those of the master's thesis on Li-ion batteries with solar power in India and
// wind power in Sweden.
package hybrid
