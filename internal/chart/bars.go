package chart

import (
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
	p := newBands(b.Categories, vg.Length(10*abreast+6))
	width := min(0.76/float64(abreast), float64(48/p.room))
	bars, marks := layout(series, len(b.Categories), width)
	if !p.lying && widestMark(marks) > p.room*vg.Length(max(width, 0.76/float64(abreast))) {
		marks = nil
	}
	setValueAxis(p.valueAxis(), barSpan(bars, p.lying), b.Unit)
	p.Add(painter(func(c draw.Canvas, _ *plot.Plot) {
		for _, r := range bars {
			fillRectangle(c, series[r.series].colour, p.point(c, r.place-width/2, r.from), p.point(c, r.place+width/2, r.to))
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

// barSpan covers zero and every bar, with room for the marks.
func barSpan(bars []bar, lying bool) span {
	var s span
	for _, r := range bars {
		s.include(r.to)
	}
	room := 0.08 * (s.high - s.low)
	if lying {
		room *= 1.5
	}
	if nonZero(s.high) {
		s.high += room
	}
	if nonZero(s.low) {
		s.low -= room
	}
	return s
}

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
	switch negative := m.end < 0 && nonZero(m.end); {
	case p.lying && negative:
		style, offset = textStyle(smallSize, text.XRight, text.YCenter), vg.Point{X: -3}
	case p.lying:
		style, offset = textStyle(smallSize, text.XLeft, text.YCenter), vg.Point{X: 3}
	case negative:
		style, offset = textStyle(smallSize, text.XCenter, text.YTop), vg.Point{Y: -2}
	}
	c.FillText(style, p.point(c, m.place, m.end).Add(offset), m.text())
}
