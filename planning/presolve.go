package planning

import (
	"math"

	"github.com/gridplan/gridplan/internal/model/grid"
)

// form is how a case's equations become a model.
type form bool

const (
	// asWritten has the columns and rows of docs/model.md.
	asWritten form = false
	// presolved leaves out what can change neither the optimum nor the prices: commitment on which nothing
	// depends, idle candidates, and all but one of a set of twins or of a pool.
	presolved form = true
)

func (o *Options) form() form { return o.Method != PlainMethod }

// staysOn tells whether u = n and y = z = 0 is as good as any commitment. It is where a copy that is on
// need give nothing, costs and emits nothing, and a start earns nothing: every row is then at its loosest.
func (s *scenarioModel) staysOn(g *thermalModel) bool {
	u := g.unit
	freeOn := g.minimum == 0 && u.costPerHourOn() == 0 && u.CO2PerFuel*u.FuelPerHourOn == 0 && u.Inertia >= 0
	noGainFromStarts := u.costPerStart() >= 0 && u.CO2PerFuel*u.FuelPerStart >= 0 && s.settings.CO2Cost >= 0
	// An integer run cannot commit part of a copy, though the relaxation that gives its prices can.
	canAllBeOn := s.settings.Relax || g.Fleet.Held == math.Floor(g.Fleet.Held)
	return s.form == presolved && freeOn && noGainFromStarts && canAllBeOn
}

// closeIdleCandidates rules out the renewables that are never available, count for no firm capacity and earn nothing by being built.
func (m *model) closeIdleCandidates() {
	for _, x := range m.builds.all {
		x.idle = x.kind == RenewableKind && x.yearlyCost >= 0
	}
	for _, s := range m.scenarios {
		for i := range s.input.Renewables {
			u := &s.input.Renewables[i]
			x := m.builds.named[u.Name]
			isFirm := s.settings.MinFirmShare != 0 && u.FirmShare != 0
			x.idle = x.idle && x.maxNew > 0 && !isFirm && !grid.AnyPositive(u.availableShare(s.Calendar))
		}
	}
}
