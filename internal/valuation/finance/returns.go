package finance

import (
	"fmt"
	"math"
)

// Answer is a figure that may not exist. Missing then says why.
type Answer struct {
	Value   float64
	Missing string
}

func none(why string) Answer { return Answer{Missing: why} }

// IRR returns the one rate at which the net present value is zero.
func (p Project) IRR() Answer { return internalRate(p.Flows()) }

func internalRate(flows []Flow) Answer {
	// Replacements can give several roots, so the whole range is scanned: from -99.9% to 100,000%, evenly in log(1+rate).
	const reach, points = 6.9, 2000
	value := func(growth float64) float64 { return presentValue(flows, math.Expm1(growth)) }
	var rates []float64
	from, gains := -reach, value(-reach) > 0
	for i := 1; i <= points; i++ {
		to := reach * (2*float64(i)/points - 1)
		if value(to) > 0 != gains {
			rates = append(rates, math.Expm1(Root(value, from, to)))
			gains = !gains
		}
		from = to
	}
	switch {
	case len(rates) == 1:
		return Answer{Value: rates[0]}
	case len(rates) > 1:
		return none(fmt.Sprintf("not unique: the NPV is zero at both %.1f%% and %.1f%%", 100*rates[0], 100*rates[len(rates)-1]))
	case gains:
		return none("does not exist: the NPV is positive at every rate")
	default:
		return none("does not exist: no rate makes the NPV positive")
	}
}

// SimplePayback returns the investment over the yearly benefit less upkeep, whatever the battery's life.
func (p Project) SimplePayback() Answer {
	if p.Benefit <= p.Upkeep {
		return none("never: the benefit does not exceed the upkeep")
	}
	return Answer{Value: p.Investment() / (p.Benefit - p.Upkeep)}
}

// Payback returns the time from which the flows after tax, discounted at rate, stay at or above zero in sum.
func (p Project) Payback(rate float64) Answer {
	var sum, before, paid float64
	for _, flow := range p.Flows() {
		amount := flow.Present(rate)
		if sum < 0 && sum+amount >= 0 {
			paid = before - (flow.Year-before)*sum/amount
		}
		sum, before = sum+amount, flow.Year
	}
	if sum < 0 {
		return none("not within the project's life")
	}
	return Answer{Value: paid}
}

// Return returns the undiscounted gain over the project's life as a share of the investment.
func (p Project) Return() Answer {
	if p.Investment() == 0 {
		return none("does not exist: nothing is invested")
	}
	return Answer{Value: presentValue(p.Flows(), 0) / p.Investment()}
}

// Root bisects to the point between a and b where f turns from positive to not, or the reverse.
func Root(f func(float64) float64, a, b float64) float64 {
	positive := f(a) > 0
	for range 64 {
		if middle := (a + b) / 2; f(middle) > 0 == positive {
			a = middle
		} else {
			b = middle
		}
	}
	return (a + b) / 2
}
