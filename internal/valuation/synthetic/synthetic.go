// Package synthetic makes the series of the bundled battery examples. They are plausible in size and shape, and no more.
package synthetic

import (
	"math"
	"math/rand/v2"
	"time"

	"github.com/gridplan/gridplan/internal/files/output"
	"github.com/gridplan/gridplan/internal/valuation/arma"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// sheet collects series on one clock.
type sheet struct {
	clock   service.Clock
	random  *rand.Rand
	columns []string
	values  [][]float64
}

func newSheet(seed uint64, step time.Duration, days int) *sheet {
	clock := service.Clock{Start: time.Date(2030, 4, 1, 0, 0, 0, 0, time.UTC), Step: step, Len: days * int(24*time.Hour/step)}
	return &sheet{clock: clock, random: rand.New(rand.NewPCG(seed, 0)), columns: []string{"time"}}
}

// noise returns a series with a deviation of 1, of which each step keeps a share of the last.
func (s *sheet) noise(memory float64) []float64 {
	return arma.Model{Phi: []float64{memory}, Variance: 1 - memory*memory}.Simulate(s.clock.Len, s.random)
}

// add adds and returns a series, rounded to hundredths.
func (s *sheet) add(name string, value func(t int, hour float64) float64) []float64 {
	values := s.clock.Zeros()
	for t := range values {
		values[t] = math.Round(100*value(t, math.Mod(float64(t)*s.clock.Hours(), 24))) / 100
	}
	s.columns, s.values = append(s.columns, name), append(s.values, values)
	return values
}

func (s *sheet) table(name string) output.Table {
	return output.Table{Name: name, Columns: s.columns, Rows: func(w *output.Rows) {
		for t := range s.clock.Len {
			w.Text(s.clock.Time(t).Format("2006-01-02T15:04Z07:00"))
			for _, values := range s.values {
				w.Number(values[t])
			}
			w.End()
		}
	}}
}

func bump(hour, at, width float64) float64 {
	return math.Exp(-(hour - at) * (hour - at) / (2 * width * width))
}

// busy runs from about 0 at night to 1 in the evening.
func busy(hour float64) float64 {
	return 0.75*bump(hour, 9, 2.5) + 0.3*bump(hour, 14, 2) + bump(hour, 19, 2)
}

func sun(hour float64) float64 { return math.Pow(max(0, math.Sin(math.Pi*(hour-5.5)/13)), 1.3) }

// Market returns hourly prices, and wind, sun and demand in percent of their nameplates.
func Market(days int) output.Table {
	s := newSheet(1, time.Hour, days)
	level, jitter, regulation, reserve := s.noise(0.97), s.noise(0.5), s.noise(0.7), s.noise(0.8)
	wind, miss, cloud := s.noise(0.96), s.noise(0.5), s.noise(0.95)
	price := s.add("price", func(t int, hour float64) float64 { return 35 + 60*busy(hour) + 9*level[t] + 5*jitter[t] })
	s.add("up_energy_price", func(t int, _ float64) float64 { return price[t] + 25*max(0, regulation[t]-0.3) })
	s.add("down_energy_price", func(t int, _ float64) float64 { return price[t] + 20*min(0, regulation[t]+0.3) })
	s.add("band_price", func(t int, hour float64) float64 { return (24 - 8*busy(hour)) * math.Exp(0.25*reserve[t]) })
	s.add("fcr_price", func(t int, hour float64) float64 {
		return (14 + 22*(bump(hour, 2, 3)+bump(hour, 26, 3))) * math.Exp(0.2*reserve[t])
	})
	turbine := func(speed float64) float64 { return 100 / (1 + math.Exp(0.8-1.8*speed)) }
	s.add("wind_percent", func(t int, _ float64) float64 { return turbine(wind[t]) })
	s.add("wind_plan_percent", func(t int, _ float64) float64 { return turbine(wind[t] + 0.15*miss[t]) })
	s.add("solar_percent", func(t int, hour float64) float64 { return 90 * sun(hour) / (1 + math.Exp(1.3*cloud[t]-2)) })
	s.add("demand_percent", func(t int, hour float64) float64 { return 60 + 32*busy(hour) + 2*level[t] })
	return s.table("synthetic-market")
}

// Sunshine returns a solar plant's output by the minute, in percent. Each day of three has more passing clouds.
func Sunshine(days int) output.Table {
	s := newSheet(2, time.Minute, days)
	cloud := s.noise(0.93)
	s.add("solar_percent", func(t int, hour float64) float64 {
		cover := cloud[t] - 2.2 + 0.8*float64(t/(24*60)%3)
		return 90 * sun(hour) * (1 - 0.55/(1+math.Exp(-4*cover)))
	})
	return s.table("synthetic-sunshine")
}

// Zones returns the hourly imbalances of six zones and the day-ahead schedules of their plants, in MW.
func Zones(days int) output.Table {
	s := newSheet(3, time.Hour, days)
	for _, zone := range []struct {
		name string
		// size is the largest plant's. It stops at night if its zone's load falls below stop.
		size, stop float64
	}{{"north", 800, 0}, {"upland", 400, 0.5}, {"centre", 600, 0}, {"south", 500, 0.5}, {"east_isle", 300, 0}, {"west_isle", 250, 0}} {
		imbalance, load := s.noise(0.55), s.noise(0.98)
		s.add(zone.name+"_shortage", func(t int, _ float64) float64 { return math.Round(0.11 * zone.size * imbalance[t]) })
		s.add(zone.name+"_gas", func(t int, hour float64) float64 {
			share := 0.55 + 0.36*busy(hour) + 0.06*load[t]
			if hour < 6 && 0.5+0.1*load[t-int(hour)] < zone.stop {
				return 0
			}
			return math.Round(zone.size * max(0.4, min(1, share)))
		})
	}
	s.add("hydro_schedule", func(_ int, hour float64) float64 { return math.Round(20 + 60*busy(hour)) })
	return s.table("synthetic-zones")
}
