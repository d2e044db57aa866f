// Package need skips the tests that lack something from outside the repository, or fails them where all must run.
package need

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"
)

// Lacking skips a test, unless GRIDPLAN_TEST_ALL is set, as it is by .ci/run.
func Lacking(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("GRIDPLAN_TEST_ALL") != "" {
		t.Fatal("this must not be skipped, but lacks", what)
	}
	t.Skip("this needs", what)
}

// Shared returns the path of something in the folder shared, which is beside the repository.
func Shared(t testing.TB, parts ...string) string {
	t.Helper()
	_, self, _, _ := runtime.Caller(0)
	path := filepath.Join(self, "../../../../../shared", filepath.Join(parts...))
	if _, err := os.Stat(path); err != nil {
		Lacking(t, path)
	}
	return path
}
