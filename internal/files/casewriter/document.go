package casewriter

import (
	"fmt"
	"io"
	"iter"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"github.com/gridplan/gridplan/internal/files/casefile"
	"github.com/gridplan/gridplan/internal/files/output"
	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/files/table"
)

// document is a table on its way to a file.
type document struct {
	name  string
	spec  *schema.Table // nil for a table without a role
	pages []page
}

// page is one sheet of a document.
type page struct {
	label string
	// header is nil where the rows are a grid to write just as it is.
	header []string
	// units, unless nil, has those that a converted table stated below its header.
	units []string
	width int
	rows  iter.Seq[[]table.Cell]
}

func saveDocuments(documents []document, dir string, asWorkbooks bool) error {
	for _, d := range documents {
		if err := d.save(dir, asWorkbooks); err != nil {
			return err
		}
	}
	return nil
}

func (d document) save(dir string, asWorkbooks bool) error {
	if asWorkbooks {
		return output.WriteFile(filepath.Join(dir, fileSafe(d.name)+".xlsx"), d.writeWorkbook)
	}
	for _, p := range d.pages {
		name := fileSafe(d.name)
		if p.label != "" {
			name += "." + fileSafe(p.label)
		}
		if err := output.WriteFile(filepath.Join(dir, name+".csv"), p.writeCSV); err != nil {
			return err
		}
	}
	return nil
}

func (p page) writeCSV(w io.Writer) error {
	if p.header != nil {
		if err := table.WriteCSVRow(w, textCells(p.header), p.width); err != nil {
			return err
		}
	}
	if p.units != nil {
		if err := table.WriteCSVRow(w, textCells(p.units), len(p.header)); err != nil {
			return err
		}
	}
	for row := range p.rows {
		if err := table.WriteCSVRow(w, row, max(p.width, len(p.header))); err != nil {
			return err
		}
	}
	return nil
}

// fileSafe writes the characters that some system forbids in a file's name as in a URL.
func fileSafe(name string) string {
	var safe strings.Builder
	for i, r := range name {
		if r < unicode.MaxASCII && unicode.IsControl(r) || strings.ContainsRune(`<>:"/\|?*%`, r) || i == 0 && r == '.' {
			fmt.Fprintf(&safe, "%%%02X", r)
		} else {
			safe.WriteRune(r)
		}
	}
	return safe.String()
}

func textCells(texts []string) []table.Cell {
	return casefile.Collect(texts, func(text string) table.Cell { return table.Cell{Text: text} })
}

func (p page) equals(other page) bool {
	next, stop := iter.Pull(other.rows)
	defer stop()
	for row := range p.rows {
		if otherRow, ok := next(); !ok || !slices.Equal(row, otherRow) {
			return false
		}
	}
	_, longer := next()
	return !longer && slices.Equal(p.header, other.header)
}
