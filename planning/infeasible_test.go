package planning_test

import (
	"errors"
	"testing"

	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/storage"
)

type impossible struct {
	change func(*planning.Settings, *planning.Scenario)
	// seenByCheck is set where no solve is needed.
	seenByCheck bool
	want        string
}

// Each case starts from two 100 MW units and a demand of 100, 150 and 120 MW.
var impossibles = map[string]impossible{
	"firm capacity": {func(set *planning.Settings, s *planning.Scenario) {
		set.MinFirmShare, s.Thermal[0].FirmShare, s.Thermal[0].MaxNew = 1.2, 0.8, 1
	}, true, "firm capacity is missed by 20 MW"},
	"reserve": {func(set *planning.Settings, s *planning.Scenario) {
		set.ReserveUp, s.Thermal[0].MinOutput, s.Thermal[1].MinOutput = 0.1, 100, 89
	}, true, "upward reserve is missed by up to 4 MW at 2 steps: rp1 k2, rp1 k3"},
	"reserve that a ramp limits": {func(set *planning.Settings, s *planning.Scenario) {
		s.Buses[0].Demand, s.Calendar, s.Thermal = []float64{100}, testcase.Calendar(1, 1, 0), s.Thermal[:1]
		set.ReserveDown, s.Thermal[0].RampDown = 0.1, new(4.0)
	}, false, "downward reserve is missed by 6 MW at step rp1 k1"},
	"inertia": {func(set *planning.Settings, s *planning.Scenario) {
		set.MinInertia, s.Thermal[0].Inertia = 9, 4
	}, true, "inertia is missed by up to 5 s at 3 steps: rp1 k1, rp1 k2, rp1 k3"},
	"CO2 budget against reserve": {func(set *planning.Settings, s *planning.Scenario) {
		set.ReserveDown, set.CO2, set.CO2Budget = 0.1, true, new(10e-6)
		s.Thermal[0].CO2PerFuel, s.Thermal[1].CO2PerFuel = 1, 1
	}, false, "CO2 budget is missed by 27 t"},
	"clean share against whole units": {func(set *planning.Settings, s *planning.Scenario) {
		set.MinInertia, set.MinCleanShare, s.Thermal[0].Inertia, s.Thermal[0].MinOutput = 1, 0.8, 10, 50
	}, false, "clean share is missed by 76 MWh"},
	"import beyond the connections": {func(set *planning.Settings, s *planning.Scenario) {
		set.Hubs, s.Hubs = true, []network.Hub{fixedHub(0, 530, 0)}
	}, true, "fixed import from hub H is missed by 30 MW at step rp1 k2"},
	"export beyond the supply": {func(set *planning.Settings, s *planning.Scenario) {
		set.Hubs, s.Hubs = true, []network.Hub{fixedHub(0, 0, -260)}
	}, false, "fixed export to hub H is missed by 60 MW at step rp1 k3"},
	"initial level under the floor": {func(_ *planning.Settings, s *planning.Scenario) {
		s.Storage = []storage.Unit{testcase.Battery("B", 10, 10)}
		s.Storage[0].MinLevel, s.Storage[0].InitialLevel = 0.3, new(0.1)
	}, true, "initial level of B is missed by 20 MWh"},
	"floor of a leaking store": {func(_ *planning.Settings, s *planning.Scenario) {
		s.Storage = []storage.Unit{testcase.Battery("B", 10, 10)}
		s.Storage[0].MaxCharge, s.Storage[0].MinLevel, s.Storage[0].SelfDischarge = 0, 0.5, 0.1
	}, false, "energy to keep the level of B is missed by up to 5 MWh at 3 steps: rp1 k1, rp1 k2, rp1 k3"},
}

func fixedHub(volume ...float64) network.Hub {
	return network.Hub{
		Name: "H", FixedImport: true, FixedExport: true, Volume: volume, Price: make([]float64, len(volume)),
		Connections: []network.Connection{{Bus: "A", MaxImport: 500, MaxExport: 500}},
	}
}

func TestInfeasibilityIsExplained(t *testing.T) {
	for name, test := range impossibles {
		t.Run(name, func(t *testing.T) {
			c, s := meritOrder(100, 150, 120)
			test.change(&c.Settings, s)
			want := "no plan satisfies the case:\n  " + test.want
			for _, method := range []planning.Method{planning.AutoMethod, planning.PlainMethod} {
				_, err := planning.Solve(t.Context(), c, planning.Options{Method: method})
				if _, ok := errors.AsType[*planning.InfeasibleError](err); !ok || err.Error() != want {
					t.Errorf("%s gives: %v\nwant: %s", method, err, want)
				}
			}
			if err := planning.CheckRequirements(c); (err != nil) != test.seenByCheck || err != nil && err.Error() != want {
				t.Errorf("the check gives: %v", err)
			}
		})
	}
}

func TestInfeasibilityNamesItsScenario(t *testing.T) {
	c := lowAndHigh()
	c.Settings.ReserveUp = 2.5
	want := "no plan satisfies the case:\n  scenario high: upward reserve is missed by 50 MW at step rp1 k1"
	if err := planning.CheckRequirements(c); err == nil || err.Error() != want {
		t.Errorf("got %v", err)
	}
}
