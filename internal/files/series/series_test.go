package series

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gridplan/gridplan/internal/files/table"
)

func readText(text string) (*Table, error) {
	sheet, err := table.ParseCSV([]byte(text), "t.csv")
	if err != nil {
		return nil, err
	}
	layout, err := Choice{}.layoutOf(sheet)
	if err != nil {
		return nil, err
	}
	return newTable([]*Layout{layout}, nil)
}

// stamped returns a file with the given stamps, whose column x counts the rows from 0.
func stamped(stamps ...string) string {
	text := "time;x\n"
	for i, s := range stamps {
		text += fmt.Sprintf("%s;%d\n", s, i)
	}
	return text
}

// local returns n stamps from a UTC time, as the clocks of a zone show them.
func local(t *testing.T, zone, from string, step time.Duration, n int, layout string) []string {
	location, zoneErr := time.LoadLocation(zone)
	start, err := time.Parse(time.DateOnly, from)
	if err = errors.Join(zoneErr, err); err != nil {
		t.Fatal(err)
	}
	stamps := make([]string, n)
	for i := range stamps {
		stamps[i] = start.Add(time.Duration(i) * step).In(location).Format(layout)
	}
	return stamps
}

// wantCounting fails unless the file has n even steps with the values 0, 1, 2 and so on.
func wantCounting(t *testing.T, text string, step time.Duration, n int) *Table {
	t.Helper()
	series, err := readText(text)
	if err != nil {
		t.Fatal(err)
	}
	values, err := series.Values("x")
	if err != nil || len(values) != n || series.Step != step {
		t.Fatalf("got %d steps of %v, %v; want %d of %v", len(values), series.Step, err, n, step)
	}
	for i, v := range values {
		if v != float64(i) {
			t.Fatalf("step %d has the value of row %v", i, v)
		}
	}
	return series
}

func TestStampForms(t *testing.T) {
	want := time.Date(2024, 2, 29, 13, 30, 0, 0, time.UTC)
	for _, text := range []string{
		"2024-02-29 13:30", "2024-02-29T13:30:00Z", "2024-02-29T14:30+01:00", "2024-02-29 08:00:00.000-0530", "2024/2/29 13:30",
		"29.02.2024 13:30", "29.2.24, 13:30", "29.02.2024 13:30 - 29.02.2024 14:30", "2024-02-29T13:30Z/2024-02-29T14:30Z",
		"29 Feb 2024 13:30", "29-FEB-24 1:30 pm", "Feb 29, 2024 1:30 PM", "Thursday, February 29, 2024 13:30", "20240229T1330",
		"20240229:1330", "2024-02-29 13:29:59.9996", "2024-02-29 13:30 UTC", "29.02.2024 13:30 (CET)", "2024-02-29 15:30 GMT+2",
	} {
		if got, err := ParseTime(text); err != nil || !got.Equal(want) {
			t.Errorf("%q: got %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"2023-02-29 00:00", "2024-13-01", "2024-01-01 25:00", "2024-01-01 12:60", "31 Foo 2024", "13:30", "Total"} {
		if got, err := ParseTime(text); err == nil {
			t.Errorf("%q is read as %v", text, got)
		}
	}
}

func TestClockChangesLoseAndDoubleNoHour(t *testing.T) {
	for _, zone := range []string{"Europe/Madrid", "Europe/Lisbon", "Europe/Athens", "America/Los_Angeles", "Australia/Melbourne"} {
		t.Run(zone, func(t *testing.T) {
			year := wantCounting(t, stamped(local(t, zone, "2024-01-01", time.Hour, 8784, "2006-01-02 15:04")...), time.Hour, 8784)
			if len(year.Notices) != 1 || !strings.Contains(year.Notices[0], "local time") {
				t.Errorf("notices: %q", year.Notices)
			}
		})
	}
	for _, layout := range []string{"02.01.2006 15:04", time.RFC3339} {
		for _, from := range []string{"2024-03-30", "2024-10-26", "2024-10-27"} {
			wantCounting(t, stamped(local(t, "Europe/Vienna", from, 15*time.Minute, 200, layout)...), 15*time.Minute, 200)
		}
	}
}

func TestDayOrMonthFirst(t *testing.T) {
	for _, layout := range []string{"02/01/2006 15:04", "1/2/2006 3:04 PM"} {
		// Three days have no number above 12, and only their spacing tells the order.
		for _, n := range []int{72, 24 * 40} {
			series := wantCounting(t, stamped(local(t, "UTC", "2030-02-01", time.Hour, n, layout)...), time.Hour, n)
			if got := series.Times[0].Format(time.DateOnly); got != "2030-02-01" || len(series.Notices) > 0 {
				t.Errorf("%s starts on %s, with notices %q", layout, got, series.Notices)
			}
		}
	}
	oneDay := wantCounting(t, stamped("01/02/2030 00:00", "01/02/2030 01:00"), time.Hour, 2)
	if len(oneDay.Notices) != 1 || !strings.Contains(oneDay.Notices[0], "ambiguous") {
		t.Errorf("notices: %q", oneDay.Notices)
	}
}

func TestShapesOfAFile(t *testing.T) {
	for name, text := range map[string]string{
		"serial numbers": stamped("45351", "45351,0416666667", "45351,0833333333"),
		"Unix seconds":   stamped("1709164800", "1709168400", "1709172000"),
		"hour 24":        stamped("2024-02-28 24:00", "2024-02-29 01:00", "2024-02-29 02:00"),
		"no midnight":    stamped("29.02.2024", "29.02.2024 01:00", "29.02.2024 02:00"),
		"newest first":   "time,x\n2024-02-29 02:00,2\n2024-02-29 01:00,1\n2024-02-29 00:00,0",
		"unsorted":       "time,x\n2024-02-29 00:00,0\n2024-02-29 02:00,2\n2024-02-29 01:00,1",
		"date and time":  "Date,Time,x\n29.02.2024,00:00,0\n29.02.2024,01:00,1\n29.02.2024,02:00,2",
		"no heading":     "Export\n,x\n,[MW]\n2024-02-29 00:00,0\n2024-02-29 01:00,1\n2024-02-29 02:00,2",
		"dated title":    "Date,2025-01-01\nx,time\nMW,UTC\n0,2024-02-29 00:00\n1,2024-02-29 01:00\n2,2024-02-29 02:00",
		"spread rows":    "time,x,y\n2024-02-29 00:00,0\n2024-02-29 00:00,,5\n2024-02-29 01:00,1\n2024-02-29 02:00,2",
	} {
		t.Run(name, func(t *testing.T) {
			if got := wantCounting(t, text, time.Hour, 3).Times[0].Format(time.DateTime); got != "2024-02-29 00:00:00" {
				t.Errorf("it starts at %s", got)
			}
		})
	}
}

func TestFaultsAreRefusedWithTheirRow(t *testing.T) {
	hours := func(from string) []string { return local(t, "Europe/Berlin", from, time.Hour, 72, "2006-01-02 15:04") }
	june, march := hours("2024-06-01"), hours("2024-03-30")
	for want, text := range map[string]string{
		"line 26, cell A26: there is a gap":                stamped(slices.Delete(slices.Clone(june), 24, 25)...),
		"line 52, cell A52: there is a gap":                stamped(slices.Delete(march, 50, 51)...),
		"line 27, cell B27: duplicate":                     stamped(slices.Insert(slices.Clone(june), 24, june[24])...),
		"line 5, cell A5: the steps are not even":          stamped(june[0], june[1], june[2], "2024-06-01 05:20"),
		`line 3, cell A3: "2023-02-29 00:00" is not a tim`: stamped("2023-02-28 00:00", "2023-02-29 00:00"),
		`"1" is not a time stamp`:                          stamped("1", "2", "3"),
		"some time stamps have an offset":                  stamped("2024-06-01 00:00Z", "2024-06-01 01:00"),
		"the day comes first in row 2":                     stamped("13/01/2024", "01/14/2024"),
		"every row has the same time stamp":                stamped(june[0], june[0]),
		"line 2, cell C2: the line has 3 cells":            "time,x\n2024-06-01 00:00,0,5\n2024-06-01 01:00,1",
		"no header":                                        "a,b\n1,2\n3,4",
	} {
		series, err := readText(text)
		if err == nil {
			_, err = series.Values("x")
		}
		if _, ok := errors.AsType[table.Problems](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestMissingValuesAreReportedAndNotFilled(t *testing.T) {
	series, err := readText("time,Price [EUR/MWh],Prime\n2024-06-01 00:00,5,1\n2024-06-01 01:00,,1\n2024-06-01 02:00,-,1")
	if err != nil {
		t.Fatal(err)
	}
	if values, err := series.Values("PRICE"); err != nil || values[0] != 5 || !math.IsNaN(values[1]) || !math.IsNaN(values[2]) {
		t.Errorf("got %v, %v", values, err)
	}
	if got := series.Place("price", 1).String(); got != "t.csv, line 3, cell B3" {
		t.Errorf("the first missing price is placed at %s", got)
	}
	for name, want := range map[string]string{"pri": "could be", "": "could be", "Prine": `the nearest is "Prime"`} {
		if _, err := series.Values(name); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", name, err, want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(stamped("27.10.2024 01:00", "27.10.2024 02:00", "27.10.2024 02:00", "27.10.2024 03:00"))
	f.Add(stamped("1/2/24 11:00 PM", "1/3/24 12:00 AM"))
	f.Add("# c\nDate,Time,x\n45351,00:00,\n45351,01:00,n/a")
	f.Add(stamped("2024-02-29T13:30+01:00 - x", "Feb 29, 2024 1:30 PM UTC"))
	f.Add("Date;Hour;Interval;Zone;x\n26.10.2031;1;1;A;0\n26.10.2031;1;2;A;1\n26.10.2031;1;2;B;1\nTotal;;;;2")
	f.Add("Date;Hour Ending;HourUTC;x\n28.2.2032;12:00;;0\n28.2.2032;24:00;;1\n1.3.2032;12:00;;2")
	f.Add(counting("Date", 1, 24) + counting("29.03.2031", 0, 24))
	f.Add("Market;13/06/2031\n" + counting("", 1, 24) + counting("x", 0, 24))
	f.Fuzz(func(t *testing.T, text string) {
		series, err := readText(text)
		if err != nil {
			if _, ok := errors.AsType[table.Problems](err); !ok {
				t.Errorf("%v has no place", err)
			}
			return
		}
		for i := 1; i < len(series.Times); i++ {
			if series.Step <= 0 || series.Times[i].Sub(series.Times[i-1]) != series.Step {
				t.Fatalf("step %d of %v is uneven: %v", i, series.Step, series.Times)
			}
		}
		for _, name := range series.Names() {
			if values, err := series.Values(name); err == nil && len(values) != len(series.Times) {
				t.Errorf("%q has %d values for %d steps", name, len(values), len(series.Times))
			}
		}
	})
}
