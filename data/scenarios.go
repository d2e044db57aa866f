package data

import (
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/files/table"
	"github.com/gridplan/gridplan/planning"
)

// readScenarios returns the scenarios to load, with only their names and weights.
func (l *loader) readScenarios(picked string) []planning.Scenario {
	records, listed := l.readRecords(scenarioTable, "scenario")
	scenarios := values[planning.Scenario](records)
	if picked != "" && !l.has(scenarioTable) {
		listed = l.sheetLabels()
	}
	l.scenarios = listed
	switch {
	case picked != "":
		if listed.isExcluded(picked) && listed.find(picked) < 0 {
			l.warn(l.source.find(scenarioTable).place, "%s is marked in excl, and is planned only because it is asked for", table.Quote(picked))
		} else if listed.respell(&picked, table.Place{File: "--scenario"}, l.findings); listed.find(picked) < 0 {
			return nil
		}
		return []planning.Scenario{{Name: picked, Weight: 1}}
	case !l.has(scenarioTable):
		return []planning.Scenario{{Name: baseScenario, Weight: 1}}
	case len(scenarios) == 1:
		scenarios[0].Weight = 1
	case len(scenarios) == 0 && !listed.incomplete:
		l.problem(l.source.find(scenarioTable).place, "no scenario is left: list one that is not marked in excl")
	}
	return scenarios
}

// sheetLabels returns the names that --scenario can pick in a case that does not list its scenarios.
func (l *loader) sheetLabels() *names {
	labels := newNames("a scenario or the name of a sheet", baseScenario)
	for _, stored := range l.source.tables {
		if stored.spec == nil || stored.spec.IsSettings || stored.spec == legoDSMTable {
			continue
		}
		parts, _ := stored.sheets() // reading the table reports the error
		for _, p := range parts {
			if p.label != "" {
				labels.add(p.label)
			}
		}
	}
	return labels
}

// chooseSheet returns the sheet named after the scenario, or else the plain one, or else the only one that holds the table.
func (l *loader) chooseSheet(stored *storedTable) (part, bool) {
	parts, err := stored.sheets()
	if l.failed(stored.place, err) {
		return part{}, false
	}
	if len(parts) == 0 {
		l.warn(stored.place, "every sheet's name starts with ~, so the table is not read")
		return part{}, false
	}
	for _, label := range []string{l.scenario, ""} {
		if i := slices.IndexFunc(parts, func(p part) bool { return p.serves(label) }); i >= 0 {
			for _, p := range parts {
				if label == "" && p.label != "" && l.scenarios.find(p.label) < 0 && !l.scenarios.isExcluded(p.label) {
					l.warn(p.place, "this is not read, because %s is not a scenario%s", table.Quote(p.label), l.scenarios.suggest(p.label))
				}
			}
			return parts[i], true
		}
	}
	holding := parts
	if len(parts) > 1 {
		holding = slices.DeleteFunc(slices.Clone(parts), func(p part) bool { return !p.holds(stored.spec) })
	}
	labels := strings.Join(collect(holding, func(p part) string { return table.Quote(p.label) }), ", ")
	switch {
	case len(holding) <= 1:
		only := append(holding, parts[0])[0]
		if only.place.Sheet == "" { // a sheet must have some name, but a file was given its ending on purpose
			l.warn(only.place, "this is read as %s in every scenario, because no other file holds that table", stored.name)
		}
		return only, true
	case l.scenario == baseScenario || l.scenario == "":
		l.problem(stored.place, "%s has the sheets %s; list them in %s, pick one with --scenario, or start the others' names with ~",
			stored.name, labels, scenarioTable.Name)
	default:
		l.problem(stored.place, "%s has no sheet for the scenario %s, only %s", stored.name, table.Quote(l.scenario), labels)
	}
	return part{}, false
}
