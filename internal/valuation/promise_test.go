package valuation

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/internal/files/output"
	"github.com/gridplan/gridplan/internal/testkit/promise"
	"github.com/gridplan/gridplan/internal/valuation/results"
)

func TestSpecKeysAreKept(t *testing.T) {
	lines := keyLines(t, "", reflect.ValueOf(newDocument()))
	for _, kind := range Kinds {
		for _, need := range kind.of(newDocument()).Needs() {
			lines = append(lines, fmt.Sprintf("%s reads the series %s", kind.Name, need.Name))
		}
	}
	promise.Keep(t, "testdata/promises/spec.txt", append(lines, wordLines(t)...))
}

// keyLines lists the keys in a value, each with its type and default.
func keyLines(t *testing.T, key string, v reflect.Value) []string {
	switch {
	case v.Kind() == reflect.Pointer && v.IsNil():
		return keyLines(t, key, reflect.Zero(v.Type().Elem()))
	case v.Kind() == reflect.Pointer:
		return keyLines(t, key, v.Elem())
	case v.Kind() == reflect.Map, v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Struct:
		return keyLines(t, key+".*", reflect.Zero(v.Type().Elem()))
	case v.Kind() != reflect.Struct && v.IsZero():
		return []string{fmt.Sprintf("%s %s", key, v.Kind())}
	case v.Kind() != reflect.Struct:
		return []string{fmt.Sprintf("%s %s = %v", key, v.Kind(), v)}
	}
	var lines []string
	for field, value := range v.Fields() {
		name := field.Tag.Get("toml")
		if inSummary, _, _ := strings.Cut(field.Tag.Get("json"), ","); key != "" && inSummary != name {
			t.Errorf("%s.%s is %q in the settings of summary.json", key, name, inSummary)
		}
		lines = append(lines, keyLines(t, strings.Trim(key+"."+name, "."), value)...)
	}
	return lines
}

// wordLines lists the words that each setting takes, from what it answers to a wrong one.
func wordLines(t *testing.T) []string {
	wrong := []setting{{key: "series.price.fill", value: "?"}, {key: "ancillary.unit", value: []any{map[string]any{"type": "?"}}}}
	for _, line := range keyLines(t, "", reflect.ValueOf(newDocument())) {
		if key, _, isText := strings.Cut(line, " string = "); isText {
			wrong = append(wrong, setting{key: key, value: "?"})
		}
	}
	doc, err := decodeWith(nil, wrong)
	if err != nil {
		t.Fatal(err)
	}
	var lines []string
	word := regexp.MustCompile(`"\w+"`)
	for _, kind := range Kinds {
		doc.check(kind, func(string) bool { return true }, func(key, message string) {
			if words, ok := strings.CutSuffix(message, `but is "?"`); ok {
				for _, w := range word.FindAllString(words, -1) {
					lines = append(lines, key+" takes "+w)
				}
			}
		})
	}
	return lines
}

// TestResultsOfOtherSettingsAreKept covers the results that no bundled example has.
func TestResultsOfOtherSettingsAreKept(t *testing.T) {
	const firm = "[series]\ngeneration = { column = 'price' }\n[firm]\nplant_mw = 100\nmean_target_mw = 50"
	keepResults(t, "firm-without-curtailment", runSpec(t, "firm", writeSpec(t, "", firm)))
	const sized = "[arbitrage]\nsize = 'battery'\nmax_power_mw = 1\nmax_energy_mwh = 1"
	keepResults(t, "arbitrage-sized", runSpec(t, "arbitrage", writeSpec(t, "", sized)))
}

// keepResults writes a result, and holds its files, columns, figures and summary keys to the listing of that name.
func keepResults(t *testing.T, name string, r *results.Result) {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "out")
	if err := r.Write(dir); err != nil {
		t.Fatal(err)
	}
	files, err := filepath.Glob(filepath.Join(dir, "[a-z]*"))
	if err != nil {
		t.Fatal(err)
	}
	var lines []string
	for _, path := range files {
		names := []string{"exists"}
		switch filepath.Ext(path) {
		case ".csv":
			names = tableNames(t, path, r)
		case ".json":
			names = summaryNames(t, path)
		}
		for _, name := range names {
			lines = append(lines, filepath.Base(path)+" "+name)
		}
	}
	promise.Keep(t, "testdata/promises/"+name+".txt", lines)
}

// tableNames returns a table's columns, and its rows where gridplan names them.
func tableNames(t *testing.T, path string, r *results.Result) []string {
	rows, err := output.ReadCSV(path)
	if err != nil {
		t.Fatal(err)
	}
	names := slices.DeleteFunc(slices.Clone(rows[0]), func(column string) bool { return slices.Contains(r.SweptKeys, column) })
	for _, row := range rows[1:] {
		switch rows[0][0] {
		case "figure":
			names = append(names, fmt.Sprintf("row %s (%s)", row[0], row[2]))
		case "source", "parameter", "model":
			names = append(names, "row "+row[0])
		}
	}
	return names
}

// summaryNames returns the format and the keys of summary.json, except those that come from the spec or may be absent.
func summaryNames(t *testing.T, path string) []string {
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	var summary map[string]any
	if err := json.Unmarshal(content, &summary); err != nil {
		t.Fatal(err)
	}
	names := []string{fmt.Sprint("format = ", summary["format"])}
	var walk func(prefix string, object map[string]any)
	walk = func(prefix string, object map[string]any) {
		for key, value := range object {
			names = append(names, prefix+key)
			if inner, ok := value.(map[string]any); ok && prefix != "settings." && key != "missing" && key != "best" {
				walk(prefix+key+".", inner)
			}
		}
	}
	walk("", summary)
	return names
}
