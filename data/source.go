package data

import (
	"errors"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/files/table"
)

// source is the files of a case. Nothing is read until it is needed, and then only once.
type source struct {
	name   string
	tables []*storedTable
	// others are the paths in the folder that are not tables.
	others []string
}

// storedTable is the files or sheets that have one table's name.
type storedTable struct {
	name  string
	spec  *schema.Table // nil for a table without a role
	place table.Place
	// books list a workbook's sheets when they are called.
	books []func() ([]part, error)
	loose []part
}

// part is one sheet of a table.
type part struct {
	// label is a scenario's name or any other sheet name, and is empty for the table's plain form.
	label string
	place table.Place
	read  func() (*table.Sheet, error)
}

func (p part) isSkipped() bool { return strings.HasPrefix(p.label, "~") }

// stepsInRows is an ending that LEGO gives the names of some series files.
const stepsInRows = "KInRows"

func openSource(path string) (*source, error) {
	place := table.Place{File: path}
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, place.Errorf("there is no such folder or workbook")
	} else if err != nil {
		return nil, place.Explain(err)
	}
	s := &source{name: filepath.Base(path)}
	if whole, err := filepath.Abs(path); err == nil {
		s.name = filepath.Base(whole)
	}
	switch {
	case info.IsDir():
		err = s.listFolder(path)
	case table.IsWorkbook(path):
		err = s.listWorkbook(path)
	default:
		err = errors.New("a case is a folder of tables, or one .xlsx or .xlsm workbook")
	}
	if err != nil {
		return nil, place.Explain(err)
	}
	if !slices.ContainsFunc(s.tables, func(t *storedTable) bool { return t.spec != nil }) {
		return nil, place.Errorf("this is not a case: it has no table such as %s or %s", busTable.Name, demandTable.Name)
	}
	return s, nil
}

func (s *source) listFolder(dir string) error {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		file := entry.Name()
		path, extension := filepath.Join(dir, file), strings.ToLower(filepath.Ext(file))
		stem, place := file[:len(file)-len(extension)], table.Place{File: file}
		name, label, _ := strings.Cut(stem, ".")
		switch {
		case strings.HasPrefix(file, "~$") || strings.HasPrefix(file, "."): // lock files and hidden files
		case entry.IsDir():
			s.others = append(s.others, path)
		case table.IsWorkbook(file):
			t := s.table(stem, place)
			t.books = append(t.books, sync.OnceValues(func() ([]part, error) { return listSheets(path, file, stem) }))
		case extension == ".csv" || extension == ".tsv" || extension == ".txt" && specOf(stem) != nil:
			if plain, err := url.PathUnescape(label); err == nil {
				label = plain
			}
			t := s.table(name, place)
			t.loose = append(t.loose, part{label, place, sync.OnceValues(func() (*table.Sheet, error) { return table.ReadCSV(path, file) })})
		default:
			s.others = append(s.others, path)
		}
	}
	return err
}

func listSheets(path, file, tableName string) ([]part, error) {
	book, err := table.OpenWorkbook(path, file)
	if err != nil {
		return nil, err
	}
	return collect(book.Sheets, func(sheet string) part {
		if table.SameKey(sheet, tableName) {
			return sheetPart(book, file, sheet, "")
		}
		return sheetPart(book, file, sheet, strings.TrimSpace(sheet))
	}), nil
}

func sheetPart(book *table.Workbook, file, sheet, label string) part {
	return part{label, table.Place{File: file, Sheet: sheet}, sync.OnceValues(func() (*table.Sheet, error) { return book.Sheet(sheet) })}
}

func (s *source) listWorkbook(path string) error {
	file := s.name
	s.name = strings.TrimSuffix(file, filepath.Ext(file))
	book, err := table.OpenWorkbook(path, file)
	if err != nil {
		return err
	}
	for _, sheet := range book.Sheets {
		name, label, _ := strings.Cut(sheet, ".")
		if legoDSMSheetOf(sheet) != nil {
			name, label = legoDSMTable.Name, sheet
		}
		p := sheetPart(book, file, sheet, strings.TrimSpace(label))
		t := s.table(strings.TrimSpace(name), p.place)
		t.loose = append(t.loose, p)
	}
	return nil
}

func specOf(name string) *schema.Table {
	bare, inRows := strings.CutSuffix(table.Key(name), table.Key(stepsInRows))
	if spec := findTable(bare); spec != nil && (!inRows || spec.Values != nil) {
		return spec
	}
	return nil
}

// table returns the table of that name, which it adds if it is new.
func (s *source) table(name string, place table.Place) *storedTable {
	for _, t := range s.tables {
		if table.SameKey(t.name, name) {
			return t
		}
	}
	t := &storedTable{name: name, spec: specOf(name), place: place}
	s.tables = append(s.tables, t)
	return t
}

// find returns the stored table for a role, or nil. NAME comes before NAME_KInRows.
func (s *source) find(spec *schema.Table) *storedTable {
	var found *storedTable
	for _, t := range s.tables {
		if t.spec == spec && (found == nil || findTable(t.name) != nil) {
			found = t
		}
	}
	return found
}

// parts returns all of the table's sheets, and refuses a table that is there twice.
func (t *storedTable) parts() ([]part, error) {
	var parts []part
	for _, list := range t.books {
		sheets, err := list()
		if err != nil {
			return nil, err
		}
		parts = append(parts, sheets...)
	}
	parts = append(parts, t.loose...)
	for i, p := range parts {
		for _, earlier := range parts[:i] {
			inTwoFiles := len(t.books) > 0 && t.spec != nil && p.place.File != earlier.place.File
			if inTwoFiles || strings.EqualFold(p.label, earlier.label) {
				return nil, p.place.Errorf("%s is also in %s; keep one of the two", t.name, earlier.place)
			}
		}
	}
	return parts, nil
}

// sheets returns the parts that are not marked to be skipped.
func (t *storedTable) sheets() ([]part, error) {
	parts, err := t.parts()
	return slices.DeleteFunc(parts, part.isSkipped), err
}

// review reports the files that look like tables but will not be read.
func (s *source) review(f *findings) {
	for _, t := range s.tables {
		if t.spec != nil {
			if used := s.find(t.spec); used != t {
				f.warn(t.place, "this is not read, because there is also %s", used.place)
			}
		} else if likely := likelyTable(t.name); likely != nil && s.find(likely) == nil {
			f.warnOfSlip(t.place, "this is not a table that gridplan reads; is it meant to be %s?", likely.Name)
		}
	}
	for _, path := range s.others {
		file := filepath.Base(path)
		extension := filepath.Ext(file)
		if spec := specOf(strings.TrimSuffix(file, extension)); spec != nil && extension != "" && s.find(spec) == nil {
			f.problem(table.Place{File: file}, "gridplan does not read %s files; save it as .xlsx or .csv", extension)
		}
	}
}

// likelyTable returns the table that a name is a slip for, or a copy of, as in "Power_Storage (1)".
func likelyTable(name string) *schema.Table {
	var likely *schema.Table
	for _, spec := range allTables {
		if strings.HasPrefix(table.Key(name), table.Key(spec.Name)) && (likely == nil || len(spec.Name) > len(likely.Name)) {
			likely = spec
		}
	}
	if near := table.Nearest(name, tableNames()); near != "" && !table.HasKey([]string{"Power_Tec", "Power_Zones"}, name) {
		return findTable(near)
	}
	return likely
}

// serves tells whether the sheet is named after a scenario.
func (p part) serves(scenario string) bool { return table.Fold(p.label) == table.Fold(scenario) }

// holds reports whether a sheet may be the table, and not just notes beside it.
func (p part) holds(spec *schema.Table) bool {
	sheet, err := p.read()
	if err != nil {
		return true
	}
	f, ok := findFrame(spec, sheet)
	if !ok || spec.Values != nil {
		return ok && len(f.Data) > 1
	}
	return slices.ContainsFunc(f.Header.Cells, func(c table.Cell) bool { return spec.ColumnIndex(c.Text) == 0 })
}
