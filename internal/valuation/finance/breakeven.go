package finance

import "math"

// Part says which of a battery's costs a break-even may move.
type Part int

// The parts of a battery's price.
const (
	Energy Part = 1 << iota
	Power
)

// BreakEven returns the factor on the chosen costs at which the NPV is zero. Operation and life stay as they are.
func (p Project) BreakEven(parts Part) Answer {
	value := func(factor float64) float64 {
		scaled := p
		if parts&Energy != 0 {
			scaled.EnergyCost *= factor
		}
		if parts&Power != 0 {
			scaled.PowerCost *= factor
		}
		return scaled.NPV()
	}
	if value(0) <= 0 {
		return none("none: the NPV is not positive even at no cost")
	}
	for high := 1.0; high < 1e12; high *= 2 {
		if value(high) < 0 {
			return Answer{Value: Root(value, 0, high)}
		}
	}
	return none("none: this cost is zero")
}

// BreakEvenYear returns the first year in which the battery's falling price is at or below its break-even.
func (p Project) BreakEvenYear() Answer {
	factor := p.BreakEven(Energy | Power)
	switch {
	case factor.Missing != "":
		return factor
	case p.CostYear == 0:
		return none("not known without finance.cost_year")
	case factor.Value >= 1:
		return Answer{Value: float64(p.CostYear)}
	case p.CostDecline == 0:
		return none("never, unless finance.cost_decline is above 0")
	}
	wait := math.Log(factor.Value) / math.Log(1-p.CostDecline)
	return Answer{Value: float64(p.CostYear) + math.Ceil(wait-instant)}
}

// BreakEvenBenefit returns the yearly benefit at which the NPV is zero.
func (p Project) BreakEvenBenefit() float64 {
	value := func(benefit float64) float64 {
		p.Benefit = benefit
		return p.NPV()
	}
	high := 1.0
	for value(high) <= 0 && !math.IsInf(high, 1) {
		high *= 2
	}
	return Root(value, 0, high)
}
