package chart

import (
	"encoding/xml"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/plotter"
)

func TestNumber(t *testing.T) {
	for value, want := range map[float64]string{
		0: "0", -1e-12: "0", 0.01234: "0.0123", 7: "7", 38.25: "38.2", 999.6: "1,000", -1267926467: "-1,267,926,467", math.Inf(1): "–",
	} {
		if got := Number(value); got != want {
			t.Errorf("Number(%v) = %s, want %s", value, got, want)
		}
	}
	if got := Fixed(-0.001, 2) + " " + Fixed(1234.5, 1); got != "0.00 1,234.5" {
		t.Error(got)
	}
}

func TestStacksPileEachSignOnItsOwnSide(t *testing.T) {
	bars, marks := stacks(ink([]Series{{Values: []float64{3}}, {Values: []float64{-2}}, {Values: []float64{4}}}, nonZero), 1, 1)
	if want := []bar{{0, 0, 0, 3}, {1, 0, 0, -2}, {2, 0, 3, 7}}; !slices.Equal(bars, want) {
		t.Errorf("bars %v, want %v", bars, want)
	}
	if want := []mark{{0, 7, 5}}; !slices.Equal(marks, want) {
		t.Errorf("marks %v, want %v", marks, want)
	}
}

func TestThinningKeepsEndsPeaksAndGaps(t *testing.T) {
	gap := math.NaN()
	y := []float64{5, 9, 1, 4, gap, gap, gap, gap, 2, 3, 8, 6}
	got := thin(places(nil, []inked{{Series: Series{Values: y}}}), y, 4)
	want := []plotter.XYs{{{X: 0, Y: 5}, {X: 1, Y: 9}, {X: 2, Y: 1}}, {{X: 8, Y: 2}, {X: 10, Y: 8}, {X: 11, Y: 6}}}
	if !slices.EqualFunc(got, want, slices.Equal) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestMeansKeepEnergy(t *testing.T) {
	means, limits := Series{Values: []float64{1, 3, 5, 7, 10}}.means(5, 2), bucketLimits([]float64{0, 1, 2, 3, 4}, 2)
	if !slices.Equal(means, []float64{2, 6, 10}) || !slices.Equal(limits, []float64{0, 2, 4, 5}) {
		t.Errorf("means %v between %v", means, limits)
	}
}

func TestBoxesWeighTheirValues(t *testing.T) {
	got, _ := Sample{Values: []float64{100, 10, 20, 999}, Weights: []float64{1, 3, 6, 0}}.box()
	if want := (box{low: 10, lower: 10, median: 20, upper: 20, high: 100, mean: 25}); got != want {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestColoursStayWithATechnology(t *testing.T) {
	first := colours([]Series{{Technology: "Wind"}, {Technology: "Tidal"}, {Technology: "BESS"}, {Technology: "BESS"}})
	second := colours([]Series{{Technology: "Battery"}, {Technology: "wind_offshore"}, {Technology: "Tidal"}})
	if first[0] != second[1] || first[1] != second[2] || first[2] != second[0] {
		t.Errorf("colours moved: %v, %v", first, second)
	}
	if first[2] == first[3] {
		t.Error("two series of one technology look the same")
	}
}

func TestLayoutKeepsNeighboursClose(t *testing.T) {
	const n = 12
	var ring [][2]int
	for i := range n {
		ring = append(ring, [2]int{i, (i + 1) % n})
	}
	points := layOut(make([]Node, n), ring)
	distance := func(i, j int) float64 {
		d := points[i].Sub(points[j%n])
		return math.Sqrt(float64(d.Dot(d)))
	}
	for i := range n {
		if near, far := distance(i, i+1), distance(i, i+n/2); near < 0.5 || far < 3*near {
			t.Errorf("node %d is %.2f from its neighbour and %.2f from its opposite", i, near, far)
		}
	}
}

func TestOddValuesGiveValidSVG(t *testing.T) {
	for _, values := range [][]float64{{3}, {5, 5, 5}, {math.NaN(), 2, math.Inf(1)}, {-1e15, 1e-7}, {1e9, 1e9 + 1e-6}} {
		series := []Series{{Name: "a\x00\n\xff", Values: values}}
		for _, c := range []Chart{
			Bars{Categories: []string{"", "b"}, Series: series}, Bars{Categories: []string{"a", "b"}, Series: series, Stacked: true},
			Lines{Series: series}, Areas{Series: series, Overlay: series}, Boxes{Samples: []Sample{{Values: values}}},
			Histogram{Limits: []float64{0, 1, 2}, Series: series},
		} {
			svg := c.SVG()
			if err := xml.Unmarshal([]byte(svg), new(struct{})); err != nil || strings.Contains(svg, "NaN") || strings.Contains(svg, "Inf") {
				t.Errorf("%T of %v: %v\n%s", c, values, err, svg)
			}
		}
	}
}

func TestEmptyChartsDrawNothing(t *testing.T) {
	zeros := []Series{{Values: []float64{0, 0}}}
	for _, c := range []Chart{Bars{Categories: []string{"a"}, Series: zeros}, Lines{}, Areas{Series: zeros}, Boxes{Samples: []Sample{{}}}, Histogram{}, Network{Nodes: []Node{{}}}} {
		if svg := c.SVG(); svg != "" {
			t.Errorf("%T drew %.80s", c, svg)
		}
	}
}

func TestPeriodsAreNamedBelowTheirMiddles(t *testing.T) {
	if got, want := middles([]Tick{{0, "a"}, {24, "b"}}, 72), []Tick{{12, "a"}, {48, "b"}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLinesStartAtZeroOnRequest(t *testing.T) {
	for _, fromZero := range []bool{false, true} {
		svg := Lines{X: []float64{1, 2}, Series: []Series{{Values: []float64{240, 340}}}, FromZero: fromZero}.SVG()
		if strings.Contains(svg, ">0</text>") != fromZero {
			t.Errorf("with FromZero %v:\n%s", fromZero, svg)
		}
	}
}
