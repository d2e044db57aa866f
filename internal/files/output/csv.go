package output

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"os"
	"strings"
)

// WriteCSV writes a table as UTF-8 CSV. Text that a spreadsheet would run as a formula gets a leading
// apostrophe, which ReadCSV takes off again.
func WriteCSV(out io.Writer, t Table) error {
	w := &Rows{encoding: csvEncoding{}, out: out, to: math.MaxInt}
	return writeRows(w, func() {
		w.Text(t.Columns...).End()
		t.Rows(w)
	})
}

// ReadCSV returns the header and the rows of a file that WriteCSV wrote.
func ReadCSV(path string) ([][]string, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, row := range rows {
		for i, cell := range row {
			row[i] = UnguardText(cell)
		}
	}
	return rows, nil
}

// CSVText returns s as a CSV cell that no spreadsheet takes for a formula, and no reader for a comment.
func CSVText(s string) string {
	if looksLikeFormula(s) {
		s = "'" + s
	}
	// Spreadsheets also split at other marks than commas, and could find a formula after one.
	if strings.ContainsAny(s, ",;|\t\"\r\n") || strings.HasPrefix(s, "#") {
		return `"` + strings.ReplaceAll(s, `"`, `""`) + `"`
	}
	return s
}

// UnguardText takes off the apostrophe that CSVText puts before a formula.
func UnguardText(cell string) string {
	if rest, guarded := strings.CutPrefix(cell, "'"); guarded && looksLikeFormula(rest) {
		return rest
	}
	return cell
}

// looksLikeFormula sees through apostrophes, so that guarding can be undone for any text.
func looksLikeFormula(s string) bool {
	for i := range len(s) {
		switch s[i] {
		case '\'', ' ':
		case '=', '+', '-', '@', '\t', '\r':
			return true
		default:
			return false
		}
	}
	return false
}

// csvEncoding ends every cell with a comma, and turns the row's last one into a line break.
type csvEncoding struct{}

func (csvEncoding) startRow(b []byte, _ int) []byte   { return b }
func (csvEncoding) number(b []byte, x float64) []byte { return append(appendNumber(b, x), ',') }
func (csvEncoding) blank(b []byte) []byte             { return append(b, ',') }
func (csvEncoding) endRow(b []byte) []byte            { return append(b[:max(len(b)-1, 0)], '\n') }

func (csvEncoding) text(b []byte, s string) []byte {
	if !isPlain(s) {
		s = CSVText(s)
	}
	return append(append(b, s...), ',')
}

// isPlain tells whether s needs no escaping in any format, as most names do.
func isPlain(s string) bool {
	for i := range len(s) {
		switch c := s[i]; {
		case isWordByte[c], c == '_' && !strings.HasPrefix(s[i:], "_x"), c == '-' && i > 0:
		default:
			return false
		}
	}
	return true
}

var isWordByte = func() (is [256]bool) {
	for c := range is {
		is[c] = 'a' <= c && c <= 'z' || 'A' <= c && c <= 'Z' || '0' <= c && c <= '9'
	}
	return is
}()
