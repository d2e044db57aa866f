package planning

import "math"

// Outlook is what one solve says about a plan's year. The JSON names of this type,
// and of those that hold it, are keys of summary.json.
type Outlook struct {
	// Cost is Result.Objective, in currency a year.
	Cost        float64          `json:"cost"`
	UnservedMWh float64          `json:"unserved_mwh"`
	Storage     []StorageOutlook `json:"storage"`
}

// StorageOutlook is what one solve says about a storage unit's year.
type StorageOutlook struct {
	Name string `json:"unit"`
	// Revenue is a year's, from spot less the cost of charging, and from reserves. Firm capacity is left out,
	// because a solve with fixed investments has no price for it.
	Revenue float64 `json:"revenue"`
	// LifeYears is zero where the unit has neither a shelf life nor wear.
	LifeYears float64 `json:"life_years"`
}

// Regret sets what was predicted for a plan beside what happens when Options.FixedMW
// operates it on another calendar or case.
type Regret struct {
	Predicted Outlook `json:"predicted"`
	Real      Outlook `json:"real"`
}

// CostError returns how far the real cost lies above the predicted one, as a fraction of the predicted one.
func (r Regret) CostError() float64 {
	// A predicted cost of zero must still give a finite error.
	return (r.Real.Cost - r.Predicted.Cost) / max(math.Abs(r.Predicted.Cost), 1)
}

// Outlook returns the result's figures for a Regret.
func (r *Result) Outlook() Outlook {
	o := Outlook{Cost: r.Objective, UnservedMWh: r.UnservedMWh}
	for _, use := range r.Storage {
		a := r.storageAccount(use.Name)
		o.Storage = append(o.Storage, StorageOutlook{Name: use.Name, Revenue: a.SpotRevenue - a.SpotCost + a.ReserveRevenue, LifeYears: use.LifeYears})
	}
	return o
}

// BuiltMW returns the MW that the plan builds, by name, in the form that Options.FixedMW takes. It is never nil.
func (r *Result) BuiltMW() map[string]float64 {
	built := map[string]float64{}
	for _, investment := range r.Investments {
		if investment.BuiltMW > 0 {
			built[investment.Name] = investment.BuiltMW
		}
	}
	return built
}
