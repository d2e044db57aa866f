package testcase

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/gridplan/gridplan/dsm"
	"github.com/gridplan/gridplan/network"
)

// site is a bus on the unit square.
type site struct {
	x, y float64
	// mw sizes the bus's demand and its units. A junction has the units only.
	mw       float64
	junction bool
}

func (s site) distance(to site) float64 { return math.Hypot(s.x-to.x, s.y-to.y) }

func (v *variety) meanMW() float64 { return v.peakMW / float64(v.Buses) }

func (v *variety) placeSites() {
	v.sites = make([]site, v.Buses)
	for i := range v.sites {
		s := site{x: v.Float64(), y: v.Float64(), mw: v.meanMW() * v.spread(0.3, 2.5), junction: i > 1 && v.chance(0.15)}
		if v.smallZones && (i == 1 || i > 1 && v.chance(0.15)) {
			s.mw *= v.spread(1e-4, 1e-2)
		}
		v.sites[i] = s
	}
}

func (v *variety) buses() []network.Bus {
	buses := make([]network.Bus, v.Buses)
	for i, s := range v.sites {
		buses[i] = network.Bus{Name: busName(i), Lat: new(45 + 8*s.y), Lon: new(5 + 10*s.x)}
		if s.junction {
			continue
		}
		peakHour, swing := v.between(12, 20), v.between(0.08, 0.2)
		buses[i].Demand = v.profile(func(m moment, local float64) float64 {
			share := 0.68 + swing*math.Cos(2*math.Pi*(m.hour-peakHour)/24) + 0.08*m.winter + 0.03*m.cold + 0.02*local
			if m.weekend {
				share *= 0.88
			}
			return v.growth * s.mw * share
		})
	}
	return buses
}

// corridor is a pair of neighbouring buses.
type corridor struct {
	from, to int
	length   float64
}

// corridors returns the Gabriel graph, shortest first. It is planar, and holds the shortest spanning tree.
func (v *variety) corridors() []corridor {
	var found []corridor
	for to, b := range v.sites {
		for from, a := range v.sites[:to] {
			between := func(c site) bool { return (a.x-c.x)*(b.x-c.x)+(a.y-c.y)*(b.y-c.y) < 0 }
			if cut := v.islands && (a.x < 0.3) != (b.x < 0.3); !cut && !slices.ContainsFunc(v.sites, between) {
				found = append(found, corridor{from, to, a.distance(b)})
			}
		}
	}
	slices.SortStableFunc(found, func(a, b corridor) int { return cmp.Compare(a.length, b.length) })
	return found
}

// mesh is a spanning tree of each island, most of the corridors that close loops, and candidates beside some.
func (v *variety) mesh() []network.Line {
	var lines []network.Line
	group, meshing := v.Perm(v.Buses), v.between(0.4, 1)
	for _, c := range v.corridors() {
		a, b := group[c.from], group[c.to]
		for i := range group {
			if group[i] == b {
				group[i] = a
			}
		}
		if a != b || v.chance(meshing) {
			lines = append(lines, v.circuit(c, len(lines)))
		}
		if v.candidateLines && v.chance(max(0.15, 1/float64(v.Buses))) {
			line := v.circuit(c, len(lines))
			line.Candidate, line.InvestCost = true, line.MaxFlow*v.between(5e3, 4e4)/1e6
			lines = append(lines, line)
		}
	}
	return lines
}

func (v *variety) circuit(c corridor, number int) network.Line {
	// A small zone hangs on lines of its own size.
	mw := min(v.meanMW(), 4*v.sites[c.from].mw, 4*v.sites[c.to].mw) * v.lineStrength * v.between(0.6, 1.8)
	// At its limit, a line of the usual length has an angle of about a tenth of a radian.
	angle := 0.1 * (0.3 + c.length*math.Sqrt(float64(v.Buses)))
	line := network.Line{
		From: busName(c.from), To: busName(c.to), Circuit: fmt.Sprint("c", number+1), MaxFlow: mw, Reactance: angle * v.basePower() / mw,
	}
	if v.chance(0.08) {
		line.Representation = network.Transport
	}
	return line
}

// basePower follows the system, so that reactances stay near their usual values.
func (v *variety) basePower() float64 { return math.Pow(10, math.Round(math.Log10(v.peakMW/10))) }

func (v *variety) market() network.Hub {
	mw := v.meanMW() / 2
	return network.Hub{
		Name: "abroad", Connections: []network.Connection{{Bus: v.bus(), MaxImport: mw, MaxExport: mw}},
		Volume: v.profile(func(_ moment, local float64) float64 { return mw * math.Tanh(local) }),
		Price:  v.profile(func(m moment, local float64) float64 { return 55 - 20*m.wind + 10*local }),
	}
}

func (v *variety) flexibility() dsm.Programme {
	around := func(mean float64) []float64 {
		return v.profile(func(_ moment, local float64) float64 { return mean * (1 + math.Tanh(local)/2) })
	}
	p := dsm.Programme{ShiftCost: map[string][]float64{dsm.AllBuses: around(v.maybe(1, 20))}}
	for i := range 1 + v.IntN(2) {
		share := v.between(0.01, 0.08)
		p.Sectors = append(p.Sectors, dsm.Sector{
			Name: fmt.Sprint("sector", i+1), DelayHours: oneOf(v, 2.0, 4, 6, 12), Up: around(share), Down: around(share),
		})
	}
	for i := range v.IntN(3) {
		p.Shedding = append(p.Shedding, dsm.ShedSegment{Name: fmt.Sprint("shed", i+1), Share: 0.02, Penalty: v.between(150, 900)})
	}
	return p
}
