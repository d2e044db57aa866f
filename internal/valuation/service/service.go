// Package service is what every kind of valuation has in common: its inputs, its faults and its outcome.
package service

import (
	"context"

	"github.com/gridplan/gridplan/internal/files/dimension"
	"github.com/gridplan/gridplan/internal/valuation/battery"
)

// Service is one way to use a battery. Its fields are the settings in its table of a spec.
type Service interface {
	// Check reports settings that are wrong. Keys are relative to the service's table.
	Check(c Checker)
	// Needs lists the series that the service reads.
	Needs() []Need
	// Run operates the battery. Input that proves unusable is a *Fault.
	Run(ctx context.Context, in Inputs) (*Outcome, error)
}

// Need is a series that a service reads, by its name in the spec.
type Need struct {
	Name string
	// Key is the setting that names the series, where the service does not fix its name.
	Key      string
	Optional bool
	// Blanks lets values be missing; they are NaN.
	Blanks bool
	// PerMWh marks a price of energy, which is all that a planning run can supply.
	PerMWh bool
	// Unit is that of any other series. It is empty for a share.
	Unit      string
	Low, High float64
}

// Wanted returns the unit that the series is read in. Markets leave the hour, or all but the currency, out of a price's.
func (n Need) Wanted() dimension.Wanted {
	switch {
	case n.PerMWh:
		return dimension.Wanted{Unit: "currency/MWh", Also: []string{"currency"}}
	case n.Unit == ReservePrice:
		return dimension.Wanted{Unit: "currency/MW/h", Also: []string{"currency/MW", "currency/MWh", "currency"}}
	}
	return dimension.Wanted{Unit: n.Unit, ByStep: true}
}

// In returns the need in another unit.
func (n Need) In(unit string) Need {
	n.Unit = unit
	return n
}

// Signed is a series in MW, of any sign.
func Signed(name string) Need { return Need{Name: name, Unit: MW, Low: -Largest, High: Largest} }

// EnergyPrice is a series of prices per MWh.
func EnergyPrice(name string) Need {
	need := Signed(name)
	need.PerMWh = true
	return need
}

// Amount is a series in MW that cannot be negative.
func Amount(name string) Need { return Need{Name: name, Unit: MW, High: Largest} }

// Maybe returns the need as one that a spec may leave out.
func (n Need) Maybe() Need {
	n.Optional = true
	return n
}

// Inputs are what a service runs on.
type Inputs struct {
	Battery battery.Spec
	// Fade is the share of its capacity that the battery has lost. A service applies it by Aged, once it knows the size.
	Fade float64
	// Annuity is the share of an investment that is paid each year, for services that choose a size.
	Annuity float64
	Clock   Clock
	// Series has one value for each step of the clock. An optional series that was not given is absent.
	Series map[string][]float64
	// Threads is the most goroutines that may compute at once.
	Threads int
	// Progress, if set, hears from a slow service how many days are done.
	Progress func(what string, done, total int)
}

// Aged returns the inputs with what Fade leaves of the battery.
func (in Inputs) Aged() Inputs {
	in.Battery, in.Fade = in.Battery.Faded(in.Fade), 0
	return in
}

// Done tells Progress how many days are.
func (in Inputs) Done(days, total int) {
	if in.Progress != nil {
		in.Progress("days", days, total)
	}
}

// OrZero returns a series, or zeros if it was not given.
func (in Inputs) OrZero(name string) []float64 {
	if values, ok := in.Series[name]; ok {
		return values
	}
	return in.Clock.Zeros()
}

// NewStore returns the spec's battery at its initial level.
func (in Inputs) NewStore() *battery.Store { return battery.NewStore(in.Battery, in.Clock.Hours()) }
