package series

import (
	"math"
	"path/filepath"
	"testing"
	"time"

	"github.com/gridplan/gridplan/internal/testkit/need"
)

// The counts and sums come from awk on the same files.
func TestPublishedFilesReadAsTheyAre(t *testing.T) {
	dir := need.Shared(t, "data")
	for _, want := range []struct {
		file, column, start string
		step                time.Duration
		steps, missing      int
		sum                 float64
	}{
		{"downloads/entsoe-day-ahead-fi-2021.csv", "", "2021-01-01T00:00:00+01:00", time.Hour, 8760, 0, 633715.470},
		{"downloads/renewables-ninja-pv-2019.csv", "", "2019-01-01T00:00:00Z", time.Hour, 8760, 0, 1740.613},
		{"downloads/smard-prices-2024.csv", "Deutschland/Luxemburg", "2024-01-01T00:00:00+01:00", time.Hour, 8784, 0, 689649.700},
		{"downloads/smard-prices-2024.csv", "DE/AT/LU", "2024-01-01T00:00:00+01:00", time.Hour, 8784, 8784, 0.000},
		{"spain-2018-market.csv", "energy_up_price", "2017-12-31T23:00:00Z", time.Hour, 8760, 760, 464427.480},
		{"sweden-2024-market.csv", "spot_SE3", "2023-12-31T23:00:00Z", time.Hour, 8784, 0, 314213.230},
		{"irradiance-1min-june-2016.csv", "GHI", "2016-06-01T00:00:00Z", time.Minute, 43200, 0, 10199501.800},
	} {
		t.Run(want.file+" "+want.column, func(t *testing.T) {
			series, err := ReadFiles([]string{filepath.Join(dir, want.file)}, Choice{})
			if err != nil {
				t.Fatal(err)
			}
			values, err := series.Values(want.column)
			if err != nil {
				t.Fatal(err)
			}
			missing, sum := 0, 0.0
			for _, v := range values {
				if math.IsNaN(v) {
					missing++
				} else {
					sum += v
				}
			}
			start := series.Times[0].Format(time.RFC3339)
			if start != want.start || series.Step != want.step || len(values) != want.steps || missing != want.missing || math.Abs(sum-want.sum) > 1e-3 {
				t.Errorf("got %d steps of %v from %s, %d missing, sum %.3f; want %+v", len(values), series.Step, start, missing, sum, want)
			}
		})
	}
}
