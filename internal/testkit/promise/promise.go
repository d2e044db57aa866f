// Package promise holds tests to the names that a release has promised its users.
package promise

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"
)

var record = flag.Bool("record", false, "add new names to the listings of promises")

// Keep fails the test if a line of a listing is no longer among the current ones, or if a current
// one is not listed. With -record it adds the new lines, and never removes one.
func Keep(t *testing.T, listing string, current []string) {
	t.Helper()
	content, err := os.ReadFile(listing)
	if err != nil && !*record {
		t.Fatal(err)
	}
	promised := strings.FieldsFunc(string(content), func(r rune) bool { return r == '\n' || r == '\r' })
	for _, line := range promised {
		if !slices.Contains(current, line) {
			t.Errorf("this was released and must keep working: %s", line)
		}
	}
	for _, line := range current {
		if !*record && !slices.Contains(promised, line) {
			t.Errorf("new, and a promise for good once -record lists it: %s", line)
		}
	}
	if *record {
		lines := slices.Compact(slices.Sorted(slices.Values(append(promised, current...))))
		if err := os.WriteFile(listing, []byte(strings.Join(lines, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}
