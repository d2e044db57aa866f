package chart

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Histogram shows counts in bins. Several series stand side by side in each bin.
type Histogram struct {
	Title, Unit, XLabel string
	// Limits rise, and are one more than the bins.
	Limits []float64
	// Series have one count for each bin.
	Series []Series
}

func (h Histogram) caption() string { return h.Title }

// SVG implements Chart.
func (h Histogram) SVG() string {
	series := ink(h.Series, nonZero)
	if len(series) == 0 || len(h.Limits) < 2 {
		return ""
	}
	p := newPlot(false)
	limits, counts := emptySpan(), span{}
	limits.include(h.Limits...)
	for _, s := range series {
		counts.include(s.Values...)
	}
	setRunningAxis(&p.X, limits, h.XLabel, nil)
	setValueAxis(&p.Y, counts, h.Unit)
	p.Add(painter(func(c draw.Canvas, p *plot.Plot) {
		x, y := p.Transforms(&c)
		for bin := range len(h.Limits) - 1 {
			left, room := x(h.Limits[bin]), x(h.Limits[bin+1])-x(h.Limits[bin])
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
