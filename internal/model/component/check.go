package component

import (
	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/model/grid"
)

// Check is what a component's checks see, be the case from files or from a program.
type Check struct {
	*grid.Scope
	Source
	InFile bool
}

// Source is where a thing comes from. A place is a column of its row, a setting or a table.
// Messages name columns, and a program is told the fields in their stead.
type Source interface {
	Fail(place, format string, args ...any)
	// Warn, and the methods below, do nothing in a program.
	Warn(place, format string, args ...any)
	// Unused tells of those columns or settings that are given, and of the row's series in those tables, that a cause keeps out of the model.
	Unused(cause string, names ...string)
	// Omits tells whether all of some columns are blank.
	Omits(columns ...string) bool
	// FirstRow is the number of the first row with this one's name.
	FirstRow() int
	// IsUnreadable tells whether a table has a problem of its own, so that what it seems to lack may well be there.
	IsUnreadable(*schema.Table) bool
}

// Lacks tells whether a series is surely not given.
func (c *Check) Lacks(values []float64, in *schema.Table) bool {
	return values == nil && !c.IsUnreadable(in)
}
