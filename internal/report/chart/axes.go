package chart

import (
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var (
	axisLine   = draw.LineStyle{Color: color.Gray{Y: 0x55}, Width: 0.6}
	gridLine   = draw.LineStyle{Color: color.Gray{Y: 0xE2}, Width: 0.5}
	periodLine = draw.LineStyle{Color: color.Gray{Y: 0x55}, Width: 0.4, Dashes: []vg.Length{2, 2}}
)

// painter is a function as a plot.Plotter.
type painter func(draw.Canvas, *plot.Plot)

func (f painter) Plot(c draw.Canvas, p *plot.Plot) { f(c, p) }

// newPlot returns a plot in the house style, with grid lines across the axis of values.
func newPlot(valuesAcross bool) *plot.Plot {
	p := plot.New()
	p.BackgroundColor = nil
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Padding = 0
		axis.LineStyle = axisLine
		axis.Tick.LineStyle = axisLine
		axis.Tick.Length = 3
		axis.Tick.Label = textStyle(labelSize, axis.Tick.Label.XAlign, axis.Tick.Label.YAlign)
		axis.Label.TextStyle = textStyle(labelSize, axis.Label.TextStyle.XAlign, axis.Label.TextStyle.YAlign)
		axis.Label.Padding = 4
	}
	if valuesAcross {
		p.Add(&plotter.Grid{Vertical: gridLine})
	} else {
		p.Add(&plotter.Grid{Horizontal: gridLine})
	}
	return p
}

// span is the range of the values seen so far.
type span struct{ low, high float64 }

func emptySpan() span { return span{math.Inf(1), math.Inf(-1)} }

func (s *span) include(values ...float64) {
	for _, v := range values {
		if finite(v) {
			s.low, s.high = min(s.low, v), max(s.high, v)
		}
	}
}

// widened gives a span with no width to speak of some room.
func (s span) widened() span {
	size := max(math.Abs(s.low), math.Abs(s.high))
	switch {
	case s.low > s.high || size < 1e-9:
		return span{0, 1}
	case s.high-s.low < 1e-6*size:
		return span{s.low - size/10, s.high + size/10}
	}
	return s
}

// step returns 1, 2 or 5 times a power of ten, such that the span holds three to seven of them.
func (s span) step() float64 {
	least := s.high/7 - s.low/7
	power := math.Pow(10, math.Floor(math.Log10(least)))
	for _, factor := range []float64{1, 2, 5} {
		if factor*power >= least {
			return factor * power
		}
	}
	return 10 * power
}

// setValueAxis makes the axis cover s, out to round numbers.
func setValueAxis(axis *plot.Axis, s span, unit string) {
	s = s.widened()
	step := s.step()
	const noise = 1e-6
	axis.Min, axis.Max = math.Floor(s.low/step+noise)*step, math.Ceil(s.high/step-noise)*step
	axis.Label.Text = Printable(unit)
	axis.Tick.Marker = roundTicks(span{axis.Min, axis.Max}, step)
}

// setRunningAxis makes the axis cover exactly s, with the given ticks or else round ones.
func setRunningAxis(axis *plot.Axis, s span, name string, ticks []Tick) {
	s = s.widened()
	axis.Min, axis.Max = s.low, s.high
	axis.Label.Text = Printable(name)
	axis.Tick.Marker = roundTicks(s, s.step())
	if len(ticks) > 0 {
		axis.Tick.Marker = legibleTicks(ticks)
	}
}

// markPeriods draws a line where each period starts, and names it below its middle. The horizontal axis must be set.
func markPeriods(p *plot.Plot, periods []Tick) {
	if len(periods) == 0 {
		return
	}
	p.X.Tick.Marker = legibleTicks(middles(periods, p.X.Max))
	p.X.Tick.Color = color.White // unseen, the marks still keep the names off the axis
	p.Add(painter(func(c draw.Canvas, p *plot.Plot) {
		x, _ := p.Transforms(&c)
		for _, period := range periods[1:] {
			c.StrokeLine2(periodLine, x(period.At), c.Min.Y, x(period.At), c.Max.Y)
		}
	}))
}

// middles moves each tick half way to the next, or to the end.
func middles(starts []Tick, end float64) []Tick {
	moved := slices.Clone(starts)
	for i, start := range slices.Backward(starts) {
		moved[i].At, end = (start.At+end)/2, start.At
	}
	return moved
}

func roundTicks(s span, step float64) plot.ConstantTicks {
	scale, suffix := 1.0, ""
	if step >= 1e5 && max(-s.low, s.high) >= 1e6 {
		scale, suffix = 1e6, " M"
	}
	decimals := max(0, int(math.Ceil(-math.Log10(step/scale)-1e-9)))
	var ticks plot.ConstantTicks
	for n := math.Ceil(s.low/step - 1e-9); n <= s.high/step+1e-9; n++ {
		value := min(max(n*step, s.low), s.high)
		ticks = append(ticks, plot.Tick{Value: value, Label: Fixed(value/scale, decimals) + suffix})
	}
	return ticks
}

// legibleTicks keeps as many evenly spaced ticks as fit side by side.
func legibleTicks(ticks []Tick) plot.ConstantTicks {
	var widest vg.Length
	for _, t := range ticks {
		widest = max(widest, textWidth(labelSize, label(t.Label)))
	}
	stride := 1 + int(vg.Length(len(ticks))*(widest+5)/dataWidth)
	var kept plot.ConstantTicks
	for i := 0; i < len(ticks); i += stride {
		kept = append(kept, plot.Tick{Value: ticks[i].At, Label: label(ticks[i].Label)})
	}
	return kept
}

// dataWidth is about what the vertical axis leaves of a chart's width.
const dataWidth = chartWidth - 60

// bands is a plot with one band for each category. They stand side by side if their names fit, and
// else lie one below the other. Category i is centred on place i.
type bands struct {
	*plot.Plot
	lying  bool
	height vg.Length
	// room is about the width of one band.
	room vg.Length
}

// newBands gives each band at least the thickness asked for.
func newBands(categories []string, thickness vg.Length) bands {
	count := vg.Length(len(categories))
	b := bands{height: plotHeight, room: dataWidth / count}
	ticks := make(plot.ConstantTicks, len(categories))
	for i, name := range categories {
		ticks[i] = plot.Tick{Value: float64(i), Label: label(name)}
		b.lying = b.lying || max(textWidth(labelSize, ticks[i].Label)+4, thickness) > b.room
	}
	b.Plot = newPlot(b.lying)
	axis := &b.X
	if b.lying {
		axis, b.room, b.height = &b.Y, thickness, count*thickness+36
		axis.Scale = plot.InvertedScale{Normalizer: plot.LinearScale{}}
	}
	axis.Min, axis.Max = -0.5, float64(count)-0.5
	axis.Tick.Marker = ticks
	return b
}

func (b bands) valueAxis() *plot.Axis {
	if b.lying {
		return &b.X
	}
	return &b.Y
}

// point returns where a value lies in the band at place.
func (b bands) point(c draw.Canvas, place, value float64) vg.Point {
	x, y := b.Transforms(&c)
	if b.lying {
		return vg.Point{X: x(value), Y: y(place)}
	}
	return vg.Point{X: x(place), Y: y(value)}
}
