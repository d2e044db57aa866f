package hybrid

import (
	"math"

	"github.com/gridplan/gridplan/internal/valuation/battery"
)

// The values of a kind's size: what the run chooses.
const sizeGiven, sizeBattery, sizeBoth = "given", "battery", "plant_and_battery"

// duty is what a battery without limits goes through. Levels are MWh above that at the start.
type duty struct{ power, lowest, highest, last float64 }

// dutyOf returns the duty of giving exactly the wanted MW in each step, or taking them where they are negative.
func dutyOf(wanted []float64, e battery.Efficiency, hours float64) duty {
	var d duty
	for _, mw := range wanted {
		d.last += e.Inflow(mw) * hours
		d.power, d.lowest, d.highest = max(d.power, math.Abs(mw)), min(d.lowest, d.last), max(d.highest, d.last)
	}
	return d
}

// battery returns the least battery of type b that can do the duty, at the level that it must start from.
func (d duty) battery(b battery.Spec) battery.Spec {
	b = b.SizedForSwing(d.power, d.highest-d.lowest)
	if b.Energy() > 0 {
		b.InitialSOC = b.MinSOC - d.lowest/b.Energy()
	}
	return b
}

// minimise returns where a convex function is least between two points, by golden section.
// The function may be infinite towards the lower end.
func minimise(f func(float64) float64, low, high float64) float64 {
	const share = 1 / math.Phi
	left, right := high-share*(high-low), low+share*(high-low)
	atLeft, atRight := f(left), f(right)
	for range 36 {
		if atLeft <= atRight && !math.IsInf(atLeft, 1) {
			high, right, atRight = right, left, atLeft
			left = high - share*(high-low)
			atLeft = f(left)
		} else {
			low, left, atLeft = left, right, atRight
			right = low + share*(high-low)
			atRight = f(right)
		}
	}
	return high
}
