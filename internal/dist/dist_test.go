//go:build verify && linux

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/internal/report"
	"github.com/gridplan/gridplan/internal/solve/highs"
)

func run(t *testing.T, dir string, env []string, program string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Dir, cmd.Env = dir, env
	printed, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s %v: %v\n%s", program, args, err, printed)
	}
	return string(printed)
}

// planBundledCase does the main job in an empty folder, and returns what the run printed.
func planBundledCase(t *testing.T, program string, env []string) string {
	t.Helper()
	dir := t.TempDir()
	run(t, dir, env, program, "init", "ninebus")
	printed := run(t, dir, env, program, "run", "ninebus")
	summary, err := report.ReadSummary(filepath.Join(dir, "results"))
	if err != nil {
		t.Fatal(err)
	}
	if summary.Settings.Relax || !summary.Priced || summary.MeanPrice <= 0 || len(summary.BuiltMW) == 0 {
		t.Errorf("want an integer plan with prices, got\n%s", printed)
	}
	return printed
}

func TestTheLinuxArchiveNeedsNeitherGoNorPython(t *testing.T) {
	t.Chdir("../..")
	i := slices.IndexFunc(highs.Platforms, func(p highs.Platform) bool { return p.OS == "linux" && p.Arch == runtime.GOARCH })
	if i < 0 {
		t.Skip("there is no archive for", runtime.GOARCH)
	}
	archive, err := release{highs.Platforms[i], "v0.0.1"}.pack(t.Context(), t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	unpacked := t.TempDir()
	run(t, unpacked, nil, "tar", "--strip-components=1", "-xf", archive)
	for _, name := range []string{
		"LICENSE", "NOTICE.txt", "HiGHS-LICENSE.txt", "HiGHS-THIRD-PARTY-NOTICES.md", "README.md", "docs/cli.md",
		"licences/go/LICENSE", "licences/github.com/spf13/cobra/LICENSE.txt",
	} {
		if _, err := os.Stat(filepath.Join(unpacked, name)); err != nil {
			t.Error(err)
		}
	}

	program, bare := filepath.Join(unpacked, "gridplan"), []string{"PATH=" + t.TempDir(), "HOME=" + t.TempDir()}
	said := run(t, unpacked, bare, program, "--version") + run(t, unpacked, bare, program, "solver", "info")
	for _, want := range []string{"v0.0.1", filepath.Join(unpacked, "libhighs.so"), "HiPO     available"} {
		if !strings.Contains(said, want) {
			t.Errorf("%q is missing from\n%s", want, said)
		}
	}
	planBundledCase(t, program, bare)
}

func TestAnInstalledProgramFetchesHiGHSAndWorksElsewhere(t *testing.T) {
	bin := t.TempDir()
	run(t, "../..", append(os.Environ(), "GOBIN="+bin), "go", "install", mainPackage)
	program := filepath.Join(bin, "gridplan")
	fresh := append(os.Environ(), "XDG_CACHE_HOME="+t.TempDir(), "HIGHS_LIBRARY=", "CONDA_PREFIX=")
	probe := exec.CommandContext(t.Context(), program, "solver", "info")
	probe.Env = fresh
	systemWide := probe.Run() == nil

	if printed := planBundledCase(t, program, fresh); !systemWide && !strings.Contains(printed, "being installed") {
		t.Errorf("the installation is not announced in\n%s", printed)
	}
	if said := run(t, bin, fresh, program, "solver", "install"); !systemWide && strings.Contains(said, "Fetching") {
		t.Errorf("HiGHS was fetched again:\n%s", said)
	}
}
