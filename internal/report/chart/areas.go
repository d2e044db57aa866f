package chart

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Areas stacks series, positive values above zero and negative ones below. Each value holds until
// the next. Long series are shown as means, which keeps their energy.
type Areas struct {
	Title, Unit, XLabel string
	// X rises, and has the start of each value. Nil means 0, 1, 2 and so on.
	X []float64
	// Periods, if any, part the horizontal axis into stretches that do not follow on from each other.
	Periods []Tick
	// Series that are all zero are left out.
	Series []Series
	// Overlay is drawn as dark lines on top, such as demand over dispatch.
	Overlay []Series
}

func (a Areas) caption() string { return a.Title }

// SVG implements Chart.
func (a Areas) SVG() string {
	series, overlay := ink(a.Series, nonZero), ink(a.Overlay, finite)
	x := places(a.X, series)
	if len(series) == 0 || len(x) == 0 {
		return ""
	}
	size := bucketSize(len(x), len(series))
	limits := bucketLimits(x, size)
	p := newPlot(false)
	var values span
	piles := make([]span, len(limits)-1)
	for _, s := range series {
		addLayer(p, s, limits, s.means(len(x), size), piles)
	}
	for _, pile := range piles {
		values.include(pile.low, pile.high)
	}
	for i := range overlay {
		overlay[i].colour = shade(rgb(0x000000), i)
		means := overlay[i].means(len(x), size)
		values.include(means...)
		line := &plotter.Line{XYs: staircase(limits, means), LineStyle: overlay[i].lineStyle()}
		line.Width = 0.8
		p.Add(line)
	}
	name := a.XLabel
	if size > 1 {
		name = strings.TrimSpace(fmt.Sprintf("%s (means of %d steps)", name, size))
	}
	setRunningAxis(&p.X, span{limits[0], limits[len(limits)-1]}, name, nil)
	markPeriods(p, a.Periods)
	setValueAxis(&p.Y, values, a.Unit)
	return render(a.Title, plotHeight, append(patches(series), strokes(overlay)...), p.Draw)
}

// bucketLimits returns the start of every size values, and the end of the last value.
func bucketLimits(x []float64, size int) []float64 {
	var limits []float64
	for i := 0; i < len(x); i += size {
		limits = append(limits, x[i])
	}
	last := len(x) - 1
	if last == 0 {
		return append(limits, x[0]+1)
	}
	return append(limits, 2*x[last]-x[last-1])
}

// means averages the first count values in buckets of size.
func (s Series) means(count, size int) []float64 {
	var means []float64
	for start := 0; start < count; start += size {
		sum, end := 0.0, min(start+size, count)
		for i := start; i < end; i++ {
			sum += s.at(i)
		}
		means = append(means, sum/float64(end-start))
	}
	return means
}

// addLayer lays values on the piles, as one area above zero and one below.
func addLayer(p *plot.Plot, s inked, limits, values []float64, piles []span) {
	for _, side := range []func(span) float64{func(s span) float64 { return s.high }, func(s span) float64 { return s.low }} {
		inner, outer := make([]float64, len(piles)), make([]float64, len(piles))
		for i, pile := range piles {
			inner[i] = side(pile)
			pile.stack(values[i])
			outer[i] = side(pile)
		}
		if slices.Equal(inner, outer) {
			continue
		}
		back := staircase(limits, inner)
		slices.Reverse(back)
		p.Add(area(s, append(staircase(limits, outer), back...)))
	}
	for i := range piles {
		piles[i].stack(values[i])
	}
}

func area(s inked, outline plotter.XYs) painter {
	return func(c draw.Canvas, p *plot.Plot) {
		x, y := p.Transforms(&c)
		points := make([]vg.Point, len(outline))
		for i, corner := range outline {
			points[i] = vg.Point{X: x(corner.X), Y: y(corner.Y)}
		}
		c.FillPolygon(s.colour, points)
	}
}

// staircase returns the corners of a line that holds values[i] from limits[i] to limits[i+1].
func staircase(limits, values []float64) plotter.XYs {
	var corners plotter.XYs
	for i, v := range values {
		if i == 0 || v != values[i-1] {
			corners = append(corners, plotter.XY{X: limits[i], Y: v})
		}
		if i == len(values)-1 || v != values[i+1] {
			corners = append(corners, plotter.XY{X: limits[i+1], Y: v})
		}
	}
	return corners
}
