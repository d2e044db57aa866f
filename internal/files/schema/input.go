package schema

import (
	"regexp"

	"github.com/gridplan/gridplan/internal/files/dimension"
	"github.com/gridplan/gridplan/internal/files/table"
)

// Input is a cell, where it comes from, and what it takes to convert it.
type Input struct {
	table.Cell
	Sheet *table.Sheet // nil for a value of --set
	Place table.Place
	// Stated is the unit of its column. Hours is the length of its step, and Size the MW of the column's ShareOf.
	Stated      dimension.Conversion
	Hours, Size float64
	// Tell, unless nil, is given the conversion of a unit that the cell states itself.
	Tell func(dimension.Conversion)
}

// Wanted returns the unit that the column is read in.
func (c Column) Wanted() dimension.Wanted {
	return dimension.Wanted{Unit: c.Unit, Also: c.Also, ShareOf: c.ShareOf, OfFuel: c.OfFuel}
}

// Number reads it as its sheet writes numbers.
func (in Input) Number() (float64, error) {
	if in.Sheet == nil {
		return table.ParseNumber(in.Text)
	}
	return in.Sheet.Number(in.Cell)
}

var numberWithUnit = regexp.MustCompile(`^([-+−]?[\d.,]+(?:[eE][-+]?\d+)?)\s*([\pL\p{Sc}%°].*)$`)

// Quantity is Number in the wanted unit. The cell's own unit, as in 40% or 2 GW, comes before its column's.
func (in Input) Quantity(wanted dimension.Wanted) (float64, error) {
	conversion, own := in.Stated, ""
	v, err := in.Number()
	switch {
	case err != nil:
		parts := numberWithUnit.FindStringSubmatch(in.Text)
		if parts == nil || in.Kind != table.Text || !dimension.IsUnit(parts[2]) {
			return 0, err
		}
		in.Text, own = parts[1], parts[2]
		if v, err = in.Number(); err != nil {
			return 0, err
		}
	case !in.IsPercent():
	case conversion.Percent || conversion.IsOfSize() || wanted.IsPlain():
		conversion = conversion.OfShares()
	case v != 0:
		own = "%"
	}
	if own != "" {
		conversion, err = dimension.Convert(own, wanted)
		if err != nil && in.IsPercent() { // it may be a number format that was applied by mistake
			conversion, err = in.Stated, nil
			conversion.Note = "has a percentage, but is no share of anything, so 100% is read as 1 " + wanted.Unit
		}
		if err != nil {
			return 0, err
		}
		if in.Tell != nil {
			in.Tell(conversion)
		}
		if in.IsPercent() {
			conversion = conversion.OfShares()
		}
	}
	return conversion.Apply(v, in.Hours, in.Size), nil
}
