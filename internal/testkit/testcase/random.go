package testcase

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/gridplan/gridplan/dsm"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
	"github.com/gridplan/gridplan/timerep"
)

// Shape is the size of a random system.
type Shape struct {
	Buses int
	// Periods is 1 for a chronology. More are linked through a year of three times as many.
	Periods int
	// Days is the length of a period, and StepsPerDay divides each of them evenly.
	Days, StepsPerDay int
	// Scenarios above 1 differ in demand and weather.
	Scenarios int
	// Extras adds hubs, CO2, inertia, open edges, SN lines, exact linking, the overlap binary and ageing with inflows.
	Extras bool
}

// Random returns a feasible system with a random choice of units and settings. A seed always gives the same one.
func Random(seed uint64, shape Shape) *planning.Case {
	g := &generator{Shape: shape, Rand: rand.New(rand.NewPCG(seed, 0))}
	c := &planning.Case{Name: fmt.Sprint("random-", seed), Settings: g.settings()}
	for i := range uint64(max(1, shape.Scenarios)) {
		// Restarting the one stream gives every scenario the same units.
		g.Rand, g.weather = rand.New(rand.NewPCG(seed, 1)), rand.New(rand.NewPCG(seed, 2+i))
		s := g.scenario()
		s.Name, s.Weight = fmt.Sprint("s", i+1), float64(i+1)
		c.Scenarios = append(c.Scenarios, s)
	}
	return c
}

type generator struct {
	Shape
	*rand.Rand
	weather  *rand.Rand
	calendar timerep.Calendar
}

// peakPerBus is about the most MW that a bus takes.
const peakPerBus = 120

func (g *generator) between(least, most float64) float64 { return least + (most-least)*g.Float64() }

func (g *generator) coin() bool { return g.IntN(2) == 0 }

func (g *generator) extra() bool { return g.IntN(4) == 0 && g.Extras }

// maybe returns zero half of the time.
func (g *generator) maybe(least, most float64) float64 {
	if g.coin() {
		return 0
	}
	return g.between(least, most)
}

func (g *generator) optional(least, most float64) *float64 {
	if g.coin() {
		return nil
	}
	return new(g.between(least, most))
}

func (g *generator) bus() string { return busName(g.IntN(g.Buses)) }

func busName(i int) string { return fmt.Sprint("b", i+1) }

// series swings daily around a mean, drifts from day to day, and stays within limits.
func (g *generator) series(mean, swing, least, most float64) []float64 {
	values, phase, drift := make([]float64, g.calendar.Len()), g.between(0, 2*math.Pi), 0.0
	for t := range values {
		if t%g.StepsPerDay == 0 {
			drift = drift/2 + g.weather.NormFloat64()/2
		}
		wave := math.Sin(phase + 2*math.Pi*float64(t)/float64(g.StepsPerDay))
		values[t] = min(most, max(least, mean+swing*(wave+drift+g.weather.NormFloat64()/4)))
	}
	return values
}

func (g *generator) settings() planning.Settings {
	s := planning.DefaultSettings()
	s.UnservedCost, s.SpillCost, s.WindowHours = 2000, g.maybe(1, 50), float64(12*(1+g.IntN(6)))
	s.ReserveUp, s.ReserveDown, s.ReserveUpCost, s.ReserveDownCost = g.maybe(0.01, 0.05), g.maybe(0.01, 0.05), 0.2, 0.1
	s.MinFirmShare, s.MinCleanShare = g.maybe(0.6, 1.2), g.maybe(0.1, 0.6)
	s.DSM, s.Ageing, s.AgeingSegments, s.EndLevelAtStart = g.coin(), g.coin(), 1+g.IntN(4), g.coin()
	s.SoftLineLimits, s.MaxLineLoad, s.OverloadCost = g.coin(), 0.7, 20
	s.Network, s.MaxAngle = g.IntN(8) > 0, g.maybe(3, 30)
	s.Hubs, s.ForbidOverlap, s.CO2 = g.extra(), g.extra(), g.extra()
	if s.CO2 {
		s.CO2Cost, s.CO2Budget, s.CO2Penalty = g.maybe(5, 50), g.optional(0.1*float64(g.Buses), 0.2*float64(g.Buses)), g.optional(20, 200)
	}
	if g.extra() {
		s.MinInertia = g.between(1, 4)
	}
	if g.extra() {
		s.Linking = planning.ExactLinking
	}
	for _, edge := range []*planning.Edge{&s.CommitmentEdge, &s.RampingEdge, &s.StorageEdge} {
		if g.extra() {
			*edge = planning.OpenEdge
		}
	}
	return s
}

func (g *generator) scenario() planning.Scenario {
	g.calendar = g.year()
	s := planning.Scenario{Calendar: g.calendar, Lines: g.lines(), DSM: g.programme(), Hubs: []network.Hub{g.hub()}}
	for i := range g.Buses {
		bus := network.Bus{Name: busName(i)}
		if i == 0 || g.IntN(4) > 0 {
			bus.Demand = g.series(g.between(50, 80), 20, 10, peakPerBus)
		}
		s.Buses = append(s.Buses, bus)
	}
	g.addUnits(&s)
	return s
}

// year weighs its periods up to 8,760 hours.
func (g *generator) year() timerep.Calendar {
	order := []int{0}
	if g.Periods > 1 {
		order = g.Perm(3 * g.Periods)
		for i := range order {
			order[i] %= g.Periods
		}
	}
	c := Calendar(g.Days*g.StepsPerDay, 24/float64(g.StepsPerDay), order...)
	for r := range c.Periods {
		c.Periods[r].Weight *= 365 / float64(len(order)*g.Days)
	}
	return c
}

// lines are a tree, and some more that close loops.
func (g *generator) lines() []network.Line {
	var lines []network.Line
	add := func(from, to int) *network.Line {
		lines = append(lines, network.Line{
			From: busName(from), To: busName(to), Circuit: fmt.Sprint("c", len(lines)+1),
			MaxFlow: g.between(20, 150), Reactance: g.between(0.02, 0.2), Ratio: g.maybe(0.9, 1.1),
		})
		line := &lines[len(lines)-1]
		if g.IntN(6) == 0 {
			line.Representation = network.Transport
		}
		return line
	}
	for to := 1; to < g.Buses; to++ {
		if line := add(g.IntN(to), to); g.extra() && g.coin() {
			line.Representation = network.SingleNode
		}
		if g.coin() {
			line := add(g.IntN(to), to)
			line.Candidate, line.InvestCost, line.Angle = g.coin(), g.between(0.1, 3), g.maybe(-0.1, 0.1)
		}
	}
	return lines
}

func (g *generator) hub() network.Hub {
	return network.Hub{
		Name: "abroad", FixedImport: g.coin(), Volume: g.series(0, 15, -30, 30), Price: g.series(50, 20, 0, 150),
		Connections: []network.Connection{{Bus: g.bus(), MaxImport: 30, MaxExport: g.between(5, 30)}},
	}
}

func (g *generator) programme() dsm.Programme {
	return dsm.Programme{
		Sectors: []dsm.Sector{{
			Name: "homes", DelayHours: g.between(1, 14), Up: g.series(0.05, 0.05, 0, 0.2), Down: g.series(0.05, 0.05, 0, 0.2),
		}},
		ShiftCost: map[string][]float64{dsm.AllBuses: g.series(5, 2, 0, 20)},
		Shedding:  []dsm.ShedSegment{{Name: "first", Share: 0.02, Penalty: g.between(100, 400)}},
	}
}
