package data

// Limits on a case. Those on a single file are in internal/table.
const (
	// maxElementSteps bounds the model: buses, lines, units, hubs and sectors, times steps, summed over scenarios.
	maxElementSteps = 50_000_000
	// maxProblemsPerFile are listed, and the rest are counted.
	maxProblemsPerFile = 100
)
