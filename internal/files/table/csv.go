package table

import (
	"bytes"
	"encoding/csv"
	"errors"
	"io"
	"os"
	"regexp"
	"strings"

	"github.com/gridplan/gridplan/internal/files/output"
)

// ReadCSV reads a text table in any usual encoding, with any usual separator. Messages call it name.
func ReadCSV(path, name string) (*Sheet, error) {
	raw, err := readFile(path)
	if err != nil {
		return nil, Place{File: name}.Explain(err)
	}
	return ParseCSV(raw, name)
}

func readFile(path string) ([]byte, error) {
	info, err := os.Stat(path)
	switch {
	case err != nil:
		return nil, err
	case !info.Mode().IsRegular():
		return nil, errors.New("this is not a file")
	case info.Size() > MaxFileBytes:
		return nil, errTooLarge("the file", info.Size(), MaxFileBytes)
	}
	return os.ReadFile(path)
}

// ParseCSV reads the contents of a text table.
func ParseCSV(raw []byte, name string) (*Sheet, error) {
	place := Place{File: name}
	text, guessed, err := decode(raw)
	if err != nil {
		return nil, place.Explain(err)
	}
	text = unixLines(text)
	sheet, err := parseCSV(text, name, false)
	if errors.Is(err, csv.ErrBareQuote) { // as in 12" pipe, which is harmless
		sheet, err = parseCSV(text, name, true)
	}
	if err != nil {
		return nil, err
	}
	if guessed {
		sheet.Notices = append(sheet.Notices, place.Problemf("the file is not UTF-8, and is read as Windows-1252"))
	}
	return sheet, nil
}

func unixLines(text []byte) []byte {
	if bytes.IndexByte(text, '\r') < 0 {
		return text
	}
	for _, ending := range []string{"\r\r\n", "\r\n", "\r"} {
		text = bytes.ReplaceAll(text, []byte(ending), []byte("\n"))
	}
	return text
}

func parseCSV(text []byte, name string, lazyQuotes bool) (*Sheet, error) {
	sheet := &Sheet{File: name}
	text, skipped, err := sheet.readPreamble(text)
	if err != nil {
		return nil, err
	}
	if sheet.delimiter == 0 {
		sheet.delimiter = findDelimiter(text)
	}
	if err := sheet.checkWidth(text); err != nil {
		return nil, err
	}
	reader := csv.NewReader(bytes.NewReader(text))
	reader.Comma, reader.FieldsPerRecord, reader.ReuseRecord = sheet.delimiter, -1, true
	reader.LazyQuotes, reader.TrimLeadingSpace = lazyQuotes, sheet.delimiter != '\t'
	for {
		fields, err := reader.Read()
		if errors.Is(err, io.EOF) {
			return sheet, nil
		}
		if fault, ok := errors.AsType[*csv.ParseError](err); ok && !errors.Is(err, csv.ErrBareQuote) {
			return nil, sheet.unclosedQuote(skipped+fault.StartLine, len(fields))
		} else if err != nil {
			return nil, err
		}
		line, _ := reader.FieldPos(0)
		for len(fields) > 0 && fields[len(fields)-1] == "" { // a spreadsheet may save thousands of empty columns
			fields = fields[:len(fields)-1]
		}
		row := Row{Number: skipped + line, Cells: make([]Cell, len(fields))}
		for i, field := range fields {
			if lazyQuotes && strings.Contains(field, "\n") { // it would swallow the rows below
				return nil, sheet.unclosedQuote(row.Number, i)
			}
			row.Cells[i].Text = unguard(trim(field))
		}
		if err := sheet.add(row); err != nil {
			return nil, err
		}
	}
}

func (s *Sheet) unclosedQuote(line, column int) error {
	return s.At(Row{Number: line}, column).Errorf(`a quotation mark (") is not closed, or has text after it`)
}

// checkWidth refuses an enormous line before it is split into cells.
func (s *Sheet) checkWidth(text []byte) error {
	separator := []byte{byte(s.delimiter)}
	for line := range bytes.Lines(text) {
		if len(line) > 4*MaxColumns && bytes.Count(line, separator) > 4*MaxColumns {
			return s.Place().Errorf("a row has more than the limit of %d columns", MaxColumns)
		}
	}
	return nil
}

var (
	separatorLine = regexp.MustCompile(`^"?(?i:sep)=([,;|\t])"?\n`)
	// A lone # before a separator is the heading of a column of row numbers.
	commentLine = regexp.MustCompile(`^#[^,;|\t]`)
)

// readPreamble takes Excel's "sep=;" line and comment lines off the top. Comments need not follow the rules for quotes.
func (s *Sheet) readPreamble(text []byte) (rest []byte, lines int, err error) {
	if match := separatorLine.FindSubmatch(text); match != nil {
		s.delimiter, text, lines = rune(match[1][0]), text[len(match[0]):], 1
	}
	for err == nil && commentLine.Match(text) {
		var line []byte
		line, text, _ = bytes.Cut(text, []byte("\n"))
		lines++
		err = s.add(Row{Number: lines, Cells: []Cell{{Text: trim(string(line))}}})
	}
	return text, lines, err
}

// findDelimiter picks the separator that gives the most lines in a row the same width.
// The comma comes last, because decimal commas are regular too, except in the header.
func findDelimiter(text []byte) rune {
	best, bestRun := ',', 0
	for _, candidate := range "\t;|," {
		if run := longestRun(text, byte(candidate)); run > bestRun {
			best, bestRun = candidate, run
		}
	}
	return best
}

func longestRun(text []byte, separator byte) int {
	const sampleLines = 200
	longest, run, previous, count, lines, quoted := 0, 0, 0, 0, 0, false
	for i := 0; i <= len(text) && lines < sampleLines; i++ {
		switch {
		case i == len(text) || text[i] == '\n' && !quoted:
			if lines++; count != previous {
				run = 0
			}
			if count > 0 {
				run++
			}
			longest, previous, count = max(longest, run), count, 0
		case text[i] == '"': // one that follows a word, as in 12" pipe, opens nothing
			quoted = !quoted && (i == 0 || strings.IndexByte("\n\t;|, \"", text[i-1]) >= 0)
		case text[i] == separator && !quoted:
			count++
		}
	}
	return longest
}

// unguard undoes the ways to stop a spreadsheet from taking text for a formula or a number: '=x and ="007".
func unguard(text string) string {
	switch {
	case len(text) < 2:
	case text[0] == '\'':
		return trim(output.UnguardText(text))
	case len(text) > 2 && strings.HasPrefix(text, `="`) && strings.IndexByte(text[2:], '"') == len(text)-3:
		return trim(text[2 : len(text)-1])
	}
	return text
}
