package planning

// candidate is what the investment decision needs to know of a unit or a candidate line.
// Sizes and cost are those of one copy.
type candidate struct {
	name, technology, bus string
	kind                  Kind
	existing, maxNew      float64
	mw, mwh, firmMW       float64
	yearlyCost            float64
}

// candidates lists every unit, whether or not more of it may be built, and every candidate line.
func (s *Scenario) candidates() []candidate {
	var all []candidate
	for _, u := range s.Thermal {
		mw := u.derated(u.MaxOutput)
		all = append(all, candidate{
			name: u.Name, technology: u.Technology, bus: u.Bus, kind: ThermalKind, existing: u.Existing, maxNew: u.MaxNew,
			mw: mw, firmMW: u.FirmShare * mw, yearlyCost: u.InvestCost * mw,
		})
	}
	for _, u := range s.Renewables {
		all = append(all, candidate{
			name: u.Name, technology: u.Technology, bus: u.Bus, kind: RenewableKind, existing: u.Existing, maxNew: u.MaxNew,
			mw: u.MaxOutput, firmMW: u.FirmShare * u.MaxOutput, yearlyCost: u.InvestCost * u.MaxOutput,
		})
	}
	for _, u := range s.Storage {
		mw, mwh := u.MaxDischarge, u.MaxDischarge*u.Hours
		all = append(all, candidate{
			name: u.Name, technology: u.Technology, bus: u.Bus, kind: StorageKind, existing: u.Existing, maxNew: u.MaxNew,
			mw: mw, mwh: mwh, firmMW: u.FirmShare * mw, yearlyCost: u.InvestCostPerMW*mw + u.InvestCostPerMWh*mwh,
		})
	}
	for _, l := range s.Lines {
		if l.Candidate {
			all = append(all, candidate{
				name: l.Name(), technology: lineTechnology, bus: l.From, kind: LineKind, maxNew: 1,
				mw: l.MaxFlow, yearlyCost: (l.InvestCost + l.FOMCost) * million,
			})
		}
	}
	return all
}

const million = 1e6

// The technologies of the things that have none in the case.
const (
	lineTechnology      = "Line"
	hubTechnology       = "Trade"
	dsmTechnology       = "DSM"
	imbalanceTechnology = "Unserved"
)
