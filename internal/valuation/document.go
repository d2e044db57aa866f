// Package valuation values a battery as its owner would. It reads a spec, runs one kind of service on it,
// and appraises the investment, for the spec itself and for each point of its sweep.
package valuation

import (
	"maps"
	"slices"
	"strings"

	"github.com/gridplan/gridplan/internal/files/tomlfile"
	"github.com/gridplan/gridplan/internal/valuation/ancillary"
	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/fcr"
	"github.com/gridplan/gridplan/internal/valuation/finance"
	"github.com/gridplan/gridplan/internal/valuation/hybrid"
	"github.com/gridplan/gridplan/internal/valuation/service"
	"github.com/gridplan/gridplan/internal/valuation/source"
	"github.com/gridplan/gridplan/internal/valuation/vpp"
)

// document is a spec file. It may hold the tables of several kinds.
type document struct {
	Title    string `toml:"title"`
	Note     string `toml:"note"`
	Currency string `toml:"currency"`
	source.Spec
	Battery battery.Spec  `toml:"battery"`
	Finance finance.Terms `toml:"finance"`
	// Sweep is a table, or a list of them.
	Sweep any `toml:"sweep"`

	VPP       *vpp.Service       `toml:"vpp"`
	Ancillary *ancillary.Service `toml:"ancillary"`
	Firm      *hybrid.Firm       `toml:"firm"`
	Smooth    *hybrid.Smooth     `toml:"smooth"`
	Arbitrage *hybrid.Arbitrage  `toml:"arbitrage"`
	Imbalance *hybrid.Imbalance  `toml:"imbalance"`
	FCR       *fcr.Service       `toml:"fcr"`
	Stack     *fcr.Stack         `toml:"stack"`
	Peak      *hybrid.Peak       `toml:"peak"`
}

func newDocument() *document {
	return &document{
		Currency: "EUR", Battery: battery.Default(), Finance: finance.DefaultTerms(),
		VPP: vpp.New(), Ancillary: ancillary.New(), Firm: hybrid.NewFirm(), Smooth: hybrid.NewSmooth(), Arbitrage: hybrid.NewArbitrage(),
		Imbalance: hybrid.NewImbalance(), FCR: fcr.New(), Stack: fcr.NewStack(), Peak: hybrid.NewPeak(),
	}
}

// Kind is one way to use a battery.
type Kind struct {
	Name, Purpose string
	of            func(*document) service.Service
	// usesAnnuity marks a kind whose operation depends on the finance.
	usesAnnuity bool
	// assumes is what its figures take for granted.
	assumes string
}

// Kinds are all the kinds, in the order of the manual.
var Kinds = []Kind{
	{
		"vpp", "A plant bids in the day-ahead and secondary reserve markets", func(d *document) service.Service { return d.VPP }, false,
		"Every bid is accepted, and moves no price. Each day's generation and calls for reserve are known, and it ends at the level that it began with.",
	},
	{
		"ancillary", "Batteries cut the cost of a zonal balancing market", func(d *document) service.Service { return d.Ancillary }, false,
		"The benefit is the market's saving, and not an owner's income. Each day's needs are known, and bids do not react to the batteries.",
	},
	{"firm", "A plant delivers a constant output or follows a demand", func(d *document) service.Service { return d.Firm }, false, oneTariff},
	{"smooth", "A plant keeps to a ramp limit or a moving average", func(d *document) service.Service { return d.Smooth }, false, oneTariff},
	{
		"arbitrage", "A battery moves energy to dearer hours", func(d *document) service.Service { return d.Arbitrage }, true,
		"Prices are known without error for horizon_days, and the battery does not move them. It pays no grid fees.",
	},
	{"imbalance", "A battery holds a plant to its production plan", func(d *document) service.Service { return d.Imbalance }, false, noForesight},
	{"fcr", "A battery sells frequency containment reserve (FCR-N)", func(d *document) service.Service { return d.FCR }, false, everyBid},
	{"stack", "FCR-N by night and imbalance compensation by day", func(d *document) service.Service { return d.Stack }, false, everyBid},
	{"peak", "A battery lets a plant take a smaller grid connection", func(d *document) service.Service { return d.Peak }, true, noForesight},
}

const (
	oneTariff   = "All output that is delivered gets the tariff, and a missed target costs nothing more."
	noForesight = "The battery follows its rule without looking ahead, and does not move prices."
	everyBid    = "The reserve price is known, and every bid is accepted at it."
)

// KindNamed returns the kind with a name, if there is one.
func KindNamed(name string) (Kind, bool) {
	i := slices.IndexFunc(Kinds, func(k Kind) bool { return k.Name == name })
	if i < 0 {
		return Kind{}, false
	}
	return Kinds[i], true
}

// check reports all that is wrong with the document for a kind. has tells whether the file gives a key.
func (d *document) check(kind Kind, has func(key string) bool, c service.Checker) {
	s := kind.of(d)
	sizer, ok := s.(interface{ SizesBattery() bool })
	checkBattery(d.Battery, ok && sizer.SizesBattery(), c.In("battery"))
	c.Require(has("battery.cost_per_kwh") || has("battery.cost_per_kw"), "battery.cost_per_kwh", "is needed")
	checkTerms(d.Finance, c.In("finance"))
	c.Require(strings.TrimSpace(d.Currency) != "", "currency", "must not be blank")
	d.Check(c)
	s.Check(c.In(kind.Name))
	for i, zone := range d.Ancillary.Zones {
		if zone.Own != nil && kind.Name == "ancillary" {
			checkBattery(zone.Battery(d.Battery), false, c.In("ancillary", "zone", i, "battery"))
		}
	}

	// A misspelt optional series would otherwise be left out without a word.
	known := map[string]bool{}
	for _, other := range Kinds {
		if other.Name == kind.Name || has(other.Name) {
			for _, need := range other.of(d).Needs() {
				known[need.Name] = true
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(d.Series)) {
		c.Require(known[name], "series."+name, "%s reads no such series; %s", kind.Name, tomlfile.Suggest(name, slices.Sorted(maps.Keys(known))))
	}
}

func checkBattery(b battery.Spec, sized bool, c service.Checker) {
	c.Between("count", float64(b.Count), 1, 1e6)
	if !sized {
		c.Positive("power_mw", b.PowerMW)
		c.Positive("energy_mwh", b.EnergyMWh)
	}
	c.Between("power_mw", max(0, b.PowerMW), 0, 1e6)
	c.Between("charge_power_mw", b.ChargeMW, 0, 1e6)
	c.Require(!sized || b.ChargeMW == 0, "charge_power_mw", "cannot be set where the size is chosen")
	c.Between("capacity_fade", b.Fade, 0, 0.9)
	c.Between("energy_mwh", max(0, b.EnergyMWh), 0, 1e8)
	c.Between("round_trip_efficiency", b.RoundTrip, 0.01, 1)
	c.Between("charge_efficiency", b.ChargeEfficiency, min(1, b.RoundTrip), 1)
	c.Between("soc_min", b.MinSOC, 0, 1)
	c.Between("soc_max", b.MaxSOC, 0, 1)
	if b.MinSOC < b.MaxSOC {
		c.Between("soc_initial", b.InitialSOC, b.MinSOC, b.MaxSOC)
	} else {
		c("soc_max", "must be above soc_min")
	}
	c.Require(b.CycleLife >= 100, "cycle_life", "must be given and at least 100, but is %g", b.CycleLife)
	c.Between("calendar_life_years", b.CalendarLife, 0.1, longestProject)
	c.Between("cost_per_kwh", b.CostPerKWh, 0, dearest)
	c.Between("cost_per_kw", b.CostPerKW, 0, dearest)
	c.Between("replacement_share", b.ReplacementShare, 0, 10)
	c.Between("upkeep_per_kwh_year", b.UpkeepPerKWh, 0, dearest)
	c.NotNegative("upkeep_per_year", b.UpkeepFixed)
}

// longestProject is in years, and dearest is a price per kW or kWh that no currency reaches.
const longestProject, dearest = 100, 1e10

func checkTerms(t finance.Terms, c service.Checker) {
	c.Between("wacc", t.WACC, 0, 1)
	c.Between("tax_rate", t.TaxRate, 0, 0.99)
	if t.Years != 0 {
		c.Between("project_years", t.Years, 1, longestProject)
	}
	c.Between("annuity_years", t.AnnuityYears, 1, longestProject)
	c.Between("cost_year", float64(t.CostYear), 0, 9999)
	c.Between("cost_decline", t.CostDecline, 0, 0.99)
	c.Between("price_escalation", t.Escalation, -0.5, 0.5)
}
