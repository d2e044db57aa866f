package runfolder

import (
	"testing"
	"time"

	"github.com/gridplan/gridplan/internal/report"
	"github.com/gridplan/gridplan/planning"
)

func TestTheHashFollowsTheDataAlone(t *testing.T) {
	renamed := twoBuses()
	renamed.Name, renamed.Warnings = "a copy", []string{"a remark"}
	if report.InputHash(renamed) != report.InputHash(twoBuses()) {
		t.Error("the name or a warning changes the hash")
	}
	seen := map[string]string{report.InputHash(twoBuses()): "no change"}
	for name, change := range map[string]func(*planning.Settings, *planning.Scenario){
		"a setting":         func(s *planning.Settings, _ *planning.Scenario) { s.Relax = true },
		"a setting to zero": func(s *planning.Settings, _ *planning.Scenario) { s.UnservedCost = 0 },
		"one step":          func(_ *planning.Settings, s *planning.Scenario) { s.Buses[1].Demand[1] += 1e-9 },
		"a name":            func(_ *planning.Settings, s *planning.Scenario) { s.Thermal[0].Name += "2" },
		"a blank to zero":   func(_ *planning.Settings, s *planning.Scenario) { s.Thermal[0].RampUp = new(0.0) },
		"another blank":     func(_ *planning.Settings, s *planning.Scenario) { s.Thermal[0].RampDown = new(0.0) },
		"the start":         func(_ *planning.Settings, s *planning.Scenario) { s.Calendar.Start = s.Calendar.Start.Add(time.Hour) },
		"a shift cost":      func(_ *planning.Settings, s *planning.Scenario) { s.DSM.ShiftCost = map[string][]float64{"A": {1, 2}} },
		"that cost's bus":   func(_ *planning.Settings, s *planning.Scenario) { s.DSM.ShiftCost = map[string][]float64{"B": {1, 2}} },
	} {
		c := twoBuses()
		change(&c.Settings, &c.Scenarios[0])
		hash := report.InputHash(c)
		if other, taken := seen[hash]; taken {
			t.Errorf("%s and %s have one hash", name, other)
		}
		seen[hash] = name
	}
}
