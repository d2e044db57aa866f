package table

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func parse(t *testing.T, text string) *Sheet {
	t.Helper()
	sheet, err := ParseCSV([]byte(text), "t.csv")
	if err != nil {
		t.Fatal(err)
	}
	return sheet
}

// show returns the rows as "1:a|b 2:c|d".
func show(s *Sheet) string {
	var rows []string
	for _, row := range s.Rows {
		var cells []string
		for _, c := range row.Cells {
			cells = append(cells, c.Text)
		}
		rows = append(rows, fmt.Sprintf("%d:%s", row.Number, strings.Join(cells, "|")))
	}
	return strings.Join(rows, " ")
}

func wantError(t *testing.T, err error, words string) {
	t.Helper()
	if _, ok := errors.AsType[Problems](err); !ok || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want a problem with %q", err, words)
	}
}

func TestCSVDialects(t *testing.T) {
	for text, want := range map[string]string{
		"a,b\r\n1,2":                           "1:a|b 2:1|2",
		"a,b\r\r1,2\r":                         "1:a|b 3:1|2",
		"Load, 2030\nBy me, today\nk;x\n1;0,5": "1:Load, 2030 2:By me, today 3:k|x 4:1|0,5",
		"a,b\nx;y,1\nz;w,2":                    "1:a|b 2:x;y|1 3:z;w|2",
		"a\tb\tc\n1\t\t3":                      "1:a|b|c 2:1||3",
		"sep=;\na,b;c":                         "2:a,b|c",
		"# {\"x\": 1}\na,b\n,,\n 1 , \"2\"":    "1:# {\"x\": 1} 2:a|b 4:1|2",
		"#,g\n1,12\" pipe":                     "1:#|g 2:1|12\" pipe",
		"a,b\n\"x\ny\",1\nz,2":                 "1:a|b 2:x\ny|1 4:z|2",
		"'=x,'y,\"=\"\"007\"\"\"":              "1:=x|'y|007",
		"\xff\xfea\x00,\x00\xfc\x00":           "1:a|ü",
		"\x00a\x00,\x00\xfc":                   "1:a|ü",
		"\x80,Su\u0308d,S\xfcd":                "1:€|Süd|Süd",
	} {
		if got := show(parse(t, text)); got != want {
			t.Errorf("%q: got %q, want %q", text, got, want)
		}
	}
}

func TestBadCSVNamesItsCause(t *testing.T) {
	for text, want := range map[string]string{
		"a,b\n1,\"open\n2,3\n":             "t.csv, line 2, cell B2: a quotation mark",
		"a,5\" b\n1,\"open\n2,3\n":         "line 2, cell B2: a quotation mark",
		"PK\x03\x04....":                   "a workbook or an archive",
		"abcd\x00":                         "not a text file",
		strings.Repeat("1,", MaxColumns+1): "limit of 16384 columns",
		strings.Repeat(",", 1<<20):         "limit of 16384 columns",
		strings.Repeat("1\n", MaxRows+1):   "limit of 1048576 rows",
	} {
		_, err := ParseCSV([]byte(text), "t.csv")
		wantError(t, err, want)
	}
}

func TestHugeFileIsRefusedUnread(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.csv")
	if err := errors.Join(os.WriteFile(path, nil, 0o666), os.Truncate(path, MaxFileBytes+1)); err != nil {
		t.Fatal(err)
	}
	_, err := ReadCSV(path, "t.csv")
	wantError(t, err, "more than the limit of 256 MiB")
}

func TestAddress(t *testing.T) {
	for column, want := range map[int]string{0: "A7", 25: "Z7", 26: "AA7", 16383: "XFD7"} {
		if got := Address(7, column); got != want {
			t.Errorf("column %d is %s, want %s", column, got, want)
		}
	}
}

func TestNearestNeedsALikelySlip(t *testing.T) {
	known := []string{"MaxProd", "MinProd", "i", "pENSCost"}
	for name, want := range map[string]string{"MaxPrd": "MaxProd", "pENSCots": "pENSCost", "j": "", "Owner": ""} {
		if got := Nearest(name, known); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
}

// FuzzParseCSV checks that whatever is read can be written and read again as the same cells.
func FuzzParseCSV(f *testing.F) {
	for _, seed := range []string{"a,b\n1,2", "a;b\r\n\"x;\"\"y\";0,5", "\xff\xfea\x00\t\x00", "sep=|\n# c\n'=1|@x"} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, raw []byte) {
		sheet, err := ParseCSV(raw, "t.csv")
		if err != nil {
			wantError(t, err, "t.csv")
			return
		}
		for _, row := range sheet.Rows {
			written := bytes.NewBufferString("first,second\n")
			if err := WriteCSVRow(written, row.Cells, 2); err != nil {
				t.Fatal(err)
			}
			row.Number = 2
			if got, want := show(parse(t, "sep=,\n"+written.String())), show(&Sheet{Rows: []Row{row}}); !strings.HasSuffix(got, want[1:]) {
				t.Errorf("wrote %q, read back %q", want, got)
			}
		}
	})
}
