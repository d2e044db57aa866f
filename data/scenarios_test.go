package data

import (
	"strings"
	"testing"

	"github.com/gridplan/gridplan/internal/files/casefile"
	"github.com/gridplan/gridplan/planning"
)

// stochastic is periods with a wet and a dry scenario, and one that is excluded.
func stochastic() files {
	demand := periods()["Power_Demand.csv"]
	return periods().without("Power_Demand.csv").
		with("Global_Scenarios.csv", "excl,scenarioID,relativeWeight\n,Wet,3\n,Dry,1\nX,Odd,1\n").
		with("Power_Demand.Wet.csv", demand).with("Power_Demand.Dry.csv", strings.Replace(demand, ",1,", ",7,", 1))
}

func outline(c *planning.Case) [][]any {
	return casefile.Collect(c.Scenarios, func(s planning.Scenario) []any { return []any{s.Name, s.Weight, s.Buses[0].Demand[0], len(s.Thermal)} })
}

func TestScenariosHaveTheirOwnSheetsAndShareTheRest(t *testing.T) {
	dir := stochastic().save(t)
	wantEqual(t, outline(mustLoad(t, dir, Options{})), [][]any{{"Wet", 3, 1, 1}, {"Dry", 1, 7, 1}})
	wantEqual(t, outline(mustLoad(t, dir, Options{Scenario: "dry"})), [][]any{{"Dry", 1, 7, 1}})
	wantEqual(t, outline(stochastic().load(t, "Power_Demand.A*=2", "Global_Scenarios.Dry.relativeWeight=2")), [][]any{{"Wet", 3, 2, 1}, {"Dry", 2, 14, 1}})
	wantEqual(t, outline(mustLoad(t, stochastic().without("Global_Scenarios.csv").save(t), Options{Scenario: "Dry"})), [][]any{{"Dry", 1, 7, 1}})
}

func TestMisspeltScenarioFileIsNotPassedOverSilently(t *testing.T) {
	f := stochastic().with("Power_ThermalGen.Dyr.csv", "g,i,MaxProd\n")
	wantWarning(t, f.load(t), `Power_ThermalGen.Dyr.csv: this is not read, because "Dyr" is not a scenario; the nearest is "Dry"`)
}

func TestScenarioProblems(t *testing.T) {
	f := stochastic()
	f.wantProblems(t, Options{Scenario: "Dyr"}, `"Dyr" is not a scenario of Global_Scenarios; the nearest is "Dry"`)
	f.wantProblems(t, Options{Scenario: "Odd"}, `Power_Demand has no sheet for the scenario "Odd"`)
	f.wantProblems(t, Options{Set: []string{"Global_Scenarios.*.excl=X"}}, "no scenario is left")
	f.without("Global_Scenarios.csv").wantProblems(t, Options{}, "list them in Global_Scenarios, pick one with --scenario")
	f.replace("Power_ThermalGen.csv", "100", "-1").wantProblems(t, Options{}, "MaxProd: -1")
}
