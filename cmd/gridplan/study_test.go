//go:build unix

package main

import (
	"bytes"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/gridplan/gridplan/internal/files/output"
	"github.com/gridplan/gridplan/internal/study"
	"github.com/gridplan/gridplan/internal/study/spec"
	"github.com/gridplan/gridplan/internal/testkit/browsertest"
)

const (
	smallStudy = "testdata/study/small.toml"
	smallCase  = "testdata/study/case"
)

// smallStudyCosts are derived in small.toml.
var smallStudyCosts = []string{"32850000", "25090000", "24710000", "21330000", "32850000", "26185000", "24710000", "21877500"}

// studyCommand runs `gridplan study ARGS`, and returns all that it printed.
func studyCommand(args ...string) (string, error) {
	printed, err := exec.Command("gridplan", append([]string{"study"}, args...)...).CombinedOutput()
	return string(printed), err
}

func mustStudy(t *testing.T, args ...string) string {
	t.Helper()
	printed, err := studyCommand(args...)
	if err != nil {
		t.Fatalf("study %q: %v\n%s", args, err, printed)
	}
	return printed
}

func comparisonColumn(t *testing.T, dir, name string) []string {
	t.Helper()
	rows, err := output.ReadCSV(filepath.Join(dir, "comparison.csv"))
	if err != nil {
		t.Fatal(err)
	}
	column := slices.Index(rows[0], name)
	if column < 0 {
		t.Fatalf("the comparison has no column %s", name)
	}
	var cells []string
	for _, row := range rows[1:] {
		cells = append(cells, row[column])
	}
	return cells
}

func checkSameComparison(t *testing.T, dir, reference string) {
	t.Helper()
	got, errGot := os.ReadFile(filepath.Join(dir, "comparison.csv"))
	want, errWant := os.ReadFile(filepath.Join(reference, "comparison.csv"))
	if errGot != nil || errWant != nil || !bytes.Equal(got, want) {
		t.Errorf("the tables differ (%v, %v):\n%s\nwant\n%s", errGot, errWant, got, want)
	}
}

// undisturbedStudy returns the folder of the small study, run once from start to end.
func undisturbedStudy(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	mustStudy(t, smallStudy, "--out", dir)
	if got := comparisonColumn(t, dir, "objective"); !slices.Equal(got, smallStudyCosts) {
		t.Fatalf("costs %v, want %v", got, smallStudyCosts)
	}
	return dir
}

func TestStudyKilledAtAnyMomentResumes(t *testing.T) {
	t.Parallel()
	reference, dir := undisturbedStudy(t), t.TempDir()
	kills := 0
	for delay := 2 * time.Millisecond; ; delay += delay / 5 {
		var printed bytes.Buffer
		cmd := exec.Command("gridplan", "study", smallStudy, "--out", dir, "--jobs", "2")
		cmd.Stderr = &printed
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		timer := time.AfterFunc(delay, func() { _ = cmd.Process.Kill() })
		err := cmd.Wait()
		timer.Stop()
		if err == nil {
			break
		}
		if cmd.ProcessState.Exited() {
			t.Fatalf("after %d kills: %v\n%s", kills, err, &printed)
		}
		kills++
	}
	if kills == 0 {
		t.Error("the study was never killed")
	}
	checkSameComparison(t, dir, reference)
	if folders, _ := filepath.Glob(filepath.Join(dir, "runs", "[^.]*")); len(folders) != len(smallStudyCosts) {
		t.Errorf("runs/ holds %v", folders)
	}
}

// A limit on the size of files fails writes as a full disk does, and needs no root.
func TestStudyOnAFullDiskLosesNothing(t *testing.T) {
	t.Parallel()
	reference, dir := undisturbedStudy(t), t.TempDir()
	cramped := func(blocks int, args ...string) {
		t.Helper()
		words := append([]string{"-c", fmt.Sprintf(`ulimit -f %d && exec gridplan study "$@"`, blocks), "sh", smallStudy, "--out", dir}, args...)
		if printed, err := exec.Command("sh", words...).CombinedOutput(); err == nil || !strings.Contains(string(printed), "file too large") {
			t.Fatalf("with room for %d blocks: %v\n%s", blocks, err, printed)
		}
	}
	cramped(0)
	cramped(32) // room for the study's records, but not for a run's report
	mustStudy(t, smallStudy, "--out", dir)
	checkSameComparison(t, dir, reference)

	cramped(0)
	cramped(32)
	checkSameComparison(t, dir, reference)
	if printed := mustStudy(t, smallStudy, "--out", dir); !strings.Contains(printed, " 0 to solve") {
		t.Errorf("finished runs were lost:\n%s", printed)
	}
}

func startSmallStudy(t *testing.T, dir string) *study.Folder {
	t.Helper()
	file, err := spec.Read(smallStudy)
	if err != nil {
		t.Fatal(err)
	}
	plan, err := file.Plan(t.Context(), "", loadStudyInput)
	if err != nil {
		t.Fatal(err)
	}
	folder, err := study.Start(t.Context(), dir, plan)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(folder.Close)
	return folder
}

func TestSecondStudyOnAFolderIsRefused(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	first := startSmallStudy(t, dir)
	if printed, err := studyCommand("testdata/study/regret.toml", "--out", dir); err == nil || !strings.Contains(printed, "another study is running") {
		t.Errorf("%v\n%s", err, printed)
	}
	if printed := mustStudy(t, "status", dir); !strings.HasSuffix(printed, "Runs: 8 pending.\nThe study is running.\n") {
		t.Error(printed)
	}
	first.Close()
	if printed := mustStudy(t, "status", dir); !strings.Contains(printed, "The study is not running.") {
		t.Error(printed)
	}
}

func TestStudyGoesOnAfterACrashAndTriesAgain(t *testing.T) {
	dir, crashing := t.TempDir(), filepath.Join(t.TempDir(), "crashing")
	const script = "#!/bin/sh\ncase $3 in *ageing-no_TEP-no_BESS-yes) kill -9 $$;; esac\nexec gridplan \"$@\"\n"
	if err := os.WriteFile(crashing, []byte(script), 0o700); err != nil {
		t.Fatal(err)
	}
	folder := startSmallStudy(t, dir)
	if err := folder.RunLocally(t.Context(), study.Runner{Program: crashing, Progress: io.Discard}); err != nil {
		t.Fatal(err)
	}
	if err := study.Incomplete(folder.Comparison()); exitStatus(err) != exitFailure {
		t.Errorf("the study ends with %v", err)
	}
	folder.Close()
	if printed := mustStudy(t, "status", dir); !strings.Contains(printed, "failed: signal: killed") || !strings.Contains(printed, "7 done, 1 failed") {
		t.Error(printed)
	}
	if printed := mustStudy(t, smallStudy, "--out", dir); !strings.Contains(printed, " 1 to solve") {
		t.Error(printed)
	}
}

var hostileNames = []string{`<script>alert(1)</script>`, `=cmd()`, `a; touch pwned $(touch pwned)`, `../../up`, `--help`}

// hostileStudy writes a study of the small case in which every name is hostile, and returns its path.
func hostileStudy(t *testing.T) string {
	t.Helper()
	text := fmt.Sprintf("name = %q\nrelax = true\n[[axis]]\nname = %q\n", hostileNames[0], hostileNames[1])
	for i, name := range hostileNames {
		text += fmt.Sprintf("[[axis.levels]]\nname = %q\nset = [%q, 'Power_ThermalGen.Dear.OMVarCost=%d']\n", name, "Power_Storage.Battery.tec="+hostileNames[0], 50+i)
	}
	path := filepath.Join(t.TempDir(), "hostile.toml")
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestStudyKeepsNamesAsText(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	mustStudy(t, hostileStudy(t), "--case", smallCase, "--out", dir)
	if got := comparisonColumn(t, dir, "=cmd()"); !slices.Equal(got, hostileNames) {
		t.Errorf("the CSV has the levels %q", got)
	}
	for _, name := range comparisonColumn(t, dir, "run") {
		if _, err := os.Stat(filepath.Join(dir, "runs", name, "summary.json")); err != nil || strings.ContainsAny(name, `<>=;$()/ `) {
			t.Errorf("run %q: %v", name, err)
		}
	}
	if text, _ := os.ReadFile(filepath.Join(dir, "comparison.csv")); bytes.Contains(text, []byte(",=")) {
		t.Errorf("the CSV has a formula:\n%s", text)
	}
	workbook, err := excelize.OpenFile(filepath.Join(dir, "comparison.xlsx"))
	if err != nil {
		t.Fatal(err)
	}
	defer workbook.Close()
	value, _ := workbook.GetCellValue("comparison", "B3")
	if formula, _ := workbook.GetCellFormula("comparison", "B3"); value != "=cmd()" || formula != "" {
		t.Errorf("the workbook has the value %q and the formula %q", value, formula)
	}

	page := browsertest.Open(t, filepath.Join(dir, "report.html"))
	if title, labels := page.Texts("h1"), page.Texts("svg text"); title[0] != hostileNames[0] || !slices.Contains(labels, hostileNames[0]) || len(page.Texts("script")) != 1 {
		t.Errorf("the page has the title %q and the labels %q", title, labels)
	}
}

func TestStudyReportInBrowser(t *testing.T) {
	t.Parallel()
	page := browsertest.Open(t, filepath.Join(undisturbedStudy(t), "report.html"))
	captions := page.Texts("figcaption span")
	for _, want := range []string{
		"System cost: no ageing", "Saving against the baseline: ageing", "Spot prices: ageing", "Battery capacity built",
		"Battery revenue by service: no ageing", "Shares of battery revenue: no ageing", "Capacity built, difference from Base: ageing",
	} {
		if !slices.Contains(captions, want) {
			t.Errorf("no chart %q among %q", want, captions)
		}
	}
	// The line saves 24.8% of 32.85 million, the battery 23.6%, and both 35.1%.
	labels := page.Texts("#section-1 figure:first-child text")
	for _, want := range []string{"TEP + BESS", "24.8", "23.6", "35.1", "% of the baseline's cost"} {
		if !slices.Contains(labels, want) {
			t.Errorf("the savings chart lacks %q: %q", want, labels)
		}
	}
}

func TestStudyTellsWhatItIsSolving(t *testing.T) {
	folder := startSmallStudy(t, t.TempDir())
	defer folder.Close()
	var states []string
	runner := study.Runner{Program: "gridplan", Jobs: 1, Progress: io.Discard, Working: func(state string) { states = append(states, state) }}
	if err := folder.RunLocally(t.Context(), runner); err != nil {
		t.Fatal(err)
	}
	runs := len(states) / 2
	if runs == 0 || !strings.HasPrefix(states[0], fmt.Sprintf("0 of %d runs ended, solving ageing-", runs)) ||
		states[len(states)-1] != fmt.Sprintf("%d of %d runs ended", runs, runs) {
		t.Errorf("got %q", states)
	}
}
