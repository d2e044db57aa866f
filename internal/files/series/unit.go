package series

import (
	"regexp"
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/files/dimension"
	"github.com/gridplan/gridplan/internal/files/table"
)

var inBrackets = regexp.MustCompile(`\[([^\]]+)\]|\(([^)]+)\)`)

// statedUnit is what the head of a sheet says of a column. unitAt is a column that has each row's unit, or -1.
type statedUnit struct {
	text   string
	at     table.Place
	unitAt int
}

// Unit returns the unit that is stated for the cell, and where. It is empty where there is none.
// Words without brackets, as in price_ct_kwh, count only if they fit.
func (c Cell) Unit(fits func(unit string) bool) (string, table.Place) {
	l := c.Of
	stated, known := l.units[c.Column]
	if !known {
		stated = l.findUnit(c.Column, fits)
		l.units[c.Column] = stated
	}
	if text := c.Cell(stated.unitAt).Text; stated.text == "" && text != "" {
		return text, l.At(c.Row.Row, stated.unitAt)
	}
	return stated.text, stated.at
}

func (l *Layout) findUnit(column int, fits func(string) bool) statedUnit {
	heading := l.Header.Cell(column).Text
	stated := statedUnit{at: l.At(l.Header, column), unitAt: slices.IndexFunc(l.Header.Cells, func(c table.Cell) bool {
		return table.HasKey([]string{"unit", "units", "einheit"}, c.Text)
	})}
	for _, m := range inBrackets.FindAllStringSubmatch(heading, -1) {
		if text := m[1] + m[2]; dimension.HasMeasure(text) {
			stated.text = text
		}
	}
	if text := strings.Trim(l.Units.Cell(column).Text, "[]() "); stated.text == "" && dimension.HasMeasure(text) {
		stated.text, stated.at = text, l.At(l.Units, column)
	}
	parts := strings.FieldsFunc(heading, func(r rune) bool { return r == '_' || r == ' ' || r == ',' })
	for i := max(len(parts)-3, 0); stated.text == "" && i < len(parts); i++ {
		for _, text := range []string{strings.Join(parts[i:], " "), strings.Join(parts[i:], "/")} {
			if stated.text == "" && len(text) > 1 && dimension.HasMeasure(text) && fits(text) && strings.ContainsAny(text, "wW%") {
				stated.text = text
			}
		}
	}
	return stated
}
