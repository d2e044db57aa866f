package source

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/gridplan/gridplan/internal/files/tomlfile"
	"github.com/gridplan/gridplan/internal/testkit/need"
	"github.com/gridplan/gridplan/internal/valuation/service"
	st "github.com/gridplan/gridplan/internal/valuation/servicetest"
)

var files = map[string]string{
	"hours.csv": "time,price,used,band,holes\n2030-01-01T00:00Z,10,1,4,1\n2030-01-01T01:00Z,20,0,0,\n2030-01-01T02:00Z,-30,9,3,\n2030-01-01T03:00Z,40,1,0,7\n",
	"local.csv": "time,mw\n2030-01-01 01:00,1\n2030-01-01 01:30,2\n2030-01-01 02:00,3\n2030-01-01 02:30,5\n",
	"utc.csv":   "time,price\n2030-03-31 01:00,1\n2030-03-31 02:00,2\n",

	// Two periods of a 1-hour and a 2-hour step. The year has the second period, and then the first step of the first.
	"run/summary.json": `{"format": 1, "status": "optimal", "built_mw": {}, "priced": true, "calendar": {"periods": 2}}`,
	"run/prices.csv":   "rp,k,bus,price\nr1,k1,North,1\nr1,k2,North,2\nr2,k1,North,3\nr2,k2,North,4\nr1,k1,South,9\n",
	"run/calendar.csv": "p,rp,k,hours,time\nh1,r2,k1,1,\nh2,r2,k2,2,\nh3,r1,k1,1,\n",

	"two/summary.json": `{"format": 1, "status": "optimal", "built_mw": {}, "priced": true}`,
	"two/prices.csv":   "rp,k,bus,price,scenario\nr1,k1,North,1,wet\nr1,k1,North,8,dry\n",
	"two/calendar.csv": "p,rp,k,hours,time,scenario\nh1,r1,k1,1,2035-01-01T00:00:00+01:00,wet\nh1,r1,k1,1,2035-01-01T00:00:00+01:00,dry\n",
}

// loadSpec reads the prices a, and perhaps the prices b, which are not negative, and the powers mw.
func loadSpec(t *testing.T, text string) (*Data, error) {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	var spec Spec
	file, err := tomlfile.Decode("spec", []byte("file = 'hours.csv'\n"+text), &spec)
	if err != nil {
		t.Fatal(err)
	}
	spec.Check(func(key, message string) { file.Problem(key, "%s", message) })
	if err := file.Err(); err != nil {
		return nil, err
	}
	return NewReader(dir).Load(&spec, []service.Need{
		service.EnergyPrice("a"), {Name: "b", Optional: true, PerMWh: true, High: service.Largest}, service.Amount("mw").Maybe(),
	})
}

const (
	price    = "series.a = { column = 'price' }\n"
	local    = "series.b = { file = 'local.csv' }\n"
	twoHours = "timezone = 'Europe/Madrid'\nto = 2030-01-01T03:00:00\n"
)

func TestValues(t *testing.T) {
	for _, c := range []struct {
		spec    string
		a, b    []float64
		warning string
	}{
		{spec: price + "series.b = { value = 2 }", a: []float64{10, 20, -30, 40}, b: []float64{2, 2, 2, 2}},
		{spec: price + "step = '2h'", a: []float64{15, 5}},
		{spec: price + "from = '2030-01-01 02:00'", a: []float64{-30, 40}},
		{spec: "series.a = { column = 'price', scale = 2, min = 0, max = 50 }", a: []float64{20, 40, 0, 50}, warning: "2 values"},
		{spec: "series.a = { column = 'used', per = 'band' }\nto = 2030-01-01T03:00:00Z", a: []float64{0.25, 0, 3}},
		{spec: "series.a = { column = 'holes', fill = 'linear' }", a: []float64{1, 3, 5, 7}, warning: "2 missing values"},
		{spec: "series.a = { column = 'holes', fill = 'previous' }", a: []float64{1, 1, 1, 7}, warning: "filled"},
		{spec: "series.a = { column = 'holes', fill = 'zero' }", a: []float64{1, 0, 0, 7}, warning: "filled"},
		{spec: price + local + twoHours, a: []float64{10, 10, 20, 20}, b: []float64{1, 2, 3, 5}, warning: "read as Europe/Madrid"},
		{spec: price + local + twoHours + "step = '1h'", a: []float64{10, 20}, b: []float64{1.5, 4}, warning: "no zone"},
		{
			spec: price + "from = '2030-01-01T02:00'\nseries.b = { file = 'local.csv', start = 2030-01-01T02:00:00 }",
			a:    []float64{-30, -30, 40, 40}, b: []float64{1, 2, 3, 5},
		},
		{spec: price + "series.b = { run = 'run', bus = 'North' }", a: []float64{10, 20, -30, 40}, b: []float64{3, 4, 4, 1}, warning: "no dates"},
		{spec: "series.a = { file = 'utc.csv', timezone = 'Europe/Madrid' }", a: []float64{1, 2}, warning: "do not follow the clock changes"},
		{spec: "series.a = { file = 'utc.csv', timezone = 'UTC' }\ntimezone = 'Europe/Madrid'", a: []float64{1, 2}},
		{spec: "series.a = { run = 'two', bus = 'North', scenario = 'dry' }", a: []float64{8}},
	} {
		d, err := loadSpec(t, c.spec)
		if err != nil {
			t.Errorf("%s: %v", c.spec, err)
			continue
		}
		st.Same(t, c.spec, d.Series["a"], c.a...)
		st.Same(t, c.spec, d.Series["b"], c.b...)
		if warnings := strings.Join(d.Warnings, " "); !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s: the warnings are %q, want %q", c.spec, warnings, c.warning)
		}
	}
}

func TestARunsDaysDoNotDependOnThisMachinesZone(t *testing.T) {
	defer func(local *time.Location) { time.Local = local }(time.Local)
	time.Local = zoneOf("Europe/Madrid")
	d, err := loadSpec(t, "series.a = { run = 'two', bus = 'North', scenario = 'dry' }")
	if err != nil {
		t.Fatal(err)
	}
	if july := d.Clock.Time(181 * 24).Format(time.RFC3339); july != "2035-07-01T00:00:00+01:00" {
		t.Errorf("day 182 begins at %s", july)
	}
}

func TestRefusals(t *testing.T) {
	for spec, want := range map[string]string{
		"": `hours.csv has no column "a", and [series] names no other`,

		"series.a = { column = 'holes' }":                    "hours.csv, line 3",
		"series.a = { column = 'used', per = 'band' }":       "hours.csv, line 5",
		price + "series.b = { column = 'price' }":            "the series b is -30, and must be at least 0",
		"series.a = { column = 'prise' }":                    "price",
		price + local:                                        "b runs from 2030-01-01 01:00 UTC to 2030-01-01 03:00 UTC, but a runs from",
		price + "from = 2029-12-31":                          "from: is outside the data",
		price + "to = 2030-01-02":                            "to: is outside the data",
		price + "to = 2030-01-01":                            "to: must be after the start",
		price + "step = '3h'":                                "a whole number of steps",
		price + "step = '7m'":                                "divides a day",
		price + "from = 'soon'":                              "must be a date",
		price + "timezone = 'Madrid'":                        "is not a zone",
		"series.a = { value = 1, scale = 2 }":                "takes nothing beside its value",
		"series.a = { run = 'run' }":                         "bus: is needed",
		"series.a = { run = 'run', bus = 'Nort' }":           `did you mean "North"`,
		"series.a = { run = 'run', bus = 'South' }":          "no price for this step",
		"series.a = { run = 'two', bus = 'North' }":          "scenario: is needed for this run; choose from dry, wet",
		price + "series.mw = { run = 'run', bus = 'North' }": "series.mw: a run gives only its prices",
	} {
		if _, err := loadSpec(t, spec); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gives %v, want %q", spec, err, want)
		}
	}
}

func TestPublishersFilesAsTheyCome(t *testing.T) {
	dir := need.Shared(t, "data", "downloads")
	for _, c := range []struct {
		source Source
		start  string
		first  float64
	}{
		{Source{File: "entsoe-day-ahead-fi-2021.csv", Column: "Day-ahead Price"}, "2020-12-31T23:00:00Z", 24.95},
		{Source{File: "smard-prices-2024.csv", Column: "Deutschland/Luxemburg"}, "2023-12-31T23:00:00Z", 0.1},
		{Source{File: "renewables-ninja-pv-2019.csv", Column: "electricity", Timezone: "UTC"}, "2019-01-01T00:00:00Z", 0},
	} {
		d, err := NewReader(dir).Load(&Spec{Timezone: "Europe/Berlin", Series: map[string]Source{"a": c.source}}, []service.Need{service.EnergyPrice("a")})
		if err != nil {
			t.Errorf("%s: %v", c.source.File, err)
		} else if start := d.Clock.Start.UTC().Format(time.RFC3339); start != c.start || d.Series["a"][0] != c.first {
			t.Errorf("%s begins at %s with %g", c.source.File, start, d.Series["a"][0])
		}
	}
}
