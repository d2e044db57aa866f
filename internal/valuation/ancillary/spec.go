// Package ancillary values batteries by what they save a zonal balancing market, cleared day after day.
//
// Equation numbers are those of Rossi, Stabile, Puglisi, Falabretti and Merlo (2019), "Evaluation of the Energy
// Storage Systems impact on the Italian Ancillary Market".
package ancillary

import (
	"reflect"

	"github.com/gridplan/gridplan/internal/valuation/battery"
)

// Service is the table [ancillary] of a spec.
type Service struct {
	Zones []Zone `toml:"zone" json:"zone"`
	Links []Link `toml:"link" json:"link"`
	Units []Unit `toml:"unit" json:"unit"`

	// What no offer can meet costs this much, per MWh or per MW and hour.
	DeficitCost float64 `toml:"deficit_cost_per_mwh" json:"deficit_cost_per_mwh"`
	SurplusCost float64 `toml:"surplus_cost_per_mwh" json:"surplus_cost_per_mwh"`
	ReserveCost float64 `toml:"missing_reserve_cost_per_mw_hour" json:"missing_reserve_cost_per_mw_hour"`

	Detail Detail `toml:"detail" json:"detail"`
	Curves Curves `toml:"curves" json:"curves"`
	// SecondaryShare is a battery's half-band as a share of its power. It must be able to give reserve for ReserveHours.
	SecondaryShare float64 `toml:"secondary_share" json:"secondary_share"`
	ReserveHours   float64 `toml:"reserve_hours" json:"reserve_hours"`
	// CompareDays is how many of the first days the five battery models are compared on.
	CompareDays int `toml:"compare_days" json:"compare_days"`

	// A day's search ends once its plan is proven within Gap of the day's turnover, or after MaxNodes nodes.
	Gap      float64 `toml:"gap" json:"gap"`
	MaxNodes int     `toml:"max_nodes" json:"max_nodes"`
}

// Value is a number, or the name of a series. Nil is zero.
type Value any

// Zone is a market zone. Shortage is its imbalance in MW, and negative where it has too much.
type Zone struct {
	Name         string `toml:"name" json:"name"`
	Shortage     Value  `toml:"shortage_mw" json:"shortage_mw"`
	Secondary    Value  `toml:"secondary_mw" json:"secondary_mw"`
	TertiaryUp   Value  `toml:"tertiary_up_mw" json:"tertiary_up_mw"`
	TertiaryDown Value  `toml:"tertiary_down_mw" json:"tertiary_down_mw"`
	// Batteries is how many times the spec's battery stands here.
	Batteries float64 `toml:"batteries" json:"batteries"`
	// Own is what is different about that battery here.
	Own *OwnBattery `toml:"battery" json:"battery,omitempty"`
}

// OwnBattery has those keys of [battery] that a zone may give itself.
type OwnBattery struct {
	PowerMW          *float64 `toml:"power_mw" json:"power_mw,omitempty"`
	ChargeMW         *float64 `toml:"charge_power_mw" json:"charge_power_mw,omitempty"`
	EnergyMWh        *float64 `toml:"energy_mwh" json:"energy_mwh,omitempty"`
	RoundTrip        *float64 `toml:"round_trip_efficiency" json:"round_trip_efficiency,omitempty"`
	ChargeEfficiency *float64 `toml:"charge_efficiency" json:"charge_efficiency,omitempty"`
	MinSOC           *float64 `toml:"soc_min" json:"soc_min,omitempty"`
	MaxSOC           *float64 `toml:"soc_max" json:"soc_max,omitempty"`
	InitialSOC       *float64 `toml:"soc_initial" json:"soc_initial,omitempty"`
	CycleLife        *float64 `toml:"cycle_life" json:"cycle_life,omitempty"`
	CostPerKWh       *float64 `toml:"cost_per_kwh" json:"cost_per_kwh,omitempty"`
	CostPerKW        *float64 `toml:"cost_per_kw" json:"cost_per_kw,omitempty"`
}

// Battery returns the spec's battery as it is in this zone.
func (z Zone) Battery(b battery.Spec) battery.Spec {
	if z.Own != nil {
		for field, value := range reflect.ValueOf(*z.Own).Fields() {
			if !value.IsNil() {
				reflect.ValueOf(&b).Elem().FieldByName(field.Name).Set(value.Elem())
			}
		}
	}
	return b
}

// Link joins two zones. Schedule is its day-ahead flow from From to To. Without BackwardMW, both limits are the same.
type Link struct {
	From       string   `toml:"from" json:"from"`
	To         string   `toml:"to" json:"to"`
	ForwardMW  float64  `toml:"forward_mw" json:"forward_mw"`
	BackwardMW *float64 `toml:"backward_mw" json:"backward_mw"`
	Schedule   Value    `toml:"schedule_mw" json:"schedule_mw"`
}

func (l Link) backward() float64 {
	if l.BackwardMW == nil {
		return l.ForwardMW
	}
	return *l.BackwardMW
}

// Unit is a plant that offers to leave its day-ahead Schedule. It is paid BidUp for more, and pays BidDown for less.
type Unit struct {
	Name        string  `toml:"name" json:"name"`
	Zone        string  `toml:"zone" json:"zone"`
	Type        string  `toml:"type" json:"type"`
	MinMW       float64 `toml:"min_mw" json:"min_mw"`
	MaxMW       float64 `toml:"max_mw" json:"max_mw"`
	SecondaryMW float64 `toml:"secondary_mw" json:"secondary_mw"`
	Schedule    Value   `toml:"schedule_mw" json:"schedule_mw"`
	BidUp       Value   `toml:"bid_up" json:"bid_up"`
	BidDown     Value   `toml:"bid_down" json:"bid_down"`

	// StartCost is paid for each start of a day beyond those in the schedule.
	StartCost    float64 `toml:"startup_cost" json:"startup_cost"`
	MinUpHours   float64 `toml:"min_up_hours" json:"min_up_hours"`
	MinDownHours float64 `toml:"min_down_hours" json:"min_down_hours"`

	// A day's energy may differ from the schedule's by at most these. Nil is no limit.
	DailyUpMWh   *float64 `toml:"daily_up_mwh" json:"daily_up_mwh"`
	DailyDownMWh *float64 `toml:"daily_down_mwh" json:"daily_down_mwh"`
}

const thermal, hydro = "thermal", "hydro"

// Detail switches the parts of the battery model. Each of the first four uses the curve of its name.
type Detail struct {
	Power      bool `toml:"power" json:"power"`
	Efficiency bool `toml:"efficiency" json:"efficiency"`
	CycleLife  bool `toml:"cycle_life" json:"cycle_life"`
	Depth      bool `toml:"depth" json:"depth"`
	Fade       bool `toml:"fade" json:"fade"`
	Reserve    bool `toml:"reserve" json:"reserve"`
}

// Curves are step functions. Each step holds up to its UpTo, a state of charge or a C-rate.
type Curves struct {
	// Power is the share of full power, by state of charge.
	Power []PairStep `toml:"power" json:"power"`
	// Efficiency and CycleLife go by C-rate.
	Efficiency []PairStep  `toml:"efficiency" json:"efficiency"`
	CycleLife  []ValueStep `toml:"cycle_life" json:"cycle_life"`
	// Depth is the cost, per nominal MWh, of starting to charge from a state of charge.
	Depth []ValueStep `toml:"depth" json:"depth"`
}

// PairStep is a step with a value for each direction.
type PairStep struct {
	UpTo      float64 `toml:"up_to" json:"up_to"`
	Charge    float64 `toml:"charge" json:"charge"`
	Discharge float64 `toml:"discharge" json:"discharge"`
}

// ValueStep is a step with one value.
type ValueStep struct {
	UpTo  float64 `toml:"up_to" json:"up_to"`
	Value float64 `toml:"value" json:"value"`
}

// New returns the service with the paper's reference model of a battery.
func New() *Service {
	return &Service{
		DeficitCost: 3000, SurplusCost: 500, ReserveCost: 1000,
		Detail: Detail{Fade: true}, SecondaryShare: 0.1, ReserveHours: 1, Gap: 0.01, MaxNodes: 200,
	}
}
