package chart

import (
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lines shows series against a common axis. Long ones are thinned, keeping their peaks and troughs.
type Lines struct {
	Title, Unit, XLabel string
	// X rises, and has the place of each value. Nil means 0, 1, 2 and so on.
	X []float64
	// Ticks replace the round numbers on the horizontal axis.
	Ticks []Tick
	// Periods are as in Areas.
	Periods []Tick
	Series  []Series
	// Steps holds each value until the next. Points marks each value.
	Steps, Points bool
	// FromZero keeps zero on the vertical axis, so that a small swing looks small.
	FromZero bool
}

// A chart's size depends on these, and not on the length of its series.
const (
	mostBuckets    = 500 // about one for each point of width
	bucketsInChart = 6000
)

func (l Lines) caption() string { return l.Title }

// SVG implements Chart.
func (l Lines) SVG() string {
	series := ink(l.Series, finite)
	x := places(l.X, series)
	if len(series) == 0 || len(x) == 0 {
		return ""
	}
	p := newPlot(false)
	across, values := emptySpan(), emptySpan()
	across.include(x...)
	size := bucketSize(len(x), len(series))
	for _, s := range series {
		values.include(s.Values...)
		for _, points := range thin(x, s.Values, size) {
			l.addLine(p, s, points)
		}
	}
	if values.low > 0 && (l.FromZero || values.low < values.high/3) {
		values.low = 0
	}
	setRunningAxis(&p.X, across, l.XLabel, l.Ticks)
	markPeriods(p, l.Periods)
	setValueAxis(&p.Y, values, l.Unit)
	return render(l.Title, plotHeight, strokes(series), p.Draw)
}

func (l Lines) addLine(p *plot.Plot, s inked, points plotter.XYs) {
	line := &plotter.Line{XYs: points, LineStyle: s.lineStyle()}
	if l.Steps {
		line.StepStyle = plotter.PostStep
	}
	if len(points) > mostBuckets {
		line.Width /= 2
	}
	p.Add(line)
	if l.Points || len(points) == 1 {
		p.Add(&plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: s.colour, Radius: 2.2, Shape: draw.CircleGlyph{}}})
	}
}

func (s inked) lineStyle() draw.LineStyle {
	style := draw.LineStyle{Color: s.colour, Width: 1.3}
	if s.Dashed {
		style.Dashes = []vg.Length{4, 2}
	}
	return style
}

// places returns x, or 0, 1, 2 and so on for the longest series if x is nil.
func places(x []float64, series []inked) []float64 {
	if x != nil {
		return x
	}
	for _, s := range series {
		for len(x) < len(s.Values) {
			x = append(x, float64(len(x)))
		}
	}
	return x
}

// bucketSize is the number of neighbouring values that are drawn as one.
func bucketSize(values, series int) int {
	buckets := max(50, min(mostBuckets, bucketsInChart/series))
	return (values + buckets - 1) / buckets
}

// thin returns the unbroken stretches of a series. Each keeps its ends, and the lowest and the highest
// of every size values.
func thin(x, y []float64, size int) []plotter.XYs {
	var stretches []plotter.XYs
	var points plotter.XYs
	count := min(len(x), len(y))
	for start := 0; start < count; start += size {
		end := min(start+size, count)
		low, high := extremes(x, y, start, end)
		if low < 0 && points != nil {
			stretches, points = append(stretches, points), nil
		}
		for i := start; i < end; i++ {
			if i == low || i == high || (i == 0 || i == count-1) && finite(x[i]) && finite(y[i]) {
				points = append(points, plotter.XY{X: x[i], Y: y[i]})
			}
		}
	}
	if points != nil {
		stretches = append(stretches, points)
	}
	return stretches
}

// extremes returns the indexes of the lowest and highest y from start up to end, or -1 if all are gaps.
func extremes(x, y []float64, start, end int) (low, high int) {
	low, high = -1, -1
	for i := start; i < end; i++ {
		if !finite(x[i]) || !finite(y[i]) {
			continue
		}
		if low < 0 || y[i] < y[low] {
			low = i
		}
		if high < 0 || y[i] > y[high] {
			high = i
		}
	}
	return low, high
}
