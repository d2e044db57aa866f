package table

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"time"
)

// lookups are the lists that a workbook's cells point into.
type lookups struct {
	strings []string
	styles  []numberStyle
}

// numberStyle is what a number format says of a number's meaning.
type numberStyle struct{ isDate, isPercent bool }

func (w *Workbook) readLookups(stringsPart, stylesPart string) (*lookups, error) {
	l := &lookups{}
	if w.parts[strings.ToLower(stringsPart)] != nil {
		var text richText
		err := w.scan(stringsPart, func(t *tag) error {
			if text.visit(t); t.closes && string(t.name) == "si" {
				l.strings = append(l.strings, text.take())
			}
			if len(l.strings) > MaxCells {
				return fmt.Errorf("it has more than the limit of %d texts", MaxCells)
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	if w.parts[strings.ToLower(stylesPart)] == nil {
		return l, nil
	}
	var err error
	l.styles, err = w.readStyles(stylesPart)
	return l, err
}

// formatLiteral matches the parts of a number format that are not placeholders: text, colours and padding.
var formatLiteral = regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].|(?i:general|standard)`)

func (w *Workbook) readStyles(part string) ([]numberStyle, error) {
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var styles struct {
		Formats []format `xml:"numFmts>numFmt"`
		Cells   []format `xml:"cellXfs>xf"`
	}
	if err := w.unmarshal(part, &styles); err != nil {
		return nil, err
	}
	custom := map[int]numberStyle{}
	for _, f := range styles.Formats {
		code := formatLiteral.ReplaceAllString(f.Code, "")
		isDate := strings.ContainsAny(code, "ymdhYMDH") && !strings.ContainsAny(code, "#?") && !strings.HasPrefix(code, "0")
		custom[f.ID] = numberStyle{isDate, strings.Contains(code, "%")}
	}
	all := make([]numberStyle, len(styles.Cells))
	for i, style := range styles.Cells {
		var ok bool
		if all[i], ok = custom[style.ID]; !ok {
			all[i] = numberStyle{isBuiltInDate(style.ID), style.ID == 9 || style.ID == 10}
		}
	}
	return all, nil
}

func isBuiltInDate(id int) bool {
	return 14 <= id && id <= 22 || 27 <= id && id <= 36 || 45 <= id && id <= 47 || 50 <= id && id <= 58
}

// SerialTime returns the time that a spreadsheet's count of days stands for, to the nearest second.
func SerialTime(days float64) time.Time {
	const unixEpoch = 25569
	return time.Unix(int64(math.Round((days-unixEpoch)*86400)), 0).UTC()
}

// dateCell returns a number that is formatted as a date or a time of day.
func dateCell(number string, from1904 bool) Cell {
	const lastDay, daysTo1904 = 2_958_465, 1462
	days := plainNumber(number)
	switch {
	case !days.ok || days.value < 0 || days.value > lastDay-daysTo1904:
		return Cell{Text: number, Kind: Number}
	case days.value < 1:
		return Cell{Text: SerialTime(days.value).Format(time.TimeOnly), Kind: Date}
	case from1904:
		days.value += daysTo1904
	}
	return Cell{Text: SerialTime(days.value).Format(time.DateTime), Kind: Date}
}
