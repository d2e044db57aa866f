package arma

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"gonum.org/v1/gonum/stat"
)

func TestThetaHasTheSignOfR(t *testing.T) {
	// The first autocorrelation of y = ε + θ·ε(t-1) is θ/(1+θ²).
	path := Model{Theta: []float64{0.5}, Mean: 3, Variance: 4}.Simulate(50_000, rand.New(rand.NewPCG(1, 2)))
	if got := stat.Correlation(path[1:], path[:len(path)-1], nil); math.Abs(got-0.4) > 0.02 {
		t.Errorf("the autocorrelation is %g, want 0.4", got)
	}
	if mean, variance := stat.MeanVariance(path, nil); math.Abs(mean-3) > 0.05 || math.Abs(variance-5) > 0.15 {
		t.Errorf("mean and variance are %g and %g, want 3 and 5", mean, variance)
	}
}

func TestFitRefusesAShortHistory(t *testing.T) {
	if _, err := Fit(make([]float64, 49), 2, 2); err == nil {
		t.Error("49 steps were enough for five parameters")
	}
}

func TestStationary(t *testing.T) {
	for _, c := range []struct {
		phi  []float64
		want bool
	}{{nil, true}, {[]float64{1}, false}, {[]float64{1.5, -0.6}, true}, {[]float64{0.6, 0.5}, false}} {
		if got := (Model{Phi: c.phi}).Stationary(); got != c.want {
			t.Errorf("phi %v: stationary is %v", c.phi, got)
		}
	}
}

func TestReduceByHand(t *testing.T) {
	// 2 is the first of the medians. Adding 20 then leaves a distance of 2+1+2+2+1 = 8; 21 leaves 9, and 18 leaves 10.
	paths := [][]float64{{0}, {1}, {2}, {2}, {4}, {18}, {20}, {21}}
	want := []Scenario{{[]float64{2}, 5.0 / 8}, {[]float64{20}, 3.0 / 8}}
	if got := Reduce(paths, 2); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if got := Reduce(paths, 8); len(got) != 7 {
		t.Errorf("kept %d of 7 distinct paths", len(got))
	}
}
