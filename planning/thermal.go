package planning

import (
	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/model/grid"
)

// thermalModel is one thermal unit's columns, which are empty where it can have no copy. In the equations
// u, y and z count the copies that are on, start and stop, and output is Pmin·u + q.
type thermalModel struct {
	*grid.Asset
	unit *Thermal
	// minimum is Pmin, and span is P − Pmin.
	minimum, span          float64
	on, start, stop, above lp.Cols
	// alwaysOn tells whether u = n and y = z = 0, which then have no columns.
	alwaysOn bool
}

func (u *Thermal) derated(mw float64) float64 { return mw * (1 - u.OutageRate) }

// costPerMWh is the variable cost with fuel.
func (u *Thermal) costPerMWh() float64 { return u.VariableCost + u.FuelCost/u.Efficiency }

func (u *Thermal) costPerHourOn() float64 { return u.NoLoadCost + u.FuelPerHourOn*u.FuelCost }

func (u *Thermal) costPerStart() float64 { return u.CostPerStart + u.FuelPerStart*u.FuelCost }

// co2PerMWh is the tonnes that one more MWh of output emits.
func (u *Thermal) co2PerMWh() float64 { return u.CO2PerFuel / u.Efficiency }

// size returns P.
func (g *thermalModel) size() float64 { return g.minimum + g.span }

func (s *scenarioModel) addThermal(u *Thermal) thermalModel {
	g := thermalModel{
		Asset: s.NewAsset(u.Name, s.Fleets[u.Name]), unit: u,
		minimum: u.derated(u.MinOutput), span: u.derated(u.MaxOutput - u.MinOutput),
	}
	most := g.Fleet.Largest()
	if most == 0 {
		return g
	}
	if g.alwaysOn = s.staysOn(&g); !g.alwaysOn {
		g.addCommitment(s.settings.CommitmentEdge)
	}
	g.OfferReserve(u.costPerMWh(), g.span*most, g.span*most)
	if g.span > 0 {
		g.above = g.Power("above_minimum", 0, lp.Inf)
		g.addOutputLimits(s.settings.CommitmentEdge)
		g.addRamping(s.settings.RampingEdge)
	}
	g.Inject(u.Bus, g.minimum, g.on)
	g.Inject(u.Bus, 1, g.above)
	g.addOn(s.inertia, u.Inertia, nil)
	s.clean.AddSum(g.minimum, s.Weight, g.on).AddSum(1, s.Weight, g.above)
	g.addRunningCosts()
	if s.settings.CO2 {
		for _, e := range g.emissions() {
			s.co2.AddSum(e.tonnes, e.weight, e.cols)
			g.Pay(grid.CO2Cost, e.cols, e.tonnes*s.settings.CO2Cost, e.weight)
		}
	}
	g.Gate()
	return g
}

// addOn adds coef·series(k)·u(k) to rows.
func (g *thermalModel) addOn(rows grid.Equation, coef float64, series []float64) {
	if g.alwaysOn {
		rows.AddCopiesTimes(coef, series, g.Fleet)
	}
	rows.AddTimes(coef, series, g.on)
}

// addRunningCosts charges output and hours on by the hour, and a start each time its step occurs.
func (g *thermalModel) addRunningCosts() {
	u := g.unit
	g.Pay(grid.VariableCost, g.on, g.minimum*u.costPerMWh(), g.Weight)
	g.Pay(grid.VariableCost, g.above, u.costPerMWh(), g.Weight)
	g.Pay(grid.CommitmentCost, g.on, u.costPerHourOn(), g.Weight)
	g.Pay(grid.StartupCost, g.start, u.costPerStart(), g.Repeats)
}

// emission is Σ tonnes·weight(k)·cols(k).
type emission struct {
	tonnes float64
	weight []float64
	cols   lp.Cols
}

// emissions returns the terms of CO2PerFuel·(output/Efficiency + FuelPerHourOn·u + FuelPerStart·y).
func (g *thermalModel) emissions() []emission {
	u := g.unit
	return []emission{
		{u.CO2PerFuel * (g.minimum/u.Efficiency + u.FuelPerHourOn), g.Weight, g.on},
		{u.co2PerMWh(), g.Weight, g.above},
		{u.CO2PerFuel * u.FuelPerStart, g.Repeats, g.start},
	}
}

func (g *thermalModel) tonnes(x []float64) float64 {
	sum := 0.0
	for _, e := range g.emissions() {
		for t, value := range g.Of(e.cols, x) {
			sum += e.tonnes * e.weight[t] * value
		}
	}
	return sum
}
