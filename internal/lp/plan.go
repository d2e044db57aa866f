package lp

import "math"

// Tolerance is the largest Violation that Model.Check may find in a plan that is reported.
const Tolerance = 1e-6

// Round makes values in the model's units what a report shows. With whole, every integer column is rounded.
// Any other value is rounded only where it differs from a whole number by far less than Tolerance, in MW.
func (m *Model) Round(values []float64, whole bool) {
	for i := range m.ColRuns {
		run := &m.ColRuns[i]
		noise := Tolerance / 1000 * m.Natural(run)
		if run.Unit == Count {
			noise = min(noise, Tolerance) // a tiny copy may still be dear
		}
		if whole && run.Kind != Continuous {
			noise = Inf
		}
		for c := run.First; c < run.First+run.Len; c++ {
			if near := math.Round(values[c]); math.Abs(values[c]-near) <= noise {
				values[c] = near + 0 // never −0
			}
		}
	}
}

// Check measures values in the model's units against every bound and row, but not against integrality.
// A breach is in units of PowerScale MW, or relative to the row's largest term where that is larger.
func (m *Model) Check(values []float64) Violation {
	p := &m.Problem
	var worst Violation
	counts := make([]bool, len(values))
	for i := range m.ColRuns {
		run := &m.ColRuns[i]
		natural := m.Natural(run)
		for c := run.First; c < run.First+run.Len; c++ {
			counts[c] = run.Unit == Count
			size := max(1, weight(values[c]/natural, counts[c]))
			worst.note(max(p.Lower[c]-values[c], values[c]-p.Upper[c])/natural/size, false, c)
		}
	}
	for i := range m.RowRuns {
		run := &m.RowRuns[i]
		natural := m.Natural(run)
		for r := run.First; r < run.First+run.Len; r++ {
			cols, coefs := p.Entries(Row(r))
			sum, size := 0.0, 1.0
			for j, col := range cols {
				term := coefs[j] * values[col]
				sum, size = sum+term, max(size, weight(term/natural, counts[col] && run.Role != Budget))
			}
			worst.note(max(p.RowLower[r]-sum, sum-p.RowUpper[r])/natural/size, true, r)
		}
	}
	return worst
}

// weight returns how far a term widens its row's tolerance. A capacity far above the system's peak
// widens it only by its rounding error, since 1e9·(u − y) would otherwise excuse whole plants.
func weight(term float64, isCapacity bool) float64 {
	const peak, rounding = 10, 1e-14
	if term = math.Abs(term); isCapacity && term > peak {
		return max(peak, term*rounding/Tolerance)
	}
	return term
}

// Holding returns the Relaxed view with the integer columns held at a checked plan's values.
// The rows that the plan meets only within Tolerance are eased to it, so that the view is feasible.
func (m *Model) Holding(plan []float64) *Scaled {
	s := m.Relaxed()
	x := s.FromValues(plan)
	for c, isInteger := range m.Problem.Integer {
		if isInteger {
			s.Lower[c], s.Upper[c] = x[c], x[c]
		}
		x[c] = min(max(x[c], s.Lower[c]), s.Upper[c])
	}
	for r := range s.NumRows() {
		activity := s.Activity(Row(r), x)
		switch {
		case s.RowLower[r] != s.RowUpper[r]:
			s.RowLower[r], s.RowUpper[r] = min(s.RowLower[r], activity), max(s.RowUpper[r], activity)
		case math.Abs(activity-s.RowLower[r]) > Tolerance/1000:
			s.RowLower[r], s.RowUpper[r] = activity, activity
		}
	}
	return s
}
