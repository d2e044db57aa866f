package planning_test

import (
	"testing"

	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/planning"
)

// coalAndGas serves 100,000 MWh with coal at 20 and 1 t a MWh, or gas at 50 and 0.4 t.
func coalAndGas() *planning.Case {
	c, s := testcase.OneBus(100)
	s.Calendar.Periods[0].Weight = 1000
	s.Thermal = []planning.Thermal{testcase.Thermal("coal", 200, 20), testcase.Thermal("gas", 200, 50)}
	s.Thermal[0].Efficiency, s.Thermal[0].CO2PerFuel = 0.4, 0.4
	s.Thermal[1].Efficiency, s.Thermal[1].CO2PerFuel = 0.5, 0.2
	c.Settings.CO2 = true
	return c
}

func TestCO2(t *testing.T) {
	// Moving a MWh to gas costs 30 and saves 0.6 t, which is 50 a tonne.
	for name, want := range map[string]struct {
		cost                           float64
		budget, penalty                *float64
		objective, tonnes, price, paid float64
	}{
		"low price":       {cost: 10, objective: 3e6, tonnes: 1e5, paid: 1e6},
		"high price":      {cost: 60, objective: 5e6 + 2.4e6, tonnes: 4e4, paid: 2.4e6},
		"hard budget":     {budget: new(0.07), objective: 3.5e6, tonnes: 7e4, price: 50},
		"budget and cost": {cost: 10, budget: new(0.07), objective: 4.2e6, tonnes: 7e4, price: 40, paid: 7e5},
		"low penalty":     {budget: new(0.07), penalty: new(30.0), objective: 2.9e6, tonnes: 1e5, price: 30, paid: 9e5},
		"high penalty":    {budget: new(0.07), penalty: new(80.0), objective: 3.5e6, tonnes: 7e4, price: 50},
	} {
		t.Run(name, func(t *testing.T) {
			c := coalAndGas()
			c.Settings.CO2Cost, c.Settings.CO2Budget, c.Settings.CO2Penalty = want.cost, want.budget, want.penalty
			r := testcase.Solve(t, c, planning.Options{})
			testcase.ExpectSeries(t, "cost, tonnes, shadow price and CO2 cost",
				[]float64{r.Objective, r.CO2Tonnes, r.CO2Price, r.Costs["co2"]}, want.objective, want.tonnes, want.price, want.paid)
			coal, gas := testcase.Account(t, r.Ledger, "coal"), testcase.Account(t, r.Ledger, "gas")
			testcase.Expect(t, "CO2 charges", coal.CO2Charge+gas.CO2Charge, want.tonnes*want.price)
			testcase.Expect(t, "profit of the marginal units over the cost", (coal.Profit+gas.Profit)/r.Objective, 0)
		})
	}
}

func TestFreeCO2OverrunIsTheRealOne(t *testing.T) {
	c := coalAndGas()
	c.Settings.CO2Budget, c.Settings.CO2Penalty = new(0.07), new(0.0)
	testcase.ExpectWarning(t, testcase.Solve(t, c, planning.Options{}), "exceed the CO2 budget by 30,000 t")
	c.Settings.CO2Budget = new(0.2)
	if r := testcase.Solve(t, c, planning.Options{}); testcase.Warns(r, "CO2 budget") {
		t.Errorf("100,000 t are within the budget: %q", r.Warnings)
	}
}

func TestCO2SettingsNeedTheirSwitch(t *testing.T) {
	c := coalAndGas()
	c.Settings.CO2, c.Settings.CO2Cost, c.Settings.CO2Budget = false, 60, new(0.0)
	r := testcase.Solve(t, c, planning.Options{})
	testcase.ExpectSeries(t, "cost and tonnes", []float64{r.Objective, r.CO2Tonnes}, 2e6, 1e5)
}

func TestInertiaKeepsMachinesSpinning(t *testing.T) {
	c, s := testcase.OneBus(100)
	s.Renewables = []planning.Renewable{testcase.Renewable("wind", 200, 1)}
	s.Thermal = []planning.Thermal{testcase.Thermal("G", 50, 30)}
	s.Thermal[0].Existing, s.Thermal[0].MinOutput, s.Thermal[0].Inertia = 3, 20, 4
	c.Settings.MinInertia = 6
	r := testcase.Solve(t, c, planning.Options{})
	testcase.Expect(t, "cost of two copies at their minimum", r.Objective, 2*20*30)
	// A second of inertia costs a quarter of a copy: 150 an hour.
	testcase.Expect(t, "inertia revenue", testcase.Account(t, r.Ledger, "G").InertiaRevenue, 8*150)
	c.Settings.Relax = true
	testcase.Expect(t, "relaxed cost", testcase.Solve(t, c, planning.Options{}).Objective, 1.5*20*30)
}

func TestCapsAreNamedAsTheCauseOfUnservedEnergy(t *testing.T) {
	c, s := meritOrder(100)
	s.Renewables = []planning.Renewable{testcase.Renewable("wind", 30, 1)}
	c.Settings.MinCleanShare = 0.8
	r := testcase.Solve(t, c, planning.Options{})
	testcase.Expect(t, "unserved", r.UnservedMWh, 50)
	testcase.ExpectWarning(t, r, "50 MWh a year of demand is unserved", "A")
	testcase.ExpectWarning(t, r, "clean share of 80%", "cause")

	c = coalAndGas()
	c.Settings.CO2Budget = new(0.03)
	r = testcase.Solve(t, c, planning.Options{})
	testcase.Expect(t, "unserved", r.UnservedMWh, 25000)
	testcase.ExpectWarning(t, r, "CO2 budget", "cause")
}

func TestCleanShareIsNotBlamedForALackOfCapacity(t *testing.T) {
	c, s := meritOrder(400, 100)
	s.Renewables = []planning.Renewable{testcase.Renewable("wind", 100, 0, 1)}
	s.Renewables[0].VariableCost, c.Settings.MinCleanShare = 90, 0.5
	r := testcase.Solve(t, c, planning.Options{})
	testcase.ExpectSeries(t, "unserved and clean price", []float64{r.UnservedMWh, r.CleanPrice}, 200, 70)
	if testcase.Warns(r, "clean share") {
		t.Errorf("the clean share is blamed: %q", r.Warnings)
	}
}
