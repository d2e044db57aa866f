package data

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/files/table"
)

// findings gathers problems and warnings. Each is kept once, however many scenarios share its table.
type findings struct {
	problems, warnings list
	// slips are the warnings that may be the cause of a problem, such as a misspelt heading.
	slips []table.Problem
}

func (f *findings) problem(at table.Place, format string, args ...any) {
	f.problems.add(at.Problemf(format, args...))
}

func (f *findings) warn(at table.Place, format string, args ...any) {
	f.warnings.add(at.Problemf(format, args...))
}

// warnOfSlip is warn for a name that is close to a known one. If the case is refused, it is listed with the problems.
func (f *findings) warnOfSlip(at table.Place, format string, args ...any) {
	slip := at.Problemf(format, args...)
	f.warnings.add(slip)
	f.slips = append(f.slips, slip)
}

// failed records err, if there is one.
func (f *findings) failed(at table.Place, err error) bool {
	if err != nil {
		f.problems.add(at.Explain(err)...)
	}
	return err != nil
}

func (f *findings) err() error {
	if f.problems.count == 0 {
		return nil
	}
	f.problems.add(f.slips...)
	return f.problems.sorted()
}

type list struct {
	items table.Problems
	// count includes repeats, so it grows whenever something is found.
	count   int
	seen    map[table.Problem]bool
	perFile map[string]int
}

func (l *list) add(problems ...table.Problem) {
	if l.seen == nil {
		l.seen, l.perFile = map[table.Problem]bool{}, map[string]int{}
	}
	for _, p := range problems {
		if l.count++; l.seen[p] {
			continue
		}
		if l.perFile[p.File]++; l.perFile[p.File] <= maxProblemsPerFile {
			l.items, l.seen[p] = append(l.items, p), true
		}
	}
}

// sorted returns the items file by file and row by row, and says how many more a file has.
func (l *list) sorted() table.Problems {
	row := func(p table.Problem) string { return strings.TrimLeft(p.Cell, "ABCDEFGHIJKLMNOPQRSTUVWXYZ") }
	items := slices.Clone(l.items)
	slices.SortStableFunc(items, func(a, b table.Problem) int {
		return cmp.Or(cmp.Compare(a.File, b.File), cmp.Compare(a.Sheet, b.Sheet), len(row(a))-len(row(b)), cmp.Compare(row(a), row(b)))
	})
	var all table.Problems
	for i, p := range items {
		all = append(all, p)
		if more := l.perFile[p.File] - maxProblemsPerFile; more > 0 && (i+1 == len(items) || items[i+1].File != p.File) {
			all = append(all, table.Place{File: p.File}.Problemf("%d more are not listed", more))
		}
	}
	return all
}
