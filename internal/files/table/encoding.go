package table

import (
	"bytes"
	"errors"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/unicode/norm"
)

var (
	zipMagic = []byte("PK\x03\x04")
	// oleMagic begins both an .xls file and a workbook with a password.
	oleMagic = []byte("\xd0\xcf\x11\xe0")
)

// decode returns a text file as UTF-8 with composed accents, and whether its code page had to be guessed.
func decode(raw []byte) (text []byte, guessed bool, err error) {
	if bytes.HasPrefix(raw, zipMagic) || bytes.HasPrefix(raw, oleMagic) {
		return nil, false, errors.New("this is a workbook or an archive, not text; save it as CSV or give it its own extension")
	}
	if code := wideEncoding(raw); code != nil {
		if raw, err = code.NewDecoder().Bytes(raw); err != nil {
			return nil, false, err
		}
	}
	if text, guessed = raw, !utf8.Valid(raw); guessed {
		text = fromWindows1252(raw)
	}
	text = norm.NFC.Bytes(bytes.TrimLeft(text, "\ufeff"))
	if bytes.IndexByte(text, 0) >= 0 {
		return nil, false, errors.New("this is not a text file: it holds zero bytes; save it as CSV in UTF-8")
	}
	return text, guessed, nil
}

// fromWindows1252 converts the bytes that are not UTF-8, so that it also mends a file edited in both encodings.
func fromWindows1252(raw []byte) []byte {
	text := make([]byte, 0, len(raw))
	for len(raw) > 0 {
		r, size := utf8.DecodeRune(raw)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(raw[0])
		}
		text, raw = utf8.AppendRune(text, r), raw[size:]
	}
	return text
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, or UTF-16 by the zero half of each Latin letter.
func wideEncoding(raw []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(raw, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(raw, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(raw, []byte("\xff\xfe")), bytes.HasPrefix(raw, []byte("\xfe\xff")):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case len(raw) >= 4 && raw[0] != 0 && raw[1] == 0 && raw[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case len(raw) >= 4 && raw[0] == 0 && raw[1] != 0 && raw[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
