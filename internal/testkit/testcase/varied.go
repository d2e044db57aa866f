package testcase

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/gridplan/gridplan/planning"
)

// Size is the class of a varied system, by the columns of its model before any presolve.
type Size int

// The sizes.
const (
	Small  Size = iota // up to about 5,000 columns
	Medium             // about 5,000 to 40,000
	Large              // about 40,000 to 1.5 million
)

func (s Size) String() string { return [...]string{"small", "medium", "large"}[s] }

// Columns returns the range that the size aims at.
func (s Size) Columns() (least, most int) {
	limits := [...]int{300, 5_000, 40_000, 1_500_000}
	return limits[s], limits[s+1]
}

// Varied returns a relaxed case in which the seed picks everything: network, calendar, units, policies and scale.
// Nearly all have a plan. A seed and a size always give the same case.
func Varied(seed uint64, size Size) *planning.Case {
	v := &variety{generator: generator{Rand: rand.New(rand.NewPCG(seed, 100+uint64(size)))}}
	v.pickTraits()
	c := &planning.Case{Name: fmt.Sprint("varied-", size, "-", seed), Settings: v.pickSettings()}
	v.pickExtent(size, &c.Settings)
	v.calendar = v.pickCalendar()
	for i := range v.Scenarios {
		s := v.system(i)
		s.Name, s.Weight = fmt.Sprint("s", i+1), float64(1+i%2)
		c.Scenarios = append(c.Scenarios, s)
	}
	v.pickCO2(c)
	return c
}

// variety makes one varied case. Its traits hold for the whole system, so that cases differ in kind and do not all tend to one mix.
type variety struct {
	generator
	traits
	horizon   horizon
	stepHours float64
	// layout seeds the network and the units, which all scenarios share.
	layout uint64
	// growth scales the demand of the scenario at hand.
	growth float64
	sites  []site
	clock  []moment
}

type traits struct {
	peakMW float64
	// These are the chances that a bus has such a unit.
	thermalDensity, windAndSunDensity, batteryDensity float64
	// committed is the chance that a thermal unit has commitment data.
	committed float64
	// A scarce system cannot build enough, and leaves energy unserved. A greenfield one has next to nothing yet.
	scarce, greenfield bool
	// lineStrength is a line's limit over the demand of a mean bus.
	lineStrength                                             float64
	islands, smallZones, candidateLines                      bool
	reservoirs, longStores, tinyUnits, hugeUnits             bool
	losslessBatteries, freeBatteries, identicalUnits, trades bool
}

func (v *variety) chance(p float64) bool { return v.Float64() < p }

// spread draws evenly over the orders of magnitude.
func (v *variety) spread(least, most float64) float64 {
	return math.Exp(v.between(math.Log(least), math.Log(most)))
}

func oneOf[T any](v *variety, choices ...T) T { return choices[v.IntN(len(choices))] }

func (v *variety) pickTraits() {
	v.traits = traits{
		peakMW:         v.spread(1, 1e5),
		thermalDensity: v.between(0.3, 1), windAndSunDensity: v.between(0.3, 0.9), batteryDensity: oneOf(v, 0, 0.15, 0.3, 0.6),
		committed: oneOf(v, 0, 0.5, 1, 1), scarce: v.chance(0.15), greenfield: v.chance(0.25), lineStrength: v.spread(0.4, 3),
		islands: v.chance(0.15), smallZones: v.chance(0.25), candidateLines: v.chance(0.4),
		reservoirs: v.chance(0.4), longStores: v.chance(0.35), tinyUnits: v.chance(0.15), hugeUnits: v.chance(0.15),
		losslessBatteries: v.chance(0.15), freeBatteries: v.coin(), identicalUnits: v.chance(0.2), trades: v.chance(0.1),
	}
}

func (v *variety) pickSettings() planning.Settings {
	s := planning.DefaultSettings()
	s.Relax, s.UnservedCost, s.SpillCost = true, oneOf(v, 1e3, 3e3, 1e4, 1e4, 1e5), oneOf(v, 0, 0, 5.0)
	s.BasePower = v.basePower()
	s.DSM, s.Ageing, s.AgeingSegments = v.chance(0.25), v.chance(0.3), oneOf(v, 2, 4, 8)
	s.Hubs, s.Network = v.trades, v.chance(0.95)
	s.WindowHours, s.EndLevelAtStart = oneOf(v, 24.0, 72, 168, 720), v.coin()
	s.Linking = oneOf(v, planning.WindowLinking, planning.ExactLinking)
	if v.chance(0.4) {
		s.ReserveUp, s.ReserveDown = v.between(0.01, 0.08), v.maybe(0.01, 0.04)
		s.ReserveUpCost, s.ReserveDownCost = oneOf(v, 0, 0.2), oneOf(v, 0, 0.1)
	}
	if v.chance(0.4) && !v.scarce {
		s.MinFirmShare = v.between(0.8, 1.2)
	}
	if v.chance(0.55) {
		s.MinCleanShare = oneOf(v, v.between(0.2, 0.6), v.between(0.5, 0.9), v.between(0.9, 0.99), 1)
	}
	if s.MinCleanShare == 1 {
		s.ReserveUp, s.ReserveDown = 0, 0 // no thermal unit may run to give them
	}
	if s.SoftLineLimits = v.chance(0.1); s.SoftLineLimits {
		s.MaxLineLoad, s.OverloadCost = 0.7, 20
	}
	if v.chance(0.1) {
		s.CommitmentEdge, s.RampingEdge = planning.OpenEdge, planning.OpenEdge
	}
	return s
}

// pickCO2 sets a price or a budget, against the emissions of a system that burns gas alone.
func (v *variety) pickCO2(c *planning.Case) {
	const megatonnesPerMWh = 0.4e-6
	s, first := &c.Settings, &c.Scenarios[0]
	if s.CO2 = v.chance(0.35); !s.CO2 {
		return
	}
	if s.CO2Cost = v.maybe(10, 120); v.chance(0.75) {
		mwh := 0.0
		for _, bus := range first.Buses {
			mwh += first.Calendar.Energy(bus.Demand)
		}
		s.CO2Budget, s.CO2Penalty = new(v.between(0.1, 0.8)*megatonnesPerMWh*mwh), v.optional(50, 500)
	}
}

// system returns a scenario. Restarting the one stream gives every scenario the same network and units.
func (v *variety) system(scenario int) planning.Scenario {
	v.Rand, v.weather = rand.New(rand.NewPCG(v.layout, 0)), rand.New(rand.NewPCG(v.layout, 1+uint64(scenario)))
	v.growth, v.clock = 1+0.06*float64(scenario), v.moments()
	v.placeSites()
	s := planning.Scenario{Calendar: v.calendar, Buses: v.buses(), Lines: v.mesh(), DSM: v.flexibility()}
	if v.trades {
		s.Hubs = append(s.Hubs, v.market())
	}
	v.addFleets(&s)
	return s
}
