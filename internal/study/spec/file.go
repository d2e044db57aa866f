// Package spec reads a study file, and works out the input and options of each of its runs.
package spec

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/gridplan/gridplan/internal/badinput"
	"github.com/gridplan/gridplan/internal/files/tomlfile"
)

// Limits on a study file, far above real use.
const (
	maxFileBytes = 1 << 20
	maxCells     = 10_000
)

// File is a checked study file.
type File struct {
	spec
	path string
	toml *tomlfile.File
	// cells is the product of the axes without the exclusions. The first axis changes slowest.
	cells []cell
}

type spec struct {
	Name string `toml:"name"`
	changes
	Baseline selection   `toml:"baseline"`
	Exclude  []selection `toml:"exclude"`
	Axes     []axis      `toml:"axis"`
}

type axis struct {
	Name   string  `toml:"name"`
	Levels []level `toml:"levels"`
}

type level struct {
	Name string `toml:"name"`
	changes
	// FixFrom picks the run whose plan this level operates: the same cell with these levels instead.
	FixFrom selection `toml:"fix_from"`
}

// selection names a level for some of the axes.
type selection map[string]string

// Read reads and checks a study file.
func Read(path string) (*File, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, badinput.Mark(err)
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, maxFileBytes+1))
	switch {
	case err != nil:
		return nil, badinput.Mark(err)
	case len(content) > maxFileBytes:
		return nil, badinput.Errorf("%s is larger than 1 MB, which no study file is", path)
	}
	return parse(path, content)
}

func parse(path string, content []byte) (*File, error) {
	f := &File{path: path}
	var err error
	if f.toml, err = tomlfile.Decode(path, content, &f.spec); err != nil {
		return nil, err
	}
	f.Name = cmp.Or(f.Name, strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	f.check()
	if f.toml.Err() == nil {
		f.expand()
	}
	if err := f.toml.Err(); err != nil {
		return nil, err
	}
	return f, nil
}

func levelKey(axis, level int) string { return fmt.Sprintf("axis.%d.levels.%d.", axis, level) }

func (f *File) check() {
	f.changes.check(f.toml, "")
	if len(f.Axes) == 0 {
		f.toml.Problem("axis", "a study needs at least one [[axis]]")
	}
	axisNames, cells := map[string]bool{}, 1
	for i, a := range f.Axes {
		key := fmt.Sprintf("axis.%d.", i)
		f.checkName(key+"name", a.Name, axisNames)
		if len(a.Levels) == 0 {
			f.toml.Problem(key+"levels", "axis %q needs at least one level", a.Name)
		}
		if cells *= len(a.Levels); cells > maxCells {
			f.toml.Problem(key+"levels", "with axis %q the study has more than %d runs", a.Name, maxCells)
			return
		}
		levelNames := map[string]bool{}
		for j, l := range a.Levels {
			f.checkName(levelKey(i, j)+"name", l.Name, levelNames)
			l.check(f.toml, levelKey(i, j))
			f.checkSelection(levelKey(i, j)+"fix_from", l.FixFrom)
		}
	}
	f.checkSelection("baseline", f.Baseline)
	for i, s := range f.Exclude {
		f.checkSelection(fmt.Sprint("exclude.", i), s)
	}
}

// checkName ignores case, as the file systems of Windows and macOS do.
func (f *File) checkName(key, name string, taken map[string]bool) {
	switch lower := strings.ToLower(name); {
	case strings.TrimSpace(name) == "":
		f.toml.Problem(key, "every axis and level needs one")
	case strings.ContainsFunc(name, unicode.IsControl):
		f.toml.Problem(key, "%q has a line break or another control character", name)
	case taken[lower]:
		f.toml.Problem(key, "%q is used twice", name)
	default:
		taken[lower] = true
	}
}

func (f *File) checkSelection(key string, s selection) {
	if s != nil && len(s) == 0 {
		f.toml.Problem(key, `is empty; name levels, as in { axis = "level" }`)
	}
	for _, name := range slices.Sorted(maps.Keys(s)) {
		i := slices.Index(f.axisNames(), name)
		if i < 0 {
			f.toml.Problem(key+"."+name, "no such axis; %s", tomlfile.Suggest(name, f.axisNames()))
		} else if known := f.Axes[i].levelNames(); !slices.Contains(known, s[name]) {
			f.toml.Problem(key+"."+name, "no level %q; %s", s[name], tomlfile.Suggest(s[name], known))
		}
	}
}

func (f *File) axisNames() []string {
	names := make([]string, len(f.Axes))
	for i, a := range f.Axes {
		names[i] = a.Name
	}
	return names
}

func (a axis) levelNames() []string {
	names := make([]string, len(a.Levels))
	for i, l := range a.Levels {
		names[i] = l.Name
	}
	return names
}
