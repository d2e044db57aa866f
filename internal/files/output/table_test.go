package output

import (
	"bytes"
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"
)

var hostileNames = []string{
	"=cmd()", "+1+1", "-2+3", "@SUM(A1)", " =1", "\t=1", "'=quoted", "'plain", "<script>&amp;", `a, "b"`,
	"a;=1+1", "two\nlines", "007", "_x0041_", "Córdoba ⚡", " padded ",
}

func TestCSVLayout(t *testing.T) {
	table := TableOf("t", []string{"name", "mw"}, [][]any{
		{"plain", 1500.0},
		{"=cmd()", -0.25},
		{`a, "b"`, math.NaN()},
		{"a;=1", math.Nextafter(0.3, 1)},
		{nil, math.Copysign(0, -1)},
		{"large", 35169039929.125},
	})
	var got bytes.Buffer
	if err := WriteCSV(&got, table); err != nil {
		t.Fatal(err)
	}
	want := "name,mw\nplain,1500\n'=cmd(),-0.25\n\"a, \"\"b\"\"\",\n\"a;=1\",0.3\n,0\nlarge,35169039929.125\n"
	if got.String() != want {
		t.Errorf("got\n%s\nwant\n%s", &got, want)
	}
}

func TestGuardingCanBeUndone(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.RuneFrom([]rune("'= +-@\ta"))).Draw(t, "text")
		if got := UnguardText(strings.Trim(CSVText(text), `"`)); got != text {
			t.Fatalf("%q came back as %q", text, got)
		}
	})
}

func TestTextStaysText(t *testing.T) {
	want := [][]string{{"=header", "blank", "number"}}
	var rows [][]any
	for _, name := range hostileNames {
		rows = append(rows, []any{name, nil, 1.5})
		want = append(want, []string{name, "", "1.5"})
	}
	dir := t.TempDir()
	if err := WriteTables(dir, "book.xlsx", []Table{TableOf("names", want[0], rows)}); err != nil {
		t.Fatal(err)
	}
	if got, err := ReadCSV(filepath.Join(dir, "names.csv")); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the CSV reads as %q, %v", got, err)
	}

	book, err := excelize.OpenFile(filepath.Join(dir, "book.xlsx"))
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	if got, err := book.GetRows("names"); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the sheet reads as %q, %v", got, err)
	}
	for cell, kind := range map[string]excelize.CellType{"A2": excelize.CellTypeInlineString, "C2": excelize.CellTypeUnset} {
		if got, err := book.GetCellType("names", cell); err != nil || got != kind {
			t.Errorf("%s has type %v, %v; want %v", cell, got, err, kind)
		}
	}
}

func TestLongTablesGoOnInFurtherSheets(t *testing.T) {
	tables := []Table{
		TableOf("long", []string{"n"}, [][]any{{1}, {2}, {3}, {4}, {5}}),
		TableOf("full", []string{"n"}, [][]any{{1}, {2}}),
		TableOf("empty", []string{"n"}, nil),
	}
	var file bytes.Buffer
	if err := writeSheets(&file, splitIntoSheets(tables, 2)); err != nil {
		t.Fatal(err)
	}
	book, err := excelize.OpenReader(&file)
	if err != nil {
		t.Fatal(err)
	}
	defer book.Close()
	got := map[string][][]string{}
	for _, name := range book.GetSheetList() {
		if got[name], err = book.GetRows(name); err != nil {
			t.Fatal(err)
		}
	}
	want := map[string][][]string{
		"long": {{"n"}, {"1"}, {"2"}}, "long (2)": {{"n"}, {"3"}, {"4"}}, "long (3)": {{"n"}, {"5"}},
		"full": {{"n"}, {"1"}, {"2"}}, "empty": {{"n"}},
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
