// Package chart draws charts as SVG and lays them out on an HTML page that works offline.
//
// A value that is not finite is a gap. Text from users stays text.
package chart

import (
	"html"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// Chart is something that a page can show.
type Chart interface {
	// SVG returns the chart as one svg element, or "" if it has nothing to show.
	SVG() string
	caption() string
}

// Series is one named row of values.
type Series struct {
	Name string
	// Technology picks a colour that is the same in every chart. Without it, colours go by position.
	Technology string
	Values     []float64
	// Dashed applies where the series is drawn as a line.
	Dashed bool
}

// Tick is a labelled place on the horizontal axis.
type Tick struct {
	At    float64
	Label string
}

// Sizes are in points. The width is that of the text on an A4 page.
const (
	chartWidth vg.Length = 460
	plotHeight vg.Length = 220
	margin     vg.Length = 6
)

// at returns value i, or zero where there is none.
func (s Series) at(i int) float64 {
	if i >= len(s.Values) || !finite(s.Values[i]) {
		return 0
	}
	return s.Values[i]
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// inked is a series with its colour.
type inked struct {
	Series
	colour color.NRGBA
}

// ink colours the series and keeps those with a value to show. Colouring comes first, so that
// dropping one series does not change the colour of the next.
func ink(series []Series, shows func(float64) bool) []inked {
	var kept []inked
	for i, colour := range colours(series) {
		if slices.ContainsFunc(series[i].Values, shows) {
			kept = append(kept, inked{series[i], colour})
		}
	}
	return kept
}

// nonZero is false for a solver's rounding noise too.
func nonZero(v float64) bool { return finite(v) && math.Abs(v) > 1e-9 }

// render draws a body of the given height under its legend, and returns the svg element.
func render(title string, height vg.Length, key legend, body func(draw.Canvas)) string {
	keyHeight := key.height()
	svg := vgsvg.New(chartWidth, height+keyHeight+2*margin)
	whole := draw.New(svg)
	whole.SetColor(color.White)
	whole.Fill(whole.Path())
	inside := draw.Crop(whole, margin, -margin, margin, -margin)
	key.draw(inside)
	body(draw.Crop(inside, 0, 0, 0, -keyHeight))

	var document strings.Builder
	_, _ = svg.WriteTo(&document) // a Builder cannot fail
	return inline(document.String(), title)
}

// inline turns gonum's document into an element with a title, and with fonts that every system has.
func inline(document, title string) string {
	_, element, _ := strings.Cut(document, "<svg")
	attributes, body, _ := strings.Cut(element, ">")
	const gonumFont = `style="font-family:Liberation Sans;font-variant:normal;font-weight:normal;font-style:normal;`
	return `<svg role="img" font-family="Arial, 'Liberation Sans', Helvetica, sans-serif" stroke-linejoin="round"` +
		attributes + "><title>" + html.EscapeString(Printable(title)) + "</title>" +
		strings.ReplaceAll(body, gonumFont, `style="`)
}
