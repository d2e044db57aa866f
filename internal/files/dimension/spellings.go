package dimension

import (
	"strings"

	"golang.org/x/text/currency"
)

// The base dimensions. Energy is power times time.
const (
	money = iota
	power
	duration
	mass
	angle
	// foreign is anything that no column holds, such as volts or cubic metres.
	foreign
	bases
)

const (
	gigajoulesPerMWh = 3.6
	gigajoulesPerBtu = 1.05505585262e-6
	tonnesPerPound   = 0.45359237e-3
)

// spellings has each unit under all its names, in lower case. The base units are the MW, the hour, the tonne and the degree.
var spellings = func() map[string]unit {
	all := map[string]unit{}
	add := func(u unit, names string) {
		for name := range strings.FieldsSeq(names) {
			all[name] = u
		}
	}
	of := func(base int, times, over float64) unit {
		u := number(times, over)
		u.exponents[base] = 1
		return u
	}
	hours := func(times, over float64) unit {
		u := of(duration, times, over)
		u.hours = times / over
		return u
	}
	energy := func(times, over float64) unit {
		u := of(power, times, over)
		u.exponents[duration], u.energies = 1, 1
		return u
	}
	add(hours(1, 3600), "s sec secs second seconds")
	add(hours(1, 60), "min mins minute minutes")
	add(hours(1, 1), "h hr hrs hour hours hourly")
	add(hours(24, 1), "d day days daily")
	add(hours(168, 1), "wk week weeks")
	add(hours(730, 1), "mo month months")
	add(hours(8760, 1), "a y yr yrs year years annum")
	for prefix, size := range map[string]float64{"": 1, "k": 1e3, "m": 1e6, "g": 1e9, "t": 1e12} {
		with := func(names string) string { return prefix + strings.ReplaceAll(names, " ", " "+prefix) }
		add(of(power, size, 1e6), with("w we wel wth wt wp wac wdc va"))
		add(energy(size, 1e6), with("wh whr whe whel whth wht"))
		add(energy(size, gigajoulesPerMWh*1e9), with("j"))
		add(of(power, size, 1e6).times(all["s"], 1), with("ws"))
		add(of(power, size, 1e6).times(all["a"], 1), with("wa wy wyr"))
		add(of(foreign, 1, 1), with("v var ohm ω"))
	}
	add(energy(1e6, gigajoulesPerMWh), "pj")
	add(energy(gigajoulesPerBtu, gigajoulesPerMWh), "btu")
	add(energy(1e5*gigajoulesPerBtu, gigajoulesPerMWh), "therm therms")
	add(energy(1e6*gigajoulesPerBtu, gigajoulesPerMWh), "mmbtu dth")
	add(energy(4.1868e-3, gigajoulesPerMWh), "mcal")
	add(energy(4.1868, gigajoulesPerMWh), "gcal")
	add(energy(11.63, 1), "toe")
	add(of(mass, 1, 1e6), "g")
	add(of(mass, 1, 1e3), "kg")
	add(of(mass, 1, 1), "t ton tons tonne tonnes")
	add(of(mass, 1e3, 1), "kt kton")
	add(of(mass, 1e6, 1), "mt mton mtons")
	add(of(mass, 1e9, 1), "gt")
	add(of(mass, tonnesPerPound, 1), "lb lbs")
	add(of(mass, 2000*tonnesPerPound, 1), "shortton shorttons")
	add(of(angle, 1, 1), "° deg degree degrees")
	add(of(angle, 180, 3.141592653589793), "rad radian radians")
	add(of(foreign, 1, 1), "ohms ka amp amps km mi mile miles m3 hm3 nm3 l litre litres bbl barrel barrels gal gallon mcf hp hz")
	add(of(money, 1, 1), "currency money")
	add(of(money, 1, 100), "c ct cts cent cents ¢ p pence øre öre paise")
	add(number(1e3, 1), "k thousand thousands")
	add(number(1e6, 1), "mio mn million millions")
	add(number(1e9, 1), "bn billion billions")
	add(number(1, 100), "% percent pct")
	add(number(1, 1), "pu share shares fraction")
	return all
}()

// remarks say what a quantity is of, or that it is a plain number, and change nothing.
var remarks = strings.Fields(`el e elec electric electrical th thermal fuel heat co2 co2e co2eq eq lhv hhv net gross ac dc installed real
	start starts startup cycle cycles unit units copy copies step in of
	n number float integer count factor ratio text any whole or to up more above below`)

// currencySigns map to what messages call the currency.
var currencySigns = map[string]string{
	"€": "EUR", "euro": "EUR", "euros": "EUR", "eur": "EUR", "$": "$", "us$": "$", "usd": "$", "dollar": "$", "dollars": "$",
	"a$": "AUD", "£": "GBP", "gbp": "GBP", "¥": "¥", "₹": "INR", "rs": "INR", "inr": "INR", "r$": "BRL",
}

// CurrencyOf returns one name for all spellings of a currency, or "" for any other word.
func CurrencyOf(word string) string {
	if name := currencySigns[strings.ToLower(word)]; name != "" {
		return name
	}
	if _, err := currency.ParseISO(word); err == nil && word == strings.ToUpper(word) {
		return word
	}
	return ""
}

// moneyPrefixes are those of k€, MEUR and the like. T is German for a thousand.
var moneyPrefixes = map[string]unit{
	"": number(1, 1), "k": number(1e3, 1), "t": number(1e3, 1), "m": number(1e6, 1), "mm": number(1e6, 1), "bn": number(1e9, 1),
	"c": number(1, 100), "ct": number(1, 100),
}

// lookUp returns the unit of a word, and the currency that it names.
func lookUp(word string) (u unit, currencyName string, ok bool) {
	lower := strings.ToLower(word)
	if word == "MT" { // a metric tonne to some, and a megatonne to others
		return unit{}, "", false
	}
	for _, gas := range []string{"", "co2", "co2e", "co2eq"} {
		if u, ok := spellings[strings.TrimSuffix(lower, gas)]; ok {
			return u, "", true
		}
	}
	for prefix, size := range moneyPrefixes {
		if n := len(prefix); len(word) == len(lower) && len(word) > n {
			for bare, affix := range map[string]string{word[n:]: lower[:n], word[:len(word)-n]: lower[len(word)-n:]} {
				if name := CurrencyOf(bare); name != "" && affix == prefix && (n == 0 || CurrencyOf(word) == "") {
					return spellings["currency"].times(size, 1), name, true
				}
			}
		}
	}
	return unit{}, "", false
}
