//go:build verify && unix

// Package docs_test runs the commands that the manual shows.
package docs_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/internal/testkit/need"
)

var shellBlock = regexp.MustCompile("(?ms)^[ \t]*```sh[ \t]*\n(.*?)^[ \t]*```")

// preamble has make only print the targets that would start this test again, or that CI runs.
const preamble = `set -euo pipefail
make() {
	case " $* " in
	*" verify "* | *" test "* | *" lint "*) command make --dry-run "$@" ;;
	*) command make "$@" ;;
	esac
}
set -x
`

// TestCommands runs each page's sh blocks in order, in one shell, in a copy of the repository.
func TestCommands(t *testing.T) {
	t.Chdir("..")
	pages, err := filepath.Glob("docs/*.md")
	must(t, err)
	for _, page := range append(pages, "README.md") {
		t.Run(filepath.Base(page), func(t *testing.T) {
			text, err := os.ReadFile(page)
			must(t, err)
			var script strings.Builder
			for _, block := range shellBlock.FindAllSubmatch(text, -1) {
				script.Write(block[1])
			}
			if script.Len() == 0 {
				t.Skip("the page has no commands")
			}
			bin := t.TempDir()
			run(t, exec.CommandContext(t.Context(), "go", "build", "-o", bin, "./cmd/gridplan"))
			shell := exec.CommandContext(t.Context(), "bash", "-c", preamble+script.String())
			shell.Dir = copyRepository(t)
			shell.Env = append(os.Environ(), "GOBIN="+bin, "PATH="+bin+string(os.PathListSeparator)+os.Getenv("PATH"))
			if strings.Contains(script.String(), "../shared") {
				need.Shared(t)
			}
			run(t, shell)
		})
	}
}

// copyRepository copies the files that a clone would have, with a link to ../shared beside them.
func copyRepository(t *testing.T) string {
	t.Helper()
	root := filepath.Join(t.TempDir(), "gridplan")
	list := run(t, exec.CommandContext(t.Context(), "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"))
	for name := range strings.SplitSeq(strings.TrimSuffix(list, "\x00"), "\x00") {
		info, err := os.Stat(name)
		if os.IsNotExist(err) {
			continue // deleted, but not yet committed
		}
		must(t, err)
		content, err := os.ReadFile(name)
		must(t, err)
		must(t, os.MkdirAll(filepath.Join(root, filepath.Dir(name)), 0o777))
		must(t, os.WriteFile(filepath.Join(root, name), content, info.Mode()))
	}
	shared, err := filepath.Abs("../shared")
	must(t, err)
	must(t, os.Symlink(shared, filepath.Join(root, "..", "shared")))
	return root
}

func run(t *testing.T, cmd *exec.Cmd) string {
	t.Helper()
	printed, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd.Args[0], err, printed)
	}
	return string(printed)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
