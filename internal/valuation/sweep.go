package valuation

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/pelletier/go-toml/v2"

	"github.com/gridplan/gridplan/internal/files/tomlfile"
)

const mostPoints = 10_000

// sweptKey is a key of the spec with the values that it takes. place is where the sweep lists them.
type sweptKey struct {
	key, place string
	values     []any
}

// axis is keys whose values move together. The sweep is the product of its axes.
type axis []sweptKey

// setting is one key's value at a point.
type setting struct {
	key, place string
	value      any
}

// shown returns the value as the results give it. A table, a list or an instant becomes text.
func (s setting) shown() any {
	switch value := s.value.(type) {
	case time.Time:
		return value.Format(time.RFC3339)
	case map[string]any, []any:
		if text, err := json.Marshal(value); err == nil {
			return string(text)
		}
	}
	return s.value
}

// point is the spec with some settings changed.
type point struct {
	settings []setting
	doc      *document
}

func (p point) String() string {
	parts := make([]string, len(p.settings))
	for i, set := range p.settings {
		parts[i] = fmt.Sprintf("%s = %v", set.key, set.shown())
	}
	return strings.Join(parts, ", ")
}

// readAxes takes each [[sweep]] table as an axis, or each key of a single [sweep] table.
func (s *Spec) readAxes(sweep any) {
	switch sweep := sweep.(type) {
	case nil:
	case []any:
		for i, entry := range sweep {
			s.axes = append(s.axes, s.sweptKeys("sweep."+strconv.Itoa(i), entry))
		}
	default:
		for _, key := range s.sweptKeys("sweep", sweep) {
			s.axes = append(s.axes, axis{key})
		}
	}
	s.axes = slices.DeleteFunc(s.axes, func(a axis) bool { return len(a) == 0 })
	points, seen := 1, map[string]bool{}
	for _, a := range s.axes {
		points = min(points*len(a[0].values), mostPoints+1)
		for _, key := range a {
			s.checkSwept(key, len(a[0].values), seen[key.key])
			seen[key.key] = true
		}
	}
	if points > mostPoints {
		s.file.Problem("sweep", "has more than %d points", mostPoints)
	}
}

func (s *Spec) checkSwept(key sweptKey, length int, repeated bool) {
	table, _, _ := strings.Cut(key.key, ".")
	_, isKind := KindNamed(table)
	switch {
	case len(key.values) != length:
		s.file.Problem(key.place, "has %d values, and the first list of its [[sweep]] table has %d", len(key.values), length)
	case repeated:
		s.file.Problem(key.place, "is swept twice")
	case table == "sweep" || isKind && table != s.kind.Name:
		s.file.Problem(key.place, "has no effect on %s", s.kind.Name)
	}
}

// sweptKeys returns the lists in a table of the sweep, in the order of their lines.
func (s *Spec) sweptKeys(table string, entry any) axis {
	var keys axis
	var walk func(place string, value any)
	walk = func(place string, value any) {
		if inner, ok := value.(map[string]any); ok {
			for _, name := range slices.Sorted(maps.Keys(inner)) {
				walk(place+"."+name, inner[name])
			}
		} else if values, _ := value.([]any); len(values) > 0 && place != table {
			keys = append(keys, sweptKey{strings.TrimPrefix(place, table+"."), place, values})
		} else {
			s.file.Problem(place, "a sweep takes keys with lists of values, such as battery.power_mw = [1, 2]")
		}
	}
	walk(table, entry)
	slices.SortStableFunc(keys, func(a, b sweptKey) int { return s.file.Line(a.place) - s.file.Line(b.place) })
	return keys
}

// expand adds the sweep's points, each checked as a spec of its own.
func (s *Spec) expand(content []byte) {
	if len(s.axes) == 0 {
		return
	}
	product := [][]setting{nil}
	for _, a := range s.axes {
		var longer [][]setting
		for _, settings := range product {
			for i := range a[0].values {
				next := slices.Clone(settings)
				for _, key := range a {
					next = append(next, setting{key.key, key.place, key.values[i]})
				}
				longer = append(longer, next)
			}
		}
		product = longer
	}
	for _, settings := range product {
		p := point{settings: settings}
		if p.doc = s.changed(content, settings); p.doc != nil {
			p.doc.check(s.kind, s.file.Has, s.checker(p))
			s.points = append(s.points, p)
		}
		if s.file.Err() != nil {
			return
		}
	}
}

// changed returns the document with the settings made, or nil after recording why not.
func (s *Spec) changed(content []byte, settings []setting) *document {
	doc, err := decodeWith(content, settings)
	if err == nil {
		return doc
	}
	blamed := settings[0]
	for _, set := range settings {
		if _, alone := decodeWith(content, []setting{set}); alone != nil {
			blamed, err = set, alone
		}
	}
	if problems, ok := errors.AsType[tomlfile.Problems](err); ok {
		err = errors.New(problems[0].Message) // its line is that of a text that the user never saw
	}
	s.file.Problem(blamed.place, "cannot be swept to %v (%v)", blamed.shown(), err)
	return nil
}

func decodeWith(content []byte, settings []setting) (*document, error) {
	var tree map[string]any
	if _, err := tomlfile.Decode("", content, &tree); err != nil {
		return nil, err
	}
	for _, set := range settings {
		if err := assign(tree, strings.Split(set.key, "."), set.value); err != nil {
			return nil, err
		}
	}
	text, err := toml.Marshal(tree)
	if err != nil {
		return nil, err
	}
	doc := newDocument()
	_, err = tomlfile.Decode("", text, doc)
	return doc, err
}

// assign sets the value at a path. An entry of a list of tables is picked by its name.
func assign(node any, path []string, value any) error {
	switch node := node.(type) {
	case map[string]any:
		if len(path) == 1 {
			node[path[0]] = value
			return nil
		}
		if node[path[0]] == nil {
			node[path[0]] = map[string]any{}
		}
		return assign(node[path[0]], path[1:], value)
	case []any:
		for _, entry := range node {
			if table, _ := entry.(map[string]any); table["name"] == path[0] && len(path) > 1 {
				return assign(table, path[1:], value)
			}
		}
	}
	return fmt.Errorf("nothing is named %q there", path[0])
}
