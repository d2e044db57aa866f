package tomlfile

import (
	"cmp"
	"encoding"
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/gridplan/gridplan/internal/files/table"
)

// check records where a decoded value does not fit the type that it is meant for.
func (f *File) check(key string, value any, want reflect.Type) {
	for want.Kind() == reflect.Pointer {
		want = want.Elem()
	}
	if number, ok := value.(float64); ok && (math.IsNaN(number) || math.IsInf(number, 0)) {
		f.Problem(key, "must be a finite number")
		return
	}
	if reflect.PointerTo(want).Implements(reflect.TypeFor[encoding.TextUnmarshaler]()) {
		return // such a type judges its value itself
	}
	if kind, fits := kindOf(value, want); !fits {
		f.Problem(key, "must be %s", kind)
		return
	}
	switch value := value.(type) {
	case []any:
		for i, entry := range value {
			f.check(join(key, strconv.Itoa(i)), entry, element(want))
		}
	case map[string]any:
		f.checkTable(key, value, want)
	}
}

// kindOf describes the type to a user, and reports whether the value is of that kind.
func kindOf(value any, want reflect.Type) (description string, fits bool) {
	_, whole := value.(int64)
	switch kind, zero := reflect.ValueOf(value).Kind(), reflect.Zero(want); {
	case want.Kind() == reflect.String:
		return `text in "quotes"`, kind == reflect.String
	case want.Kind() == reflect.Bool:
		return "true or false", kind == reflect.Bool
	case zero.CanInt(), zero.CanUint():
		return "a whole number", whole
	case zero.CanFloat():
		return "a number", whole || kind == reflect.Float64
	case want.Kind() == reflect.Slice, want.Kind() == reflect.Array:
		if want.Elem().Kind() == reflect.Struct {
			return "a list of tables, each headed in [[double brackets]]", kind == reflect.Slice
		}
		return "a list in [brackets]", kind == reflect.Slice
	case want.Kind() == reflect.Struct, want.Kind() == reflect.Map:
		return "a table", kind == reflect.Map
	}
	return "", true
}

// element is the type of the entries of a list or map, or of whatever an interface holds.
func element(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Interface {
		return t
	}
	return t.Elem()
}

func (f *File) checkTable(key string, entries map[string]any, want reflect.Type) {
	names := slices.Sorted(maps.Keys(entries))
	if want.Kind() != reflect.Struct {
		for _, name := range names {
			f.check(join(key, name), entries[name], element(want))
		}
		return
	}
	fields, seen := fieldTypes(want), map[string]bool{}
	for _, name := range names {
		lower := strings.ToLower(name)
		switch field, known := fields[lower]; {
		case !known:
			f.Problem(join(key, name), "unknown key; %s", Suggest(lower, slices.Sorted(maps.Keys(fields))))
		case seen[lower]:
			f.Problem(join(key, name), "given twice, in upper and in lower case")
		default:
			f.check(join(key, name), entries[name], field)
		}
		seen[lower] = true
	}
}

// fieldTypes lists a struct's keys in lower case, with those of embedded structs.
func fieldTypes(t reflect.Type) map[string]reflect.Type {
	fields := map[string]reflect.Type{}
	for field := range t.Fields() {
		name, _, _ := strings.Cut(field.Tag.Get("toml"), ",")
		switch {
		case field.Anonymous && name == "" && field.Type.Kind() == reflect.Struct:
			maps.Copy(fields, fieldTypes(field.Type))
		case field.IsExported() && name != "-":
			fields[strings.ToLower(cmp.Or(name, field.Name))] = field.Type
		}
	}
	return fields
}

// Suggest ends a message on an unknown name: with the known name that is close to it, or else with all of them.
func Suggest(name string, known []string) string {
	switch best := table.Nearest(name, known); {
	case best != "":
		return "did you mean " + strconv.Quote(best) + "?"
	case len(known) == 0:
		return "there are none"
	}
	return "choose from " + strings.Join(known, ", ")
}
