package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Bars has a group or a stack of bars for each category. They lie down if the names need the room.
type Bars struct {
	Title, Unit string
	Categories  []string
	// Series have one value for each category. Those that are all zero are left out.
	Series []Series
	// Stacked piles positive values above zero and negative ones below, and labels the net sum.
	Stacked bool
	// Shares leaves the sum of each stack unlabelled, for parts that always make 100%.
	Shares bool
}

// bar is one rectangle, centred on place.
type bar struct {
	series          int
	place, from, to float64
}

// mark is a value written at the end of a bar or stack.
type mark struct {
	place, end, value float64
}

func (b Bars) caption() string { return b.Title }

// SVG implements Chart.
func (b Bars) SVG() string {
	series := ink(b.Series, nonZero)
	if len(series) == 0 || len(b.Categories) == 0 {
		return ""
	}
	layout, abreast := groups, len(series)
	if b.Stacked {
		layout, abreast = stacks, 1
	}
	p := newBands(b.Categories, vg.Length(10*abreast+8))
	width := min(0.76/float64(abreast), float64(48/p.room))
	bars, marks := layout(series, len(b.Categories), width)
	if b.Shares || !p.lying && widestMark(marks) > p.room*vg.Length(max(width, 0.76/float64(abreast))) {
		marks = nil
	}
	setBarAxis(p, bars, marks, b.Unit)
	p.Add(painter(func(c draw.Canvas, _ *plot.Plot) {
		parts := map[float64]int{}
		for _, r := range bars {
			parts[r.place]++
		}
		for _, r := range bars {
			from, to := p.point(c, r.place-width/2, r.from), p.point(c, r.place+width/2, r.to)
			fillRectangle(c, series[r.series].colour, from, to)
			if parts[r.place] > 1 || b.Shares {
				drawPart(c, vg.Rectangle{Min: from, Max: to}, r.to-r.from, series[r.series].colour)
			}
		}
		c.StrokeLines(axisLine, []vg.Point{p.point(c, -0.5, 0), p.point(c, float64(len(b.Categories))-0.5, 0)})
		for _, m := range marks {
			m.draw(c, p)
		}
	}))
	return render(b.Title, p.height, patches(series), p.Draw)
}

func groups(series []inked, categories int, width float64) (bars []bar, marks []mark) {
	for i := range categories {
		for j, s := range series {
			if i < len(s.Values) && finite(s.Values[i]) {
				place := float64(i) + width*(float64(j)-float64(len(series)-1)/2)
				bars = append(bars, bar{j, place, 0, s.Values[i]})
				marks = append(marks, mark{place, s.Values[i], s.Values[i]})
			}
		}
	}
	return bars, marks
}

func stacks(series []inked, categories int, _ float64) (bars []bar, marks []mark) {
	for i := range categories {
		var pile span
		for j, s := range series {
			if v := s.at(i); nonZero(v) {
				from, to := pile.stack(v)
				bars = append(bars, bar{j, float64(i), from, to})
			}
		}
		net := mark{float64(i), pile.high, pile.high + pile.low}
		if math.Abs(net.value) < 1e-4*(pile.high-pile.low) {
			net.value = 0 // parts that cancel leave rounding noise
		}
		if pile.high == 0 {
			net.end = pile.low
		}
		if pile != (span{}) {
			marks = append(marks, net)
		}
	}
	return bars, marks
}

// stack lays v on the side of the pile that its sign picks, and returns where it starts and ends.
func (s *span) stack(v float64) (from, to float64) {
	side := &s.high
	if v < 0 {
		side = &s.low
	}
	from = *side
	*side += v
	return from, *side
}

// setBarAxis covers zero and every bar, and stretches past the last round number if the marks need the room.
func setBarAxis(p bands, bars []bar, marks []mark, unit string) {
	var s span
	for _, r := range bars {
		s.include(r.to)
	}
	axis, room := p.valueAxis(), 0.07*(s.high-s.low)
	setValueAxis(axis, s, unit)
	if p.lying {
		room *= 2
	}
	for _, m := range marks {
		if m.hangs() {
			axis.Min = min(axis.Min, m.end-room)
		} else {
			axis.Max = max(axis.Max, m.end+room)
		}
	}
}

// drawPart writes the value of one part of a stack inside it, if it fits.
func drawPart(c draw.Canvas, part vg.Rectangle, value float64, fill color.NRGBA) {
	words, style := mark{value: value}.text(), textStyle(smallSize, text.XCenter, text.YCenter)
	if size := part.Size(); max(size.X, -size.X) < style.Width(words)+4 || max(size.Y, -size.Y) < smallSize+2 {
		return
	}
	if color.GrayModel.Convert(fill).(color.Gray).Y < 128 {
		style.Color = color.White
	}
	c.FillText(style, part.Min.Add(part.Max).Scale(0.5).Add(vg.Point{Y: 0.8}), words)
}

// hangs reports whether the mark stands beyond a negative bar.
func (m mark) hangs() bool { return m.end < 0 && nonZero(m.end) }

func widestMark(marks []mark) vg.Length {
	var widest vg.Length
	for _, m := range marks {
		widest = max(widest, textWidth(smallSize, m.text()))
	}
	return widest
}

func (m mark) text() string {
	if math.Abs(m.value) >= 1e6 {
		return Number(m.value/1e6) + " M"
	}
	return Number(m.value)
}

func (m mark) draw(c draw.Canvas, p bands) {
	style, offset := textStyle(smallSize, text.XCenter, text.YBottom), vg.Point{Y: 1}
	switch {
	case p.lying && m.hangs():
		style, offset = textStyle(smallSize, text.XRight, text.YCenter), vg.Point{X: -3}
	case p.lying:
		style, offset = textStyle(smallSize, text.XLeft, text.YCenter), vg.Point{X: 3}
	case m.hangs():
		style, offset = textStyle(smallSize, text.XCenter, text.YTop), vg.Point{Y: -2}
	}
	c.FillText(style, p.point(c, m.place, m.end).Add(offset), m.text())
}
