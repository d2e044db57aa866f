package storage_test

import (
	"testing"

	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/storage"
)

// withStore has power at 20 up to 100 MW and at 70 beyond, and a lossless store "B".
func withStore(mw, hours float64, demand ...float64) (*planning.Case, *storage.Unit) {
	c, s := testcase.OneBus(demand...)
	s.Thermal = []planning.Thermal{testcase.Thermal("cheap", 100, 20), testcase.Thermal("dear", 500, 70)}
	s.Storage = []storage.Unit{testcase.Battery("B", mw, hours)}
	return c, &s.Storage[0]
}

// fullUnit has P = 10, C = 5, E = 40, one copy and room for two more, on three steps of 2 hours.
func fullUnit() (*planning.Case, *storage.Unit) {
	c, u := withStore(10, 4, 100, 100, 100)
	c.Scenarios[0].Calendar = testcase.Calendar(3, 2, 0)
	u.MaxNew, u.MaxCharge, u.DischargeEfficiency, u.ChargeEfficiency, u.SelfDischarge = 2, 5, 0.8, 0.9, 0.1
	u.MinLevel, u.InitialLevel, u.Inflow = 0.25, new(0.5), []float64{3, 0, 0}
	u.VariableCost, u.InvestCostPerMW, u.InvestCostPerMWh = 4, 100, 50
	c.Settings.ReserveUp, c.Settings.ReserveDown, c.Settings.ReserveUpCost, c.Settings.SpillCost = 0.1, 0.1, 0.5, 7
	return c, u
}

func TestRows(t *testing.T) {
	c, _ := fullUnit()
	c.Settings.ForbidOverlap = true
	testcase.ExpectModel(t, c, `
		build(B): integer from 0 to 2 at 3000
		discharge(B)[k1]: from 0 to 30 at 8
		charge(B)[k1]: from 0 to 15 at 0
		spill(B)[k1]: from 0 to inf at 7
		reserve_up(B)[k1]: from 0 to 30 at 4
		reserve_down(B)[k1]: from 0 to 30 at 0
		discharge_max(B)[k1]: +1 discharge(B)[k1] -1 charge(B)[k1] +1 reserve_up(B)[k1] -10 build(B) <= 10
		charge_max(B)[k1]: +1 charge(B)[k1] -1 discharge(B)[k1] +1 reserve_down(B)[k1] -5 build(B) <= 5
		converter(B)[k1]: +1 discharge(B)[k1] +2 charge(B)[k1] -10 build(B) <= 10
		discharge_only(B)[k1]: +1 discharge(B)[k1] -30 discharging(B)[k1] <= 0
		charge_only(B)[k1]: +1 charge(B)[k1] +15 discharging(B)[k1] <= 15
		level_balance(B)[k1]: +1 level(B)[k1] -0.81 level(B)[k3] -1.8 charge(B)[k1] +2.5 discharge(B)[k1] +1 spill(B)[k1] = 3
		level_min(B)[k1]: +1 level(B)[k1] -2 reserve_up(B)[k1] -2 reserve_up(B)[k3] -10 build(B) >= 10
		level_max(B)[k1]: +1 level(B)[k1] +2 reserve_down(B)[k1] +2 reserve_down(B)[k3] -40 build(B) <= 40
		level_initial(B): +1 level(B)[k3] -20 build(B) = 20`)
}

func TestRowsLikeLEGO(t *testing.T) {
	c, _ := fullUnit()
	c.Settings.LikeLEGO = true
	testcase.ExpectModel(t, c, `
		converter(B)[k1]: none
		level(B)[k1]: from 30 to inf at 0
		level_balance(B)[k2]: +1 level(B)[k2] -1 level(B)[k1] -1.8 charge(B)[k2] +2.5 discharge(B)[k2] +1 spill(B)[k2] = 0`)
}

func TestExistingUnitWithoutReserveNeedsOnlyBounds(t *testing.T) {
	c, u := fullUnit()
	c.Settings.ReserveUp, c.Settings.ReserveDown, u.MaxNew, u.MaxCharge = 0, 0, 0, 0
	testcase.ExpectModel(t, c, `
		level(B)[k1]: from 10 to 40 at 0
		discharge(B)[k1]: from 0 to 10 at 8
		charge(B)[k1]: none
		level_max(B)[k1]: none
		discharge_max(B)[k1]: none`)
}

func TestArbitrageAndItsLedger(t *testing.T) {
	c, u := withStore(10, 4, 50, 150)
	u.ChargeEfficiency, u.VariableCost = 0.8, 5
	r := testcase.Solve(t, c, planning.Options{})
	a, use := testcase.Account(t, r.Ledger, "B"), r.Storage[0]
	testcase.ExpectSeries(t, "revenue, charging, running cost and profit",
		[]float64{a.SpotRevenue, a.SpotCost, a.OperatingCost, a.Profit}, 8*70, 10*20, 8*5, 320)
	testcase.ExpectSeries(t, "MWh out and in, spot share and mark-up",
		[]float64{use.DischargedMWh, use.ChargedMWh, use.SpotShare, use.MarkUp}, 8, 10, 1, 70.0/45)
}

func TestOpenEdgeGivesAFreeStart(t *testing.T) {
	c, _ := withStore(10, 1, 150, 150, 150)
	testcase.Expect(t, "cyclic cost", testcase.Solve(t, c, planning.Options{}).Objective, 3*(2000+50*70))
	// The first step has no balance, and ends with a full store.
	c.Settings.StorageEdge = planning.OpenEdge
	testcase.Expect(t, "open cost", testcase.Solve(t, c, planning.Options{}).Objective, 3*(2000+50*70)-20*70)

	c, _ = fullUnit()
	c.Settings.StorageEdge = planning.OpenEdge
	testcase.ExpectModel(t, c, `
		level_balance(B)[k1]: none
		level_max(B)[k1]: +1 level(B)[k1] +2 reserve_down(B)[k1] -40 build(B) <= 40`)
}

func TestFullBatteryBesideASurplus(t *testing.T) {
	// Charging 10 MW and giving 5 back takes the 5 MW that nothing else can.
	c, u := withStore(20, 1, -5)
	c.Scenarios[0].Thermal = nil
	u.ChargeEfficiency, u.InitialLevel, u.VariableCost = 0.5, new(1.0), 1
	r := testcase.Solve(t, c, planning.Options{})
	testcase.ExpectSeries(t, "overlap and excess", []float64{r.Storage[0].OverlapMWh, r.ExcessMWh}, 5, 0)
	testcase.ExpectWarning(t, r, "5 MWh", "overlap", "B")

	c.Settings.ForbidOverlap = true
	r = testcase.Solve(t, c, planning.Options{})
	testcase.ExpectSeries(t, "overlap and excess when forbidden", []float64{r.Storage[0].OverlapMWh, r.ExcessMWh}, 0, 5)
	testcase.ExpectWarning(t, r, "5 MWh", "excess", "A")
}
