package spec

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/internal/files/tomlfile"
)

// twoAxes takes up six lines. Keys of the top go before it.
const twoAxes = `[[axis]]
name = "year"
levels = [{ name = "2020" }, { name = "2050" }]
[[axis]]
name = "BESS"
levels = [{ name = "no" }, { name = "yes" }]
`

func mustParse(t *testing.T, text string) *File {
	t.Helper()
	f, err := parse("s.toml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func (f *File) cellNames() []string {
	var names []string
	for _, c := range f.cells {
		names = append(names, c.name)
	}
	return names
}

func TestGridIsTheProductWithoutExclusions(t *testing.T) {
	f := mustParse(t, `exclude = [{ year = "2020", BESS = "no" }]`+"\n"+twoAxes)
	if want := []string{"year-2020_BESS-yes", "year-2050_BESS-no", "year-2050_BESS-yes"}; !slices.Equal(f.cellNames(), want) {
		t.Errorf("runs %v, want %v", f.cellNames(), want)
	}
	if f.Baseline["year"] != "2020" || f.Baseline["BESS"] != "yes" {
		t.Errorf("the baseline is %v, not the first run", f.Baseline)
	}
}

func TestLaterChangesOverrideEarlierOnes(t *testing.T) {
	f := mustParse(t, `case = "a"
relax = true
hourly = true
gap = 0.1
time_limit = "90s"
[[axis]]
name = "x"
levels = [{ name = "y", case = "b", relax = false, days = 7, gap = 0.02, method = "plain", set = ["pDays=14"] }]`)
	r := f.request(f.cells[0])
	got := (&Run{Input: r.Input, Solving: r.Options}).Flags()
	want := []string{
		"--set=pEnableRMIP=Yes", "--set=pDays=7", "--set=pEnableRMIP=No", "--set=pDays=14",
		"--method=plain", "--gap=0.02", "--time-limit=1m30s",
	}
	if r.Case != "b" || !slices.Equal(got, want) {
		t.Errorf("case %s with %q, want b with %q", r.Case, got, want)
	}
}

var badFiles = map[string]string{
	"":                                    "s.toml:1: axis: a study needs at least one [[axis]]",
	"\nrelaxed = true\n" + twoAxes:        `s.toml:2: relaxed: unknown key; did you mean "relax"?`,
	"gap = 5\n" + twoAxes:                 "s.toml:1: gap: must be a fraction",
	"days = 0\n" + twoAxes:                "s.toml:1: days: must be at least 1",
	"days = 7\nhourly = true\n" + twoAxes: "s.toml:2: hourly: cannot go with days",
	"method = 'fast'\n" + twoAxes:         "s.toml:1: method: must be",
	"pricing = 'dual'\n" + twoAxes:        "s.toml:1: pricing: must be",
	"time_limit = '20'\n" + twoAxes:       "s.toml:1: time_limit: must be a duration",
	"set = [\n'a=1',\n'b']\n" + twoAxes:   `s.toml:3: set: "b" is not of the form NAME=VALUE`,

	"baseline = { BES = 'no' }\n" + twoAxes:                                     `s.toml:1: BES: no such axis; did you mean "BESS"?`,
	"exclude = [\n{ year = '2020' },\n{ year = 'all' }]\n" + twoAxes:            `s.toml:3: year: no level "all"; choose from 2020, 2050`,
	"exclude = [{}]\n" + twoAxes:                                                "s.toml:1: exclude: is empty",
	"exclude = [{ BESS = 'no' }, { BESS = 'yes' }]\n" + twoAxes:                 "s.toml:1: exclude: leaves no run",
	"exclude = [{ BESS = 'no' }]\nbaseline = { BESS = 'no' }\n" + twoAxes:       "s.toml:2: baseline: is excluded",
	twoAxes + "[[axis]]\nname = 'Year'\nlevels = [{ name = 'a' }]":              `s.toml:8: name: "Year" is used twice`,
	twoAxes + "[[axis]]\nname = 'x'":                                            `s.toml:7: levels: axis "x" needs at least one level`,
	twoAxes + "[[axis]]\nname = 'x'\nlevels = [\n{ days = 7 }]":                 "s.toml:10: name: every axis and level needs one",
	twoAxes + "[[axis]]\nname = 'x'\nlevels = [{ name = 2020 }]":                `s.toml:9: name: must be text in "quotes"`,
	twoAxes + "[[axis]]\nname = \"a\\nb\"\nlevels = [{ name = 'a' }]":           "s.toml:8: name: \"a\\nb\" has a line break",
	"[[axis]]\nname = 'x'\nlevels = [{ name = 'a', fix_from = { x = 'a' } }]\n": "s.toml:3: fix_from: must lead to a run that makes its own plan",

	"exclude = [{ x = 'a' }]\n[[axis]]\nname = 'x'\nlevels = [{ name = 'a' },\n{ name = 'b', fix_from = { x = 'a' } }]": "s.toml:5: fix_from: needs the plan of an excluded run",
}

func TestBadFilesAreRefusedWithTheirLine(t *testing.T) {
	for text, want := range badFiles {
		if _, err := parse("s.toml", []byte(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s\ngot %v\nwant %s", text, err, want)
		}
	}
}

func TestHugeGridIsRefusedWithoutBeingListed(t *testing.T) {
	var text strings.Builder
	for i := range 100 {
		fmt.Fprintf(&text, "[[axis]]\nname = 'a%d'\nlevels = [{ name = 'x' }, { name = 'y' }]\n", i)
	}
	// The 14th axis makes 16,384 runs.
	if _, err := parse("s.toml", []byte(text.String())); err == nil || !strings.HasPrefix(err.Error(), "s.toml:42: ") {
		t.Error(err)
	}
}

func FuzzParse(f *testing.F) {
	bundled, _ := filepath.Glob("../../../cases/studies/*.toml")
	for _, path := range bundled {
		text, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(string(text))
	}
	for text := range badFiles {
		f.Add(text)
	}
	f.Add("[[axis]]\nname = '..'\nlevels = [{ name = '/' }, { name = 'a b' }, { name = 'a-b' }, { name = 'x.' }, { name = '" + strings.Repeat("é", 300) + "' }]")
	f.Fuzz(func(t *testing.T, text string) {
		file, err := parse("s.toml", []byte(text))
		if err != nil {
			problems, _ := errors.AsType[tomlfile.Problems](err)
			if len(problems) == 0 || problems[0].Line < 1 || problems[0].Line > strings.Count(text, "\n")+1 {
				t.Fatalf("no line of the file in %v", err)
			}
			return
		}
		taken := map[string]bool{}
		for _, c := range file.cells {
			lower := strings.ToLower(c.name)
			if taken[lower] || !filepath.IsLocal(c.name) || len(c.name) > 140 || strings.ContainsAny(c.name, `/\:*?"<>|;$ `) || strings.ContainsAny(c.name[:1], "-.") {
				t.Fatalf("%q is no safe and distinct name for a folder", c.name)
			}
			taken[lower] = true
			file.request(c)
		}
	})
}
