package tomlfile

import (
	"errors"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

type size struct {
	Power float64 `toml:"power_mw"`
}

type plant struct {
	Name  string
	Count int
	Units []struct {
		size
		Parts []struct{ Name string } `toml:"part"`
	} `toml:"unit"`
	Prices map[string]float64
}

const goodPlant = `name = "x"
prices = { spot = 1.5 }

[[unit]]
power_mw = 2

[[unit]]
power_mw = 3.5
part = [
  { name = "a" },
  { name = "b" },
]

[[unit]]
[[unit.part]]
name = "c"
`

func TestKeysKnowTheirLines(t *testing.T) {
	var p plant
	f, err := Decode("p.toml", []byte(goodPlant), &p)
	if err != nil {
		t.Fatal(err)
	}
	if p.Units[0].Power != 2 || p.Units[1].Parts[1].Name != "b" {
		t.Errorf("decoded %+v", p)
	}
	for key, want := range map[string]int{
		"name": 1, "prices.spot": 2, "unit.0.power_mw": 5, "unit.1": 7, "unit.1.part.1.name": 11,
		"unit.2.part.0.name": 16, "unit.2.power_mw": 14, "count": 1,
	} {
		if got := f.Line(key); got != want {
			t.Errorf("%s is on line %d, want %d", key, got, want)
		}
	}
	if !f.Has("unit.1.part") || f.Has("unit.0.part") {
		t.Error("Has confuses the entries of a list")
	}
	f.Problem("unit.1.power_mw", "must be below %d", 3)
	f.Problem("name", "is too short")
	if got, want := f.Err().Error(), "p.toml:1: name: is too short\np.toml:8: power_mw: must be below 3"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestBadFilesAreRefusedWithTheirLines(t *testing.T) {
	for content, want := range map[string]string{
		"\nnme = 'x'\ncount = 1.5":   "p.toml:2: nme: unknown key; did you mean \"name\"?\np.toml:3: count: must be a whole number",
		"[[unit]]\n\nzzz = 1":        "p.toml:3: zzz: unknown key; choose from part, power_mw",
		"[[unit]]\npower_mw = '2'":   "p.toml:2: power_mw: must be a number",
		"[[unit]]\npower_mw = nan":   "p.toml:2: power_mw: must be a finite number",
		"\n[unit]\npower_mw = 1":     "p.toml:2: unit: must be a list of tables",
		"name = 'x'\nname = 'y'":     "p.toml:2: ",
		"name = 'x'\nNAME = 'y'":     "given twice",
		"name = 'x'\n\ncount = = 1":  "p.toml:3: ",
		"\nname = 'S\xfcd'":          "; save the file as UTF-8",
		"name = “x”":                 "curly quotes",
		"name =\u00a0'x'":            "no-break space",
		`name = "C:\data\plant.csv"`: "single quotes",
	} {
		_, err := Decode("p.toml", []byte(content), new(plant))
		if problems, ok := errors.AsType[Problems](err); !ok || !problems.BadInput() || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func TestFilesSavedOnWindows(t *testing.T) {
	crlf := strings.ReplaceAll(goodPlant, "\n", "\r\n")
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(crlf)
	if err != nil {
		t.Fatal(err)
	}
	for _, content := range []string{crlf, "\uFEFF" + crlf, utf16} {
		var p plant
		f, err := Decode("p.toml", []byte(content), &p)
		if err != nil || p.Name != "x" || f.Line("unit.1") != 7 {
			t.Errorf("%.10q: decoded %+v, %v", content, p, err)
		}
	}
}
