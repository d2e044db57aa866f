//go:build unix

package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/internal/files/output"
)

// releasedStudy has a study file, its case, and the folder that the first release left when it had one run
// to go, without the runs' tables. Users resume such folders, so it is never written again.
const releasedStudy = "testdata/study1"

func TestAStudyOfTheFirstReleaseResumes(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(filepath.Join(releasedStudy, "out"))); err != nil {
		t.Fatal(err)
	}
	if printed := mustStudy(t, "status", dir); !strings.Contains(printed, "Runs: 5 done, 1 infeasible, 1 pending.") {
		t.Errorf("the folder is read as\n%s", printed)
	}
	// The infeasible run makes this an error.
	printed, _ := studyCommand(filepath.Join(releasedStudy, "study.toml"), "--out", dir)
	if !strings.Contains(printed, "5 finished, 1 to solve") {
		t.Fatalf("finished runs are no longer known by their input hash and options:\n%s", printed)
	}
	// With B's power at 20 the battery alone is built: (600·10 + 100·20)·2190 + 1 million.
	if costs := comparisonColumn(t, dir, "objective"); costs[len(costs)-1] != "18520000" {
		t.Errorf("the costs are %q", costs)
	}
	released, err := output.ReadCSV(filepath.Join(releasedStudy, "out", "comparison.csv"))
	if err != nil {
		t.Fatal(err)
	}
	for i, name := range released[0] {
		got := comparisonColumn(t, dir, name)[:len(released)-1]
		if !slices.EqualFunc(got, released[1:], func(cell string, row []string) bool { return cell == row[i] }) {
			t.Errorf("column %s has changed to %q", name, got)
		}
	}
}
