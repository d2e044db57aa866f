package ancillary

import (
	"slices"

	"github.com/gridplan/gridplan/internal/valuation/service"
)

// Check implements service.Service.
func (s *Service) Check(c service.Checker) {
	s.checkZones(c)
	for i, link := range s.Links {
		c := c.In("link", i)
		s.checkZoneName(c, "from", link.From)
		s.checkZoneName(c, "to", link.To)
		c.Require(link.From != link.To, "to", "must differ from the zone that the link leaves")
		c.NotNegative("forward_mw", link.ForwardMW)
		c.NotNegative("backward_mw", link.backward())
		c.Require(link.ForwardMW != 0 || link.backward() != 0, "forward_mw", "is needed")
	}
	c.Require(len(s.Units) > 0, "unit", "needs at least one [[ancillary.unit]]")
	for i, unit := range s.Units {
		c := c.In("unit", i)
		first := slices.IndexFunc(s.Units, func(u Unit) bool { return u.Name == unit.Name })
		c.Require(unit.Name != "" && first == i, "name", "must be given, and differ from the other units'")
		s.checkZoneName(c, "zone", unit.Zone)
		unit.check(c)
	}
	for _, f := range s.fields() {
		switch number, isNumber := numberOf(f.value); {
		case f.value == nil:
			c.Require(!f.required, f.key, "is needed")
		case isNumber && f.amount:
			c.NotNegative(f.key, number)
		case isNumber:
			c.Number(f.key, number)
		default:
			name, _ := f.value.(string)
			c.Require(name != "", f.key, "must be a number, or the name of a series")
		}
	}
	c.Positive("deficit_cost_per_mwh", s.DeficitCost)
	c.NotNegative("surplus_cost_per_mwh", s.SurplusCost)
	c.NotNegative("missing_reserve_cost_per_mw_hour", s.ReserveCost)
	c.Between("secondary_share", s.SecondaryShare, 0, 1)
	c.NotNegative("reserve_hours", s.ReserveHours)
	c.NotNegative("compare_days", float64(s.CompareDays))
	c.Between("gap", s.Gap, 0, 1)
	c.Between("max_nodes", float64(s.MaxNodes), 0, 1e9)
	s.checkCurves(c.In("curves"))
}

func (s *Service) zoneIndex(name string) int {
	return slices.IndexFunc(s.Zones, func(z Zone) bool { return z.Name == name })
}

func (s *Service) checkZones(c service.Checker) {
	batteries := 0.0
	for i, zone := range s.Zones {
		c.In("zone", i).Require(zone.Name != "" && s.zoneIndex(zone.Name) == i, "name", "must be given, and differ from the other zones'")
		c.In("zone", i).NotNegative("batteries", zone.Batteries)
		batteries += zone.Batteries
	}
	c.Require(batteries > 0, "zone", "needs an [[ancillary.zone]] with batteries above 0")
}

func (s *Service) checkZoneName(c service.Checker, key, name string) {
	names := make([]string, len(s.Zones))
	for i, zone := range s.Zones {
		names[i] = zone.Name
	}
	c.OneOf(key, name, names...)
}

func (u Unit) check(c service.Checker) {
	c.OneOf("type", u.Type, thermal, hydro)
	c.Positive("max_mw", u.MaxMW)
	c.Between("min_mw", u.MinMW, 0, u.MaxMW)
	c.NotNegative("secondary_mw", u.SecondaryMW)
	c.NotNegative("startup_cost", u.StartCost)
	c.Between("min_up_hours", u.MinUpHours, 0, 8760)
	c.Between("min_down_hours", u.MinDownHours, 0, 8760)
	c.Require(u.DailyUpMWh == nil || *u.DailyUpMWh >= 0, "daily_up_mwh", "must not be negative")
	c.Require(u.DailyDownMWh == nil || *u.DailyDownMWh >= 0, "daily_down_mwh", "must not be negative")
	if u.Type == hydro {
		c.Require(u.StartCost+u.MinUpHours+u.MinDownHours == 0, "type", "a hydro unit has no start cost or minimum times")
	} else {
		c.Require(u.DailyUpMWh == nil && u.DailyDownMWh == nil, "type", "only a hydro unit has daily limits")
	}
}

func (s *Service) checkCurves(c service.Checker) {
	compared := s.CompareDays > 0
	for i, step := range s.Curves.Power {
		c.In("power", i).Between("charge", step.Charge, 0, 1)
		c.In("power", i).Between("discharge", step.Discharge, 0, 1)
	}
	for i, step := range s.Curves.Efficiency {
		c.In("efficiency", i).Share("charge", step.Charge)
		c.In("efficiency", i).Share("discharge", step.Discharge)
	}
	for i, step := range s.Curves.CycleLife {
		c.In("cycle_life", i).Positive("value", step.Value)
	}
	for i, step := range s.Curves.Depth {
		c.In("depth", i).NotNegative("value", step.Value)
	}
	checkBreakpoints(c, "power", breakpoints(s.Curves.Power), s.Detail.Power, true)
	checkBreakpoints(c, "efficiency", breakpoints(s.Curves.Efficiency), s.Detail.Efficiency || compared, false)
	checkBreakpoints(c, "cycle_life", breakpoints(s.Curves.CycleLife), s.Detail.CycleLife || compared, false)
	checkBreakpoints(c, "depth", breakpoints(s.Curves.Depth), s.Detail.Depth, true)
}

func checkBreakpoints(c service.Checker, curve string, breakpoints []float64, needed, bySOC bool) {
	c.Require(!needed || len(breakpoints) > 0, curve, "is needed, by its switch in [ancillary.detail] or by compare_days")
	last := 0.0
	for i, breakpoint := range breakpoints {
		c.In(curve, i).Require(breakpoint > last, "up_to", "must be above %g, but is %g", last, breakpoint)
		last = breakpoint
	}
	c.Require(!bySOC || len(breakpoints) == 0 || last == 1, curve, "must end with up_to = 1, a full battery")
}
