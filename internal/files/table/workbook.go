package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"strings"
	"sync"
)

// Workbook is an open .xlsx or .xlsm file, whose sheets may be read at the same time.
//
// It reads the file's XML itself, because excelize's row iterator does not tell a number from text that
// looks like one, nor a blank from a formula without a saved value. Both would be silent misreads.
type Workbook struct {
	// Sheets are the names of the worksheets, in order.
	Sheets []string

	name         string
	parts        map[string]*zip.File
	sheetParts   map[string]string
	from1904     bool
	uncalculated bool
	lookups      func() (*lookups, error)
}

// IsWorkbook reports whether a file's extension is that of a workbook.
func IsWorkbook(file string) bool {
	extension := strings.ToLower(filepath.Ext(file))
	return extension == ".xlsx" || extension == ".xlsm"
}

// OpenWorkbook lists a workbook's sheets. Messages call it name.
func OpenWorkbook(file, name string) (*Workbook, error) {
	raw, err := readFile(file)
	if err != nil {
		return nil, Place{File: name}.Explain(err)
	}
	return ParseWorkbook(raw, name)
}

// ParseWorkbook lists the sheets in the contents of a workbook.
func ParseWorkbook(raw []byte, name string) (*Workbook, error) {
	place := Place{File: name}
	if bytes.HasPrefix(raw, oleMagic) {
		return nil, place.Errorf("the workbook has a password or is in the old .xls format; save it as .xlsx without a password")
	}
	archive, err := zip.NewReader(bytes.NewReader(raw), int64(len(raw)))
	if err != nil {
		return nil, place.Errorf("this is not a workbook, or it is cut short; if it is text, name it .csv")
	}
	w := &Workbook{name: name, parts: map[string]*zip.File{}, sheetParts: map[string]string{}}
	var unpacked int64 // archive/zip holds each part to the size that it claims
	for _, part := range archive.File {
		w.parts[strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))] = part
		unpacked += int64(min(part.UncompressedSize64, 1<<40))
	}
	if unpacked > MaxUnpackedBytes {
		return nil, place.Explain(errTooLarge("unpacked, the workbook", unpacked, MaxUnpackedBytes))
	}
	if err := w.readContents(); err != nil {
		return nil, damaged(place, err)
	}
	return w, nil
}

func damaged(place Place, err error) error {
	if _, ok := errors.AsType[Problems](err); ok {
		return err
	}
	return place.Errorf("the workbook is damaged: %v", err)
}

func (w *Workbook) readContents() error {
	root, err := w.relations("")
	if err != nil {
		return err
	}
	main := root["officeDocument"]
	var book struct {
		Properties struct {
			From1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Calculation struct {
			OnLoad bool `xml:"fullCalcOnLoad,attr"`
		} `xml:"calcPr"`
		Sheets []struct {
			Name string `xml:"name,attr"`
			ID   string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	if err := w.unmarshal(main, &book); err != nil {
		return err
	}
	related, err := w.relations(main)
	if err != nil {
		return err
	}
	for _, sheet := range book.Sheets {
		if part := related["worksheet "+sheet.ID]; part != "" {
			w.Sheets, w.sheetParts[sheet.Name] = append(w.Sheets, sheet.Name), part
		}
	}
	w.from1904, w.uncalculated = book.Properties.From1904, book.Calculation.OnLoad
	w.lookups = sync.OnceValues(func() (*lookups, error) { return w.readLookups(related["sharedStrings"], related["styles"]) })
	return nil
}

// relations returns the parts that a part refers to, under both "TYPE" and "TYPE ID".
func (w *Workbook) relations(part string) (map[string]string, error) {
	var list struct {
		Items []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:"Type,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	dir, file := path.Split(part)
	if err := w.unmarshal(dir+"_rels/"+file+".rels", &list); err != nil {
		return nil, err
	}
	related := map[string]string{}
	for _, item := range list.Items {
		target, absolute := strings.CutPrefix(item.Target, "/")
		if !absolute {
			target = path.Join(dir, target)
		}
		kind := path.Base(item.Type)
		related[kind], related[kind+" "+item.ID] = target, target
	}
	return related, nil
}

func (w *Workbook) open(part string) (io.ReadCloser, error) {
	file := w.parts[strings.ToLower(part)]
	if file == nil {
		return nil, fmt.Errorf("it lacks the part %s", Quote(part))
	}
	return file.Open()
}

// unmarshal reads one of the small parts that describe the workbook.
func (w *Workbook) unmarshal(part string, into any) error {
	const mostBytes = 64 << 20
	content, err := w.open(part)
	if err != nil {
		return err
	}
	return errors.Join(xml.NewDecoder(io.LimitReader(content, mostBytes)).Decode(into), content.Close())
}

// Sheet reads one of Sheets.
func (w *Workbook) Sheet(name string) (*Sheet, error) {
	sheet := &Sheet{File: w.name, Name: name}
	shared, err := w.lookups()
	if err == nil {
		reader := sheetReader{sheet: sheet, lookups: shared, from1904: w.from1904, unsure: w.uncalculated}
		err = w.scan(w.sheetParts[name], reader.visit)
		reader.settleFormulas()
	}
	if err != nil {
		return nil, damaged(sheet.Place(), err)
	}
	return sheet, nil
}
