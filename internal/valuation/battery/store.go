package battery

// Store is a battery in operation, with the record of its steps so far.
type Store struct {
	Spec Spec
	// Hours is the length of a step.
	Hours float64
	// Charge and Discharge are MW at the terminals, and Levels the MWh at the end of each step.
	Charge, Discharge, Levels []float64
	// Stored and Drawn are the MWh that have entered and left the cells. Lost is what the way in and out has cost.
	Stored, Drawn, Lost float64
}

// NewStore returns a battery at its initial level.
func NewStore(b Spec, hours float64) *Store { return &Store{Spec: b, Hours: hours} }

// Level returns the MWh held now.
func (s *Store) Level() float64 {
	if len(s.Levels) == 0 {
		return s.Spec.Initial()
	}
	return s.Levels[len(s.Levels)-1]
}

// Exchange gives mw for a step, or takes it if negative, as far as power and level allow. It returns what was done.
func (s *Store) Exchange(mw float64) float64 {
	efficiency := s.Spec.Efficiency()
	most := min(s.Spec.Power(), efficiency.Output(min(0, s.Spec.Floor()-s.Level())/s.Hours))
	least := max(-s.Spec.ChargePower(), efficiency.Output(max(0, s.Spec.Ceiling()-s.Level())/s.Hours))
	mw = max(least, min(most, mw))
	s.Record(max(0, -mw), max(0, mw), efficiency)
	return mw
}

// Record adds a step whose flows are already known to respect the battery's limits.
func (s *Store) Record(charge, discharge float64, e Efficiency) {
	stored, drawn := e.Inflow(-charge)*s.Hours, -e.Inflow(discharge)*s.Hours
	s.Levels = append(s.Levels, s.Level()+stored-drawn)
	s.Charge, s.Discharge = append(s.Charge, charge), append(s.Discharge, discharge)
	s.Stored, s.Drawn = s.Stored+stored, s.Drawn+drawn
	s.Lost += charge*s.Hours*(1-e.Charge) + drawn*(1-e.Discharge)
}

// Trim loses whatever is held above a ceiling that has fallen.
func (s *Store) Trim(ceiling float64) {
	if above := s.Level() - ceiling; above > 0 {
		s.Levels[len(s.Levels)-1], s.Lost = ceiling, s.Lost+above
	}
}

// Cycles returns the number of full cycles so far.
func (s *Store) Cycles() float64 { return s.Spec.Cycles(s.Stored + s.Drawn) }

// Output returns the net MW given to the grid in each step.
func (s *Store) Output() []float64 {
	output := make([]float64, len(s.Levels))
	for t := range output {
		output[t] = s.Discharge[t] - s.Charge[t]
	}
	return output
}
