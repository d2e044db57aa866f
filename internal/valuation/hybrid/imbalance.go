package hybrid

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/service"
)

// Imbalance is the table [imbalance] of a spec: a battery holds a plant to its plan, without looking ahead (59 to 62).
type Imbalance struct {
	Settlement string `toml:"settlement" json:"settlement"`
	// The fees are per MWh of imbalance.
	SurplusFee float64 `toml:"surplus_fee_per_mwh" json:"surplus_fee_per_mwh"`
	DeficitFee float64 `toml:"deficit_fee_per_mwh" json:"deficit_fee_per_mwh"`
}

const onePrice, twoPrice = "one_price", "two_price"

// NewImbalance returns the service with the Nordic settlement of production.
func NewImbalance() *Imbalance { return &Imbalance{Settlement: twoPrice} }

// Check implements service.Service.
func (m *Imbalance) Check(c service.Checker) {
	c.OneOf("settlement", m.Settlement, onePrice, twoPrice)
	c.NotNegative("surplus_fee_per_mwh", m.SurplusFee)
	c.NotNegative("deficit_fee_per_mwh", m.DeficitFee)
}

// Needs implements service.Service.
func (m *Imbalance) Needs() []service.Need {
	return []service.Need{
		service.Amount("plan"), service.Amount("generation"),
		service.EnergyPrice("price"), service.EnergyPrice("up_energy_price"), service.EnergyPrice("down_energy_price"),
	}
}

// Run implements service.Service.
func (m *Imbalance) Run(_ context.Context, in service.Inputs) (*service.Outcome, error) {
	store := in.Aged().NewStore()
	for t := range in.Clock.Len {
		Compensate(in, store, t)
	}
	o := service.NewOutcome(in.Clock, store)
	m.Settle(o, in, store.Output())
	return o, nil
}

// Compensate has the battery make up as much as it can of step t's departure from the plan, and returns its MW.
func Compensate(in service.Inputs, store *battery.Store, t int) float64 {
	return store.Exchange(in.Series["plan"][t] - in.Series["generation"][t])
}

// Settle books the plant's plan and imbalances, with the battery's MW of compensation and without them.
func (m *Imbalance) Settle(o *service.Outcome, in service.Inputs, compensation []float64) {
	clock, plan, price := in.Clock, in.Series["plan"], in.Series["price"]
	before := floats.SubTo(clock.Zeros(), in.Series["generation"], plan)
	after := floats.AddTo(clock.Zeros(), before, compensation)
	sale, purchase, unclear := m.prices(in)
	if unclear > 0 {
		o.Warn("%d steps are regulated both up and down. Each is settled at the price that is further from the day-ahead one.", unclear)
	}
	with, without := m.account(in, after, sale, purchase), m.account(in, before, sale, purchase)
	o.Book("spot", clock.Sale(plan, price), clock.Sale(plan, price))
	o.Book("surplus_sold", with.sales, without.sales)
	o.Book("deficit_bought", with.purchases, without.purchases)
	o.Book("imbalance_fees", with.fees, without.fees)
	o.Report("imbalance_mwh", "Imbalance", service.MWhPerYear, with.volume)
	o.Report("imbalance_mwh_without_battery", "Imbalance without the battery", service.MWhPerYear, without.volume)
	o.Report("saving_with_free_charging", "Imbalance saving if charging were free", service.MoneyPerYear, without.printedCost-with.printedCost)

	o.Trace("price", service.Price, price)
	o.Trace("surplus_price", service.Price, sale)
	o.Trace("deficit_price", service.Price, purchase)
	o.Trace("imbalance_mw_without_battery", service.MW, before)
	o.Trace("imbalance_mw", service.MW, after)
}

// prices returns what a surplus gets and a deficit pays in each step (Table 14),
// and the number of steps whose one price had to be picked from two.
func (m *Imbalance) prices(in service.Inputs) (sale, purchase []float64, unclear int) {
	sale, purchase = in.Clock.Zeros(), in.Clock.Zeros()
	for t, spot := range in.Series["price"] {
		sale[t], purchase[t] = min(spot, in.Series["down_energy_price"][t]), max(spot, in.Series["up_energy_price"][t])
		if m.Settlement == twoPrice {
			continue
		}
		if sale[t] < spot && spot < purchase[t] {
			unclear++
		}
		if purchase[t]-spot >= spot-sale[t] {
			sale[t] = purchase[t]
		} else {
			purchase[t] = sale[t]
		}
	}
	return sale, purchase, unclear
}

// account is a year of imbalances.
type account struct {
	sales, purchases, fees service.Cash
	volume                 float64
	// printedCost follows equation 61, which sets the day-ahead price against a surplus but not against a deficit.
	printedCost float64
}

func (m *Imbalance) account(in service.Inputs, imbalance, sale, purchase []float64) account {
	clock := in.Clock
	surplus, deficit := clock.Zeros(), clock.Zeros()
	for t, mw := range imbalance {
		surplus[t], deficit[t] = max(0, mw), max(0, -mw)
	}
	a := account{
		sales: clock.Sale(surplus, sale), purchases: clock.Sale(deficit, purchase).Times(-1),
		fees:   clock.SaleAt(surplus, -m.SurplusFee).Plus(clock.SaleAt(deficit, -m.DeficitFee)),
		volume: clock.Yearly(surplus) + clock.Yearly(deficit),
	}
	a.printedCost = clock.Worth(surplus, in.Series["price"]) - floats.Sum(a.sales.Plus(a.purchases).Plus(a.fees))/clock.Years()
	return a
}
