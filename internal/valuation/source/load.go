package source

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/gridplan/gridplan/internal/files/table"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// Data is the series of a spec on one clock.
type Data struct {
	Clock    service.Clock
	Series   map[string][]float64
	Warnings []string
	// Currencies are those that the headings name.
	Currencies []string
	columns    map[string]*column
}

// mostSteps is ten years of minutes.
const mostSteps = 10 * 366 * 24 * 60

// undatedStart is where a planning run without dates begins, if nothing else has a date: a Monday of a common year.
const undatedStart = 2001

// Load reads what a service needs. It returns all the faults that it can find at once, joined.
func (r *Reader) Load(spec *Spec, needs []service.Need) (*Data, error) {
	r.lock.Lock()
	defer r.lock.Unlock()
	d := &Data{Series: map[string][]float64{}, columns: map[string]*column{}}
	var columns []*column
	var faults []error
	for _, need := range needs {
		source, listed := spec.Series[need.Name]
		if source.Value != nil || need.Optional && !listed || d.columns[need.Name] != nil {
			continue
		}
		c, err := r.read(spec, need)
		if faults = append(faults, err); err == nil {
			columns, d.columns[need.Name] = append(columns, c), c
		}
	}
	if err := errors.Join(faults...); err != nil {
		return nil, err
	}
	d.anchor(spec, columns)
	var err error
	if d.Clock, err = clockOf(spec, columns); err != nil {
		return nil, err
	}
	for _, need := range needs {
		if c := d.columns[need.Name]; c != nil && !need.Blanks && c.source.Per == "" {
			d.dropUnpublished(spec, c)
		}
	}
	for _, c := range columns {
		if c.currency != "" && !slices.Contains(d.Currencies, c.currency) {
			d.Currencies = append(d.Currencies, c.currency)
		}
		d.warn(c.adjust(c.used(d.Clock))...)
	}
	for _, need := range needs {
		faults = append(faults, d.lay(need, spec.Series[need.Name].Value))
	}
	return d, errors.Join(faults...)
}

func (d *Data) warn(warnings ...string) {
	for _, warning := range warnings {
		if warning != "" && !slices.Contains(d.Warnings, warning) {
			d.Warnings = append(d.Warnings, warning)
		}
	}
}

// dropUnpublished shortens the period where a column is blank at an end of it, unless the spec sets that end or fills it.
func (d *Data) dropUnpublished(spec *Spec, c *column) {
	used := c.used(d.Clock)
	given := used
	for spec.From == nil && c.source.Fill != fillZero && given.Len() > 0 && math.IsNaN(c.values[given.From]) {
		given.From++
	}
	for spec.To == nil && c.source.Fill != fillZero && c.source.Fill != fillPrevious && given.Len() > 0 && math.IsNaN(c.values[given.To-1]) {
		given.To--
	}
	at := func(i int) time.Duration { return c.start.Add(time.Duration(i) * c.step).Sub(d.Clock.Start) }
	from, to := max(0, int((at(given.From)+d.Clock.Step-1)/d.Clock.Step)), min(d.Clock.Len, int(at(given.To)/d.Clock.Step))
	if given == used || from >= to {
		return
	}
	zone := d.Clock.Start.Location()
	d.warn(fmt.Sprintf("The series %s has values only from %s to %s, so the %d steps outside that are dropped.",
		c.name, stamp(d.Clock.Time(from), zone), stamp(d.Clock.Time(to), zone), d.Clock.Len-to+from))
	d.Clock.Start, d.Clock.Len = d.Clock.Time(from), to-from
}

// anchor places each column in time. One without dates begins with the first one that has them.
func (d *Data) anchor(spec *Spec, columns []*column) {
	zone := zoneOf(spec.Timezone)
	var first time.Time
	for _, c := range columns {
		assumed := c.anchor(zone)
		d.warn(c.notices...)
		if slices.ContainsFunc(columns, func(other *column) bool { return other.origin != c.origin }) {
			d.warn(assumed) // it matters only where it could shift one series against another
		}
		if first.IsZero() {
			first = c.start
		}
	}
	for _, c := range columns {
		switch {
		case !c.start.IsZero():
		case first.IsZero():
			c.start = time.Date(undatedStart, 1, 1, 0, 0, 0, 0, cmp.Or(zone, time.UTC))
		default:
			c.start = first
			d.warn("The run in " + c.origin + " has no dates, so its year begins with the other series, on " +
				first.In(cmp.Or(zone, first.Location())).Format(time.DateOnly) + ". The series' start can say otherwise.")
		}
	}
}

// clockOf returns the period and step that the spec asks for, or else those that all the columns share.
func clockOf(spec *Spec, columns []*column) (service.Clock, error) {
	if len(columns) == 0 {
		return service.Clock{}, service.KeyFault("series", "at least one series must come from a file or a run")
	}
	first := columns[0]
	zone := cmp.Or(zoneOf(spec.Timezone), first.start.Location())
	from, hasFrom := instant(spec.From, zone)
	to, hasTo := instant(spec.To, zone)
	if !hasFrom {
		from = first.start
	}
	if !hasTo {
		to = first.end()
	}
	step := 24 * time.Hour
	for _, c := range columns {
		covers := func(c *column) string {
			return c.name + " runs from " + stamp(c.start, zone) + " to " + stamp(c.end(), zone)
		}
		switch {
		case !hasFrom && !c.start.Equal(from), !hasTo && !c.end().Equal(to):
			return service.Clock{}, service.KeyFault("series."+c.name, "%s, but %s; set from and to, or give a series a start", covers(c), covers(first))
		case c.start.After(from) || !from.Before(c.end()):
			return service.Clock{}, service.KeyFault("from", "is outside the data: %s", covers(c))
		case c.end().Before(to):
			return service.Clock{}, service.KeyFault("to", "is outside the data: %s", covers(c))
		}
		step = commonDivisor(commonDivisor(step, c.step), from.Sub(c.start))
	}
	if spec.Step != "" {
		step, _ = time.ParseDuration(spec.Step) // Check has passed it
	}
	switch length := to.Sub(from); {
	case length <= 0:
		return service.Clock{}, service.KeyFault("to", "must be after the start of the period, %s", stamp(from, zone))
	case length%step != 0 || length/step > mostSteps:
		return service.Clock{}, service.KeyFault("step", "the period of %s must be a whole number of steps of %s, and at most %d", length, step, mostSteps)
	default:
		return service.Clock{Start: from.In(zone), Step: step, Len: int(length / step)}, nil
	}
}

func stamp(t time.Time, zone *time.Location) string { return t.In(zone).Format("2006-01-02 15:04 MST") }

// lay checks one need's values, and puts them on the clock.
func (d *Data) lay(need service.Need, constant *float64) error {
	if constant != nil {
		if fault := outOfRange(need, *constant); fault != "" {
			return service.KeyFault("series."+need.Name, "%s", fault)
		}
		d.Series[need.Name] = d.Clock.Constant(*constant)
	} else if c := d.columns[need.Name]; c != nil {
		d.Series[need.Name] = c.resample(d.Clock)
		return c.check(need, c.used(d.Clock))
	}
	return nil
}

// Place returns where a series' value for a step is written, unless it is a value in the spec.
func (d *Data) Place(name string, step int) (table.Place, bool) {
	c := d.columns[name]
	if c == nil {
		return table.Place{}, false
	}
	return c.place(int(d.Clock.Time(step).Sub(c.start) / c.step)), true
}
