package data

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/gridplan/gridplan/internal/testkit/need"
	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/planning"
)

func written(t *testing.T, c *planning.Case, f Format) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "out")
	must(t, Write(c, dir, f))
	return dir
}

func converted(t *testing.T, path string, f Format) string {
	t.Helper()
	dir := filepath.Join(t.TempDir(), "out")
	must(t, Convert(path, dir, f))
	return dir
}

func TestWrittenCasesLoadBackTheSame(t *testing.T) {
	clustered, err := planning.Reduce(small(t).load(t, "pDays=1"))
	must(t, err)
	for name, c := range map[string]*planning.Case{
		"chronological": small(t).load(t, "Power_Demand.North*=0.3333333333333333", "pCO2Budget=0"),
		"clustered":     clustered, "flexible": flexible().load(t), "stochastic": stochastic().load(t),
	} {
		for _, f := range []Format{CSV, XLSX} {
			t.Run(name+"/"+string(f), func(t *testing.T) { wantSameSystem(t, mustLoad(t, written(t, c, f), Options{}), c) })
		}
	}
}

func TestRandomCasesKeepTheirModel(t *testing.T) {
	model := func(c *planning.Case) string {
		var mps strings.Builder
		c.Name = "case"
		must(t, planning.WriteMPS(&mps, c))
		return mps.String()
	}
	for seed := range uint64(12) {
		shape := testcase.Shape{Buses: 3, Periods: 1 + int(seed%2), Days: 1, StepsPerDay: 4, Scenarios: 1 + int(seed%3), Extras: true}
		c := testcase.Random(seed, shape)
		t.Run(fmt.Sprint(seed), func(t *testing.T) { wantEqual(t, model(mustLoad(t, written(t, c, CSV), Options{})), model(c)) })
	}
}

func TestWorkbookExplainsItsColumns(t *testing.T) {
	book, err := excelize.OpenFile(filepath.Join(written(t, small(t).load(t), XLSX), "Power_ThermalGen.xlsx"))
	must(t, err)
	columns, err := book.GetCols("Power_ThermalGen")
	must(t, err)
	wantEqual(t, columns[6][3:8], []string{"RampUp", "Fastest rise of output", "If blank: no limit", "[MW/h]", "250"})
}

func TestTextStaysText(t *testing.T) {
	c := stochastic().load(t)
	for _, name := range []string{"=cmd()", "'=x", "@a", "-1", "<script>", `a; rm "x"`, "007", "1.50", "#1", "NA", "_x0041_x0042_", "a\x1b[0m\nb"} {
		for i := range c.Scenarios {
			c.Scenarios[i].Thermal = append(c.Scenarios[i].Thermal, planning.Thermal{Name: name, Bus: "A", Efficiency: 1})
		}
	}
	c.Scenarios[1].Name = "=a; rm x"
	asWorkbooks := written(t, c, XLSX)
	wantSameSystem(t, mustLoad(t, converted(t, converted(t, asWorkbooks, CSV), XLSX), Options{}), c)
	book, err := excelize.OpenFile(filepath.Join(asWorkbooks, "Power_ThermalGen.xlsx"))
	must(t, err)
	formula, formulaErr := book.GetCellFormula("Power_ThermalGen", "A9")
	text, err := book.GetCellValue("Power_ThermalGen", "A9")
	wantEqual(t, []any{formula, formulaErr, text, err}, []any{"", nil, "=cmd()", nil})

	c.Scenarios[1].Name = "../up/50%"
	asCSV := written(t, c, CSV)
	wantSameSystem(t, mustLoad(t, asCSV, Options{}), c)
	wantText(t, readFiles(t, asCSV)["Power_ThermalGen.csv"], "\n'=cmd(),", "\n'@a,", "\n'-1,")
}

func TestConvertLosesNothing(t *testing.T) {
	kept := stochastic().
		with("Power_ThermalGen.csv", "excl,g,i,MaxProd,Owner,Code\n,Gas,A,100.5,'=Acme,007\nX,Old,Gone,to do,,1.50\n").
		with("Power_ThermalGen.~draft.csv", "an idea,\n,\nlater,2\n").
		with("Power_Parameters.csv", "name,value\npSolver,gurobi\npFuture,3\n").
		with("Fuel prices.csv", "year,gas\n2030,25.5\n").with("README.md", "# Our case\n")
	back := readFiles(t, converted(t, converted(t, kept.save(t), XLSX), CSV))
	wantEqual(t, back, kept)

	titled := periods().with("Power_ThermalGen.csv", "Survey of 2030\ng;i;MaxProd;pRline\nGas;A;1.200,5;0,5\n")
	back = readFiles(t, converted(t, converted(t, titled.save(t), XLSX), CSV))
	wantEqual(t, back["Power_ThermalGen.csv"], "g,i,MaxProd,pRline\nGas,A,1200.5,0.5\n")
	wantText(t, back["~notes.csv"], "Power_ThermalGen.csv,,1,Survey of 2030")
}

func TestConvertedLEGOFoldersLoadTheSame(t *testing.T) {
	dir := need.Shared(t, "cases", "lego-example")
	asCSV := converted(t, dir, CSV)
	wantSameSystem(t, mustLoad(t, converted(t, asCSV, XLSX), Options{}), mustLoad(t, dir, Options{}))
	wantText(t, readFiles(t, asCSV)["Power_FACTS.csv"], "STATCOM_1")
}

func TestWritingRefusesAndLeavesNothing(t *testing.T) {
	full, dir := periods().save(t), t.TempDir()
	wantText(t, fmt.Sprint(Convert(full, full, XLSX)), "not empty")
	wantText(t, fmt.Sprint(Write(periods().load(t), full, CSV)), "not empty")
	wantEqual(t, readFiles(t, full), periods())
	wantText(t, fmt.Sprint(Convert(full, filepath.Join(dir, "out"), "ods")), `"ods" is not xlsx or csv`)
	ambiguous := periods().with("Power_ThermalGen.csv", "g;i;MaxProd\nGas;A;1.200\n").save(t)
	wantText(t, fmt.Sprint(Convert(ambiguous, filepath.Join(dir, "out"), CSV)), "cell C2", "ambiguous")
	wantEqual(t, readFiles(t, dir), files{})
}
