package series

import "github.com/gridplan/gridplan/internal/table"

// Place returns the cell of a column's value at a step, or just the file if Values does not know the column.
func (t *Table) Place(name string, step int) table.Place {
	column, err := t.column(name)
	if err != nil {
		return t.layout.Place()
	}
	return t.layout.At(t.rows[step][0], column)
}

// HasOffsets tells whether the time stamps state their offset from UTC, so that Times are known instants.
func (t *Table) HasOffsets() bool { return t.hasOffsets }
