package planning_test

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/planning"
)

func expectColumns(t *testing.T, c *planning.Case, fix map[string]float64, want int) {
	t.Helper()
	if got, err := planning.PresolvedColumns(c, fix); got != want || err != nil {
		t.Errorf("the presolved model has %d columns, want %d (%v)", got, want, err)
	}
}

func TestUnitThatIsFreeToKeepOnHasNoCommitment(t *testing.T) {
	c, s := testcase.OneBus(10, 50)
	slow := testcase.Thermal("slow", 40, 10)
	slow.MaxNew, slow.InvestCost, slow.RampUp, slow.CostPerStart, slow.MinUpHours, slow.Inertia = 3, 1, new(15.0), 99, 2, 3
	s.Thermal, c.Settings.MinInertia = []planning.Thermal{slow}, 6
	expectColumns(t, c, nil, 1+3*2)
	// Three copies ramp by the 40 MW.
	r := testcase.Solve(t, c, planning.Options{})
	testcase.Expect(t, "cost", r.Objective, 2*40+60*10)
	testcase.ExpectSeries(t, "on", testcase.Unit(t, r, "slow").On, 3, 3)
	testcase.ExpectSeries(t, "starts", testcase.Unit(t, r, "slow").Starts, 0, 0)
}

func TestCommitmentStaysWhereSomethingDependsOnIt(t *testing.T) {
	for name, change := range map[string]func(*planning.Thermal){
		"minimum":          func(u *planning.Thermal) { u.MinOutput = 1 },
		"cost per hour":    func(u *planning.Thermal) { u.NoLoadCost = 1 },
		"emission":         func(u *planning.Thermal) { u.FuelPerHourOn, u.CO2PerFuel = 1, 1 },
		"a start earns":    func(u *planning.Thermal) { u.CostPerStart = -1 },
		"part of one copy": func(u *planning.Thermal) { u.Existing = 1.5 },
	} {
		t.Run(name, func(t *testing.T) {
			c, s := testcase.OneBus(10)
			s.Thermal = []planning.Thermal{testcase.Thermal("gas", 40, 10)}
			change(&s.Thermal[0])
			expectColumns(t, c, nil, 6)
		})
	}
}

func TestPooledRenewablesShareTheCurtailment(t *testing.T) {
	c, s := testcase.OneBus(30, 50)
	dark := testcase.Renewable("dark", 10, 0, 0)
	dark.Existing, dark.MaxNew, dark.InvestCost = 0, 5, 1
	s.Renewables = []planning.Renewable{testcase.Renewable("wind", 40, 1, 0.5), testcase.Renewable("sun", 20, 1, 0), dark}
	s.Thermal = []planning.Thermal{testcase.Thermal("gas", 100, 10)}
	expectColumns(t, c, nil, 4*2)
	r := testcase.Solve(t, c, planning.Options{})
	testcase.ExpectSeries(t, "wind", testcase.Unit(t, r, "wind").Output, 20, 20)
	testcase.ExpectSeries(t, "curtailed sun", testcase.Unit(t, r, "sun").Curtailed, 10, 0)
	testcase.Expect(t, "revenue of wind", testcase.Account(t, r.Ledger, "wind").SpotRevenue, 20*10)
}

func TestIdenticalUnitsOfAFixedPlanKeepTheirCopies(t *testing.T) {
	c, s := testcase.OneBus(0, 30)
	c.Settings.Relax = true
	for _, name := range []string{"a", "b"} {
		battery, wind := testcase.Battery("battery "+name, 10, 1), testcase.Renewable("wind "+name, 10, 1, 0)
		battery.Existing, battery.MaxNew, wind.Existing, wind.MaxNew = 0, 5, 0, 5
		s.Storage, s.Renewables = append(s.Storage, battery), append(s.Renewables, wind)
	}
	s.Renewables = append(s.Renewables, testcase.Renewable("other", 10, 1, 0))
	fix := map[string]float64{"battery a": 10, "battery b": 20, "wind a": 15, "wind b": 5}
	expectColumns(t, c, fix, 6*2)
	r := testcase.Solve(t, c, planning.Options{FixedMW: fix})
	testcase.ExpectSeries(t, "level of b", testcase.Unit(t, r, "battery b").Level, 20, 0)
	testcase.ExpectSeries(t, "output of wind b", testcase.Unit(t, r, "wind b").Output, 5, 0)
}

// redundant gives a case something for each rule of the presolve.
func redundant(c *planning.Case) {
	for i := range c.Scenarios {
		s := &c.Scenarios[i]
		u := &s.Thermal[1]
		u.MinOutput, u.NoLoadCost, u.FuelPerHourOn = 0, 0, 0
		thermal, wind, old := *u, s.Renewables[0], s.Renewables[0]
		thermal.Name, wind.Name, wind.MaxNew = "thermal twin", "wind twin", 2
		old.Name, old.Existing, old.MaxNew, old.Profile = "old", 2, 0, slices.Repeat([]float64{0.3}, len(old.Profile))
		older := old
		older.Name, older.Profile = "older", wind.Profile
		s.Thermal, s.Renewables = append(s.Thermal, thermal), append(s.Renewables, wind, old, older)
		for _, store := range s.Storage {
			store.Name += " twin"
			s.Storage = append(s.Storage, store)
		}
	}
}

func TestPresolveKeepsTheOptimum(t *testing.T) {
	check(t, 25, func(t *rapid.T) {
		c := drawCase(t, 2)
		c.Settings.Relax = true
		redundant(c)
		plain, auto := solved(t, c, exact), solved(t, c, planning.Options{Gap: 1e-8})
		fixed := solved(t, c, planning.Options{Gap: 1e-8, FixedMW: plain.BuiltMW()})
		for _, a := range []audit{auto, fixed} {
			a.all()
			a.equal("the presolved cost", a.Objective, plain.Objective, 1e-5*math.Abs(plain.Objective))
		}
	})
}
