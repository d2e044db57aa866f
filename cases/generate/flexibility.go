package main

import "github.com/gridplan/gridplan/dsm"

// flexibility returns the thesis' sectors, delays and prices, on smooth daily profiles of about the thesis' size.
func flexibility() dsm.Programme {
	// Loads that can be put off run by day or in the evening, so there is most room to add them at night.
	profile := func(mean, swing, peakHour float64) []float64 {
		return hourly(3, func(t int) float64 { return mean + swing*wave(float64(t%24), peakHour, 24) })
	}
	shiftCost := [24]float64{35, 30, 30, 30, 30, 30, 35, 45, 45, 45, 55, 55, 55, 45, 45, 45, 45, 45, 55, 60, 60, 55, 45, 35}
	return dsm.Programme{
		Sectors: []dsm.Sector{
			{Name: "CTS", DelayHours: 1, Up: profile(0.14, 0.07, 2), Down: profile(0.245, 0.035, 12)},
			{Name: "emobility", DelayHours: 5, Up: profile(0.008, 0.008, 2), Down: profile(0.005, 0.004, 18)},
			{Name: "Resid_cf", DelayHours: 2, Up: profile(0.24, 0.11, 4), Down: profile(0.10, 0.04, 16)},
			{Name: "Resid_wd", DelayHours: 6, Up: profile(0.095, 0.045, 3), Down: profile(0.04, 0.025, 17)},
		},
		ShiftCost: map[string][]float64{dsm.AllBuses: hourly(0, func(t int) float64 { return shiftCost[t%24] })},
		Shedding:  []dsm.ShedSegment{{Name: "seg01", Share: 0.0025, Penalty: 400}},
	}
}
