package chart

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Network is a diagram of buses and lines, with congestion and new lines marked.
type Network struct {
	Title string
	Nodes []Node
	Links []Link
}

// Node is a bus. X and Y are its longitude and latitude; unless every node has its own place, all are laid out anew.
type Node struct {
	Name string
	X, Y float64
}

// Link is a line between two nodes.
type Link struct {
	From, To string
	// Congestion is the share of the year that the line spends at its limit.
	Congestion float64
	New        bool
}

// congestionClasses differ in width too, so that they survive printing in grey.
var congestionClasses = []struct {
	upTo float64
	name string
	line draw.LineStyle
}{
	{1e-9, "Never at its limit", draw.LineStyle{Color: rgb(grey), Width: 1.1}},
	{0.1, "Up to 10% of the year", draw.LineStyle{Color: rgb(orange), Width: 1.8}},
	{0.5, "10% to 50%", draw.LineStyle{Color: rgb(vermilion), Width: 2.6}},
	{math.Inf(1), "Over 50%", draw.LineStyle{Color: rgb(wine), Width: 3.4}},
}

var newLineDashes = []vg.Length{5, 2.5}

func (n Network) caption() string { return n.Title }

// SVG implements Chart.
func (n Network) SVG() string {
	index := make(map[string]int, len(n.Nodes))
	for i, node := range n.Nodes {
		index[node.Name] = i
	}
	var ends [][2]int
	var links []Link
	for _, link := range n.Links {
		from, hasFrom := index[link.From]
		to, hasTo := index[link.To]
		if hasFrom && hasTo && from != to {
			ends, links = append(ends, [2]int{min(from, to), max(from, to)}), append(links, link)
		}
	}
	if len(links) == 0 {
		return ""
	}
	height, size := vg.Length(260), labelSize
	if len(n.Nodes) > 30 {
		height, size = 420, 5
	}
	return render(n.Title, height, networkLegend(), func(c draw.Canvas) {
		points := fit(layOut(n.Nodes, ends), draw.Crop(c, 30, -30, 10, -18).Rectangle)
		drawLinks(c, links, ends, points)
		for i, node := range n.Nodes {
			c.DrawGlyph(draw.GlyphStyle{Color: rgb(blue), Radius: size / 2.2, Shape: draw.CircleGlyph{}}, points[i])
			drawName(c, label(node.Name), points[i].Add(vg.Point{Y: size * 0.65}), size)
		}
	})
}

func networkLegend() legend {
	var key legend
	for _, class := range congestionClasses {
		key = append(key, legendEntry{name: class.name, line: class.line})
	}
	return append(key, legendEntry{name: "New", line: draw.LineStyle{Color: textColour, Width: 1.4, Dashes: newLineDashes}})
}

// drawLinks draws parallel circuits side by side.
func drawLinks(c draw.Canvas, links []Link, ends [][2]int, points []vg.Point) {
	circuits, drawn := map[[2]int]int{}, map[[2]int]int{}
	for _, pair := range ends {
		circuits[pair]++
	}
	for i, pair := range ends {
		from, to := points[pair[0]], points[pair[1]]
		sin, cos := math.Sincos(math.Atan2(float64(to.Y-from.Y), float64(to.X-from.X)))
		aside := vg.Point{X: vg.Length(-sin), Y: vg.Length(cos)}.Scale(2.2 * vg.Length(2*drawn[pair]-circuits[pair]+1))
		drawn[pair]++
		c.StrokeLines(links[i].style(), []vg.Point{from.Add(aside), to.Add(aside)})
	}
}

func (l Link) style() draw.LineStyle {
	class := 0
	for l.Congestion > congestionClasses[class].upTo {
		class++
	}
	style := congestionClasses[class].line
	if l.New {
		style.Dashes = newLineDashes
	}
	return style
}

// drawName writes on a pale patch, which keeps the name legible where a line passes under it.
func drawName(c draw.Canvas, name string, at vg.Point, size vg.Length) {
	half := textWidth(size, name) / 2
	at.X = min(max(at.X, c.Min.X+half), c.Max.X-half)
	fillRectangle(c, color.NRGBA{R: 255, G: 255, B: 255, A: 200}, at.Add(vg.Point{X: -half}), at.Add(vg.Point{X: half, Y: size}))
	c.FillText(textStyle(size, text.XCenter, text.YBottom), at, name)
}

// fit stretches points to fill a frame.
func fit(points []vg.Point, frame vg.Rectangle) []vg.Point {
	across, up := emptySpan(), emptySpan()
	for _, p := range points {
		across.include(float64(p.X))
		up.include(float64(p.Y))
	}
	share := func(v vg.Length, s span) vg.Length {
		if s.high-s.low < 1e-9 {
			return 0.5
		}
		return (v - vg.Length(s.low)) / vg.Length(s.high-s.low)
	}
	fitted := make([]vg.Point, len(points))
	for i, p := range points {
		fitted[i] = frame.Min.Add(vg.Point{X: share(p.X, across) * frame.Size().X, Y: share(p.Y, up) * frame.Size().Y})
	}
	return fitted
}
