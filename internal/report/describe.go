package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/report/chart"
	"github.com/gridplan/gridplan/planning"
)

// This file has the phrases and tables that the terminal and the page share.

func (s *Summary) describeModel() string {
	text := "integer plan"
	if s.Settings.Relax {
		text = "relaxed plan"
	}
	if s.Options.FixFrom != "" {
		text += " with fixed investments"
	}
	if c := s.Calendar; c.Periods > 1 {
		text += fmt.Sprintf(" on %d periods of %s", c.Periods, counted(c.Steps, "step"))
	} else {
		text += " on " + counted(c.Steps, "step")
	}
	if len(s.Scenarios) > 0 {
		text += fmt.Sprintf(", expectation over %d scenarios", len(s.Scenarios))
	}
	return text
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return chart.Fixed(float64(n), 0) + " " + noun
}

func (s *Summary) describeGap() string {
	if s.Gap == nil {
		return "unknown"
	}
	return Percent(*s.Gap)
}

func (s *Summary) describeStatus() string {
	text := string(s.Status)
	if s.Interrupted {
		text += ", interrupted"
	}
	if s.Bound == nil {
		return text + "; no bound is proven"
	}
	return text + "; no plan costs less than " + Money(*s.Bound)
}

// priceRange returns the buses with the lowest and the highest mean price.
func (s *Summary) priceRange() (cheapest, dearest string) {
	buses := largestFirst(s.BusPrices)
	return buses[len(buses)-1], buses[0]
}

// Technology returns the name under which charts and the terminal group a unit, line or hub.
func Technology(name string, kind planning.Kind) string {
	if kind == planning.LineKind {
		return "Lines"
	}
	return cmp.Or(name, string(kind))
}

// built returns the investments that the plan makes, largest first.
func (s *Summary) built() []Investment {
	built := slices.DeleteFunc(slices.Clone(s.Investments), func(i Investment) bool { return i.BuiltCopies <= 0 })
	slices.SortStableFunc(built, func(a, b Investment) int { return cmp.Compare(b.BuiltMW, a.BuiltMW) })
	return built
}

// batteries returns the storage units that are not reservoirs, largest first.
func (s *Summary) batteries() []Storage {
	batteries := slices.DeleteFunc(slices.Clone(s.Storage), func(u Storage) bool { return !u.Battery })
	slices.SortStableFunc(batteries, func(a, b Storage) int { return cmp.Compare(b.CapacityMW, a.CapacityMW) })
	return batteries
}

func (u Storage) netSpot() float64 { return u.SpotRevenue - u.SpotCost }

func (u Storage) life() float64 {
	if u.LifeYears == nil {
		return math.NaN()
	}
	return *u.LifeYears
}

// revenueSplit returns the revenue of some storage units by service. It is empty without prices.
func (s *Summary) revenueSplit(title string, units []Storage) chart.Table {
	table := chart.Table{Header: []string{title, "MW", "Revenue", "Spot", "Reserve", "Firm", "Profit", "Life, years"}}
	if !s.Priced {
		return table
	}
	for _, u := range units {
		revenue := u.netSpot() + u.ReserveRevenue + u.FirmRevenue
		table.Rows = append(table.Rows, []string{
			u.Unit, quantity(u.CapacityMW), Money(revenue),
			share(u.SpotShare), share(u.ReserveShare), share(u.FirmShare), MoneyBeside(u.Profit, revenue), quantity(u.life()),
		})
	}
	return table
}
