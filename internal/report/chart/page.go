package chart

import (
	"crypto/sha256"
	_ "embed" // for the page's template, style and script
	"encoding/base64"
	"html/template"
	"io"
	"slices"
	"sync"
)

// Page is a report: one HTML file that needs nothing else.
type Page struct {
	Title, Subtitle string
	Figures         []Figure
	Warnings        []string
	Sections        []Section
}

// Figure is a key number at the top of a page.
type Figure struct {
	Label, Value, Note string
}

// Section is a part of a page. One whose charts and tables are all empty is left out.
type Section struct {
	Title, Text string
	Charts      []Chart
	Tables      []Table
}

var (
	//go:embed page.html
	pageSource string
	//go:embed page.css
	pageStyle string
	//go:embed page.js
	pageScript string

	pageTemplate = sync.OnceValue(func() *template.Template {
		return template.Must(template.New("page").Parse(pageSource))
	})
)

type drawnChart struct {
	Caption string
	SVG     template.HTML
}

type drawnTable struct {
	Table
	Numeric map[int]bool
}

type drawnSection struct {
	Title, Text string
	Charts      []drawnChart
	Tables      []drawnTable
}

// Write writes the page as HTML. Its security policy lets it load nothing, and run no script but its own.
func (p Page) Write(w io.Writer) error {
	all := make([]drawnSection, len(p.Sections))
	var drawing sync.WaitGroup
	for i, s := range p.Sections {
		drawing.Go(func() { all[i] = s.draw() })
	}
	drawing.Wait()
	var sections []drawnSection
	for i, s := range p.Sections {
		drawn := all[i]
		if textOnly := len(s.Charts)+len(s.Tables) == 0 && s.Text != ""; textOnly || len(drawn.Charts)+len(drawn.Tables) > 0 {
			sections = append(sections, drawn)
		}
	}
	hash := sha256.Sum256([]byte(pageScript))
	return pageTemplate().Execute(w, map[string]any{
		"Page":       p,
		"Sections":   sections,
		"Style":      template.CSS(pageStyle), //nolint:gosec // our own file
		"Script":     template.JS(pageScript), //nolint:gosec // our own file
		"ScriptHash": base64.StdEncoding.EncodeToString(hash[:]),
	})
}

// Warm does the work that only a process's first page needs, so that it can be done while a core is idle.
func Warm() { _ = Page{}.Write(io.Discard) }

func (s Section) draw() drawnSection {
	drawn := drawnSection{Title: s.Title, Text: s.Text}
	charts := make([]drawnChart, len(s.Charts))
	var drawing sync.WaitGroup
	for i, c := range s.Charts {
		drawing.Go(func() { charts[i] = drawnChart{c.caption(), template.HTML(c.SVG())} }) //nolint:gosec // SVG escapes all text
	}
	drawing.Wait()
	drawn.Charts = slices.DeleteFunc(charts, func(c drawnChart) bool { return c.SVG == "" })
	for _, t := range s.Tables {
		if len(t.Rows) > 0 {
			drawn.Tables = append(drawn.Tables, drawnTable{t, t.numericColumns()})
		}
	}
	return drawn
}
