package table

import (
	"bufio"
	"bytes"
	"errors"
	"html"
	"io"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/gridplan/gridplan/internal/files/output"
)

// tag is an XML tag and the text before it. Its bytes last until the next tag is read.
//
// Sheets and shared strings are scanned tag by tag because encoding/xml is several times slower,
// and would take most of a small case's whole run.
type tag struct {
	before        []byte
	name          []byte // without its namespace prefix
	attributes    []byte
	opens, closes bool
}

// scan calls visit with each tag of a part, in one pass.
func (w *Workbook) scan(part string, visit func(*tag) error) error {
	content, err := w.open(part)
	if err != nil {
		return err
	}
	return errors.Join(scanTags(content, visit), content.Close())
}

func scanTags(content io.Reader, visit func(*tag) error) error {
	const longestTag = 4 << 20
	scanner := bufio.NewScanner(content)
	scanner.Buffer(make([]byte, 64<<10), longestTag)
	scanner.Split(splitTags)
	var t tag
	var pending []byte // text that a comment or a CDATA section has interrupted
	depth, seen := 0, false
	for scanner.Scan() {
		before, inside, _ := bytes.Cut(scanner.Bytes(), []byte("<"))
		if inside[0] == '!' || inside[0] == '?' {
			pending = append(pending, before...)
			if literal, ok := bytes.CutPrefix(inside, []byte("![CDATA[")); ok {
				pending = append(pending, html.EscapeString(strings.TrimSuffix(string(literal), "]]>"))...)
			}
			continue
		}
		if len(pending) > 0 {
			before, pending = append(pending, before...), nil
		}
		t.set(before, inside[:len(inside)-1])
		if seen = true; !t.closes {
			depth++
		} else if !t.opens {
			depth--
		}
		if err := visit(&t); err != nil {
			return err
		}
	}
	if scanner.Err() == nil && (depth != 0 || !seen) {
		return errors.New("its XML is cut short")
	}
	return scanner.Err()
}

// splitTags is a bufio.SplitFunc whose tokens end with a tag.
func splitTags(data []byte, _ bool) (advance int, token []byte, err error) {
	start := bytes.IndexByte(data, '<')
	if start < 0 {
		return 0, nil, nil
	}
	if length := tagLength(data[start:]); length > 0 {
		return start + length, data[:start+length], nil
	}
	return 0, nil, nil
}

// tagLength is zero for a tag that does not end within data.
func tagLength(data []byte) int {
	if len(data) > 2 && data[1] == '!' && (data[2] == '-' || data[2] == '[') {
		ending := "-->"
		if data[2] == '[' {
			ending = "]]>"
		}
		if at := bytes.Index(data, []byte(ending)); at >= 0 {
			return at + len(ending)
		}
		return 0
	}
	var quote byte
	for i, c := range data {
		switch {
		case c == quote:
			quote = 0
		case quote != 0:
		case c == '>':
			return i + 1
		case c == '"' || c == '\'':
			quote = c
		}
	}
	return 0
}

func (t *tag) set(before, inside []byte) {
	inside, ending := bytes.CutPrefix(inside, []byte("/"))
	inside, empty := bytes.CutSuffix(inside, []byte("/"))
	start, end := 0, 0
	for ; end < len(inside) && inside[end] > ' '; end++ {
		if inside[end] == ':' {
			start = end + 1
		}
	}
	*t = tag{before: before, name: inside[start:end], attributes: inside[end:], opens: !ending, closes: ending || empty}
}

// nextAttribute takes the first attribute off the tag. The name is nil when none is left.
func (t *tag) nextAttribute() (name, value []byte) {
	name, rest, _ := bytes.Cut(t.attributes, []byte("="))
	if rest = bytes.TrimSpace(rest); len(rest) == 0 {
		return nil, nil
	}
	value, t.attributes, _ = bytes.Cut(rest[1:], rest[:1])
	return bytes.TrimSpace(name), value
}

// attribute returns one attribute's value, and uses up those before it.
func (t *tag) attribute(wanted string) []byte {
	for name, value := t.nextAttribute(); name != nil; name, value = t.nextAttribute() {
		if string(name) == wanted {
			return value
		}
	}
	return nil
}

// text returns the text that a closing tag ends.
func (t *tag) text() string {
	if t.opens {
		return ""
	}
	text := html.UnescapeString(string(t.before))
	if !strings.Contains(text, "_x") {
		return text
	}
	return output.CharacterCode.ReplaceAllStringFunc(text, func(escape string) string {
		code, _ := strconv.ParseUint(escape[2:6], 16, 16)
		return string(rune(code))
	})
}

// richText gathers the runs of a string, leaving out its phonetic guides.
type richText struct {
	runs     []byte
	phonetic bool
}

func (r *richText) visit(t *tag) {
	switch {
	case string(t.name) == "rPh":
		r.phonetic = !t.closes
	case string(t.name) == "t" && t.closes && !r.phonetic:
		r.runs = append(r.runs, t.text()...)
	}
}

func (r *richText) take() string {
	text := string(r.runs)
	r.runs = r.runs[:0]
	return trim(norm.NFC.String(text))
}
