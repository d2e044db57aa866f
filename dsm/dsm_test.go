package dsm_test

import (
	"slices"
	"testing"

	"github.com/gridplan/gridplan/dsm"
	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
)

// flexible has days of four 6-hour steps, whose load may rise by 10% or fall by 20% at 3 a MWh.
// Power costs 20 up to 100 MW, and 70 beyond.
func flexible(delayHours float64, demand ...float64) (*planning.Case, *planning.Scenario) {
	c, s := testcase.OneBus(demand...)
	always := func(value float64) []float64 { return slices.Repeat([]float64{value}, len(demand)) }
	s.Calendar = testcase.Calendar(len(demand), 6, 0)
	s.Thermal = []planning.Thermal{testcase.Thermal("cheap", 100, 20), testcase.Thermal("dear", 100, 70)}
	s.DSM = dsm.Programme{
		Sectors:   []dsm.Sector{{Name: "S", DelayHours: delayHours, Up: always(0.1), Down: always(0.2)}},
		ShiftCost: map[string][]float64{dsm.AllBuses: always(3)},
	}
	c.Settings.DSM = true
	return c, s
}

func TestRows(t *testing.T) {
	c, s := flexible(11, 100, 100, 100, 100, 50, 50)
	s.DSM.Shedding = []dsm.ShedSegment{{Name: "first", Share: 0.05, Penalty: 400}}
	s.DSM.Sectors[0].Up[2] = 0
	testcase.ExpectModel(t, c, `
		shed(A,first)[k5]: from 0 to 2.5 at 2400
		shift_up(A,S)[k1]: from 0 to 10 at 0
		shift_down(A,S)[k1]: from 0 to 20 at 18
		shift_limit(A,S)[k1]: +1 shift_up(A,S)[k1] +1 shift_down(A,S)[k1] <= 20
		shift_limit(A,S)[k3]: none
		shift_delay(A,S)[k1]: +1 shift_up(A,S)[k1] -1 shift_down(A,S)[k2] -1 shift_down(A,S)[k4] <= 0
		shift_delay(A,S)[k3]: none
		shift_delay(A,S)[k5]: +1 shift_up(A,S)[k5] -1 shift_down(A,S)[k6] <= 0
		shift_energy(A,S)[1]: +6 shift_up(A,S)[k5] +6 shift_up(A,S)[k6] -6 shift_down(A,S)[k5] -6 shift_down(A,S)[k6] = 0`)
	s.DSM.ShiftCost["A"] = []float64{5, 5, 5, 5, 5, 5}
	testcase.ExpectModel(t, c, `shift_down(A,S)[k1]: from 0 to 20 at 30`)
}

func TestDelayFollowsElapsedHours(t *testing.T) {
	c, s := flexible(3, 100, 100, 100, 100)
	for k, hours := range []float64{1, 2, 20, 1} {
		s.Calendar.Steps[k].Hours = hours
	}
	testcase.ExpectModel(t, c, `
		shift_delay(A,S)[k3]: +1 shift_up(A,S)[k3] -1 shift_down(A,S)[k1] -1 shift_down(A,S)[k2] <= 0
		shift_delay(A,S)[k4]: +1 shift_up(A,S)[k4] -1 shift_down(A,S)[k1] -1 shift_down(A,S)[k2] <= 0`)
}

func TestLoadMovesFromThePeakAndEarnsTheSpread(t *testing.T) {
	c, _ := flexible(6, 50, 150, 60, 100)
	r := testcase.Solve(t, c, planning.Options{})
	shift := r.Operations[0].Buses[0].Shifts[0]
	testcase.ExpectSeries(t, "up", shift.Up, 5, 0, 6, 0)
	testcase.ExpectSeries(t, "down", shift.Down, 0, 11, 0, 0)
	testcase.Expect(t, "earnings", testcase.Account(t, r.Ledger, "DSM A").Profit, 6*11*(70-20-3))
}

func TestSheddingBeatsDearerPower(t *testing.T) {
	c, s := flexible(0, 50, 150)
	s.DSM.Shedding = []dsm.ShedSegment{{Name: "first", Share: 0.1, Penalty: 40}, {Name: "second", Share: 0.1, Penalty: 90}}
	r := testcase.Solve(t, c, planning.Options{})
	testcase.ExpectSeries(t, "shed", r.Operations[0].Buses[0].Shed, 0, 15)
	testcase.Expect(t, "cost of shedding", r.Costs["shedding"], 6*15*40)
}

func TestLongDelayStaysInItsDay(t *testing.T) {
	c, s := flexible(36, 50, 50, 50, 50, 150, 150, 150, 150)
	s.Calendar = testcase.Calendar(4, 6, 0, 1)
	r := testcase.Solve(t, c, planning.Options{})
	testcase.Expect(t, "cost with nothing shifted", r.Objective, 24*(150*20+50*70))
	testcase.ExpectWarning(t, r, "cut to the day's 24 hours", "S")
}

func TestDelayShorterThanAStepShiftsNothing(t *testing.T) {
	c, _ := flexible(5, 50, 150, 60, 100)
	r := testcase.Solve(t, c, planning.Options{})
	testcase.Expect(t, "cost with nothing shifted", r.Objective, 6*(310*20+50*70))
	testcase.ExpectWarning(t, r, "shorter than a step", "S")
}

func TestTheWindowLetsLoadMoveTooFarAndSaysSo(t *testing.T) {
	// The dear first step has no neighbour that can take load. The fifth's 10 MW back a shift up on either side of it.
	c, s := flexible(3, 110, 100, 100, 50, 100, 50, 100, 100)
	s.Calendar = testcase.Calendar(8, 3, 0)
	s.DSM.Sectors[0].Up, s.DSM.Sectors[0].Down = []float64{0, 0, 0, 0.2, 0, 0.2, 0, 0}, []float64{0.2, 0, 0, 0, 0.1, 0, 0, 0}
	const unshifted = 3 * (700*20 + 10*70)
	window := testcase.Solve(t, c, planning.Options{})
	testcase.Expect(t, "cost with a window", window.Objective, unshifted-3*(10*50-20*3))
	testcase.ExpectWarning(t, window, "30 MWh a year of load moves further than DelayTime")

	c.Settings.DSMDelay = planning.ExactDelay
	testcase.Expect(t, "exact cost", testcase.Solve(t, c, planning.Options{}).Objective, unshifted)
	s.DSM.Sectors[0].DelayHours = 9
	testcase.Expect(t, "exact cost within reach", testcase.Solve(t, c, planning.Options{}).Objective, unshifted-3*10*(50-3))
}

func TestShedAndShiftedLoadNeverExceedTheLoad(t *testing.T) {
	c, s := flexible(12, 100, 100)
	s.Calendar = testcase.Calendar(2, 12, 0)
	s.Thermal, s.Renewables = nil, []planning.Renewable{testcase.Renewable("sun", 500, 0, 1)}
	s.DSM.Sectors[0].Up, s.DSM.Sectors[0].Down = []float64{0.8, 0.8}, []float64{0.8, 0.8}
	s.DSM.Shedding = []dsm.ShedSegment{{Name: "a", Share: 0.5, Penalty: 40}, {Name: "b", Share: 0.9, Penalty: 60}}
	s.Hubs = []network.Hub{{Name: "X", Connections: []network.Connection{{Bus: "A", MaxExport: 500}}, Volume: []float64{-500, 0}, Price: []float64{300, 0}}}
	c.Settings.Hubs = true
	// Nothing can be exported at night: 80 MW are shifted, and the other 20 shed.
	testcase.Expect(t, "cost", testcase.Solve(t, c, planning.Options{}).Objective, 12*(80*3+20*40))
}
