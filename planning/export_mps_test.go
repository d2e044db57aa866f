//go:build !windows

package planning_test

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/ebitengine/purego"

	"github.com/gridplan/gridplan/internal/solve/highs"
	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/planning"
)

// solveFile has HiGHS read a file by itself, which the engine never asks of it.
func solveFile(t *testing.T, mps []byte) (objective float64, columns, rows int) {
	path := filepath.Join(t.TempDir(), "model.mps")
	if err := os.WriteFile(path, mps, 0o600); err != nil {
		t.Fatal(err)
	}
	lib, err := highs.Load()
	if err != nil {
		t.Fatal(err)
	}
	handle, err := purego.Dlopen(lib.Path, purego.RTLD_NOW)
	if err != nil {
		t.Fatal(err)
	}
	var (
		create                      func() uintptr
		destroy                     func(uintptr)
		set                         func(uintptr, string, string) int32
		read                        func(uintptr, string) int32
		run, status, numCol, numRow func(uintptr) int32
		value                       func(uintptr) float64
	)
	for name, function := range map[string]any{
		"create": &create, "destroy": &destroy, "setStringOptionValue": &set, "readModel": &read, "run": &run,
		"getModelStatus": &status, "getNumCol": &numCol, "getNumRow": &numRow, "getObjectiveValue": &value,
	} {
		purego.RegisterLibFunc(function, handle, "Highs_"+name)
	}
	h := create()
	defer destroy(h)
	const optimal = 7
	if set(h, "output_flag", "false") != 0 || set(h, "threads", "1") != 0 || set(h, "mip_rel_gap", "1e-8") != 0 ||
		read(h, path) != 0 || run(h) != 0 || status(h) != optimal {
		t.Fatal("HiGHS does not read and solve the file")
	}
	return value(h), int(numCol(h)), int(numRow(h))
}

func expectSameInHiGHS(t *testing.T, c *planning.Case) []byte {
	t.Helper()
	var mps bytes.Buffer
	if err := planning.WriteMPS(&mps, c); err != nil {
		t.Fatal(err)
	}
	size, err := planning.ModelSize(c)
	if err != nil {
		t.Fatal(err)
	}
	objective, columns, rows := solveFile(t, mps.Bytes())
	testcase.Expect(t, "the file's optimum", objective, testcase.Solve(t, c, planning.Options{Method: planning.PlainMethod}).Objective)
	if columns != size.Columns || rows != size.Rows {
		t.Errorf("the file has %d columns and %d rows, want %+v", columns, rows, size)
	}
	return mps.Bytes()
}

func TestHiGHSReadsExportedModels(t *testing.T) {
	for seed := range 12 {
		c := testcase.Random(uint64(seed), testcase.Shape{Buses: 3, Periods: 1 + seed%2, Days: 1, StepsPerDay: 4, Scenarios: 1 + seed%3/2, Extras: true})
		c.Settings.Relax, c.Settings.Hubs = seed%6 > 0, true
		expectSameInHiGHS(t, c)
	}
}

func TestExportedNamesAreSafeAndUnique(t *testing.T) {
	c, s := testcase.OneBus(100, 300)
	c.Name, s.Calendar.Steps[0].Name, s.Calendar.Steps[1].Name = "my\ncase", "k 1", "k_1"
	long := string(bytes.Repeat([]byte("x"), 300))
	for i, name := range []string{"a b", "a_b", "aöb", "*)[\n'MARKER'", long + "1", long + "2"} {
		s.Thermal = append(s.Thermal, testcase.Thermal(name, 60, float64(10+i)))
	}
	mps := expectSameInHiGHS(t, c)
	if odd := regexp.MustCompile(`[^ -~\n]|\S{256}`).Find(mps); odd != nil {
		t.Errorf("the file has %q", odd)
	}
}
