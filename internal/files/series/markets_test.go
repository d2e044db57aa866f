package series

import (
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// rows returns a header and n lines, of which the last column counts from 0.
func rows(header string, n int, stamp func(i int) string) string {
	for i := range n {
		header += fmt.Sprintf("\n%s;%d", stamp(i), i)
	}
	return header + "\n"
}

func TestLayoutsOfMarkets(t *testing.T) {
	date := func(i int) string { return fmt.Sprintf("2031-06-%02d", 13+i) }
	from := func(first time.Duration, step time.Duration) func(int) string {
		return func(i int) string {
			return time.Date(2031, 6, 13, 0, 0, 0, 0, time.UTC).Add(first + time.Duration(i)*step).Format("2006-01-02 15:04")
		}
	}
	for name, c := range map[string]struct {
		text  string
		step  time.Duration
		steps int
	}{
		"hour ending":   {rows("Date;HourEnding;x", 48, func(i int) string { return fmt.Sprintf("%s;%02d:00", date(i/24), i%24+1) }), time.Hour, 48},
		"ends at 00:00": {rows("Date;Hour Ending;x", 48, func(i int) string { return fmt.Sprintf("%s;%02d:00", date(i/24), (i+1)%24) }), time.Hour, 48},
		"up to 24:00":   {rows("Date;Time;x", 24, func(i int) string { return fmt.Sprintf("%s;%02d:00", date(0), i+1) }), time.Hour, 24},
		"interval end":  {rows("interval_end;x", 12, from(5*time.Minute, 5*time.Minute)), 5 * time.Minute, 12},
		"settlement":    {rows("SETTLEMENTDATE;x", 48, from(30*time.Minute, 30*time.Minute)), 30 * time.Minute, 48},
		"hour ranges":   {rows("Date;Zone;Hours;x", 24, func(i int) string { return fmt.Sprintf("%s;Z;%02d\u00a0-\u00a0%02d", date(0), i, (i+1)%24) }), time.Hour, 24},
		"hours from 1":  {rows("Date;Hour;x", 48, func(i int) string { return fmt.Sprintf("%s;%d", date(i/24), i%24+1) }), time.Hour, 48},
		"hours from 0":  {rows("Date;Hour;x", 48, func(i int) string { return fmt.Sprintf("%s;%d", date(i/24), i%24) }), time.Hour, 48},
		"periods":       {rows("SettlementDate;SettlementPeriod;x", 96, func(i int) string { return fmt.Sprintf("%s;%d", date(i/48), i%48+1) }), 30 * time.Minute, 96},
		"quarters":      {rows("Date;Hour;Interval;x", 96, func(i int) string { return fmt.Sprintf("%s;%d;%d", date(0), i/4+1, i%4+1) }), 15 * time.Minute, 96},
		"minutes":       {rows("Date;Hour;Minute;x", 48, func(i int) string { return fmt.Sprintf("%s;%d;%d", date(0), i/2, 30*(i%2)) }), 30 * time.Minute, 48},
		"summary below": {rows("time;x", 3, from(0, time.Hour)) + "Average;1\n2031-06-13 max;2\n", time.Hour, 3},
		"header again":  {strings.Replace(rows("time;x", 3, from(0, time.Hour)), ";1\n", ";1\ntime;x\n", 1), time.Hour, 3},
		"day in a row":  {"Market;issued 12/06/2031 - 13:00;13/06/2031\n" + counting("", 1, 24) + counting("x (EUR/MWh)", 0, 24) + counting("y", 50, 24), time.Hour, 24},
	} {
		t.Run(name, func(t *testing.T) {
			if got := wantCounting(t, c.text, c.step, c.steps).Times[0].Format(time.DateTime); got != "2031-06-13 00:00:00" {
				t.Errorf("it starts at %s", got)
			}
		})
	}
}

// counting returns a line with a label and n numbers.
func counting(label string, first, n int) string {
	for i := range n {
		label += fmt.Sprint(";", first+i)
	}
	return label + "\n"
}

func TestARowForEachDay(t *testing.T) {
	series, err := readText(counting("Date", 1, 25) + counting("29.03.2031", 0, 24) + counting("30.03.2031", 24, 23) + counting("31.03.2031", 47, 24))
	if err != nil {
		t.Fatal(err)
	}
	values, err := series.Values("")
	if err != nil || len(values) != 71 || values[70] != 70 || series.Place("", 25).Cell != "C3" {
		t.Errorf("got %v, %v; step 25 is in %s", values, err, series.Place("", 25))
	}
}

func TestLabelsOnTheDaysThatTheClocksChange(t *testing.T) {
	labelled := func(heading string, days map[string][]int, format string) string {
		var stamps []string
		for _, date := range slices.Sorted(maps.Keys(days)) {
			for _, n := range days[date] {
				stamps = append(stamps, date+";"+fmt.Sprintf(format, n))
			}
		}
		return rows("Date;"+heading+";x", len(stamps), func(i int) string { return stamps[i] })
	}
	upTo := func(n int) (numbers []int) {
		for i := range n {
			numbers = append(numbers, i+1)
		}
		return numbers
	}
	wantCounting(t, labelled("Hour", map[string][]int{"2031-10-26": upTo(25), "2031-10-27": upTo(24)}, "%d"), time.Hour, 49)
	wantCounting(t, labelled("Period", map[string][]int{"2031-03-30": upTo(46), "2031-03-31": upTo(48)}, "%d"), 30*time.Minute, 94)
	wantCounting(t, labelled("Hour Ending", map[string][]int{"2031-03-09": slices.Delete(upTo(24), 2, 3), "2031-03-10": upTo(24)}, "%02d:00"), time.Hour, 47)
	wantCounting(t, labelled("Hour Ending", map[string][]int{"2031-11-02": slices.Insert(upTo(24), 2, 2), "2031-11-03": upTo(24)}, "%02d:00"), time.Hour, 49)
	for _, from := range []string{"2031-03-09", "2031-11-02"} {
		ends := local(t, "America/New_York", from, 15*time.Minute, 96, "2006-01-02 15:04")
		wantCounting(t, rows("Interval End;x", 96, func(i int) string { return ends[i] }), 15*time.Minute, 96)
	}
	wantCounting(t, "Date;Hours;x\n30.03.2031;01 - 02;0\n30.03.2031;02 - 03;\n30.03.2031;03 - 04;1\n30.03.2031;04 - 05;2\n", time.Hour, 3)
}

func TestAHeadingMayStateTheOffset(t *testing.T) {
	for heading, want := range map[string]string{"HourUTC": "12:00", "Time (UTC)": "12:00", "time_gmt": "12:00", "Time (UTC+2)": "10:00"} {
		series := wantCounting(t, heading+";x\n2031-06-13 12:00;0\n2031-06-13 13:00;1\n", time.Hour, 2)
		if got := series.Times[0].UTC().Format("15:04"); got != want || !series.HasOffsets() {
			t.Errorf("%s starts at %s UTC", heading, got)
		}
	}
}

func TestAColumnInUTCComesBeforeLocalTime(t *testing.T) {
	series := wantCounting(t, "HourLocal;HourUTC;x\n-;-;EUR\n2031-06-13 14:00;2031-06-13 12:00;0\n2031-06-13 15:00;2031-06-13 13:00;1\n", time.Hour, 2)
	if got := series.Times[0].Format(time.RFC3339); got != "2031-06-13T12:00:00Z" {
		t.Errorf("it starts at %s", got)
	}
}

func TestStampsThatLookLikeEndsAreTold(t *testing.T) {
	series := wantCounting(t, stamped("2031-06-13 08:00", "2031-06-13 16:00", "2031-06-14 00:00"), 8*time.Hour, 3)
	if !strings.Contains(fmt.Sprint(series.Notices), "are read as the starts") {
		t.Errorf("notices: %q", series.Notices)
	}
}

func save(t *testing.T, name, text string) string {
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func valuesOf(paths []string, choice Choice) (values []float64, notices string, err error) {
	series, err := ReadFiles(paths, choice)
	if err != nil {
		return nil, "", err
	}
	values, err = series.Values("x")
	return values, fmt.Sprint(series.Notices), err
}

func TestWhereChoosesRows(t *testing.T) {
	path := []string{save(t, "zones.csv", "time,Id,Price Area,x\n2031-06-13 00:00,7,Hill,1\n2031-06-13 00:00,8,Dale,2\n2031-06-13 01:00,7,Hill,3\n2031-06-13 01:00,8,Dale,4\n")}
	for _, where := range []map[string]string{{"price area": "dale"}, {"Id": "8.0"}} {
		if got, _, err := valuesOf(path, Choice{Where: where}); !slices.Equal(got, []float64{2, 4}) {
			t.Errorf("%v gives %v, %v", where, got, err)
		}
	}
	for want, where := range map[string]map[string]string{
		`cell C1: each time has a row for each of the 2 values`: nil, `where = { "Price Area" = "Hill" }`: nil,
		`no row has "Dal" in this column; the nearest is "Dale"`: {"Price Area": "Dal"}, `there is no column "Zone"`: {"Zone": "Dale"},
	} {
		if _, _, err := valuesOf(path, Choice{Where: where}); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestZonesInBlocksAreNamed(t *testing.T) {
	text := rows("time;Zone;x", 6, func(i int) string { return fmt.Sprintf("2031-06-13 %02d:00;%s", i%3, []string{"Hill", "Dale"}[i/3]) })
	if _, err := readText(text); !strings.Contains(fmt.Sprint(err), `where = { Zone = "Hill" }`) {
		t.Errorf("got %v", err)
	}
}

func TestFilesAndSheetsAreJoined(t *testing.T) {
	early, late := save(t, "a.csv", "time,x\n2031-06-13 00:00,1\n2031-06-13 01:00,2\n"), save(t, "b.csv", "y;x;time\n9;3,5;2031-06-13 02:00\n")
	if got, _, err := valuesOf([]string{late, early}, Choice{}); !slices.Equal(got, []float64{1, 2, 3.5}) {
		t.Errorf("got %v, %v", got, err)
	}
	book := func(secondFrom int) []string {
		b, path := excelize.NewFile(), filepath.Join(t.TempDir(), "book.xlsx")
		for i, name := range []string{"One", "Two"} {
			_, err := b.NewSheet(name)
			for r, row := range [][]any{{"time", "x"}, {fmt.Sprintf("2031-06-13 %02d:00", i*secondFrom), 2 * i}, {fmt.Sprintf("2031-06-13 %02d:00", i*secondFrom+1), 2*i + 1}} {
				err = errors.Join(err, b.SetSheetRow(name, fmt.Sprint("A", r+1), &row))
			}
			if err = errors.Join(err, b.SaveAs(path)); err != nil {
				t.Fatal(err)
			}
		}
		return []string{path}
	}
	if got, _, err := valuesOf(book(2), Choice{}); !slices.Equal(got, []float64{0, 1, 2, 3}) {
		t.Errorf("got %v, %v", got, err)
	}
	if got, notices, err := valuesOf(book(0), Choice{}); len(got) != 2 || !strings.Contains(notices, `are not read: "Two" (their times overlap)`) {
		t.Errorf("got %v, %s, %v", got, notices, err)
	}
	if got, _, err := valuesOf(book(0), Choice{Sheet: "two"}); !slices.Equal(got, []float64{2, 3}) {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestALeapDayThatIsLeftOutRepeatsTheDayBefore(t *testing.T) {
	path := save(t, "leap.csv", stamped("2032-02-28 00:00", "2032-02-28 12:00", "2032-03-01 00:00", "2032-03-01 12:00"))
	if got, notices, err := valuesOf([]string{path}, Choice{}); !slices.Equal(got, []float64{0, 1, 0, 1, 2, 3}) || !strings.Contains(notices, "29 February") {
		t.Errorf("got %v, %s, %v", got, notices, err)
	}
}
