package runfolder

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/report"
	"github.com/gridplan/gridplan/internal/report/chart"
	"github.com/gridplan/gridplan/planning"
)

func dsmSection(r *planning.Result) chart.Section {
	return chart.Section{Title: "Demand-side management", Charts: []chart.Chart{dsmByBus(r), dsmByHour(r)}}
}

// dsmByBus shows the energy that each sector moves, and the energy shed.
func dsmByBus(r *planning.Result) chart.Bars {
	var uses []string
	energy, total := map[string]map[string]float64{}, map[string]float64{}
	add := func(y year, use, bus string, power []float64) {
		if power == nil || y.calendar.Energy(power) <= report.LeastMWh {
			return
		}
		if energy[use] == nil {
			uses, energy[use] = append(uses, use), map[string]float64{}
		}
		gwh := y.Probability * y.calendar.Energy(power) / 1000
		energy[use][bus] += gwh
		total[bus] += gwh
	}
	for _, y := range years(r) {
		for _, bus := range y.Buses {
			for _, shift := range bus.Shifts {
				add(y, "Shifted: "+shift.Sector, bus.Name, shift.Down)
			}
			add(y, "Shed", bus.Name, bus.Shed)
		}
	}
	bars := chart.Bars{Title: "Load shifted and shed by bus", Unit: "GWh a year", Stacked: true, Categories: report.LargestFirst(total)}
	if len(total) > pageBuses {
		bars.Title, bars.Categories = "Load shifted and shed at the buses with the most", bars.Categories[:pageBuses]
	}
	for _, use := range uses {
		bars.Series = append(bars.Series, chart.Series{Name: use, Values: pick(energy[use], bars.Categories)})
	}
	return bars
}

// dsmByHour shows the mean change in load over the day.
func dsmByHour(r *planning.Result) chart.Areas {
	var mean stack
	for _, y := range years(r) {
		var change stack
		for _, bus := range y.Buses {
			for _, shift := range bus.Shifts {
				change.add("Load added", "", 1, shift.Up)
				change.add("Load moved away", "", -1, shift.Down)
			}
			change.add("Load shed", "", -1, bus.Shed)
		}
		for _, series := range change {
			mean.add(series.Name, "DSM", y.Probability, y.meanDay(series.Values))
		}
	}
	return chart.Areas{Title: "Change in load over the mean day", Unit: "MW", XLabel: "hour of the day", Series: mean}
}

func batterySection(r *planning.Result, s *report.Summary) chart.Section {
	batteries := s.Batteries()
	section := chart.Section{
		Title:  "Batteries",
		Text:   "Spot revenue is net of charging. Cycles are counted by rainflow on the year's levels.",
		Tables: []chart.Table{s.RevenueSplit("Storage unit", s.Storage)},
	}
	section.Tables[0].Title = "Revenue of all storage"
	if len(batteries) > pageUnits {
		batteries = batteries[:pageUnits]
		section.Text += " The charts show the largest " + report.Counted(pageUnits, "unit") + "."
	}
	if s.Priced {
		section.Charts = append(section.Charts, revenueBars(batteries))
	}
	section.Charts = append(section.Charts, cycleHistogram(r, batteries), storageBars("Battery life", "years", batteries, 1,
		storageFigure{of: report.Storage.Life}))
	return section
}

type storageFigure struct {
	name string
	of   func(report.Storage) float64
}

func storageBars(title, unit string, units []report.Storage, divisor float64, figures ...storageFigure) chart.Bars {
	bars := chart.Bars{Title: title, Unit: unit, Stacked: true}
	for _, u := range units {
		bars.Categories = append(bars.Categories, u.Unit)
	}
	for _, figure := range figures {
		series := chart.Series{Name: figure.name}
		for _, u := range units {
			series.Values = append(series.Values, report.Rounded(figure.of(u)/divisor))
		}
		bars.Series = append(bars.Series, series)
	}
	return bars
}

func revenueBars(batteries []report.Storage) chart.Bars {
	largest := 0.0
	for _, u := range batteries {
		largest = max(largest, u.SpotRevenue, u.ReserveRevenue, u.FirmRevenue)
	}
	divisor, unit := report.MoneyScale(largest)
	return storageBars("Battery revenue by service", unit, batteries, divisor,
		storageFigure{"Spot", report.Storage.NetSpot},
		storageFigure{"Reserve", func(u report.Storage) float64 { return u.ReserveRevenue }},
		storageFigure{"Firm capacity", func(u report.Storage) float64 { return u.FirmRevenue }})
}

func cycleHistogram(r *planning.Result, batteries []report.Storage) chart.Histogram {
	bins := len(planning.StorageUse{}.CyclesByDepth)
	histogram := chart.Histogram{
		Title: "Cycles by depth", Unit: "cycles a year", XLabel: "depth, % of capacity",
		Limits: floats.Span(make([]float64, bins+1), 0, 100),
	}
	for _, u := range batteries {
		use := &r.Storage[slices.IndexFunc(r.Storage, func(b planning.StorageUse) bool { return b.Name == u.Unit })]
		histogram.Series = append(histogram.Series, chart.Series{Name: u.Unit, Values: use.CyclesByDepth[:]})
	}
	return histogram
}
