package table

import (
	"bytes"
	"errors"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var (
	zipMagic = []byte("PK\x03\x04")
	// oleMagic begins both an .xls file and a workbook with a password.
	oleMagic = []byte("\xd0\xcf\x11\xe0")
)

// decode returns a text file as UTF-8, and whether its code page had to be guessed.
func decode(raw []byte) (text []byte, guessed bool, err error) {
	if bytes.HasPrefix(raw, zipMagic) || bytes.HasPrefix(raw, oleMagic) {
		return nil, false, errors.New("this is a workbook or an archive, not text; save it as CSV or give it its own extension")
	}
	text = raw
	code := wideEncoding(raw)
	if code == nil && !utf8.Valid(raw) {
		code, guessed = charmap.Windows1252, true
		raw = bytes.TrimPrefix(raw, []byte("\ufeff"))
	}
	if code != nil {
		if text, err = code.NewDecoder().Bytes(raw); err != nil {
			return nil, false, err
		}
	}
	text = bytes.TrimLeft(text, "\ufeff")
	if bytes.IndexByte(text, 0) >= 0 {
		return nil, false, errors.New("this is not a text file: it holds zero bytes; save it as CSV in UTF-8")
	}
	return text, guessed, nil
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
