package generation_test

import (
	"testing"

	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/planning"
)

func TestStartupAndShutdownRamps(t *testing.T) {
	for name, c := range map[string]struct {
		start, stop, ramp *float64
		want              []float64
	}{
		"blank":              {nil, nil, nil, []float64{0, 10, 25, 10, 0, 0}},
		"full":               {new(60.0), new(999.0), nil, []float64{0, 25, 25, 25, 0, 0}},
		"each its own":       {new(22.0), new(15.0), nil, []float64{0, 22, 25, 15, 0, 0}},
		"quicker than ramps": {new(17.0), new(20.0), new(1.0), []float64{0, 17, 21, 20, 0, 0}},
	} {
		t.Run(name, func(t *testing.T) {
			system, s := testcase.OneBus(0, 25, 25, 25, 0, 0)
			s.Calendar = testcase.Calendar(6, 4, 0)
			unit := testcase.Thermal("peaker", 60, 100)
			unit.MinOutput, unit.StartupRamp, unit.ShutdownRamp, unit.RampUp, unit.RampDown = 10, c.start, c.stop, c.ramp, c.ramp
			s.Thermal = []planning.Thermal{unit}
			testcase.ExpectSeries(t, "output", testcase.Unit(t, testcase.Solve(t, system, planning.Options{}), "peaker").Output, c.want...)
		})
	}
}
