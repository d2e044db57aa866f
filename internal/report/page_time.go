package report

import (
	"cmp"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/chart"
	"github.com/gridplan/gridplan/planning"
)

const (
	weekHours = 168
	// hourByHour is the most hours that one chart shows step by step.
	hourByHour = 2 * weekHours
)

func likeliestYears(r *planning.Result) []year {
	all := years(r)
	slices.SortStableFunc(all, func(a, b year) int { return cmp.Compare(b.Probability, a.Probability) })
	return all[:min(len(all), pageScenarios)]
}

func (y year) title(r *planning.Result, title string) string {
	if isStochastic(r) {
		return title + " in " + y.Scenario
	}
	return title
}

// stretch is a run of real steps, [from, to), with its place on an axis of days.
type stretch struct {
	from, to int
	days     []float64
}

const dayAxis = "days from the start of the year"

func (y year) stretch(fromHour, toHour float64) stretch {
	hours := y.realHours()
	hours = hours[:len(hours)-1]
	s := stretch{from: sort.SearchFloat64s(hours, fromHour), to: sort.SearchFloat64s(hours, toHour)}
	s.days = hours[s.from:s.to]
	floats.Scale(1.0/24, s.days)
	return s
}

func (y year) length() float64 { return floats.Max(y.realHours()) }

// weekOfHighest returns the week around the highest value of a series of modelled steps.
func (y year) weekOfHighest(series []float64) stretch {
	day := int(y.realHours()[floats.MaxIdx(y.calendar.Unroll(series))] / 24)
	from := max(0, min(float64(day-3)*24, y.length()-weekHours))
	return y.stretch(from, from+weekHours)
}

// stack sums series of modelled steps by name, in the order in which the names first come.
type stack []chart.Series

func (s *stack) add(name, technology string, sign float64, values []float64) {
	if values == nil {
		return
	}
	i := slices.IndexFunc(*s, func(series chart.Series) bool { return series.Name == name })
	if i < 0 {
		i, *s = len(*s), append(*s, chart.Series{Name: name, Technology: technology, Values: make([]float64, len(values))})
	}
	for t, value := range values {
		(*s)[i].Values[t] += sign * rounded(value)
	}
}

// over returns the series on a stretch of real steps.
func (s stack) over(y year, part stretch) []chart.Series {
	cut := slices.Clone(s)
	for i := range cut {
		cut[i].Values = y.calendar.Unroll(cut[i].Values)[part.from:part.to]
	}
	return cut
}

// balance returns all that meets demand, with what adds to it below zero.
func (y year) balance() (supply stack) {
	for _, kind := range []planning.Kind{planning.ThermalKind, planning.RenewableKind, planning.StorageKind} {
		for _, u := range y.Units {
			if name := technology(u.Technology, u.Kind); u.Kind == kind {
				supply.add(name, name, 1, u.Output)
				supply.add(name+" charging", name, -1, u.Charge)
			}
		}
	}
	for _, hub := range y.Hubs {
		supply.add("Net import", "Trade", 1, hub.Flow)
	}
	for _, bus := range y.Buses {
		for _, shift := range bus.Shifts {
			supply.add("Load shifted", "DSM", 1, shift.Down)
			supply.add("Load shifted", "DSM", -1, shift.Up)
		}
		supply.add("Load shed", "DSM", 1, bus.Shed)
		supply.add("Unserved", "Unserved", 1, bus.Unserved)
		supply.add("Excess", "Unserved", -1, bus.Excess)
	}
	return supply
}

func (y year) totalDemand() []float64 {
	total := make([]float64, y.calendar.Len())
	for _, bus := range y.Buses {
		for t, mw := range bus.Demand {
			total[t] += mw
		}
	}
	return total
}

// renewableSurplus returns the renewable power at hand, less demand.
func (y year) renewableSurplus() []float64 {
	surplus := y.totalDemand()
	floats.Scale(-1, surplus)
	for _, u := range y.Units {
		if u.Kind == planning.RenewableKind {
			for t := range surplus {
				surplus[t] += at(u.Output, t) + at(u.Curtailed, t)
			}
		}
	}
	return surplus
}

func dispatchSection(r *planning.Result, y year) chart.Section {
	supply, demand := y.balance(), stack{{Name: "Demand", Values: y.totalDemand()}}
	section := chart.Section{Title: y.title(r, "Dispatch"), Text: "Charging, exports and load moved to a step are below zero."}
	addStretch := func(title string, part stretch) {
		section.Charts = append(section.Charts, chart.Areas{
			Title: y.title(r, title), Unit: "MW", XLabel: dayAxis, X: part.days,
			Series: supply.over(y, part), Overlay: demand.over(y, part),
		})
	}
	modelled := y.modelledDispatch(supply, demand)
	inFull := modelled.X[len(modelled.X)-1] < hourByHour
	if inFull {
		modelled.Title = y.title(r, "Dispatch in the modelled steps")
		section.Charts = append(section.Charts, modelled)
	}
	if y.length() > hourByHour {
		addStretch("Dispatch over the year", y.stretch(0, y.length()))
	}
	if !inFull {
		addStretch("The week of peak demand", y.weekOfHighest(demand[0].Values))
		addStretch("The week of the largest renewable surplus", y.weekOfHighest(y.renewableSurplus()))
	}
	return section
}

// modelledDispatch sets the periods side by side.
func (y year) modelledDispatch(supply, demand stack) chart.Areas {
	areas := chart.Areas{Unit: "MW", XLabel: "hours", Series: supply, Overlay: demand}
	periods, elapsed := y.calendar.Periods, 0.0
	for t := range y.calendar.Len() {
		if steps := len(y.calendar.Steps); len(periods) > 1 && t%steps == 0 {
			period := periods[t/steps]
			areas.XLabel = "period, and how often it occurs in a year"
			areas.Ticks = append(areas.Ticks, chart.Tick{At: elapsed, Label: period.Name + " ×" + quantity(period.Weight)})
		}
		areas.X = append(areas.X, elapsed)
		elapsed += y.calendar.Hours(t)
	}
	return areas
}

// levelSection shows units that hold more than a day's output over the year, and the others over a week.
func levelSection(r *planning.Result, y year) chart.Section {
	units := storageUnits(r.Case)
	var long, short []planning.UnitOperation
	for _, u := range y.Units {
		switch {
		case u.Level == nil:
		case units[u.Name].Hours > 24:
			long = append(long, u)
		default:
			short = append(short, u)
		}
	}
	return chart.Section{Title: y.title(r, "Storage levels"), Charts: []chart.Chart{
		levelLines(y.title(r, "Long-term storage over the year"), long, y.stretch(0, y.length())),
		levelLines(y.title(r, "Short-term storage in the week of peak demand"), short, y.weekOfHighest(y.totalDemand())),
	}}
}

// levelLines has a line for each unit or, if they are many, for each technology.
func levelLines(title string, units []planning.UnitOperation, part stretch) chart.Lines {
	var levels stack
	for _, u := range units {
		if name := technology(u.Technology, u.Kind); len(units) > pageUnits {
			levels.add(name+", all units", name, 1, u.Level[part.from:part.to])
		} else {
			levels.add(u.Name, name, 1, u.Level[part.from:part.to])
		}
	}
	return chart.Lines{Title: title, Unit: "MWh", XLabel: dayAxis, X: part.days, Series: levels}
}
