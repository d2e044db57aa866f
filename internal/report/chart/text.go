package chart

import (
	"image/color"
	"math"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

const (
	labelSize vg.Length = 9
	smallSize vg.Length = 8
	// longestLabel is in characters. It leaves half of a chart's width to the data.
	longestLabel = 52
)

var textColour = color.Gray{Y: 0x22}

func textStyle(size vg.Length, x text.XAlignment, y text.YAlignment) text.Style {
	return text.Style{
		Color:   textColour,
		Font:    font.Font{Typeface: "Liberation", Variant: "Sans", Size: size},
		XAlign:  x,
		YAlign:  y,
		Handler: texts,
	}
}

func textWidth(size vg.Length, s string) vg.Length {
	return textStyle(size, text.XLeft, text.YBottom).Width(s)
}

// Printable puts spaces in place of line breaks, of what XML forbids, and of what could steer a terminal.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) {
			return ' '
		}
		return r
	}, s)
}

// label shortens a long name in the middle, since names of one family differ at their ends.
func label(s string) string {
	runes := []rune(Printable(s))
	if len(runes) <= longestLabel {
		return string(runes)
	}
	return string(runes[:longestLabel/2]) + "…" + string(runes[len(runes)-longestLabel/2+1:])
}

// Number formats v for reading: at least three significant digits, and commas between thousands.
func Number(v float64) string {
	switch size := math.Abs(v); {
	case !finite(v):
		return "–"
	case size < 1e-9:
		return "0"
	case size >= 100:
		return Fixed(v, 0)
	default:
		return strconv.FormatFloat(v, 'g', 3, 64)
	}
}

// Fixed formats v with the given number of decimals, and commas between thousands.
func Fixed(v float64, decimals int) string {
	if !finite(v) {
		return "–"
	}
	digits := strconv.FormatFloat(math.Abs(v), 'f', decimals, 64)
	whole, _, _ := strings.Cut(digits, ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		digits = digits[:i] + "," + digits[i:]
	}
	if v < 0 && strings.Trim(digits, "0.") != "" {
		return "-" + digits
	}
	return digits
}
