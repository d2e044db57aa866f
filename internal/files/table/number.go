package table

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"
)

// IsMissing reports whether a cell is blank, or holds a word that data tools write for a blank.
func (c Cell) IsMissing() bool {
	if c.Text == "" || len(c.Text) > 4 || c.Text[0]|0x20 != 'n' {
		return c.Text == ""
	}
	switch strings.ToLower(c.Text) {
	case "na", "n/a", "n/e", "nan", "null":
		return true
	}
	return false
}

// LooksNumeric reports whether a cell holds a number under some convention.
func (c Cell) LooksNumeric() bool {
	if c.Kind != Text {
		return c.Kind == Number
	}
	r := readNumber(c.Text)
	return r.withPoint.ok || r.withComma.ok
}

// Number returns the number in a cell of this sheet. Where a mark could part either decimals or thousands,
// as in 1.234, the sheet's other numbers decide; if they cannot, it is an error.
func (s *Sheet) Number(c Cell) (float64, error) {
	switch c.Kind {
	case Broken:
		return 0, c.Fault()
	case Date:
		return 0, fmt.Errorf("%s is a date or time, not a number; format the cell as a number and type it again", Quote(c.Text))
	case Number:
		if v := plainNumber(c.Text); v.ok {
			return v.value, nil
		}
	case Text:
	}
	r := readNumber(c.Text)
	switch {
	case r.withPoint.ok && r.withComma.ok && r.withPoint != r.withComma:
		return s.settle(c.Text, r)
	case r.withPoint.ok:
		return r.withPoint.value, nil
	case r.withComma.ok:
		return r.withComma.value, nil
	}
	return 0, fmt.Errorf("%s is not a number", Quote(c.Text))
}

// ParseNumber reads a number from the command line, where a point is always the decimal mark.
func ParseNumber(text string) (float64, error) {
	return (&Sheet{delimiter: ','}).Number(Cell{Text: trim(text)})
}

// Fault explains a broken cell, and is nil for any other.
func (c Cell) Fault() error {
	switch {
	case c.Kind != Broken:
		return nil
	case c.savedAsZero:
		return fmt.Errorf("the formula %s has never been calculated; open the workbook in a spreadsheet program, recalculate and save it", Quote(c.Text))
	case strings.HasPrefix(c.Text, "="):
		return fmt.Errorf("the formula %s has no saved value; open the workbook in a spreadsheet program and save it", Quote(c.Text))
	}
	return fmt.Errorf("the cell holds the error %s", Quote(c.Text))
}

// decimalMarks are the marks that some cell of a sheet proves to be decimal.
type decimalMarks struct{ point, comma bool }

func (s *Sheet) settle(text string, r readings) (float64, error) {
	s.marksOnce.Do(s.findMarks)
	pointed := strings.Contains(text, ".")
	switch {
	case s.marks.point && !s.marks.comma:
		return r.withPoint.value, nil
	case s.delimiter == ',' && pointed:
		if s.marks.point || !s.marks.comma {
			return r.withPoint.value, nil
		}
	case s.marks.comma && !s.marks.point:
		return r.withComma.value, nil
	case s.delimiter == ';' && !pointed && !s.marks.point:
		return r.withComma.value, nil
	}
	whole := max(math.Abs(r.withPoint.value), math.Abs(r.withComma.value))
	return 0, fmt.Errorf("%s is ambiguous: the mark may part decimals or thousands; write %s, or add a fourth decimal",
		Quote(text), NumberCell(math.Copysign(whole, r.withPoint.value)).Text)
}

func (s *Sheet) findMarks() {
	for _, row := range s.Rows {
		for _, c := range row.Cells {
			// A mark that is proven already needs no more proof.
			open := !s.marks.point || strings.Contains(c.Text, ",") || strings.Count(c.Text, ".") > 1
			if c.Kind == Text && open {
				r := readNumber(c.Text)
				s.marks.point = s.marks.point || r.withPoint.ok && !r.withComma.ok
				s.marks.comma = s.marks.comma || r.withComma.ok && !r.withPoint.ok
			}
		}
	}
}

type reading struct {
	value float64
	ok    bool
}

// readings are what a text means with a decimal point, and with a decimal comma.
type readings struct{ withPoint, withComma reading }

func readNumber(text string) readings {
	if plain := plainNumber(text); plain.ok {
		return plainReadings(text, plain)
	}
	if !strings.ContainsFunc(text, unicode.IsDigit) {
		return readings{}
	}
	digits, exponent := undress(text)
	return readings{readWith(digits, exponent, '.', ','), readWith(digits, exponent, ',', '.')}
}

// plainReadings is the quick path, for text that is a number as it stands.
func plainReadings(text string, plain reading) readings {
	if text[0] == '+' || text[0] == '-' {
		text = text[1:]
	}
	whole, decimals, pointed := strings.Cut(text, ".")
	switch {
	case !pointed:
		return readings{plain, plain}
	case len(decimals) == 3 && len(whole) >= 1 && len(whole) <= 3 && whole[0] != '0' && !strings.ContainsAny(decimals, "eE"):
		return readings{plain, reading{math.Round(plain.value * 1000), true}}
	}
	return readings{withPoint: plain}
}

// plainNumber is strconv.ParseFloat without its hexadecimals, underscores, NaN and Inf.
func plainNumber(text string) reading {
	if short := shortNumber(text); short.ok {
		return short
	}
	for i := range len(text) {
		if c := text[i]; (c < '0' || c > '9') && c != '.' && c != '-' && c != '+' && c|0x20 != 'e' {
			return reading{}
		}
	}
	v, err := strconv.ParseFloat(text, 64)
	return reading{v, err == nil}
}

// shortNumber reads the usual cell: up to 15 characters, all digits but for one point. The digits and the
// power of ten are both exact, so their quotient is rounded as ParseFloat would round it.
func shortNumber(text string) reading {
	if len(text) > 15 || text == "" || text == "." {
		return reading{}
	}
	digits, decimals := 0.0, -1
	for i := range len(text) {
		switch c := text[i]; {
		case '0' <= c && c <= '9':
			digits = 10*digits + float64(c-'0')
		case c == '.' && decimals < 0:
			decimals = len(text) - 1 - i
		default:
			return reading{}
		}
	}
	return reading{digits / math.Pow10(max(decimals, 0)), true}
}

// undress takes off what number formats add. A percent sign becomes an exponent, so that 95% is exactly 0.95.
func undress(text string) (digits, exponent string) {
	text = strings.TrimSpace(strings.Map(func(r rune) rune {
		switch {
		case r == '−' || r == '–':
			return '-'
		case r == '\'' || r == '’' || unicode.IsSpace(r):
			return ' '
		case unicode.Is(unicode.Sc, r):
			return -1
		}
		return r
	}, width.Narrow.String(text)))
	if inner, ok := strings.CutPrefix(text, "("); ok && strings.HasSuffix(inner, ")") {
		text = "-" + strings.TrimSpace(inner[:len(inner)-1])
	} else if rest, ok := strings.CutSuffix(text, "-"); ok {
		text = "-" + rest
	}
	if rest, ok := strings.CutSuffix(text, "%"); ok {
		return strings.TrimSpace(rest), "e-2"
	}
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		return text[:at], text[at:]
	}
	return text, ""
}

// grouped matches thousands in threes, and Indian lakhs.
var grouped = regexp.MustCompile(`^[-+]?[1-9](\d{0,2}( \d{3})+|\d?( \d\d)+ \d{3})$`)

func readWith(digits, exponent string, decimal, thousands rune) reading {
	whole, decimals, _ := strings.Cut(digits, string(decimal))
	if strings.ContainsRune(decimals, thousands) {
		return reading{}
	}
	if whole = strings.ReplaceAll(whole, string(thousands), " "); strings.Contains(whole, " ") {
		if exponent != "" || !grouped.MatchString(whole) {
			return reading{}
		}
		whole = strings.ReplaceAll(whole, " ", "")
	}
	return plainNumber(whole + "." + decimals + exponent)
}
