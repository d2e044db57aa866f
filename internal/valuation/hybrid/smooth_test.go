package hybrid

import (
	"testing"
	"time"

	"github.com/gridplan/gridplan/internal/valuation/service"
	st "github.com/gridplan/gridplan/internal/valuation/servicetest"
)

func smoothing(rule string) *Smooth {
	s := NewSmooth()
	s.Rule, s.PlantMW, s.Tariff, s.AssessFrom, s.AssessTo = rule, 100, 60, 0, 24
	return s
}

func byMinute(power, energy float64, generation ...float64) service.Inputs {
	in := st.Hourly(st.Battery(power, energy, 0.8), st.Series{"generation": generation})
	in.Clock.Step = time.Minute
	return in
}

func TestRampLimitByHand(t *testing.T) {
	// The sunrise passes freely, noise and all. After the first fall each step is within 10% of the last, until 40 MW are too few.
	s := smoothing(rampRule)
	s.RampLimit = 0.1
	in := byMinute(40, 10, 0.2, 0.1, 40, 100, 60, 120, 95, 20)
	o := st.Run(t, s, in)
	st.Same(t, "the output", st.Steps(t, o, "sold_mw"), 0.2, 0.1, 40, 100, 90, 99, 95, 60)
	st.Same(t, "the steps that pass", st.Cells(t, o, "days", "passed_share"), 0.75)
	st.Near(t, "the power needed", st.Figure(t, o, "needed_power_mw"), 85.5-20)
	st.Near(t, "the energy needed", st.Figure(t, o, "needed_energy_mwh"), (30/0.8-21+65.5/0.8)/60)
	st.Near(t, "the gain", st.Gain(t, o, in, "tariff"), 30-21+40)
}

func TestRampLimitOnTheNameplate(t *testing.T) {
	s := smoothing(rampRule)
	s.RampBase = plantBase
	st.Same(t, "the output", st.Steps(t, st.Run(t, s, byMinute(40, 10, 0, 20, 20, 0)), "sold_mw"), 0, 5, 10, 5)
}

func TestMovingAverageByHand(t *testing.T) {
	s := smoothing(seciRule)
	s.WindowMinutes = 2
	// The targets are 50, 50, 50, 47 and 50. The last gap is beyond the battery, which passes by giving all it has.
	in := byMinute(10, 5, 50, 50, 44, 56, 20)
	o := st.Run(t, s, in)
	st.Same(t, "the target", st.Steps(t, o, "target_mw"), 50, 50, 50, 47, 50)
	st.Same(t, "the battery", o.Store.Output(), 0, 0, 6*0.9201, -9*1.0799, 10)
	st.Same(t, "the steps that pass alone", st.Cells(t, o, "days", "passed_share_without_battery"), 0.4)
	st.Near(t, "the availability", st.Figure(t, o, "availability"), 1)
	st.Near(t, "the availability alone", st.Figure(t, o, "availability_without_battery"), 0)

	s.Aim = edgeAim
	st.Same(t, "the output at the band's edge", st.Steps(t, st.Run(t, s, in), "sold_mw"), 50, 50, 50*0.9201, 47*1.0799, 30)
}

func TestEmptyBatteryFailsTheDay(t *testing.T) {
	in := byMinute(10, 5, 50, 20, 10, 5)
	in.Battery.InitialSOC = 0
	o := st.Run(t, smoothing(seciRule), in)
	st.Same(t, "the month's availability", st.Cells(t, o, "months", "availability"), 0)
	if len(o.Warnings) != 1 {
		t.Errorf("the warnings are %q, want one on the availability", o.Warnings)
	}
}
