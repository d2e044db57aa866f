package data

import (
	"cmp"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/files/table"
)

// column describes one column or setting. The type of its Go field says whether it is text, a number or a switch,
// and a pointer field tells a blank from a zero.
type column struct {
	name, field string
	unit, about string
	limits      limits
	required    bool
	// blank says what leaving it out means, where that is not simply the field's default value.
	blank   string
	choices []string
	// list allows several choices, parted by commas.
	list    bool
	aliases []string
}

// limits are the values that a number may take. The zero value allows all.
type limits struct {
	words string
	allow func(float64) bool
}

var (
	nonNegative = limits{"0 or more", func(v float64) bool { return v >= 0 }}
	positive    = limits{"above 0", func(v float64) bool { return v > 0 }}
	share       = between(0, 1)
	efficiency  = limits{"above 0, up to 1", func(v float64) bool { return v > 0 && v <= 1 }}
	loss        = limits{"0 or more, below 1", func(v float64) bool { return v >= 0 && v < 1 }}
)

func between(low, high float64) limits {
	return limits{fmt.Sprintf("%g to %g", low, high), func(v float64) bool { return v >= low && v <= high }}
}

func (l limits) describe() string { return cmp.Or(l.words, "any number") }

func (l limits) check(v float64) error {
	switch {
	case !(math.Abs(v) <= maxMagnitude):
		return fmt.Errorf("%g is out of range: it is past the limit of %g", v, maxMagnitude)
	case l.allow == nil || l.allow(v):
		return nil
	case v >= 2 && l.allow(v/100) && !l.allow(2):
		return fmt.Errorf("%g is out of range: it must be %s; for a percentage, write %g%%", v, l.words, v)
	}
	return fmt.Errorf("%g is out of range: it must be %s", v, l.words)
}

func (c column) isNamed(name string) bool {
	return table.SameKey(c.name, name) || hasKey(c.aliases, name)
}

// isBlank reports whether a cell gives no value. NA is a name like any other, but no number or choice.
func (c column) isBlank(cell table.Cell, field reflect.Value) bool {
	return cell.Text == "" || cell.IsMissing() && (field.Kind() != reflect.String || c.choices != nil)
}

// input is a cell, and where it comes from.
type input struct {
	table.Cell
	sheet *table.Sheet // nil for a value of --set
	place table.Place
}

func (in input) number() (float64, error) {
	if in.sheet == nil {
		return table.ParseNumber(in.Text)
	}
	return in.sheet.Number(in.Cell)
}

// decode checks a value that is not blank, and stores it in its field.
func (c column) decode(in input, field reflect.Value) error {
	if err := in.Fault(); err != nil {
		return err
	}
	switch field.Kind() {
	case reflect.String:
		text, err := c.choose(in.Text)
		field.SetString(text)
		return err
	case reflect.Bool:
		on, err := parseSwitch(in.Text)
		field.SetBool(on)
		return err
	default:
		v, err := in.number()
		if err != nil {
			return err
		}
		return c.setNumber(v, field)
	}
}

func (c column) setNumber(v float64, field reflect.Value) error {
	if err := c.limits.check(v); err != nil {
		return err
	}
	switch field.Kind() {
	case reflect.Pointer:
		field.Set(reflect.ValueOf(&v))
	case reflect.Int:
		if v != math.Trunc(v) {
			return fmt.Errorf("%g is not a whole number", v)
		}
		field.SetInt(int64(v))
	default:
		field.SetFloat(v)
	}
	return nil
}

// numberIn returns the number in a field, if it holds one.
func numberIn(field reflect.Value) (float64, bool) {
	switch field = reflect.Indirect(field); {
	case field.CanInt():
		return float64(field.Int()), true
	case field.CanFloat():
		return field.Float(), true
	}
	return 0, false
}

func isNumeric(field reflect.Value) bool {
	return field.Kind() != reflect.String && field.Kind() != reflect.Bool
}

// choose returns the proper spelling of a choice, or the text itself where any text will do.
func (c column) choose(text string) (string, error) {
	if c.choices == nil {
		return text, nil
	}
	items := []string{text}
	if c.list {
		items = strings.FieldsFunc(text, func(r rune) bool { return r == ',' || r == ';' || r == ' ' })
	}
	for i, item := range items {
		at := slices.IndexFunc(c.choices, func(choice string) bool { return table.SameKey(choice, item) })
		if feature, lacking := lackingChoices[table.Key(item)]; at < 0 && lacking {
			return "", fmt.Errorf("%s asks for %s, which gridplan does not have; use one of %s",
				table.Quote(item), feature, strings.Join(c.choices, ", "))
		} else if at < 0 {
			return "", fmt.Errorf("%s is not one of %s", table.Quote(item), strings.Join(c.choices, ", "))
		}
		items[i] = c.choices[at]
	}
	return strings.Join(items, ","), nil
}

// parseSwitch also takes the words that spreadsheets in other languages save for TRUE and FALSE.
func parseSwitch(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "yes", "y", "true", "on", "x", "ja", "wahr", "vrai", "verdadero", "vero":
		return true, nil
	case "no", "n", "false", "off", "nein", "falsch", "faux", "falso":
		return false, nil
	}
	if v, err := table.ParseNumber(strings.Replace(text, ",", ".", 1)); err == nil && (v == 0 || v == 1) {
		return v == 1, nil
	}
	return false, fmt.Errorf("%s is not Yes, No, 1 or 0", table.Quote(text))
}

// encode returns the cell that decode would read as the field's value.
func (c column) encode(field reflect.Value) table.Cell {
	if field.IsZero() && (c.blank != "" || field.Kind() == reflect.Pointer) {
		return table.Cell{}
	}
	if v, ok := numberIn(field); ok {
		return table.NumberCell(v)
	}
	switch {
	case field.Kind() == reflect.String:
		return table.Cell{Text: field.String()}
	case field.Bool():
		return table.NumberCell(1)
	}
	return table.NumberCell(0)
}
