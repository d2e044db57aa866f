package verify

import (
	"encoding/csv"
	"math"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/data"
	"github.com/gridplan/gridplan/internal/testkit/need"
	"github.com/gridplan/gridplan/planning"
)

// answer is the known relaxed cost of a case with some changes.
type answer struct {
	name string
	set  []string
	cost float64
}

// tolerances are how far each method may be from a known cost.
var tolerances = map[planning.Method]float64{planning.PlainMethod: 1e-6, planning.AutoMethod: 1e-4}

func load(t *testing.T, name string, o data.Options) *planning.Case {
	c, err := data.Load(need.Shared(t, "cases", name), o)
	if err != nil {
		t.Fatal(err)
	}
	c.Settings.Relax = true
	return c
}

func solve(t *testing.T, c *planning.Case, method planning.Method) *planning.Result {
	r, err := planning.Solve(t.Context(), c, planning.Options{Method: method})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func (a answer) check(t *testing.T, methods ...planning.Method) {
	for _, method := range methods {
		t.Run(strings.Join(append([]string{a.name, string(method)}, a.set...), ","), func(t *testing.T) {
			r := solve(t, load(t, a.name, data.Options{Set: a.set}), method)
			miss := math.Abs(r.Objective-a.cost) / a.cost
			t.Logf("cost %.0f is off by %.1e", r.Objective, miss)
			if miss > tolerances[method] || r.Bound > a.cost*(1+1e-6) || r.Status != planning.OptimalStatus {
				t.Errorf("%s plan costs %.0f with the bound %.0f, want %.0f", r.Status, r.Objective, r.Bound, a.cost)
			}
		})
	}
}

// gridAnswers splits the 24 variants of the 9-bus case by whether plain HiGHS is quick on them.
func gridAnswers(t *testing.T) (quick, slow []answer) {
	file, err := os.Open(need.Shared(t, "expected-grid.csv"))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil || len(rows) != 25 {
		t.Fatalf("%d rows: %v", len(rows), err)
	}
	const switches, costColumn, secondsColumn = 5, 5, 7
	for _, row := range rows[1:] {
		a := answer{name: "ninebus-7lrp", cost: number(t, row[costColumn])}
		for i, setting := range rows[0][:switches] {
			a.set = append(a.set, setting+"="+row[i])
		}
		if number(t, row[secondsColumn]) <= 2 {
			quick = append(quick, a)
		} else {
			slow = append(slow, a)
		}
	}
	return quick, slow
}

func number(t *testing.T, text string) float64 {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// The cost is the reference's for these seven days. It takes the peak from the days, and not from the year.
func TestBundledCase(t *testing.T) {
	c, err := data.Load("../cases/ninebus", data.Options{Set: []string{"pEnableRMIP=Yes"}})
	if err == nil {
		c, err = planning.Reduce(c)
	}
	if err != nil {
		t.Fatal(err)
	}
	c.Settings.PeakDemand = 0
	if cost := solve(t, c, planning.AutoMethod).Objective; math.Abs(cost/1_214_224_604-1) > 1e-6 {
		t.Errorf("the cost is %.0f", cost)
	}
}

func TestLEGOExample(t *testing.T) {
	// The first figure is the one that LEGO-Pyomo itself prints.
	answer{"lego-example", []string{"pLikeLEGOPyomo=Yes"}, 35_169_039_929}.check(t, planning.PlainMethod, planning.AutoMethod)
	answer{"lego-example", nil, 34_921_159_861}.check(t, planning.PlainMethod, planning.AutoMethod)
}

func TestQuickNineBusVariants(t *testing.T) {
	quick, _ := gridAnswers(t)
	for _, a := range quick {
		a.check(t, planning.PlainMethod, planning.AutoMethod)
	}
}
