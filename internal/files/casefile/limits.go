package casefile

// Limits on a case. Those on a single file are in internal/table.
const (
	// MaxElementSteps bounds the model: buses, lines, units, hubs and sectors, times steps, summed over scenarios.
	MaxElementSteps = 50_000_000
	// MaxProblemsPerFile are listed, and the rest are counted.
	MaxProblemsPerFile = 100
)
