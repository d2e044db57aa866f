package compare

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/report"
	"github.com/gridplan/gridplan/planning"
)

// resources are the switches whose added value shows without a study file.
var resources = []struct {
	name    string
	setting func(*planning.Settings) *bool
}{
	{"TEP", func(s *planning.Settings) *bool { return &s.LineInvest }},
	{"BESS", func(s *planning.Settings) *bool { return &s.StorageInvest }},
	{"DSM", func(s *planning.Settings) *bool { return &s.DSM }},
}

// Folders compares results folders. The first is the baseline. A resource has an added value where two
// runs on the same data differ in its switch alone.
func Folders(dirs []string) (*Comparison, error) {
	c := &Comparison{Title: "Comparison"}
	for i, name := range shortNames(dirs) {
		summary, err := report.ReadSummary(dirs[i])
		if err != nil {
			return nil, err
		}
		c.Runs = append(c.Runs, &Run{Name: name, Label: name, Dir: dirs[i], Summary: summary})
		c.Runs[i].Baseline = c.Runs[0]
	}
	for _, resource := range resources {
		without := make([]*Run, len(c.Runs))
		for i, run := range c.Runs {
			if settings := run.Summary.Settings; *resource.setting(&settings) {
				*resource.setting(&settings) = false
				without[i] = c.twinOf(run, settings)
			}
		}
		if slices.ContainsFunc(without, (*Run).planned) {
			c.Resources = append(c.Resources, resource.name)
			for i, run := range c.Runs {
				run.Without = append(run.Without, without[i])
			}
		}
	}
	return c, nil
}

// twinOf returns the first run that is another but for having these settings, or nil.
func (c *Comparison) twinOf(run *Run, settings planning.Settings) *Run {
	s := run.Summary
	for _, other := range c.Runs {
		o := other.Summary
		if asJSON(settings, s.Options.FixedMW, s.Calendar) != asJSON(o.Settings, o.Options.FixedMW, o.Calendar) {
			continue
		}
		switch hashed := s.DataHash != "" && o.DataHash != ""; {
		case hashed && s.DataHash == o.DataHash:
			return other
		case !hashed && origin(s) == origin(o):
			c.pairedByName = true
			return other
		}
	}
	return nil
}

// origin is what a summary without a hash tells of its data.
func origin(s *report.Summary) string {
	cellChanges := slices.DeleteFunc(slices.Clone(s.Options.Set), func(set string) bool {
		name, _, _ := strings.Cut(set, "=")
		return !strings.Contains(name, ".")
	})
	return asJSON(s.Case, append(cellChanges, ""), s.Options.Scenario, fmt.Sprintf("%.9g", s.DemandMWh))
}

func asJSON(values ...any) string {
	text, _ := json.Marshal(values) // these came from JSON
	return string(text)
}

// shortNames drops the leading folders that all paths share.
func shortNames(dirs []string) []string {
	paths := make([][]string, len(dirs))
	for i, dir := range dirs {
		if absolute, err := filepath.Abs(dir); err == nil {
			dir = absolute
		}
		paths[i] = strings.Split(filepath.ToSlash(dir), "/")
	}
	shared := 0
	for !slices.ContainsFunc(paths, func(p []string) bool { return len(p) <= shared+1 || p[shared] != paths[0][shared] }) {
		shared++
	}
	names := make([]string, len(dirs))
	for i, path := range paths {
		names[i] = strings.Join(path[shared:], "/")
	}
	return names
}
