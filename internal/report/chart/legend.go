package chart

import (
	"image/color"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

const (
	legendRow vg.Length = 13
	swatch    vg.Length = 14
)

// legend runs in rows above the plot, where it hides no data.
type legend []legendEntry

// legendEntry shows its line, if that has a width, and else a patch of its fill.
type legendEntry struct {
	name string
	fill color.Color
	line draw.LineStyle
}

func patches(series []inked) legend {
	var key legend
	for _, s := range series {
		if s.Name != "" {
			key = append(key, legendEntry{name: label(s.Name), fill: s.colour})
		}
	}
	return key
}

func strokes(series []inked) legend {
	var key legend
	for _, s := range series {
		if s.Name != "" {
			key = append(key, legendEntry{name: label(s.Name), line: s.lineStyle()})
		}
	}
	return key
}

// places returns each entry's distance to the right of the top left corner, and below it.
func (l legend) places() []vg.Point {
	places := make([]vg.Point, len(l))
	next := vg.Point{Y: legendRow / 2}
	for i, entry := range l {
		width := swatch + 4 + textWidth(labelSize, entry.name)
		if next.X > 0 && next.X+width > chartWidth-2*margin {
			next = vg.Point{Y: next.Y + legendRow}
		}
		places[i] = next
		next.X += width + 11
	}
	return places
}

func (l legend) height() vg.Length {
	if len(l) == 0 {
		return 0
	}
	return l.places()[len(l)-1].Y + legendRow
}

func (l legend) draw(c draw.Canvas) {
	for i, place := range l.places() {
		x, y := c.Min.X+place.X, c.Max.Y-place.Y
		if l[i].line.Width > 0 {
			c.StrokeLine2(l[i].line, x, y, x+swatch, y)
		} else {
			fillRectangle(c, l[i].fill, vg.Point{X: x, Y: y - 4}, vg.Point{X: x + swatch, Y: y + 4})
		}
		c.FillText(textStyle(labelSize, text.XLeft, text.YCenter), vg.Point{X: x + swatch + 4, Y: y}, l[i].name)
	}
}

func fillRectangle(c draw.Canvas, fill color.Color, from, to vg.Point) {
	c.SetColor(fill)
	c.Fill(vg.Rectangle{Min: from, Max: to}.Path())
}
