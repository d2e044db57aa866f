package planning_test

import (
	"testing"

	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/planning"
)

// committedUnit has P = 90 and Pmin = 36 after outages, on four steps of 2 hours that occur 3 times.
func committedUnit() (*planning.Case, *planning.Thermal) {
	c, s := testcase.OneBus(100, 100, 100, 100)
	s.Calendar = testcase.Calendar(4, 2, 0, 0, 0)
	s.Thermal = []planning.Thermal{{
		Name: "G", Bus: "A", Existing: 1, MaxNew: 2, MaxOutput: 100, MinOutput: 40, OutageRate: 0.1,
		RampUp: new(10.0), RampDown: new(15.0), MinUpHours: 3, MinDownHours: 6,
		VariableCost: 2, FuelCost: 10, Efficiency: 0.5, FuelPerHourOn: 3, FuelPerStart: 20, NoLoadCost: 5, CostPerStart: 100,
		InvestCost: 1000, FirmShare: 0.5, CO2PerFuel: 0.2, Inertia: 4,
	}}
	c.Settings.ReserveUp, c.Settings.ReserveDown, c.Settings.ReserveUpCost, c.Settings.ReserveDownCost = 0.1, 0.05, 0.5, 0.25
	return c, &s.Thermal[0]
}

func TestThermalRows(t *testing.T) {
	c, _ := committedUnit()
	// A MWh costs 2 + 10/0.5 = 22, and w = 6. An hour on costs 36·22 + 5 + 3·10 = 827, and a start 300.
	testcase.ExpectModel(t, c, `
		build(G): integer from 0 to 2 at 90000
		on(G)[k1]: integer from 0 to 3 at 4962
		start(G)[k1]: integer from 0 to 3 at 900
		above_minimum(G)[k1]: from 0 to inf at 132
		reserve_up(G)[k1]: from 0 to 162 at 66
		reserve_down(G)[k1]: from 0 to 162 at 33
		balance(A)[k1]: +36 on(G)[k1] +1 above_minimum(G)[k1] +1 unserved(A)[k1] -1 excess(A)[k1] = 100
		on_max(G)[k1]: +1 on(G)[k1] -1 build(G) <= 1
		switch(G)[k1]: +1 on(G)[k1] -1 on(G)[k4] -1 start(G)[k1] +1 stop(G)[k1] = 0
		min_up(G)[k1]: +1 start(G)[k1] +1 start(G)[k4] -1 on(G)[k1] <= 0
		min_down(G)[k2]: +1 stop(G)[k2] +1 stop(G)[k1] +1 stop(G)[k4] +1 on(G)[k2] -1 build(G) <= 1
		output_max_start(G)[k4]: +1 above_minimum(G)[k4] +1 reserve_up(G)[k4] -54 on(G)[k4] +54 start(G)[k4] <= 0
		output_max_stop(G)[k4]: +1 above_minimum(G)[k4] +1 reserve_up(G)[k4] -54 on(G)[k4] +54 stop(G)[k1] <= 0
		output_min(G)[k1]: +1 above_minimum(G)[k1] -1 reserve_down(G)[k1] >= 0
		ramp_up(G)[k1]: +1 above_minimum(G)[k1] -1 above_minimum(G)[k4] +1 reserve_up(G)[k1] -20 on(G)[k1] <= 0
		ramp_down(G)[k1]: -1 above_minimum(G)[k1] +1 above_minimum(G)[k4] +1 reserve_down(G)[k1] -30 on(G)[k4] <= 0`)
}

func TestSystemRows(t *testing.T) {
	c, _ := committedUnit()
	set := &c.Settings
	set.MinFirmShare, set.MinCleanShare, set.MinInertia = 1.2, 0.25, 7
	set.CO2, set.CO2Cost, set.CO2Budget, set.CO2Penalty = true, 10, new(0.001), new(50.0)
	c.Scenarios[0].Calendar, c.Scenarios[0].Buses[0].Demand = testcase.Calendar(1, 2, 0, 0, 0), []float64{100}
	// A MWh emits 0.2/0.5 = 0.4 t, an hour on 36·0.4 + 3·0.2 = 15 t, and a start 4 t.
	testcase.ExpectModel(t, c, `
		reserve_up_need[k1]: +1 reserve_up(G)[k1] >= 10
		reserve_down_need[k1]: +1 reserve_down(G)[k1] >= 5
		firm_capacity: +45 build(G) >= 75
		inertia[k1]: +4 on(G)[k1] >= 7
		clean_share: +216 on(G)[k1] +6 above_minimum(G)[k1] <= 450
		co2_budget: +90 on(G)[k1] +2.4 above_minimum(G)[k1] +12 start(G)[k1] -1 co2_overrun <= 1000
		above_minimum(G)[k1]: from 0 to inf at 156
		start(G)[k1]: integer from 0 to 3 at 1020`)
	set.PeakDemand = 150
	testcase.ExpectModel(t, c, `firm_capacity: +45 build(G) >= 135`)
}

func TestIdlePartsAreLeftOut(t *testing.T) {
	c, u := committedUnit()
	c.Settings.ReserveUp, c.Settings.ReserveDown, c.Settings.ThermalInvest = 0, 0, false
	u.RampUp, u.MinUpHours = new(27.0), 2
	testcase.ExpectModel(t, c, `
		build(G): none
		on(G)[k1]: integer from 0 to 1 at 4962
		on_max(G)[k1]: none
		reserve_up(G)[k1]: none
		output_min(G)[k1]: none
		ramp_up(G)[k1]: none
		min_up(G)[k1]: none`)
	u.Existing = 0
	testcase.ExpectModel(t, c, `on(G)[k1]: none`)
}

func TestWindowsFollowElapsedHours(t *testing.T) {
	c, _ := committedUnit()
	for k, hours := range []float64{0.25, 1, 8, 1} {
		c.Scenarios[0].Calendar.Steps[k].Hours = hours
	}
	testcase.ExpectModel(t, c, `
		min_up(G)[k3]: +1 start(G)[k3] +1 start(G)[k2] +1 start(G)[k1] +1 start(G)[k4] -1 on(G)[k3] <= 0
		min_up(G)[k1]: +1 start(G)[k1] +1 start(G)[k4] -1 on(G)[k1] <= 0
		min_up(G)[k4]: none
		ramp_up(G)[k1]: +1 above_minimum(G)[k1] -1 above_minimum(G)[k4] +1 reserve_up(G)[k1] -2.5 on(G)[k1] <= 0
		ramp_up(G)[k3]: none`)
}

func TestOpenEdgesDropTheRowsThatWrap(t *testing.T) {
	c, _ := committedUnit()
	c.Settings.CommitmentEdge, c.Settings.RampingEdge = planning.OpenEdge, planning.OpenEdge
	testcase.ExpectModel(t, c, `
		switch(G)[k1]: none
		min_up(G)[k1]: none
		min_up(G)[k2]: +1 start(G)[k2] +1 start(G)[k1] -1 on(G)[k2] <= 0
		min_down(G)[k2]: none
		output_max_stop(G)[k4]: none
		ramp_up(G)[k1]: none
		ramp_down(G)[k1]: none`)
}

func TestOpenCommitmentEdgeSavesTheStart(t *testing.T) {
	c, s := testcase.OneBus(50, 0)
	s.Thermal = []planning.Thermal{testcase.Thermal("G", 50, 10)}
	s.Thermal[0].MinOutput, s.Thermal[0].CostPerStart = 50, 700
	testcase.Expect(t, "cyclic cost", testcase.Solve(t, c, planning.Options{}).Objective, 500+700)
	c.Settings.CommitmentEdge = planning.OpenEdge
	testcase.Expect(t, "open cost", testcase.Solve(t, c, planning.Options{}).Objective, 500)
}

func TestBlankRampIsNoLimit(t *testing.T) {
	c, s := testcase.OneBus(100, 60, 20)
	s.Thermal = []planning.Thermal{testcase.Thermal("slow", 100, 10), testcase.Thermal("dear", 100, 50)}
	s.Thermal[0].RampDown = new(30.0)
	r := testcase.Solve(t, c, planning.Options{})
	// It falls by 30 an hour to reach 20, and jumps back up by 60 at the wrap.
	testcase.ExpectSeries(t, "output", testcase.Unit(t, r, "slow").Output, 80, 50, 20)
	testcase.Expect(t, "cost", r.Objective, 150*10+30*50)
}

func TestOpenRampingEdgeFreesTheFirstStep(t *testing.T) {
	c, s := testcase.OneBus(100, 20)
	s.Thermal = []planning.Thermal{testcase.Thermal("slow", 100, 10), testcase.Thermal("dear", 100, 50)}
	s.Thermal[0].RampUp = new(30.0)
	testcase.Expect(t, "cyclic cost", testcase.Solve(t, c, planning.Options{}).Objective, 70*10+50*50)
	c.Settings.RampingEdge = planning.OpenEdge
	testcase.Expect(t, "open cost", testcase.Solve(t, c, planning.Options{}).Objective, 120*10)
}

func TestLongMinimumUpTimeStaysInItsPeriod(t *testing.T) {
	c, s := testcase.OneBus(50, 50, 0, 0)
	s.Calendar = testcase.Calendar(2, 12, 0, 1)
	s.Thermal = []planning.Thermal{testcase.Thermal("G", 50, 10)}
	s.Thermal[0].MinOutput, s.Thermal[0].MinUpHours = 50, 36
	r := testcase.Solve(t, c, planning.Options{})
	testcase.ExpectSeries(t, "on", testcase.Unit(t, r, "G").On, 1, 1, 0, 0)
	testcase.Expect(t, "cost", r.Objective, 24*50*10)
	testcase.ExpectWarning(t, r, "cut to the period's 24 hours", "G")
}

func TestRenewableRows(t *testing.T) {
	c, s := testcase.OneBus(10, 10)
	s.Calendar = testcase.Calendar(2, 2, 0)
	s.Renewables = []planning.Renewable{testcase.Renewable("W", 20, 0.5, 0), testcase.Renewable("river", 10)}
	s.Renewables[0].MaxNew, s.Renewables[0].VariableCost, s.Renewables[1].Inflow = 4, 3, []float64{8, 50}
	testcase.ExpectModel(t, c, `
		availability(W)[k1]: +1 output(W)[k1] -10 build(W) <= 10
		availability(W)[k2]: none
		output(W)[k2]: from 0 to 0 at 6
		output(river)[k1]: from 0 to 4 at 0
		output(river)[k2]: from 0 to 10 at 0`)
}
