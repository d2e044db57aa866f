package planning

import "time"

// Method is how the model is solved.
type Method string

// The solve methods.
const (
	AutoMethod  Method = "auto"  // use the model's structure; also the meaning of ""
	PlainMethod Method = "plain" // hand the whole model to HiGHS
)

// Pricing is the LP that an integer plan's prices come from.
type Pricing string

// The pricing modes.
const (
	RelaxedPricing Pricing = "relaxed" // all integrality dropped; also the meaning of ""
	FixedPricing   Pricing = "fixed"   // integers held at the plan's values
)

// Options say how to solve a case. The zero value gives the defaults.
type Options struct {
	Method  Method
	Pricing Pricing
	// Gap is the Result.Gap to prove. Zero means 1e-4 for a relaxed case, and for an integer
	// one 0.005 or as far as the search pays.
	Gap float64
	// TimeLimit ends the search with the best plan so far. Zero means none.
	TimeLimit time.Duration
	// Threads is the number of cores to use. Zero means all.
	Threads int
	// FixedMW, unless nil, holds investments at these MW of new capacity by name, and at zero for names
	// that it lacks. Firm, reserve and inertia requirements that they miss become shortfalls, at no cost.
	FixedMW map[string]float64
	// Progress, unless nil, is called as the solve goes on, by one goroutine at a time.
	Progress func(Progress)
}

// Progress is the state of a solve. Best is +Inf before the first plan, and Bound is -Inf before the first bound.
type Progress struct {
	// Phase is for people to read. Its words may change between releases.
	Phase string
	// Best and Bound are in currency a year.
	Best, Bound float64
}
