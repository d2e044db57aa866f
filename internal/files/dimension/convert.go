// Package dimension reads the units that files state, and converts values to the units that gridplan counts in.
package dimension

import (
	"fmt"
	"math"
	"strings"
)

// Wanted is the unit that something is read in.
type Wanted struct {
	// Unit is empty for a plain number.
	Unit string
	// Also are units that mean the same here, such as MW for a ramp in MW/h. Their unit of time cannot be changed.
	Also []string
	// ShareOf names the MW that a percentage or a p.u. value is a share of, if there are any.
	ShareOf string
	// ByStep lets MW and MWh stand for each other, through the length of the step.
	ByStep bool
	// OfFuel is set where it is per MWh of fuel.
	OfFuel bool
}

// Conversion turns a stated unit into the wanted one. The zero value changes nothing.
type Conversion struct {
	numerator, denominator float64
	// stepHours is the exponent of the step's length.
	stepHours int
	ofSize    bool
	// Percent is set where the stated unit counts in hundredths.
	Percent bool
	// Currency is the one that is stated, if any.
	Currency string
	// Note tells the user of the conversion, or of a doubt. It is empty where the two units agree.
	Note string
}

// Changes tells whether any value is changed.
func (c Conversion) Changes() bool { return c.numerator != c.denominator || c.NeedsStep() || c.ofSize }

// NeedsStep tells whether it turns MWh into MW, or MW into MWh.
func (c Conversion) NeedsStep() bool { return c.stepHours != 0 }

// IsOfSize tells whether values are shares of Wanted.ShareOf.
func (c Conversion) IsOfSize() bool { return c.ofSize }

// Apply converts a value, given the length of its step and the MW of Wanted.ShareOf.
func (c Conversion) Apply(v, hours, size float64) float64 {
	if c.ofSize {
		v *= size
	}
	if c.NeedsStep() {
		v *= math.Pow(hours, float64(c.stepHours))
	}
	if c.numerator != c.denominator {
		v = v * c.numerator / c.denominator
	}
	return v
}

// OfShares is the conversion for cells that say % themselves, and so are shares already.
func (c Conversion) OfShares() Conversion {
	if c.Percent {
		c.numerator, c.Percent = 100*c.numerator, false
	}
	return c
}

// IsUnit tells whether a text is a unit and nothing else.
func IsUnit(text string) bool {
	s := parse(text)
	return s.words > 0 && s.unknown == ""
}

// HasMeasure tells whether a text names money, power, energy, mass or a percentage, and not just a place or a time.
func HasMeasure(text string) bool {
	s := parse(text)
	return s.percent || s.measures > 0 && (s.unknown == "" || strings.Contains(text, "/"))
}

// Convert finds the conversion from a stated unit. A unit whose meaning here is not certain is an error.
// Text that names no unit at all changes nothing, with a Note if it might be one.
func Convert(stated string, w Wanted) (c Conversion, err error) {
	if stated == w.Unit || stated == "" {
		return Conversion{}, nil
	}
	const longest = 200
	for choice := range strings.SplitSeq(stated[:min(len(stated), longest)], " or ") {
		if c, err = w.convert(strings.TrimSpace(choice)); err == nil {
			break
		}
	}
	return c, err
}

func (w Wanted) convert(stated string) (Conversion, error) {
	s := parse(stated)
	switch {
	case s.unknown != "" && s.measures == 0 && !s.percent:
		return Conversion{Note: fmt.Sprintf("is read in %s; %q is not a unit that gridplan knows", w.words(), stated)}, nil
	case s.unknown != "":
		return Conversion{}, fmt.Errorf("gridplan does not know %q in the unit %s; give the values in %s", s.unknown, stated, w.words())
	case s.words == 0:
		return Conversion{}, nil
	}
	c, ok := w.fit(s)
	switch {
	case !ok && w.lacksYear(s) && w.isToScale(s):
		return Conversion{Currency: s.currency, Note: fmt.Sprintf("is in %s, and is read as a year's cost; write %[1]s/year if that is meant", stated)}, nil
	case !ok && w.lacksYear(s):
		return c, fmt.Errorf("the unit %s may be that of a whole investment, but gridplan reads a year's cost; annualise it, and write %[1]s/year", stated)
	case !ok:
		return c, fmt.Errorf("the unit %s cannot be converted to %s; convert the values, and change the unit", stated, w.words())
	}
	c.Percent, c.Currency = s.percent, s.currency
	switch {
	case w.OfFuel && s.electric:
		c.Note = fmt.Sprintf("is in %s, but is read per MWh of fuel, and so is divided by Efficiency", stated)
	case c.ofSize:
		c.Note = fmt.Sprintf("is converted from %s of %s to %s", stated, w.ShareOf, w.words())
	case c.NeedsStep():
		c.Note = fmt.Sprintf("is converted from %s to %s, by the length of each step", stated, w.words())
	case c.Changes():
		c.Note = fmt.Sprintf("is converted from %s to %s, times %.6g", stated, w.words(), c.numerator/c.denominator)
	}
	return c, nil
}

// IsPlain tells whether it is a number without a dimension.
func (w Wanted) IsPlain() bool { return w.Unit == "" || w.Unit == "share" || w.Unit == "p.u." }

func (w Wanted) words() string {
	if w.Unit == "" || w.Unit == "share" {
		return "plain numbers"
	}
	return w.Unit
}

// wantedUnit reads "millions" as money, which a stated unit need not be.
func wantedUnit(text string) unit {
	return parse(strings.Replace(text, "millions", "million currency", 1)).unit
}

func (w Wanted) fit(s statement) (Conversion, bool) {
	for i, text := range append([]string{w.Unit}, w.Also...) {
		want, stated := wantedUnit(text), s.unit
		if want.exponents[money] == 1 && stated.exponents[money] == 0 && strings.HasPrefix(text, "millions") && stated.numerator >= 1e3 {
			stated.exponents[money] = 1
		}
		ratio := stated.times(want, -1)
		c := Conversion{numerator: ratio.numerator, denominator: ratio.denominator}
		if math.Abs(c.numerator/c.denominator-1) < 1e-12 {
			c.numerator = c.denominator
		}
		// A heat rate is a plain number too, and a cost per MWh has the dimension of one per MW and year. Neither is the same thing.
		isInverse := want.isNumber() && s.measures > 0 && c.Changes()
		isOtherCost := want.exponents[money] != 0 && ratio.energies != 0
		isAbsurd := !(math.Abs(math.Log10(c.numerator)) < 100 && math.Abs(math.Log10(c.denominator)) < 100)
		switch byStep := ratio.exponents == [bases]int{duration: ratio.exponents[duration]}; {
		case i > 0 && math.Abs(ratio.hours-1) > 1e-12, isInverse, isOtherCost, isAbsurd:
		case ratio.isNumber():
			return c, true
		case w.ShareOf != "" && s.measures == 0 && ratio.exponents == [bases]int{power: -1}:
			c.ofSize = true
			return c, true
		case w.ByStep && byStep && want.exponents[money] == 0 && want.exponents[power] == 1 && stated.exponents[duration]+want.exponents[duration] == 1:
			c.stepHours = -ratio.exponents[duration]
			return c, true
		}
	}
	return Conversion{}, false
}

// lacksYear tells a cost that would fit if it were per year.
func (w Wanted) lacksYear(s statement) bool {
	s.unit = s.times(spellings["year"], -1)
	_, ok := Wanted{Unit: w.Unit}.fit(s)
	return ok && s.exponents[money] == 1 && strings.HasSuffix(w.Unit, "/year")
}

func (w Wanted) isToScale(s statement) bool {
	s.unit = s.times(spellings["year"], -1)
	c, _ := Wanted{Unit: w.Unit}.fit(s)
	return !c.Changes()
}
