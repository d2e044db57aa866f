package planning

import (
	"math"
	"slices"

	"github.com/gridplan/gridplan/dsm"
	"github.com/gridplan/gridplan/internal/lp"
	"github.com/gridplan/gridplan/internal/model/grid"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/storage"
)

// model is a case as one programme, with the handles that turn a solution into a Result.
type model struct {
	*lp.Model
	settings *Settings
	// fixed tells whether the investments are given.
	fixed     bool
	builds    *builds
	scenarios []*scenarioModel
}

// scenarioModel is the operation of one scenario.
type scenarioModel struct {
	*grid.System
	settings *Settings
	form     form
	// input has only what the settings enable.
	input  Scenario
	demand []float64

	// These are empty where the case does not ask for them.
	firm, inertia, clean, co2 grid.Equation
	co2Overrun                lp.Cols

	network     grid.Network
	thermal     []thermalModel
	renewables  []renewableModel
	pools       map[poolKey]*pool
	stores      []grid.Store
	flexibility []grid.Flexibility
}

// newModel returns the finished model of a valid case. Unless fix is nil, it holds the investments at those MW.
func newModel(c *Case, fix map[string]float64, f form) (*model, error) {
	m, err := assemble(c, fix, f)
	if err != nil {
		return nil, err
	}
	if m.fixed {
		m.allowShortfalls()
	}
	m.Finish()
	return m, nil
}

// assemble declares the investments, which all scenarios share, and then each scenario's operation.
func assemble(c *Case, fix map[string]float64, f form) (*model, error) {
	if err := checkSize(c); err != nil {
		return nil, err
	}
	m := &model{Model: lp.NewModel(), settings: &c.Settings, fixed: fix != nil, builds: &builds{}}
	peak := 0.0
	for i, probability := range probabilities(c.Scenarios) {
		s := &scenarioModel{
			settings: m.settings, form: f, pools: map[poolKey]*pool{},
			input: c.Scenarios[i].enabled(m.settings), demand: c.Scenarios[i].systemDemand(),
		}
		name := ""
		if len(c.Scenarios) > 1 {
			name = s.input.Name
		}
		s.System = grid.NewSystem(m.Model, name, &s.input.Calendar, probability)
		m.builds.offer(s.input.candidates(), probability)
		m.scenarios, peak = append(m.scenarios, s), max(peak, slices.Max(s.demand))
	}
	m.scaleTo(peak)
	if f == presolved {
		m.closeIdleCandidates()
		if m.settings.Relax {
			m.findTwins()
		}
	}
	if err := m.builds.add(m.Model, fix); err != nil {
		return nil, err
	}
	for _, s := range m.scenarios {
		s.setFleets(m.builds)
		s.assemble()
	}
	return m, nil
}

// assemble adds the rows that many units share, and then the units that put terms into them.
func (s *scenarioModel) assemble() {
	in := &s.input
	s.network = network.Build(s.System, in.Buses, in.Lines, in.Hubs, s.settings.networkRules())
	s.addReserves()
	s.addFirmCapacity()
	s.addInertia()
	s.addCleanShare()
	s.addCO2Budget()
	for i := range in.Thermal {
		s.thermal = append(s.thermal, s.addThermal(&in.Thermal[i]))
	}
	for i := range in.Renewables {
		s.renewables = append(s.renewables, s.addRenewable(&in.Renewables[i]))
	}
	rules := s.settings.storageRules()
	// Relaxed, the rows against overlap say no more than the converter's.
	if s.form == presolved && s.settings.Relax && !rules.LikeLEGO {
		rules.ForbidOverlap = false
	}
	for _, unit := range in.Storage {
		s.stores = append(s.stores, storage.Build(s.System, unit, rules))
	}
	if s.settings.DSM {
		for _, bus := range in.Buses {
			s.flexibility = append(s.flexibility, dsm.Build(s.System, in.DSM, bus.Name, bus.Demand))
		}
	}
}

// scaleTo makes the solver see a peak demand of about 4, and a price of 1,000 per MWh as 1.
func (m *model) scaleTo(peak float64) {
	if peak > 0 {
		m.PowerScale = math.Pow(10, math.Round(math.Log10(peak/4)))
		m.MoneyScale = 1000 * m.PowerScale
	}
}

// negligible returns the amount of a family that is within the solver's tolerance.
func (m *model) negligible(run *lp.Run) float64 { return lp.Tolerance * m.Natural(run) }

func probabilities(scenarios []Scenario) []float64 {
	if len(scenarios) == 1 {
		return []float64{1}
	}
	shares, sum := make([]float64, len(scenarios)), 0.0
	for i := range scenarios {
		sum += scenarios[i].Weight
	}
	for i := range scenarios {
		shares[i] = scenarios[i].Weight / sum
	}
	return shares
}
