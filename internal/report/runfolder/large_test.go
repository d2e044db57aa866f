package runfolder

import (
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/storage"
	"github.com/gridplan/gridplan/timerep"
)

// noisyRun makes up the results of a year on a ring of buses. Every series is noise, which is the
// worst case for charts and compression. With days at 0 the year is hourly.
func noisyRun(buses, days int) *Run {
	calendar := timerep.Chronological(time.Date(2030, 1, 1, 0, 0, 0, 0, time.UTC), 8760, 1)
	if days > 0 {
		calendar.Steps, calendar.Periods = calendar.Steps[:24], nil
		for day := range days {
			calendar.Periods = append(calendar.Periods, timerep.Period{Name: fmt.Sprintf("rp%02d", day+1), Weight: 365 / float64(days)})
		}
		for p := range calendar.Index {
			calendar.Index[p] = p % calendar.Len()
		}
	}
	random := rand.New(rand.NewPCG(1, 1))
	noise := func(n int) []float64 {
		values := make([]float64, n)
		for i := range values {
			values[i] = 100 * random.Float64()
		}
		return values
	}
	series := func() []float64 { return noise(calendar.Len()) }
	r := &planning.Result{Status: planning.OptimalStatus, Priced: true, Objective: 1e9, Bound: 1e9, Costs: map[string]float64{"variable": 1e9}}
	scenario := planning.Scenario{Calendar: calendar}
	o := planning.Operation{Probability: 1, ReserveUpPrice: series(), ReserveDownPrice: series()}
	for i := range buses {
		bus, next := fmt.Sprint("Node_", i), fmt.Sprint("Node_", (i+1)%buses)
		scenario.Buses = append(scenario.Buses, network.Bus{Name: bus})
		scenario.Storage = append(scenario.Storage, storage.Unit{Name: "BESS_" + bus, MaxCharge: 1, Hours: float64(4 + 100*(i%2))})
		o.Buses = append(o.Buses, planning.BusOperation{
			Name: bus, Price: series(), Demand: series(), Shifts: []planning.Shift{{Sector: "Homes", Up: series(), Down: series()}},
		})
		o.Lines = append(o.Lines, planning.LineOperation{Name: bus + "-" + next, From: bus, To: next, LimitMW: 90, Flow: series()})
		for _, unit := range []planning.UnitOperation{
			{Technology: "CCGT", Kind: planning.ThermalKind, On: series(), ReserveUp: series()},
			{Technology: "Wind", Kind: planning.RenewableKind},
			{Technology: "BESS", Kind: planning.StorageKind, Charge: series(), Level: noise(len(calendar.Index))},
		} {
			unit.Name, unit.Bus, unit.Output = unit.Technology+"_"+bus, bus, series()
			o.Units = append(o.Units, unit)
			r.Ledger = append(r.Ledger, planning.Account{Name: unit.Name, Technology: unit.Technology, Kind: unit.Kind, OutputMWh: 1e5, SpotRevenue: 1e6})
			r.Investments = append(r.Investments, planning.Investment{
				Name: unit.Name, Technology: unit.Technology, Bus: bus, Kind: unit.Kind, BuiltCopies: 1, BuiltMW: 100,
			})
		}
		r.Storage = append(r.Storage, planning.StorageUse{Name: "BESS_" + bus, LifeYears: 10})
	}
	r.Operations = []planning.Operation{o}
	r.Case = &planning.Case{Name: "noise", Scenarios: []planning.Scenario{scenario}}
	return &Run{Input: r.Case, Result: r, Started: time.Now()}
}

func TestALargeHourlyRunStaysReadable(t *testing.T) {
	run := noisyRun(118, 0)
	summary := run.summarise()
	var html, text strings.Builder
	must(t, page(run.Result, summary).Write(&html))
	if html.Len() > 5e6 {
		t.Errorf("report.html has %d bytes", html.Len())
	}
	must(t, summary.WriteText(&text, "results"))
	if lines := strings.Count(text.String(), "\n"); lines > 30 {
		t.Errorf("the summary has %d lines:\n%s", lines, &text)
	}
}

// BenchmarkWrite writes the whole results folder of a 9-bus system.
func BenchmarkWrite(b *testing.B) {
	for _, size := range []struct {
		name string
		days int
	}{{"7 days", 7}, {"hourly year", 0}} {
		b.Run(size.name, func(b *testing.B) {
			run, dir := noisyRun(9, size.days), filepath.Join(b.TempDir(), "results")
			for b.Loop() {
				_, err := run.Write(dir)
				must(b, err)
			}
		})
	}
}
