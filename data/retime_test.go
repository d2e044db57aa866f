package data

import (
	"slices"
	"testing"
	"time"
)

func (f files) withSun(profile string) files {
	return f.with("Power_VRES.csv", "g,i,ExisUnits,MaxProd\nSun,Town,1,10\n").with("Power_VRESProfiles.csv", profile)
}

func everyStep(from string, step time.Duration, n int) files {
	return town().with("Power_Demand.csv", timed("Town", from, step, slices.Repeat([]float64{80}, n)...))
}

func TestEnergyIsSharedOutAndPowerIsHeld(t *testing.T) {
	const midnight = "2031-05-01 00:00"
	for name, c := range map[string]struct {
		step          time.Duration
		inflow, share string
		mwh, profile  []float64
	}{
		"a day on shorter steps": {4 * time.Hour, "k,Lake\n1,30\n2,60\n", "k,Sun\n1,0.2\n2,0.8\n", []float64{10, 10, 10, 20, 20, 20}, []float64{.2, .2, .2, .8, .8, .8}},
		"a day on longer steps":  {12 * time.Hour, "k,Lake\n1,1\n2,2\n3,3\n4,4\n", "k,Sun\n1,0\n2,0.4\n3,1\n4,0.6\n", []float64{3, 7}, []float64{.2, .8}},
		"steps that straddle":    {8 * time.Hour, "k,Lake\n1,30\n2,60\n", "k,Sun\n1,0.2\n2,0.8\n", []float64{20, 30, 40}, []float64{.2, .5, .8}},
		"other time stamps": {
			6 * time.Hour, timed("Lake", midnight, 12*time.Hour, 8, 2), timed("Sun", midnight, 3*time.Hour, 0, 1, 1, 1, 0, 0, .2, .4),
			[]float64{4, 4, 1, 1}, []float64{.5, 1, 0, .3},
		},
	} {
		t.Run(name, func(t *testing.T) {
			s := everyStep(midnight, c.step, len(c.mwh)).withLake().with("Power_Inflows.csv", c.inflow).withSun(c.share).load(t).Scenarios[0]
			wantNear(t, s.Storage[0].Inflow, c.mwh...)
			wantNear(t, s.Renewables[0].Profile, c.profile...)
		})
	}
}

func TestARepeatingDayFollowsItsLabels(t *testing.T) {
	fromNoon := everyStep("2031-05-01 12:00", 6*time.Hour, 4)
	for name, day := range map[string]string{
		"times":    "k,Sun\n00:00,0.1\n06:00,0.2\n12:00,0.3\n18:00,0.4\n",
		"unsorted": "k,Sun\n6:00 pm,0.4\n12:00 am,0.1\n6:00 am,0.2\n12:00 pm,0.3\n",
		"ranges":   "k,Sun\n00-06,0.1\n06-12,0.2\n12:00 - 18:00,0.3\n18-24,0.4\n",
		"ends":     "k,Sun\n06:00,0.1\n12:00,0.2\n18:00,0.3\n24:00,0.4\n",
	} {
		t.Run(name, func(t *testing.T) {
			wantNear(t, fromNoon.withSun(day).load(t).Scenarios[0].Renewables[0].Profile, .3, .4, .1, .2)
		})
	}
	wantNear(t, fromNoon.withSun("k,Sun\n21-06,0\n06-21,1\n").load(t).Scenarios[0].Renewables[0].Profile, 1, .5, 0, 1)
	fromNoon.withSun("k,Sun\n00-06,0\n08-24,1\n").wantProblems(t, Options{}, `a gap or an overlap after "00-06"`)
	wantWarning(t, fromNoon.withSun("k,Sun\nk1,0\nk2,1\n").load(t), "out of step with the clock")

	// The clocks go back at 03:00, so that the hour from 02:00 comes twice.
	autumn := town().with("Power_Demand.csv", "time,Town\n2031-10-26T01:00+02:00,1\n2031-10-26T02:00+02:00,1\n2031-10-26T02:00+01:00,1\n2031-10-26T03:00+01:00,1\n")
	wantNear(t, autumn.withSun("k,Sun\n00-02,0\n02-03,0.5\n03-24,1\n").load(t).Scenarios[0].Renewables[0].Profile, 0, .5, .5, 1)
}

func TestPartsOfADayAreMatchedByName(t *testing.T) {
	f := town().with("Power_Demand.csv", "k,Town\ndark,10\nlight,90\n")
	wantNear(t, f.withSun("k,Sun\nLight,0.9\ndark,0.1\n").load(t).Scenarios[0].Renewables[0].Profile, .1, .9)
	f.withSun("k,Sun\nlight,1\ndrak,0\n").wantProblems(t, Options{}, `"drak" is not a step of Power_Demand; the nearest is "dark"`)
	wantWarning(t, f.withSun("k,Sun\nam,1\npm,0\n").load(t), `in the order of the rows, "am" first`)
}

func TestALeapYearMayLackItsLeapDay(t *testing.T) {
	const without = "time,Town\n2032-02-28 00:00,1\n2032-02-28 12:00,2\n2032-03-01 00:00,3\n2032-03-01 12:00,4\n"
	c := town().with("Power_Demand.csv", without).withSun(timed("Sun", "2032-02-28 00:00", 12*time.Hour, .1, .2, .9, .9, .3, .4)).load(t)
	wantWarning(t, c, "29 February is left out")
	wantNear(t, c.Scenarios[0].Buses[0].Demand, 1, 2, 3, 4)
	wantNear(t, c.Scenarios[0].Renewables[0].Profile, .1, .2, .3, .4)
}

func TestDemandMayChangeItsStep(t *testing.T) {
	hours := timed("Town [MWh]", "2031-05-01 00:00", time.Hour, slices.Repeat([]float64{8}, 6)...)
	halves := timed("", "2031-05-01 06:00", 30*time.Minute, slices.Repeat([]float64{5}, 8)...)[len("time,\n"):]
	c := town().with("Power_Demand.csv", hours+halves).load(t)
	wantWarning(t, c, "the steps change here from 1 h to 0.5 h")
	wantNear(t, c.Scenarios[0].Buses[0].Demand, append(slices.Repeat([]float64{8}, 12), slices.Repeat([]float64{10}, 8)...)...)
}
