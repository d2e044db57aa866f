package storage_test

import (
	"testing"

	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/storage"
)

func TestALinkedStoreNeedsEnergyForItsReserve(t *testing.T) {
	c, s := testcase.OneBus(100, 100, 100, 100)
	s.Calendar = testcase.Calendar(2, 12, 0, 1)
	spare, store := testcase.Thermal("spare", 100, 500), testcase.Battery("store", 30, 4)
	spare.NoLoadCost, store.LongDuration = 1000, true
	s.Thermal, s.Storage = []planning.Thermal{testcase.Thermal("base", 100, 20), spare}, []storage.Unit{store}
	c.Settings.ReserveUp, c.Settings.Relax = 0.25, true
	window := testcase.Solve(t, c, planning.Options{})
	testcase.Expect(t, "cost with windows", window.Objective, 48*2000)
	testcase.ExpectWarning(t, window, "store sells reserve for which its level lacks")

	// Its 120 MWh back 5 MW for two steps, so a fifth of the spare unit must be on.
	c.Settings.Linking = planning.ExactLinking
	testcase.Expect(t, "exact cost", testcase.Solve(t, c, planning.Options{}).Objective, 48*(2000+200))
}

func TestCyclesAreCountedWithinEachPeriod(t *testing.T) {
	// One day fills the battery and then empties it, and the other does so the other way round.
	c, s := testcase.OneBus(0, 5, 5, 0)
	s.Calendar = testcase.Calendar(2, 12, 0, 1)
	s.Renewables, s.Storage = []planning.Renewable{testcase.Renewable("sun", 5, 1, 0, 0, 1)}, []storage.Unit{testcase.Battery("cell", 5, 12)}
	testcase.Expect(t, "cycles", testcase.Solve(t, c, planning.Options{}).Operations[0].Storage[0].FullCycles, 2)
}

func TestAReservoirWithoutIsLDESIsTold(t *testing.T) {
	c, s := testcase.OneBus(10, 10, 10, 10)
	s.Calendar = testcase.Calendar(2, 12, 0, 1)
	s.Thermal, s.Storage = []planning.Thermal{testcase.Thermal("gas", 100, 20)}, []storage.Unit{testcase.Battery("lake", 10, 500)}
	testcase.ExpectWarning(t, testcase.Solve(t, c, planning.Options{}), "without IsLDES", "lake")
}
