package source

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

func init() {
	files["units.csv"] = "time,Spot (ct/kWh) *,da_eur_kwh,Out [kWh],Zone (Hill/Dale),Wind [m/s],Sun [W/m2]\n" +
		"2030-01-01 00:00,2,0.5,500,1,1,1\n2030-01-01 00:15,3,0.25,250,2,1,1\n"
	files["tail.csv"] = "time,a\n2030-01-01 00:00,\n2030-01-01 01:00,1\n2030-01-01 02:00,\n2030-01-01 03:00,3\n2030-01-01 04:00,-\n2030-01-01 05:00,-\n"
	files["days/1.csv"], files["days/2.csv"] = "time,a\n2030-01-01 00:00,1\n", "time,a\n2030-01-01 01:00,2\n"
	files["cet.csv"] = "Time (CET),a\n2030-01-01 01:00,1\n2030-01-01 02:00,2\n"
}

func TestMarketFiles(t *testing.T) {
	const spot = "series.a = { file = 'units.csv', column = 'Zone' }\n"
	for _, c := range []struct {
		spec, series   string
		want           []float64
		start, warning string
	}{
		{"series.a = { file = 'units.csv', column = 'Spot' }", "a", []float64{20, 30}, "00:00", "converted from ct/kWh"},
		{"series.a = { file = 'units.csv', column = 'da_eur_kwh' }", "a", []float64{500, 250}, "00:00", "times 1000"},
		{"series.a = { file = 'units.csv', column = 'Spot', scale = 2 }", "a", []float64{4, 6}, "00:00", "only its scale is applied"},
		{spot, "a", []float64{1, 2}, "00:00", ""},
		{spot + "series.mw = { file = 'units.csv', column = 'Out' }", "mw", []float64{2, 1}, "00:00", "by the length of each step"},
		{"series.a = { file = 'tail.csv', fill = 'linear' }", "a", []float64{1, 2, 3}, "01:00", "the 3 steps outside that are dropped"},
		{"series.a = { file = 'days/*.csv' }", "a", []float64{1, 2}, "00:00", ""},
		{"series.a = { file = ['days/2.csv', 'days/1.csv'], stamps = 'end' }", "a", []float64{1, 2}, "23:00", ""},
		{"timezone = 'Europe/Lisbon'\nseries.a = { file = 'cet.csv' }", "a", []float64{1, 2}, "00:00", ""},
	} {
		d, err := loadSpec(t, c.spec)
		if err != nil {
			t.Errorf("%s: %v", c.spec, err)
			continue
		}
		warnings := strings.Join(d.Warnings, " ")
		if !slices.Equal(d.Series[c.series], c.want) || d.Clock.Start.In(time.UTC).Format("15:04") != c.start || !strings.Contains(warnings, c.warning) || c.warning == "" && warnings != "" {
			t.Errorf("%s gives %v from %s, with %q", c.spec, d.Series[c.series], d.Clock.Start, warnings)
		}
	}
	for spec, want := range map[string]string{
		spot + "series.mw = { file = 'units.csv', column = 'Sun' }":                   "in the unit W/m2; give the values in MW",
		"to = 2030-01-01T06:00:00\nseries.a = { file = 'tail.csv', fill = 'linear' }": "its values end here, so set an earlier to",
		"series.a = { file = 'weeks/*.csv' }":                                         "no file matches",
		"series.a = { file = [1] }":                                                   "or a list of such texts",
	} {
		if _, err := loadSpec(t, spec); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%q gives %v, want %q", spec, err, want)
		}
	}
}
