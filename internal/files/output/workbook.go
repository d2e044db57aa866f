package output

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"runtime"

	"github.com/xuri/excelize/v2"
	"golang.org/x/sync/errgroup"
)

// sheetRows is the number of rows that a sheet holds below its header.
const sheetRows = excelize.TotalRows - 1

// Count returns the number of rows in the table.
func (t Table) Count() int {
	var counter Rows
	t.Rows(&counter)
	return counter.row
}

// writeWorkbook writes a sheet for each table. A table of more than sheetRows rows goes on in the
// sheets "NAME (2)", "NAME (3)" and so on.
//
// excelize lays out the workbook and the headers. The rows are encoded here, sheets in parallel,
// because its stream writer would take longer than the solve of a small case.
func writeWorkbook(w io.Writer, tables []Table) error {
	return writeSheets(w, splitIntoSheets(tables, sheetRows))
}

func splitIntoSheets(tables []Table, limit int) []*sheet {
	var sheets []*sheet
	for _, table := range tables {
		count := table.Count()
		sheets = append(sheets, &sheet{name: table.Name, table: table, to: min(count, limit)})
		for from := limit; from < count; from += limit {
			name := fmt.Sprintf("%s (%d)", table.Name, from/limit+1)
			sheets = append(sheets, &sheet{name: name, table: table, from: from, to: min(count, from+limit)})
		}
	}
	return sheets
}

func writeSheets(w io.Writer, sheets []*sheet) error {
	frame, err := emptyWorkbook(sheets)
	if err != nil {
		return err
	}
	filled := map[string]*sheet{}
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, s := range sheets {
		part := fmt.Sprintf("xl/worksheets/sheet%d.xml", i+1)
		filled[part] = s
		group.Go(func() error { return s.fill(frame, part) })
	}
	if err := group.Wait(); err != nil {
		return err
	}
	archive := zip.NewWriter(w)
	for _, part := range frame.File {
		if s, ok := filled[part.Name]; ok {
			err = s.addTo(archive, part.FileHeader)
		} else {
			err = archive.Copy(part)
		}
		if err != nil {
			return err
		}
	}
	return archive.Close()
}

// emptyWorkbook returns the workbook with its headers and without its rows.
func emptyWorkbook(sheets []*sheet) (*zip.Reader, error) {
	book := excelize.NewFile().SetZipWriter(func(w io.Writer) excelize.ZipWriter { return newArchive(w) })
	defer book.Close()
	bold, err := book.NewStyle(&excelize.Style{Font: &excelize.Font{Bold: true}})
	if err != nil {
		return nil, err
	}
	for i, s := range sheets {
		if i == 0 {
			err = book.SetSheetName(book.GetSheetName(0), s.name)
		} else {
			_, err = book.NewSheet(s.name)
		}
		if err = errors.Join(err, s.layOut(book, bold)); err != nil {
			return nil, fmt.Errorf("sheet %s: %w", s.name, err)
		}
	}
	packed, err := book.WriteToBuffer()
	if err != nil {
		return nil, err
	}
	return zip.NewReader(bytes.NewReader(packed.Bytes()), int64(packed.Len()))
}

// Warm does the work that only a process's first workbook needs, so that it can be done while a core is idle.
func Warm() { _ = writeWorkbook(io.Discard, []Table{TableOf("warm", []string{"warm"}, nil)}) }
