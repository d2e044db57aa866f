package table

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestNumbersAsPeopleWriteThem(t *testing.T) {
	for text, want := range map[string]float64{
		"12": 12, "-0.5": -0.5, "+.5": 0.5, "1e-3": 0.001, "1,5E-03": 0.0015, "0,95": 0.95, "0,950": 0.95, "1234,567": 1234.567,
		"95%": 0.95, "12,5 %": 0.125, "1,234.5": 1234.5, "1.234,5": 1234.5, "1.234.567": 1234567, "1,234,567": 1234567,
		"1 234,5": 1234.5, "1\u202f234.5": 1234.5, "1'234.5": 1234.5, "12,34,567": 1234567,
		"−3": -3, "(2.5)": -2.5, "3.5-": -3.5, "€ 10": 10, "$1,200.50": 1200.5, "４７．５": 47.5,
	} {
		if got, err := new(Sheet).Number(Cell{Text: text}); err != nil || got != want {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
}

func TestWhatIsNoNumber(t *testing.T) {
	for _, text := range []string{
		"", "-", "inf", "NaN", "0x10", "1_000", "1e999", "1,2,3", "1.2.3", "12 34", "1,23.4", "5 MW", "10-20", "1/2", "01.02.2024", "--1", "%",
	} {
		if got, err := new(Sheet).Number(Cell{Text: text}); err == nil {
			t.Errorf("%q is read as %v", text, got)
		}
	}
}

func TestOtherNumbersSettleAnAmbiguousOne(t *testing.T) {
	const ambiguous = -1
	for text, want := range map[string]float64{
		"a,b\n1.234,7":          1.234,
		"a,b\n\"1,234\",0.5":    1234,
		"a,b\n\"1,234\",7":      ambiguous,
		"a,b\n1.234,\"0,5\"":    ambiguous,
		"a;b\n1,234;7":          1.234,
		"a;b\n1.234;0,5":        1234,
		"a;b\n1.234;0.5":        1.234,
		"a;b\n1.234;7":          ambiguous,
		"a;b;c\n1,234;0.5;0,5":  ambiguous,
		"a\tb\n1.234\t1.000.00": ambiguous,
	} {
		sheet := parse(t, text)
		got, err := sheet.Number(sheet.Rows[1].Cell(0))
		if want == ambiguous && (err == nil || !strings.Contains(err.Error(), "ambiguous")) || want != ambiguous && got != want {
			t.Errorf("%q: got %v, %v; want %v", text, got, err, want)
		}
	}
}

func FuzzNumber(f *testing.F) {
	for _, seed := range []string{"1.234", "1.234,5", "95%", "(1 000)", "1e308", "€−0,5"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		v, err := ParseNumber(text)
		if err != nil {
			return
		}
		if again, err := ParseNumber(NumberCell(v).Text); err != nil || again != v || math.IsInf(v, 0) {
			t.Errorf("%q is %v, which is read back as %v, %v", text, v, again, err)
		}
	})
}

func TestShortNumbersAreReadAsStrconvReadsThem(t *testing.T) {
	const characters = "01234567890123456789.."
	random := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		text := make([]byte, random.IntN(18))
		for i := range text {
			text[i] = characters[random.IntN(len(characters))]
		}
		want, err := strconv.ParseFloat(string(text), 64)
		if got := plainNumber(string(text)); got.ok != (err == nil) || got.value != want {
			t.Fatalf("%q is read as %v, want %v", text, got, want)
		}
	}
}
