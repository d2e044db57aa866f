package verify

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/data"
	"github.com/gridplan/gridplan/internal/testkit/promise"
	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/planning"
)

// TestExportedModelsStayTheSame guards changes that should leave the equations alone.
// After one that should not, delete the listing and record it again.
func TestExportedModelsStayTheSame(t *testing.T) {
	bundled, err := data.Load("../cases/ninebus", data.Options{})
	if err != nil {
		t.Fatal(err)
	}
	lines := []string{digestOfModel(t, bundled)}
	for seed := range 60 {
		c := testcase.Random(uint64(seed), testcase.Shape{
			Buses: 1 + seed%5, Periods: 1 + seed%3, Days: 1 + seed%2, StepsPerDay: 4, Scenarios: 1 + seed%4/3, Extras: true,
		})
		c.Settings.LikeLEGO = seed%7 == 0
		lines = append(lines, digestOfModel(t, c))
	}
	promise.Keep(t, "testdata/models.txt", lines)
}

// digestOfModel takes numbers to six digits, since processors round differently.
func digestOfModel(t *testing.T, c *planning.Case) string {
	var mps bytes.Buffer
	if err := planning.WriteMPS(&mps, c); err != nil {
		t.Fatal(err)
	}
	sum := sha256.New()
	for word := range strings.FieldsSeq(mps.String()) {
		if number, err := strconv.ParseFloat(word, 64); err == nil {
			word = fmt.Sprintf("%.6g", number)
		}
		fmt.Fprintln(sum, word)
	}
	return fmt.Sprintf("%s %.8x", c.Name, sum.Sum(nil))
}
