package output

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestFractionsAreWrittenAsStrconvWritesThem(t *testing.T) {
	values := []float64{1e-4, 0.000099, 1e-6, 0.1, 10.5, 100.000001, 999999999.999999, 1e9 + 0.5, 1e300, 5e-324}
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		x, scale := random.NormFloat64()*math.Pow(10, float64(random.IntN(18)-7)), math.Pow(10, float64(1+random.IntN(7)))
		values = append(values, x, math.Round(x*scale)/scale)
	}
	for _, x := range values {
		if got, want := string(appendNumber(nil, x)), strconv.FormatFloat(x, 'g', 15, 64); got != want && x != 0 {
			t.Fatalf("got %s, want %s", got, want)
		}
	}
}
