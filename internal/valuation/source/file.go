package source

import (
	"errors"
	"fmt"
	"io/fs"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/files/dimension"
	"github.com/gridplan/gridplan/internal/files/schema"
	"github.com/gridplan/gridplan/internal/files/series"
	"github.com/gridplan/gridplan/internal/files/table"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

func (r *Reader) readFile(spec *Spec, source Source, need service.Need, key string) (*column, error) {
	names, _ := source.files()
	fileKey, inCommonFile := key+".file", names == nil
	if inCommonFile {
		names, fileKey = []string{spec.File}, "file"
	}
	file, err := r.open(names, source, fileKey)
	if err != nil {
		return nil, err
	}
	c := &column{
		origin: r.path(names[0]), start: file.Times[0], exact: file.HasOffsets(), zone: file.Zone(), step: file.Step, notices: slices.Clip(file.Notices),
		place: func(i int) table.Place { return file.Place(source.Column, i) },
	}
	if inCommonFile && source.Column == "" {
		if source.Column = need.Name; !hasColumn(file, need.Name) {
			return nil, service.KeyFault(key, "%s has no column %q, and [series] names no other%s", c.origin, need.Name, table.Suggest(need.Name, file.Names()))
		}
	}
	if c.values, err = file.ValuesBy(source.Column, c.inUnit(need, source)); err != nil || source.Per == "" {
		return c, err
	}
	divisors, err := file.Values(source.Per)
	if err == nil {
		c.divide(divisors)
	}
	return c, err
}

// inUnit returns the function that reads a cell in a need's unit. A scale or a divisor takes the place of a conversion.
func (c *column) inUnit(need service.Need, source Source) func(series.Cell) (float64, error) {
	wanted, conversions := need.Wanted(), map[string]dimension.Conversion{}
	tell := func(conversion dimension.Conversion) {
		if note := "The series " + need.Name + " " + conversion.Note + "."; conversion.Changes() && !slices.Contains(c.notices, note) {
			c.notices = append(c.notices, note)
		}
		if conversion.Currency != "" {
			c.currency = conversion.Currency
		}
	}
	return func(cell series.Cell) (float64, error) {
		stated, at := cell.Unit(func(text string) bool {
			_, err := dimension.Convert(text, wanted)
			return err == nil && dimension.IsUnit(text)
		})
		conversion, known := conversions[stated]
		if !known {
			var err error
			switch conversion, err = dimension.Convert(stated, wanted); {
			case source.Scale != nil || source.Per != "":
				if factor := conversion.Apply(1, cell.Hours, 0); conversion.Changes() && source.Per == "" && math.Abs(*source.Scale/factor-1) > 1e-9 {
					c.notices = append(c.notices, fmt.Sprintf("The series %s is in %s, which takes a factor of %.6g, but only its scale is applied.", need.Name, stated, factor))
				}
				conversion = dimension.Conversion{}
			case err != nil:
				return 0, at.Errorf("%s: %v, or give the series a scale", need.Name, err)
			}
			tell(conversion)
			conversions[stated] = conversion
		}
		return schema.Input{Cell: cell.Cell(cell.Column), Sheet: cell.Of.Sheet, Stated: conversion, Hours: cell.Hours, Tell: tell}.Quantity(wanted)
	}
}

// hasColumn wants a whole name, since a series must not fall by default on a column that merely begins like it.
func hasColumn(file *series.Table, name string) bool {
	return slices.ContainsFunc(file.Names(), func(heading string) bool {
		bare, _ := table.SplitUnit(heading)
		return table.Fold(bare) == table.Fold(name)
	})
}

func (r *Reader) open(names []string, source Source, key string) (*series.Table, error) {
	choice := series.Choice{Sheet: source.Sheet, Marks: source.Stamps, Where: map[string]string{}}
	for column, value := range source.Where {
		choice.Where[column] = fmt.Sprint(value)
	}
	id := fmt.Sprintf("%q %q", names, choice)
	if file, ok := r.files[id]; ok {
		return file, nil
	}
	var paths []string
	for _, name := range names {
		found := r.matching(name)
		if found == nil && strings.ContainsAny(name, "*?") {
			return nil, service.KeyFault(key, "no file matches %s", r.path(name))
		} else if found == nil {
			return nil, service.KeyFault(key, "%s does not exist", r.path(name))
		}
		paths = append(paths, found...)
	}
	file, err := series.ReadFiles(paths, choice)
	if err == nil {
		r.files[id] = file
	}
	return file, err
}

// matching returns the file of a name, or else those that it matches as a pattern. The spec's own folder is no pattern.
func (r *Reader) matching(name string) (paths []string) {
	if _, err := os.Stat(r.path(name)); !errors.Is(err, fs.ErrNotExist) {
		return []string{r.path(name)}
	}
	dir, pattern := filepath.Split(name[:max(strings.IndexAny(name, "*?["), 0)])
	pattern += name[len(dir)+len(pattern):]
	found, _ := fs.Glob(os.DirFS(r.path(dir)), filepath.ToSlash(pattern))
	for _, file := range found {
		if base := filepath.Base(file); !strings.HasPrefix(base, "~$") && !strings.HasPrefix(base, ".") { // lock files and hidden files
			paths = append(paths, filepath.Join(r.path(dir), file))
		}
	}
	return paths
}
