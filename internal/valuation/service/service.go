// Package service is what every kind of valuation has in common: its inputs, its faults and its outcome.
package service

import (
	"context"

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
	PerMWh    bool
	Low, High float64
}

// Signed is a series of any sign.
func Signed(name string) Need { return Need{Name: name, Low: -Largest, High: Largest} }

// EnergyPrice is a series of prices per MWh.
func EnergyPrice(name string) Need {
	need := Signed(name)
	need.PerMWh = true
	return need
}

// Amount is a series that cannot be negative.
func Amount(name string) Need { return Need{Name: name, High: Largest} }

// Maybe returns the need as one that a spec may leave out.
func (n Need) Maybe() Need {
	n.Optional = true
	return n
}

// Inputs are what a service runs on.
type Inputs struct {
	Battery battery.Spec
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

// OrZero returns a series, or zeros if it was not given.
func (in Inputs) OrZero(name string) []float64 {
	if values, ok := in.Series[name]; ok {
		return values
	}
	return in.Clock.Zeros()
}

// NewStore returns the spec's battery at its initial level.
func (in Inputs) NewStore() *battery.Store { return battery.NewStore(in.Battery, in.Clock.Hours()) }
