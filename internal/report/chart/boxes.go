package chart

import (
	"image/color"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Boxes shows the spread of each sample: quartiles, median, mean, and whiskers at 5% and 95%.
// Whiskers at fixed shares keep a few hours of scarcity prices from flattening every box.
type Boxes struct {
	Title, Unit string
	Samples     []Sample
}

// Sample is a named set of values.
type Sample struct {
	Name   string
	Values []float64
	// Weights, unless nil, say how often each value occurs.
	Weights []float64
}

// box is the summary of a sample.
type box struct{ low, lower, median, upper, high, mean float64 }

var (
	boxFill    = shade(rgb(sky), 1)
	medianLine = draw.LineStyle{Color: color.Black, Width: 1.4}
	meanLine   = draw.LineStyle{Color: rgb(vermilion), Width: 1.2, Dashes: []vg.Length{2.5, 1.5}}
)

func (b Boxes) caption() string { return b.Title }

// SVG implements Chart.
func (b Boxes) SVG() string {
	var names []string
	var boxes []box
	values := emptySpan()
	for _, sample := range b.Samples {
		if summary, ok := sample.box(); ok {
			names, boxes = append(names, sample.Name), append(boxes, summary)
			values.include(summary.low, summary.high, summary.mean)
		}
	}
	if len(boxes) == 0 {
		return ""
	}
	p := newBands(names, 14)
	setValueAxis(p.valueAxis(), values, b.Unit)
	p.Add(painter(func(c draw.Canvas, _ *plot.Plot) {
		for i, summary := range boxes {
			summary.draw(c, p, float64(i))
		}
	}))
	key := legend{
		{name: "25% to 75%", fill: boxFill},
		{name: "5% to 95%", line: axisLine},
		{name: "Median", line: medianLine},
		{name: "Mean", line: meanLine},
	}
	return render(b.Title, p.height, key, p.Draw)
}

// box reports false for a sample with no value of any weight.
func (s Sample) box() (box, bool) {
	var values, weights []float64
	for i, v := range s.Values {
		weight := 1.0
		if s.Weights != nil {
			weight = Series{Values: s.Weights}.at(i)
		}
		if finite(v) && weight > 0 {
			values, weights = append(values, v), append(weights, weight)
		}
	}
	if len(values) == 0 {
		return box{}, false
	}
	stat.SortWeighted(values, weights)
	at := func(share float64) float64 { return stat.Quantile(share, stat.Empirical, values, weights) }
	return box{at(0.05), at(0.25), at(0.5), at(0.75), at(0.95), stat.Mean(values, weights)}, true
}

func (b box) draw(c draw.Canvas, p bands, place float64) {
	half := min(0.32, float64(18/p.room))
	across := func(value, half float64) []vg.Point {
		return []vg.Point{p.point(c, place-half, value), p.point(c, place+half, value)}
	}
	c.StrokeLines(axisLine, []vg.Point{p.point(c, place, b.low), p.point(c, place, b.high)}, across(b.low, half/2), across(b.high, half/2))
	from, to := p.point(c, place-half, b.lower), p.point(c, place+half, b.upper)
	fillRectangle(c, boxFill, from, to)
	c.SetLineStyle(axisLine)
	c.Stroke(vg.Rectangle{Min: from, Max: to}.Path())
	c.StrokeLines(medianLine, across(b.median, half))
	c.StrokeLines(meanLine, across(b.mean, half))
}
