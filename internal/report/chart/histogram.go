package chart

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Histogram shows counts in bins. Several series stand side by side in each bin.
type Histogram struct {
	Title, Unit, XLabel string
	// Edges rise, and are one more than the bins.
	Edges []float64
	// Series have one count for each bin.
	Series []Series
}

func (h Histogram) caption() string { return h.Title }

// SVG implements Chart.
func (h Histogram) SVG() string {
	series := ink(h.Series, nonZero)
	if len(series) == 0 || len(h.Edges) < 2 {
		return ""
	}
	p := newPlot(false)
	edges, counts := emptySpan(), span{}
	edges.include(h.Edges...)
	for _, s := range series {
		counts.include(s.Values...)
	}
	setRunningAxis(&p.X, edges, h.XLabel, nil)
	setValueAxis(&p.Y, counts, h.Unit)
	p.Add(painter(func(c draw.Canvas, p *plot.Plot) {
		x, y := p.Transforms(&c)
		for bin := range len(h.Edges) - 1 {
			left, room := x(h.Edges[bin]), x(h.Edges[bin+1])-x(h.Edges[bin])
			width := 0.9 * room / vg.Length(len(series))
			for j, s := range series {
				if from := left + 0.05*room + width*vg.Length(j); nonZero(s.at(bin)) {
					fillRectangle(c, s.colour, vg.Point{X: from, Y: y(0)}, vg.Point{X: from + width, Y: y(s.at(bin))})
				}
			}
		}
	}))
	return render(h.Title, plotHeight, patches(series), p.Draw)
}
