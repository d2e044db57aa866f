// Package finance turns a battery's yearly benefit and life into cash flows and the figures that investors ask for.
package finance

import "math"

// Terms are the owner's conditions. Rates are fractions a year.
type Terms struct {
	WACC    float64 `toml:"wacc" json:"wacc"`
	TaxRate float64 `toml:"tax_rate" json:"tax_rate"`
	// Depreciate lets straight-line depreciation reduce the taxed profit.
	Depreciate bool `toml:"depreciate" json:"depreciate"`
	// Years is the length of the project. Zero means one battery life.
	Years float64 `toml:"project_years" json:"project_years"`
	// AnnuityYears spreads an investment over time where a size is chosen before its life is known.
	AnnuityYears float64 `toml:"annuity_years" json:"annuity_years"`
	// CostYear is the year of the battery's price, which then falls by CostDecline a year.
	CostYear    int     `toml:"cost_year" json:"cost_year"`
	CostDecline float64 `toml:"cost_decline" json:"cost_decline"`
	// Escalation is the yearly rise of the prices that the benefit comes from.
	Escalation float64 `toml:"price_escalation" json:"price_escalation"`
	// Salvage credits the last battery's unused life at the end, at the price that was paid for it.
	Salvage bool `toml:"salvage" json:"salvage"`
}

// DefaultTerms returns the terms that hold where a spec is silent.
func DefaultTerms() Terms { return Terms{WACC: 0.07, Depreciate: true, AnnuityYears: 15} }

// Annuity returns the yearly payment that repays an investment of 1.
func (t Terms) Annuity() float64 {
	if t.WACC == 0 {
		return 1 / t.AnnuityYears
	}
	return t.WACC / (1 - math.Pow(1+t.WACC, -t.AnnuityYears))
}

// Project is an investment that repeats one year of operation.
type Project struct {
	Terms
	// EnergyCost and PowerCost are the two parts of the battery's price. PlantCost is paid once, beside them.
	EnergyCost, PowerCost, PlantCost float64
	// ReplacementShare is the part of the battery's price that is paid again at the end of each Life.
	ReplacementShare float64
	// Benefit and Upkeep are amounts a year.
	Benefit, Upkeep float64
	// FadeLoss is how much less the benefit is at the end of a Life. It falls evenly.
	FadeLoss float64
	// Life is the battery's, in years.
	Life float64
}

// Flow is the money of one year, counted at its end. The last year may be a part of one.
type Flow struct {
	Year                                      float64
	Benefit, Upkeep, Investment, Tax, Salvage float64
}

// Net returns what the owner is left with.
func (f Flow) Net() float64 { return f.Benefit - f.Upkeep - f.Investment - f.Tax + f.Salvage }

// Present returns the net flow discounted to the start.
func (f Flow) Present(rate float64) float64 { return f.Net() / math.Pow(1+rate, f.Year) }

// Investment returns what is paid at the start.
func (p Project) Investment() float64 { return p.EnergyCost + p.PowerCost + p.PlantCost }

// horizon returns the length of the project in years.
func (p Project) horizon() float64 {
	if p.Years > 0 {
		return p.Years
	}
	return p.Life
}

// instant keeps rounding from adding a sliver of a year, or a replacement on the last day.
const instant = 1e-9

// purchase is an asset that is written off evenly between two times.
type purchase struct{ cost, from, to float64 }

func (p Project) purchases() []purchase {
	end, battery := p.horizon(), p.EnergyCost+p.PowerCost
	all := []purchase{{p.PlantCost, 0, end}, {battery, 0, min(p.Life, end)}}
	for at := p.Life; at < end-instant; at += p.Life {
		cost := battery * p.ReplacementShare * math.Pow(1-p.CostDecline, at)
		all = append(all, purchase{cost, at, min(at+p.Life, end)})
	}
	return all
}

// Flows returns the investment at year 0 and then each year's money. A loss is carried forward against later tax.
func (p Project) Flows() []Flow {
	flows := []Flow{{Investment: p.Investment()}}
	purchases := p.purchases()
	loss, salvage := 0.0, 0.0
	if p.Salvage {
		_, salvage = p.Unused()
	}
	for from := 0.0; from < p.horizon()-instant; from++ {
		to := min(from+1, p.horizon())
		benefit := p.Benefit*(to-from) - p.FadeLoss*(p.fadedYears(to)-p.fadedYears(from))
		flow := Flow{Year: to, Benefit: benefit * math.Pow(1+p.Escalation, from), Upkeep: p.Upkeep * (to - from)}
		taxed := flow.Benefit - flow.Upkeep - loss
		for i, bought := range purchases {
			if bought.from > from && bought.from <= to {
				flow.Investment += bought.cost
			}
			if i == len(purchases)-1 {
				bought.cost -= salvage
			}
			if p.Depreciate {
				taxed -= bought.cost * max(0, min(to, bought.to)-max(from, bought.from)) / (bought.to - bought.from)
			}
		}
		flow.Tax, loss = p.TaxRate*max(0, taxed), max(0, -taxed)
		flows = append(flows, flow)
	}
	flows[len(flows)-1].Salvage = salvage
	return flows
}

// fadedYears sums, up to a time, the share of its life that the battery in service has behind it.
func (p Project) fadedYears(until float64) float64 {
	age := math.Mod(until, p.Life)
	return (until-age)/2 + age*age/(2*p.Life)
}

// Unused returns the share of the last battery's life that is left at the end, and that share of its price.
func (p Project) Unused() (share, worth float64) {
	purchases := p.purchases()
	last := purchases[len(purchases)-1]
	share = max(0, 1-(last.to-last.from)/p.Life)
	return share, share * last.cost
}

// CostPerMWh returns the battery's own costs over the MWh that it gives, both discounted and before tax.
// It gives so many a year when new, and so many at the end of its life.
func (p Project) CostPerMWh(upkeep, fresh, faded float64) Answer {
	p.TaxRate, p.Escalation = 0, 0
	energy := Project{Terms: p.Terms, Life: p.Life, Benefit: fresh, FadeLoss: fresh - faded}
	if p.PlantCost, p.Benefit, p.FadeLoss, p.Upkeep = 0, 0, 0, upkeep; fresh < 1e-9 {
		return none("does not exist: the battery does not cycle")
	}
	return Answer{Value: -p.NPV() / energy.NPV()}
}

// NPV returns the net present value at the WACC.
func (p Project) NPV() float64 { return presentValue(p.Flows(), p.WACC) }

func presentValue(flows []Flow, rate float64) float64 {
	sum := 0.0
	for _, flow := range flows {
		sum += flow.Present(rate)
	}
	return sum
}
