package runfolder

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/internal/report"
	"github.com/gridplan/gridplan/planning"
)

// format1 holds the results of format1Run as they were released. Users' scripts read such folders,
// so it is never written again: files, keys and trailing columns may be added, but nothing may change.
const format1 = "testdata/format1"

// format1Run operates the plan of twoBuses against a firm requirement of 88 MW, of which 50 MW are there.
func format1Run(t *testing.T) *Run {
	t.Helper()
	first := solved(t, twoBuses())
	c := twoBuses()
	c.Settings.MinFirmShare, c.Scenarios[0].Thermal[1].FirmShare = 1.1, 0.5
	run := &Run{Input: c, Options: first.Options, FixFrom: "first", Predicted: new(first.Result.Outlook()), Started: first.Started}
	run.Options.FixedMW = first.Result.BuiltMW()
	var err error
	run.Result, err = planning.Solve(t.Context(), c, run.Options)
	must(t, err)
	return run
}

func TestFormat1IsStillRead(t *testing.T) {
	s, err := report.ReadSummary(format1)
	must(t, err)
	if report.Rounded(s.Objective) != 2800 || s.BuiltMW["Sun"] != 10 || report.Rounded(s.Outlook.Storage[0].Revenue) != 500 || s.Shortfalls[0].Worst != 38 {
		t.Errorf("got %+v", s)
	}
}

func TestFormat1TablesAreStillWritten(t *testing.T) {
	dir, _ := written(t, format1Run(t))
	files, _ := filepath.Glob(filepath.Join(format1, "*.csv"))
	if len(files) == 0 {
		t.Fatal("no tables in", format1)
	}
	for _, file := range files {
		name := strings.TrimSuffix(filepath.Base(file), ".csv")
		got, want := readTable(t, dir, name), readTable(t, format1, name)
		if name == "commitment" {
			got, want = got[:1], want[:1] // an idle unit may as well be on, at no cost
		}
		startsWith := func(row, start []string) bool { return len(row) >= len(start) && slices.Equal(row[:len(start)], start) }
		if !slices.EqualFunc(got, want, startsWith) {
			t.Errorf("%s.csv is\n%v\nbut was\n%v", name, got, want)
		}
	}
}

func TestFormat1KeysAreStillWritten(t *testing.T) {
	dir, _ := written(t, format1Run(t))
	got := leaves(t, dir)
	for key, want := range leaves(t, format1) {
		value, found := got[key]
		same := value == want
		if x, ok := value.(float64); ok && reflect.TypeOf(want) == reflect.TypeOf(x) {
			same = math.Abs(x-want.(float64)) < 1e-6
		}
		varies := slices.Contains([]string{"timings", "settings", "versions", "warnings", "input_hash"}, strings.Split(key, "/")[1])
		if !found || reflect.TypeOf(value) != reflect.TypeOf(want) || !same && !varies {
			t.Errorf("%s is %v, but was %v", key, value, want)
		}
	}
}

// leaves returns the values of a folder's summary.json by their paths.
func leaves(t *testing.T, dir string) map[string]any {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, report.SummaryFile))
	must(t, err)
	var root any
	must(t, json.Unmarshal(text, &root))
	found := map[string]any{}
	var walk func(path string, node any)
	walk = func(path string, node any) {
		switch node := node.(type) {
		case map[string]any:
			for key, child := range node {
				walk(path+"/"+key, child)
			}
		case []any:
			for i, child := range node {
				walk(path+"/"+strconv.Itoa(i), child)
			}
		default:
			found[path] = node
		}
	}
	walk("", root)
	return found
}
