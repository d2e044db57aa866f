package table

import (
	"archive/zip"
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// bookWith returns the smallest workbook whose only sheet is the given XML.
func bookWith(t testing.TB, sheetXML string, more func(*zip.Writer)) []byte {
	var raw bytes.Buffer
	archive := zip.NewWriter(&raw)
	for _, part := range [][2]string{
		{"_rels/.rels", `<R><Relationship Id="1" Type="x/officeDocument" Target="xl/book.xml"/></R>`},
		{"xl/book.xml", `<workbook xmlns:r="r"><sheets><sheet name="S" r:id="a"/></sheets></workbook>`},
		{"xl/_rels/book.xml.rels", `<R><Relationship Id="a" Type="x/worksheet" Target="/xl/s.xml"/>` +
			`<Relationship Id="b" Type="x/sharedStrings" Target="text.xml"/></R>`},
		{"xl/text.xml", `<sst><si><r><t>Ma</t></r><r><t>x &amp; co</t></r><rPh><t>guide</t></rPh></si><si/></sst>`},
		{"xl/s.xml", sheetXML},
	} {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: part[0]})
		must(t, err)
		_, err = io.WriteString(w, part[1])
		must(t, err)
	}
	if more != nil {
		more(archive)
	}
	must(t, archive.Close())
	return raw.Bytes()
}

func firstSheet(raw []byte) (*Sheet, error) {
	book, err := ParseWorkbook(raw, "t.xlsx")
	if err != nil || len(book.Sheets) == 0 {
		return new(Sheet), err
	}
	return book.Sheet(book.Sheets[0])
}

var sheetSamples = map[string]string{
	`<w><row r="3"><c r="B3" t="s"><v>0</v></c><c t="s"><v>1</v></c><c><v>1.5</v></c></row><row><c t="b"><v>1</v></c></row></w>`: "3:|Max & co||1.5 4:TRUE",
	`<?xml?><x:w><x:row><x:c t='inlineStr'><x:is><x:t>a<!-- > -->b<![CDATA[<&>]]>_x000A_c</x:t></x:is></x:c></x:row></x:w>`:      "1:ab<&>\nc",
	`<w><row><c><f>1+1</f><v>2</v></c><c t="str"><f>""</f><v></v></c><c><f>A1</f><v/></c><c t="e"><v>#REF!</v></c></row></w>`:    "1:2||=A1|#REF!",
	`<w><dimension ref="A1:XFD1048576"/><row r="1"><c><v>1</v></c></row><row r="1048576"><c r="XFD1048576" s="1"/></row></w>`:    "1:1",
	`<w><row><c t="str"><v>N</v></c><c><v>5</v></c></row><row><c r="D2"><v>6</v></c></row>` +
		`<mergeCell ref="A1:A1048576"/><mergeCell ref="B1:C1"/></w>`: "1:N|5|5 2:N|||6",
}

func TestWorksheetXML(t *testing.T) {
	for sheetXML, want := range sheetSamples {
		sheet, err := firstSheet(bookWith(t, sheetXML, nil))
		if must(t, err); show(sheet) != want {
			t.Errorf("%s:\ngot %q, want %q", sheetXML, show(sheet), want)
		}
	}
}

func TestCellsKeepTheirKind(t *testing.T) {
	for _, from1904 := range []bool{false, true} {
		book := excelize.NewFile()
		must(t, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &from1904}))
		must(t, book.SetSheetRow("Sheet1", "A1", &[]any{1.234, "1.234", time.Date(2024, 2, 29, 13, 0, 0, 0, time.UTC), 0.95, 7}))
		must(t, book.SetCellFormula("Sheet1", "F1", "A1*2"))
		for cell, format := range map[string]string{"D1": "0%", "E1": `0.0 "days"`} {
			style, err := book.NewStyle(&excelize.Style{CustomNumFmt: &format})
			must(t, err)
			must(t, book.SetCellStyle("Sheet1", cell, cell, style))
		}
		raw, err := book.WriteToBuffer()
		must(t, err)
		sheet, err := firstSheet(raw.Bytes())
		must(t, err)
		want := []Cell{
			{Text: "1.234", Kind: Number}, {Text: "1.234"}, {Text: "2024-02-29 13:00:00", Kind: Date},
			{Text: "0.95", Kind: Number, shownAsPercent: true}, {Text: "7", Kind: Number}, {Text: "=A1*2", Kind: Broken},
		}
		if got := sheet.Rows[0].Cells; !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	}
}

func TestBadWorkbookNamesItsCause(t *testing.T) {
	claimsTooMuch := bookWith(t, "<w/>", func(archive *zip.Writer) {
		_, err := archive.CreateRaw(&zip.FileHeader{Name: "big", UncompressedSize64: MaxUnpackedBytes + 1})
		must(t, err)
	})
	for want, raw := range map[string][]byte{
		"password or is in the old":    []byte("\xd0\xcf\x11\xe0...."),
		"this is not a workbook":       []byte("a,b\n1,2\n"),
		"the limit of 1024 MiB":        claimsTooMuch,
		"sheet S: the workbook is dam": bookWith(t, `<w><row><c><v>1</v></c></row>`, nil),
		"a text that is not there":     bookWith(t, `<w><row><c t="s"><v>9</v></c></row></w>`, nil),
		"limit of 16384 columns":       bookWith(t, `<w><row><c r="ZZZZZZZZZZZZZZZ1"><v>9</v></c></row></w>`, nil),
		"token too long":               bookWith(t, "<w>"+strings.Repeat("x", 5<<20)+"</w>", nil),
	} {
		_, err := firstSheet(raw)
		wantError(t, err, want)
	}
}

func FuzzWorksheet(f *testing.F) {
	for sheetXML := range sheetSamples {
		f.Add(sheetXML)
	}
	f.Fuzz(func(t *testing.T, sheetXML string) { checkWorkbook(t, bookWith(t, sheetXML, nil)) })
}

func FuzzParseWorkbook(f *testing.F) {
	f.Add(bookWith(f, `<w><row><c t="s"><v>0</v></c></row></w>`, nil))
	f.Fuzz(checkWorkbook)
}

func checkWorkbook(t *testing.T, raw []byte) {
	sheet, err := firstSheet(raw)
	if err != nil {
		wantError(t, err, "t.xlsx")
		return
	}
	for _, row := range sheet.Rows {
		if len(row.Cells) == 0 || len(row.Cells) > MaxColumns || row.Cells[len(row.Cells)-1].Text == "" {
			t.Errorf("row %d is %v", row.Number, row.Cells)
		}
	}
}

// XlsxWriter, and so pandas, saves every formula with the value 0 and asks for a calculation on loading.
func TestAFormulaThatWasNeverCalculatedIsBroken(t *testing.T) {
	for _, uncalculated := range []bool{false, true} {
		book, err := ParseWorkbook(bookWith(t, `<worksheet><sheetData><row><c><f>6*7</f><v>0</v></c></row></sheetData></worksheet>`, nil), "t.xlsx")
		must(t, err)
		book.uncalculated = uncalculated
		sheet, err := book.Sheet(book.Sheets[0])
		must(t, err)
		if fault := sheet.Rows[0].Cells[0].Fault(); (fault != nil) != uncalculated {
			t.Errorf("with fullCalcOnLoad %v, the fault is %v", uncalculated, fault)
		}
	}
}
