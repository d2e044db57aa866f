// Package data reads and writes cases: folders of CSV files or workbooks, or a single workbook.
//
// Table and column names are those of the LEGO model, whose folders load unchanged.
// Bad input is reported all at once, as [Problems], each with its file, sheet and cell.
package data

import (
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/files/table"
	"github.com/gridplan/gridplan/planning"
)

// Options change a case as it is loaded.
type Options struct {
	// Set lists changes, applied in order: "pMinGreenProd=0.6" for a setting, "Power_Storage.BESS_*.MaxInvest=10"
	// for cells, and "Power_Demand.Node_1*=1.1" to scale. A change that matches nothing is a problem.
	Set []string
	// Scenario picks one scenario by name. Empty means all that are not excluded.
	Scenario string
}

// loader holds what all scenarios of a case share, and which one is being read.
type loader struct {
	// findings are those of the case, except while a feature that is switched off is read.
	*findings
	counted   *findings
	source    *source
	edits     []*edit
	settings  planning.Settings
	settingAt map[string]table.Place

	// scenarios are all that the case lists, and scenario is the one being read.
	scenarios    *names
	scenario     string
	elementSteps int
	// listed has that scenario's names so far, by their table or column, and placeOf each table that has been found.
	listed  map[string]*names
	placeOf map[string]table.Place
}

// Load reads the case in a folder or a workbook. Bad input gives an error of type [Problems].
// The tables of a feature that is switched off are loaded where they are sound, and are otherwise left out.
func Load(path string, o Options) (*planning.Case, error) {
	src, err := openSource(path)
	if err != nil {
		return nil, published(err)
	}
	found := &findings{}
	l := &loader{findings: found, counted: found, source: src, settings: planning.DefaultSettings(), settingAt: map[string]table.Place{}}
	l.scenarios, l.placeOf = newNames(""), map[string]table.Place{}
	l.edits = parseEdits(o.Set, l.findings)
	src.review(l.findings)
	scenarios := l.readScenarios(o.Scenario)
	l.readAhead(scenarios)
	l.readSettings()
	l.reviewSettings()
	for i := range scenarios {
		l.scenario = scenarios[i].Name
		l.readSystem(&scenarios[i])
	}
	l.reportIdleEdits()
	if err := l.err(); err != nil {
		return nil, published(err)
	}
	return &planning.Case{Name: src.name, Settings: l.settings, Scenarios: scenarios, Warnings: collect(l.warnings.sorted(), table.Problem.String)}, nil
}

// readAhead reads the scenarios' sheets in parallel. Each keeps its result or its error for whoever needs it.
func (l *loader) readAhead(scenarios []planning.Scenario) {
	var readers errgroup.Group
	readers.SetLimit(runtime.GOMAXPROCS(0))
	for _, spec := range allTables {
		stored := l.source.find(spec)
		if stored == nil {
			continue
		}
		parts, _ := stored.sheets()
		for _, p := range parts {
			if len(parts) == 1 || p.label == "" || slices.ContainsFunc(scenarios, func(s planning.Scenario) bool { return p.serves(s.Name) }) {
				readers.Go(func() error { _, err := p.read(); return err })
			}
		}
	}
	_ = readers.Wait()
}

// has reports whether the case has a table, readable or not.
func (l *loader) has(spec *schema.Table) bool {
	return l.source.find(spec) != nil || l.source.find(legoDSMTable) != nil && legoDSMSheetFor(spec) != nil
}

// require is has, and records a problem for a table that is missing.
func (l *loader) require(spec *schema.Table, why string) bool {
	if !l.has(spec) {
		l.problem(table.Place{File: l.source.name}, "the table %s is missing; %s", spec.Name, why)
	}
	return l.has(spec)
}

// requireRows records a problem for a table that is missing or lists nothing.
func (l *loader) requireRows(spec *schema.Table, listed *names, why string) {
	if l.require(spec, why) && len(listed.list) == 0 && !listed.incomplete {
		l.problem(l.source.find(spec).place, "the table has a header, but no rows that are not excluded")
	}
}

// sheet reads a part, and is nil where that fails.
func (l *loader) sheet(p part) *table.Sheet {
	sheet, err := p.read()
	if l.failed(p.place, err) {
		return nil
	}
	l.warnings.add(sheet.Notices...)
	return sheet
}

// frame returns the current scenario's sheet of a table. It is false for one that is absent, and for one with a problem.
func (l *loader) frame(spec *schema.Table) (f frame, ok bool) {
	if stored := l.source.find(spec); stored != nil {
		if lego, sheet := l.source.find(legoDSMTable), legoDSMSheetFor(spec); lego != nil && sheet != nil {
			l.warn(lego.place, "the sheet %s is not read, because there is also %s", sheet.name, stored.place)
		}
		f, ok = l.storedFrame(stored)
	} else {
		f, ok = l.legoDSMFrame(spec)
	}
	if ok {
		l.placeOf[spec.Name] = f.Place()
	}
	if spec.Values != nil { // other tables keep their excluded rows, for --set and for messages
		f.dropExcluded()
	}
	return f, ok
}

func (l *loader) storedFrame(stored *storedTable) (frame, bool) {
	spec := stored.spec
	p, ok := l.chooseSheet(stored)
	if !ok {
		return frame{}, false
	}
	sheet := l.sheet(p)
	if sheet == nil {
		return frame{}, false
	}
	f, ok := findFrame(spec, sheet)
	switch {
	case ok:
		return f, !l.failed(p.place, f.Overflow())
	case len(sheet.Rows) == 0:
		l.problem(p.place, "the table is empty: it has not even a header")
	case spec.Values != nil:
		l.problem(sheet.At(sheet.Rows[0], 0), "no header is found: a series needs a column named time, or rp and k, or k alone")
	default:
		l.problem(sheet.At(sheet.Rows[0], 0), "no header is found: no row has column names such as %s", strings.Join(spec.ColumnNames()[:2], " and "))
	}
	return frame{}, false
}
