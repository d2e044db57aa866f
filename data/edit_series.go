package data

import (
	"math"
	"strings"

	"github.com/gridplan/gridplan/internal/files/seriestable"
	"github.com/gridplan/gridplan/internal/files/table"
)

// editSeries applies TABLE.SERIES, TABLE.STEP.SERIES or TABLE.SERIES.STEP. Names may hold dots, so each split is tried.
func (r *systemReader) editSeries(set *seriestable.Set, e *edit) {
	if !set.IsPlaced() {
		e.matched = true // the table's own problem is reported
		return
	}
	listed := set.Names()
	e.hint = "no series, or step and series, is named " + table.Quote(e.target) + table.Suggest(e.target, listed)
	splits := [][2]string{{"*", e.target}}
	for at := range len(e.target) {
		if e.target[at] == '.' {
			splits = append(splits, [2]string{e.target[:at], e.target[at+1:]}, [2]string{e.target[at+1:], e.target[:at]})
		}
	}
	if strings.HasPrefix(e.target, "*.") { // every step, and not every series with a dot in its name
		splits[0], splits[1] = splits[1], splits[0]
	}
	for _, split := range splits {
		if chosen := matching(split[1], listed); len(chosen) > 0 {
			if steps := r.calendar.Matching(split[0]); len(steps) > 0 {
				e.matched = true
				r.Failed(e.value.Place, r.changeSeries(set, e, chosen, steps))
				return
			}
		}
	}
}

func (r *systemReader) changeSeries(set *seriestable.Set, e *edit, chosen, steps []int) error {
	var err error
	names := set.Names()
	for _, i := range chosen {
		values := set.Values(names[i])
		for _, t := range steps {
			v := e.factor * values[t]
			if e.value.Hours, e.value.Tell = r.calendar.Hours(t), r.teller(e.value.Place, "the value"); !e.scales && err == nil {
				v, err = e.value.Quantity(set.Wanted(i))
			}
			if err == nil && !math.IsNaN(v) {
				values[t], err = v, e.spec.Values.Range.Check(v)
			}
		}
	}
	return err
}
