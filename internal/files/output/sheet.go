package output

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"regexp"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// sheet is the rows [from, to) of a table and, once filled, their compressed XML.
type sheet struct {
	name     string
	table    Table
	from, to int

	compressor io.WriteCloser
	compressed bytes.Buffer
	size       uint64
	checksum   uint32
}

// layOut gives the sheet its size, and a header that stays in view.
func (s *sheet) layOut(book *excelize.File, headerStyle int) error {
	last := "A"
	for i, column := range s.table.Columns {
		var err error
		if last, err = excelize.ColumnNumberToName(i + 1); err != nil {
			return err
		}
		if err := book.SetColWidth(s.name, last, last, float64(min(max(len(column)+3, 14), 60))); err != nil {
			return err
		}
	}
	return errors.Join(
		book.SetSheetRow(s.name, "A1", &s.table.Columns),
		book.SetCellStyle(s.name, "A1", last+"1", headerStyle),
		book.SetPanes(s.name, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}),
		book.SetSheetDimension(s.name, fmt.Sprintf("A1:%s%d", last, s.to-s.from+1)),
	)
}

// fill compresses the frame's part for this sheet, with the rows put in after the header.
func (s *sheet) fill(frame fs.FS, part string) error {
	empty, err := fs.ReadFile(frame, part)
	if err != nil {
		return err
	}
	end := bytes.Index(empty, []byte("</sheetData>"))
	if end < 0 {
		return fmt.Errorf("sheet %s has no header", s.name)
	}
	s.compressor = newCompressor(&s.compressed)
	w := &Rows{encoding: sheetEncoding{}, out: s, from: s.from, to: s.to}
	err = writeRows(w, func() {
		w.buffer = append(w.buffer, empty[:end]...)
		s.table.Rows(w)
		w.buffer = append(w.buffer, empty[end:]...)
	})
	return errors.Join(err, s.compressor.Close())
}

func (s *sheet) Write(p []byte) (int, error) {
	s.size += uint64(len(p))
	s.checksum = crc32.Update(s.checksum, crc32.IEEETable, p)
	return s.compressor.Write(p)
}

func (s *sheet) addTo(archive *zip.Writer, header zip.FileHeader) error {
	header.Method, header.CRC32 = zip.Deflate, s.checksum
	header.UncompressedSize64, header.CompressedSize64 = s.size, uint64(s.compressed.Len())
	w, err := archive.CreateRaw(&header)
	if err != nil {
		return err
	}
	_, err = s.compressed.WriteTo(w)
	return err
}

// sheetEncoding is SpreadsheetML. Text goes into inline strings, which are never evaluated.
type sheetEncoding struct{}

func (sheetEncoding) blank(b []byte) []byte  { return append(b, "<c/>"...) }
func (sheetEncoding) endRow(b []byte) []byte { return append(b, "</row>"...) }

func (sheetEncoding) startRow(b []byte, row int) []byte {
	const firstRow = 2
	return append(strconv.AppendInt(append(b, `<row r="`...), int64(row+firstRow), 10), `">`...)
}

func (sheetEncoding) number(b []byte, x float64) []byte {
	return append(appendNumber(append(b, "<c><v>"...), x), "</v></c>"...)
}

func (e sheetEncoding) text(b []byte, s string) []byte {
	switch {
	case s == "":
		return e.blank(b)
	case isPlain(s):
		b = append(append(b, `<c t="inlineStr"><is><t>`...), s...)
	default:
		b = appendEscaped(append(b, `<c t="inlineStr"><is><t xml:space="preserve">`...), s)
	}
	return append(b, "</t></is></c>"...)
}

// CharacterCode is how a workbook writes a character that XML forbids.
var CharacterCode = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

// EscapeForWorkbook writes control characters as a workbook has them, _x001B_, and protects text that looks the same.
func EscapeForWorkbook(text string) string {
	var escaped strings.Builder
	for i, r := range text {
		if r < ' ' && r != '\n' && r != '\t' || r == '_' && CharacterCode.MatchString(text[i:min(i+len("_x0000_"), len(text))]) {
			fmt.Fprintf(&escaped, "_x%04X_", r)
		} else {
			escaped.WriteRune(r)
		}
	}
	return escaped.String()
}

func appendEscaped(b []byte, s string) []byte {
	if !strings.ContainsFunc(s, mayNeedEscape) {
		return append(b, s...)
	}
	escaped := bytes.NewBuffer(b)
	_ = xml.EscapeText(escaped, []byte(EscapeForWorkbook(s))) // a Buffer takes every write
	return escaped.Bytes()
}

func mayNeedEscape(r rune) bool {
	return r < ' ' || r > '~' || r == '_' || r == '"' || r == '\'' || r == '&' || r == '<' || r == '>'
}
