package dimension

import (
	"math"
	"strings"
	"testing"
)

var (
	megawatts = Wanted{Unit: "MW"}
	fuelPrice = Wanted{Unit: "currency/MWh", OfFuel: true}
	ramp      = Wanted{Unit: "MW/h", Also: []string{"MW"}, ShareOf: "MaxProd"}
	annuity   = Wanted{Unit: "currency/MW/year"}
	lineCost  = Wanted{Unit: "millions/year", Also: []string{"millions"}}
	budget    = Wanted{Unit: "Mt/year", Also: []string{"Mt"}}
	leak      = Wanted{Also: []string{"1/h"}}
)

// Each value is 1, in a step of a quarter of an hour, for a unit of 200 MW.
func TestConversions(t *testing.T) {
	for _, c := range []struct {
		wanted Wanted
		is     map[string]float64
	}{
		{megawatts, map[string]float64{"kW": 0.001, "GW": 1000, "W": 1e-6, "mw": 1, "MW_el": 1, "MWe": 1, "MVA": 1, "kWp": 0.001, "MWh/h": 1, "-": 1, "0-N": 1}},
		{fuelPrice, map[string]float64{
			"EUR/GJ": 3.6, "$/MMBtu": 3.412142, "ct/kWh": 10, "c€/kWh": 10, "EUR cent/kWh": 10, "p/therm": 0.3412142, "€/MWh": 1, "$/MWHr": 1, "Rs/kWh": 1000,
			"k€/GWh": 1, "EUR2020/MWh_th": 1, "2018 USD per MWh": 1, "SEK/MWh": 1, "öre/kWh": 10, "€ MWh-1": 1, "MW or €/MWh": 1, "M€/TWh": 1, "eur_per_kwh": 1000,
		}},
		{ramp, map[string]float64{"MW/min": 60, "MW/15 min": 4, "MW": 1, "kW": 0.001, "%/h": 2, "%/min": 120, "p.u./h": 200, "p.u.": 200, "%": 2}},
		{annuity, map[string]float64{"€/kW/a": 1000, "$/kW-yr": 1000, "EUR/(kW·a)": 1000, "€/kWa": 1000, "€/MW p.a.": 1, "$/kW-month": 12000, "k€/MW/year": 1000}},
		{lineCost, map[string]float64{"M€": 1, "MEUR/a": 1, "Mio. €": 1, "$M": 1, "EUR/year": 1e-6, "k$": 0.001, "millions": 1, "1000 EUR": 0.001, "10^6 €/y": 1}},
		{budget, map[string]float64{"t/year": 1e-6, "Mt CO2/y": 1, "ktCO2": 0.001, "t": 1e-6, "million tonnes": 1, "t/day": 365e-6}},
		{Wanted{Unit: "t/MWh"}, map[string]float64{"kg/MWh": 0.001, "g/kWh": 0.001, "tCO2/MWh": 1, "kg/GJ": 0.0036, "lb/MMBtu": 0.00154772, "kg CO₂/kWh": 1}},
		{Wanted{Unit: "h"}, map[string]float64{"min": 1.0 / 60, "days": 24, "MWh/MW": 1, "kWh/kW": 1}},
		{Wanted{Unit: "s"}, map[string]float64{"MWs/MVA": 1}},
		{Wanted{Unit: "degrees"}, map[string]float64{"rad": 57.29578, "+/- °": 1}},
		{Wanted{}, map[string]float64{"%": 0.01, "0-100%": 0.01, "%, 0-1": 1, "0, 1": 1, "p.u.": 1, "above 0, up to 1": 1, "1 to 100, whole": 1, "MWh_el/MWh_th": 1}},
		{leak, map[string]float64{"%/h": 0.01, "1/h": 1}},
		{Wanted{Unit: "MW", ByStep: true}, map[string]float64{"MWh": 4, "kWh": 0.004, "MWh/15min": 4}},
		{Wanted{Unit: "MWh", ByStep: true}, map[string]float64{"MW": 0.25, "GWh": 1000, "GWh/day": 1000.0 / 96, "MWh/step": 1}},
	} {
		for stated, want := range c.is {
			conversion, err := Convert(stated, c.wanted)
			if got := conversion.Apply(1, 0.25, 200); err != nil || math.Abs(got/want-1) > 1e-5 || (conversion.Note == "") != (want == 1) {
				t.Errorf("1 %s is %v %s, want %v (%q, %v)", stated, got, c.wanted.Unit, want, conversion.Note, err)
			}
		}
	}
}

func TestUncertainUnitsAreRefusedByName(t *testing.T) {
	for stated, wanted := range map[string]Wanted{
		"ohm": {Unit: "p.u."}, "Ω": {Unit: "p.u."}, "MWh": megawatts, "%": megawatts, "kA": megawatts, "EUR/t": fuelPrice, "$/bbl": fuelPrice, "$/MBtu": fuelPrice,
		"€/kW": annuity, "€/MWh": annuity, "Btu/kWh": {}, "GJ/MWh": {}, "MW": {}, "%/day": leak, "m3/s": {Unit: "MWh", ByStep: true}, "min": ramp,
		"$/MT": {Unit: "currency/t"}, "€/MW": {Unit: "currency"}, "€/km": lineCost, "MWs": {Unit: "s"},
	} {
		if c, err := Convert(stated, wanted); err == nil || !strings.Contains(err.Error(), stated) {
			t.Errorf("%s for %s gives %+v, %v", stated, wanted.Unit, c, err)
		}
	}
}

func TestDoubtsAreTold(t *testing.T) {
	for stated, wanted := range map[string]Wanted{"€/MW": annuity, "€/MWh_el": fuelPrice, "nameplate": megawatts, "MT/year": budget} {
		if c, err := Convert(stated, wanted); err != nil || c.Changes() || !strings.Contains(c.Note, stated) {
			t.Errorf("%s gives %+v, %v", stated, c, err)
		}
	}
}

func FuzzConvert(f *testing.F) {
	for _, seed := range []string{"EUR/GJ", "%, 0-1", "10^6 €/y", "MW/15 min", "kg CO₂/kWh", strings.Repeat("%", 160)} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, stated string) {
		for _, wanted := range []Wanted{megawatts, fuelPrice, ramp, annuity, lineCost, budget, leak} {
			if c, err := Convert(stated, wanted); err == nil && (c.Changes() && c.Note == "" || !(c.Apply(1, 1, 1) > 0)) {
				t.Errorf("%q for %s gives %+v", stated, wanted.Unit, c)
			}
		}
	})
}
