package planning

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// Validate returns an error that lists every problem of the case, or nil if it has none.
// Solve calls it, so a case that was built or changed in code fails early and by name.
func (c *Case) Validate() error {
	var found caseProblems
	v := validator{found: &found}
	v.at("settings").settings(&c.Settings)
	if len(c.Scenarios) == 0 {
		v.fail("the case has no scenario")
	}
	names, weight := map[string]bool{}, 0.0
	for i := range c.Scenarios {
		s, in := &c.Scenarios[i], v
		if len(c.Scenarios) > 1 {
			in = v.named("scenario", s.Name, names)
		}
		in.number("Weight", s.Weight, notNegative)
		in.scenario(s, &c.Settings)
		weight += s.Weight
	}
	if len(c.Scenarios) > 1 && weight == 0 {
		v.fail("no scenario has a Weight above 0")
	}
	v.sharedNames(c.Scenarios)
	return found.orNil()
}

// sharedNames checks that a name, whose investment the scenarios share, means one kind of thing in all of them.
func (v validator) sharedNames(scenarios []Scenario) {
	type use struct {
		kind     Kind
		scenario int
	}
	first := map[string]use{}
	for i := range scenarios {
		for _, c := range scenarios[i].candidates() {
			if earlier, seen := first[c.name]; !seen {
				first[c.name] = use{c.kind, i}
			} else if earlier.scenario != i && earlier.kind != c.kind {
				v.fail("%q is of the kind %s in scenario %q, and %s in scenario %q; give them two names, since a name has one investment",
					c.name, earlier.kind, scenarios[earlier.scenario].Name, c.kind, scenarios[i].Name)
			}
		}
	}
}

// caseProblems is what is wrong with a case, one sentence for each problem.
type caseProblems []string

func (p caseProblems) Error() string {
	if len(p) == 1 {
		return p[0]
	}
	return fmt.Sprintf("the case has %d problems:\n  %s", len(p), strings.Join(p, "\n  "))
}

func (p caseProblems) orNil() error {
	if len(p) == 0 {
		return nil
	}
	return p
}

// BadInput tells callers that the fault is in the case and not in the engine.
func (caseProblems) BadInput() bool { return true }

// validRange is the finite values that a field may take.
type validRange struct {
	least, most float64
	wanted      string
}

var (
	anyFinite    = validRange{-math.MaxFloat64, math.MaxFloat64, "a finite number"}
	notNegative  = validRange{0, math.MaxFloat64, "a finite number of 0 or more"}
	aboveZero    = validRange{math.SmallestNonzeroFloat64, math.MaxFloat64, "a finite number above 0"}
	zeroToOne    = validRange{0, 1, "from 0 to 1"}
	aboveZeroTo1 = validRange{math.SmallestNonzeroFloat64, 1, "above 0 and at most 1"}
)

func (r validRange) excludes(value float64) bool { return !(value >= r.least && value <= r.most) }

// validator records problems at one place in a case.
type validator struct {
	found *caseProblems
	place string
	steps int             // the length of every series, or 0 if the calendar does not say
	buses map[string]bool // of the scenario
}

func (v validator) fail(format string, args ...any) {
	*v.found = append(*v.found, v.place+fmt.Sprintf(format, args...))
}

func (v validator) at(place string) validator {
	v.place += place + ": "
	return v
}

// named moves to a thing whose name must be given, and must not be in taken yet.
func (v validator) named(kind, name string, taken map[string]bool) validator {
	v = v.at(fmt.Sprintf("%s %q", kind, name))
	if name == "" {
		v.fail("the name is empty")
	} else if taken[name] {
		v.fail("the name is used twice")
	}
	taken[name] = true
	return v
}

func (v validator) number(field string, value float64, valid validRange) {
	if valid.excludes(value) {
		v.fail("%s is %v, but must be %s", field, value, valid.wanted)
	}
}

func (v validator) optional(field string, value *float64, valid validRange) {
	if value != nil {
		v.number(field, *value, valid)
	}
}

func (v validator) choice(field, value string, allowed ...string) {
	if !slices.Contains(allowed, value) {
		v.fail("%s is %q, but must be one of: %s", field, value, strings.Join(allowed, ", "))
	}
}

// series reports a wrong length and the first bad value only, since a bad series has thousands.
func (v validator) series(field string, values []float64, valid validRange) {
	if v.steps > 0 && len(values) != v.steps {
		v.fail("%s has %d values, but the calendar has %d steps", field, len(values), v.steps)
	}
	if t := slices.IndexFunc(values, valid.excludes); t >= 0 {
		v.number(fmt.Sprintf("%s[%d]", field, t), values[t], valid)
	}
}

func (v validator) optionalSeries(field string, values []float64, valid validRange) {
	if values != nil {
		v.series(field, values, valid)
	}
}

func (v validator) bus(field, name string) {
	if !v.buses[name] {
		v.fail("%s is %q, which is not a bus", field, name)
	}
}
