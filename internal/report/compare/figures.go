package compare

import (
	"maps"
	"math"
	"slices"

	"github.com/gridplan/gridplan/internal/report"
)

// breakdown splits a figure of a run into named parts.
type breakdown func(*report.Summary) map[string]float64

func costs(s *report.Summary) map[string]float64 { return s.Costs }

func builtMW(s *report.Summary) map[string]float64 { return sumByTechnology(s, s.BuiltMW) }

func energyGWh(s *report.Summary) map[string]float64 { return sumByTechnology(s, s.EnergyGWh) }

func sumByTechnology(s *report.Summary, byUnit map[string]float64) map[string]float64 {
	sums := map[string]float64{}
	for _, i := range s.Investments {
		if value := byUnit[i.Unit]; value > 0 {
			sums[report.Technology(i.Technology, i.Kind)] += value
		}
	}
	return sums
}

// parts lists the names that the breakdown has in any run, in alphabetical order.
func (b breakdown) parts(runs []*Run) []string {
	names := map[string]float64{}
	for _, run := range runs {
		if run.planned() {
			maps.Copy(names, b(run.Summary))
		}
	}
	return slices.Sorted(maps.Keys(names))
}

// fleet is the sum of a run's batteries. Spot revenue is net of charging.
type fleet struct {
	mw, builtMW                 float64
	spot, reserve, firm, profit float64
}

func batteries(s *report.Summary) fleet {
	var f fleet
	for _, u := range s.Storage {
		if u.Battery {
			f.mw += u.CapacityMW
			f.builtMW += s.BuiltMW[u.Unit]
			f.spot += u.SpotRevenue - u.SpotCost
			f.reserve += u.ReserveRevenue
			f.firm += u.FirmRevenue
			f.profit += u.Profit
		}
	}
	if !s.Priced {
		f.spot, f.reserve, f.firm, f.profit = math.NaN(), math.NaN(), math.NaN(), math.NaN()
	}
	return f
}

func (f fleet) revenue() float64 { return f.spot + f.reserve + f.firm }

// share returns a service's share of the revenue, or NaN if there is none to share.
func (f fleet) share(service float64) float64 {
	if f.revenue() < 0.5 {
		return math.NaN()
	}
	return service / f.revenue()
}

// priced returns a price of the run, or NaN if it was stopped before it had any.
func priced(s *report.Summary, price float64) float64 {
	if !s.Priced {
		return math.NaN()
	}
	return price
}

func gap(s *report.Summary) float64 {
	if s.Gap == nil {
		return math.NaN()
	}
	return *s.Gap
}

func (r *Run) status() string {
	if r.planned() {
		return string(r.Summary.Status)
	}
	return r.State
}
