package valuation

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/badinput"
	"github.com/gridplan/gridplan/internal/files/table"
	"github.com/gridplan/gridplan/internal/files/tomlfile"
	"github.com/gridplan/gridplan/internal/valuation/service"
	"github.com/gridplan/gridplan/internal/valuation/source"
)

// Spec is a spec file whose settings and series have passed every check that needs no run.
type Spec struct {
	kind   Kind
	path   string
	file   *tomlfile.File
	reader *source.Reader
	// points has the spec itself, and then the points of its sweep.
	points []point
	axes   []axis
}

// Load reads a spec for a kind. Paths in it are relative to its folder.
func Load(kind Kind, path string) (*Spec, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, table.Place{File: path}.Explain(err)
	}
	doc := newDocument()
	file, err := tomlfile.Decode(path, content, doc)
	if err != nil {
		return nil, err
	}
	s := &Spec{kind: kind, path: path, file: file, reader: source.NewReader(filepath.Dir(path)), points: []point{{doc: doc}}}
	doc.check(kind, file.Has, s.checker(s.points[0]))
	s.readAxes(doc.Sweep)
	if file.Err() == nil {
		s.expand(content)
	}
	if err := file.Err(); err != nil {
		return nil, err
	}
	for _, p := range s.points {
		if _, err := s.reader.Load(&p.doc.Spec, kind.of(p.doc).Needs()); err != nil {
			return nil, s.explain(p, nil, err)
		}
	}
	return s, nil
}

// checker records problems at their lines. Those of a point of the sweep go to the line that sweeps the key.
func (s *Spec) checker(p point) service.Checker {
	return func(key, message string) {
		if len(p.settings) == 0 {
			if section, ok := s.sectionOfAbsent(key); ok {
				message += " (it goes in [" + section + "])"
			}
			s.file.Problem(key, "%s", message)
		} else if i := slices.IndexFunc(p.settings, func(set setting) bool { return set.key == key }); i >= 0 {
			s.file.Problem(p.settings[i].place, "%s", message)
		} else {
			s.file.Problem(key, "%s (in the sweep, at %s)", message, p)
		}
	}
}

// sectionOfAbsent returns the table of a key if the file lacks that table, so that no line can show where the key goes.
func (s *Spec) sectionOfAbsent(key string) (string, bool) {
	section, _, nested := strings.Cut(key, ".")
	if !nested || section == "series" || s.file.Has(section) {
		return "", false
	}
	return key[:strings.LastIndex(key, ".")], true
}

// explain gives the faults in err their files and lines. Other errors stay as they are.
func (s *Spec) explain(p point, data *source.Data, err error) error {
	parts := []error{err}
	if joined, ok := err.(interface{ Unwrap() []error }); ok {
		parts = joined.Unwrap()
	}
	var placed []error
	for _, part := range parts {
		if fault, ok := errors.AsType[*service.Fault](part); ok {
			part = s.place(p, data, fault)
		} else if _, ok := errors.AsType[table.Problems](part); !ok {
			return err
		}
		if part != nil && !slices.ContainsFunc(placed, func(other error) bool { return other.Error() == part.Error() }) {
			placed = append(placed, part)
		}
	}
	return badinput.Mark(errors.Join(append(placed, s.file.Err())...))
}

// place returns a fault in a series' file as an error, or else records it in the spec's file.
func (s *Spec) place(p point, data *source.Data, fault *service.Fault) error {
	key := fault.Key
	if fault.Series != "" {
		if place, ok := data.Place(fault.Series, fault.Step); ok {
			return place.Errorf("%s: %s", fault.Series, fault.Message)
		}
		key = "series." + fault.Series
	}
	s.checker(p)(key, fault.Message)
	return nil
}
