package testcase

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/planning"
)

// ExpectModel compares rows and columns of a case's exported model with written-out ones, one a line:
//
//	on_max(G)[k1]: +1 on(G)[k1] -1 build(G) <= 2
//	on(G)[k1]: integer from 0 to 3 at 20
//	min_up(G)[k1]: none
//
// The order of terms is free, numbers have six digits, and "rp1," is left out of step labels.
func ExpectModel(t testing.TB, c *planning.Case, written string) {
	t.Helper()
	var mps bytes.Buffer
	if err := planning.WriteMPS(&mps, c); err != nil {
		t.Fatal(err)
	}
	model := readMPS(strings.ReplaceAll(mps.String(), "[rp1,", "["))
	for line := range strings.Lines(strings.TrimSpace(written)) {
		name, want, _ := strings.Cut(strings.TrimSpace(line), ": ")
		if got := model.describe(name); sortTerms(got) != sortTerms(want) {
			t.Errorf("%s\n got: %s\nwant: %s", name, got, want)
		}
	}
}

type writtenRow struct {
	sense, terms string
	side, width  float64
}

type writtenCol struct{ kind, lower, upper, cost string }

type writtenModel struct {
	rows map[string]*writtenRow
	cols map[string]*writtenCol
}

func readMPS(text string) writtenModel {
	m := writtenModel{rows: map[string]*writtenRow{}, cols: map[string]*writtenCol{}}
	section, kind := "", ""
	for line := range strings.Lines(text) {
		f := strings.Fields(line)
		value, _ := strconv.ParseFloat(f[len(f)-1], 64)
		switch {
		case line[0] != ' ':
			section = f[0]
		case section == "ROWS":
			m.rows[f[1]] = &writtenRow{sense: map[string]string{"E": "=", "L": "<=", "G": ">="}[f[0]]}
		case f[0] == "MARKER":
			kind = map[string]string{"'INTORG'": "integer "}[f[2]]
		case section == "COLUMNS":
			m.cols[f[0]] = cmp.Or(m.cols[f[0]], &writtenCol{kind: kind, lower: "0", upper: "inf", cost: "0"})
			if m.rows[f[1]].terms += fmt.Sprintf("%+.6g %s ", value, f[0]); f[1] == "cost" {
				m.cols[f[0]].cost = fmt.Sprintf("%.6g", value)
			}
		case section == "RHS":
			m.rows[f[1]].side = value
		case section == "RANGES":
			m.rows[f[1]].width = value
		case section == "BOUNDS":
			m.cols[f[2]].bound(f[0], fmt.Sprintf("%.6g", value))
		}
	}
	return m
}

func (c *writtenCol) bound(kind, value string) {
	switch kind {
	case "FR", "MI":
		c.lower = "-inf"
	case "FX":
		c.lower, c.upper = value, value
	case "LO":
		c.lower = value
	case "UP":
		c.upper = value
	}
}

func (m writtenModel) describe(name string) string {
	if c := m.cols[name]; c != nil {
		return fmt.Sprintf("%sfrom %s to %s at %s", c.kind, c.lower, c.upper, c.cost)
	}
	switch r := m.rows[name]; {
	case r == nil:
		return "none"
	case r.width > 0:
		return fmt.Sprintf("%sfrom %.6g to %.6g", r.terms, r.side, r.side+r.width)
	default:
		return fmt.Sprintf("%s%s %.6g", r.terms, r.sense, r.side)
	}
}

func sortTerms(text string) string {
	var terms []string
	fields := strings.Fields(text)
	for len(fields) > 1 && strings.ContainsAny(fields[0][:1], "+-") {
		terms, fields = append(terms, fields[0]+" "+fields[1]), fields[2:]
	}
	slices.Sort(terms)
	return strings.Join(append(terms, fields...), " ")
}
