package compare

import (
	"encoding/json"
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
// runs of one case differ in its switch alone.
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
	byRecipe := map[string]*Run{}
	for _, run := range slices.Backward(c.Runs) {
		byRecipe[recipe(run.Summary, run.Summary.Settings)] = run
	}
	for _, resource := range resources {
		without := make([]*Run, len(c.Runs))
		for i, run := range c.Runs {
			if settings := run.Summary.Settings; *resource.setting(&settings) {
				*resource.setting(&settings) = false
				without[i] = byRecipe[recipe(run.Summary, settings)]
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

// recipe is what a summary tells of its input, had it had these settings.
func recipe(s *report.Summary, settings planning.Settings) string {
	cellChanges := slices.DeleteFunc(slices.Clone(s.Options.Set), func(set string) bool {
		name, _, _ := strings.Cut(set, "=")
		return !strings.Contains(name, ".")
	})
	text, _ := json.Marshal([]any{s.Case, settings, append(cellChanges, ""), s.Options.Scenario, s.Options.FixedMW, s.Calendar}) // these came from JSON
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
