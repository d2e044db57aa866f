package casefile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/files/table"
)

// unusedInput is all that one cause keeps out of the model.
type unusedInput struct {
	at    table.Place
	cause string
	// what are columns, settings or tables, and rows the names of the rows that have such columns.
	what []string
	rows *Names
}

// Unused records input that a cause keeps out of the model. The row's name may be empty.
func (f *Findings) Unused(at table.Place, cause, what, row string) {
	i := slices.IndexFunc(f.unused, func(u *unusedInput) bool { return u.cause == cause })
	if i < 0 {
		i, f.unused = len(f.unused), append(f.unused, &unusedInput{at: at, cause: cause, rows: NewNames("")})
	}
	if u := f.unused[i]; !slices.Contains(u.what, what) {
		u.what = append(u.what, what)
	}
	if row != "" {
		f.unused[i].rows.Add(row)
	}
}

// WarnOfUnused gives one warning for each cause, at its first place.
func (f *Findings) WarnOfUnused() {
	for _, u := range f.unused {
		what, rows := strings.Join(u.what, ", "), u.rows.List
		if what == "g" {
			what = "the row"
		}
		if len(rows) > 0 {
			what += " of " + table.Quote(rows[0])
		}
		if len(rows) > 1 {
			what += fmt.Sprintf(" and %d more", len(rows)-1)
		}
		f.Warn(u.at, "no effect on the plan, since %s: %s", u.cause, what)
	}
}
