package ancillary

import (
	"testing"
	"time"

	"github.com/gridplan/gridplan/internal/valuation/service"
	st "github.com/gridplan/gridplan/internal/valuation/servicetest"
)

func gas() Unit {
	return Unit{Name: "gas", Zone: "A", Type: thermal, MinMW: 20, MaxMW: 100, Schedule: 50.0, BidUp: 100.0, BidDown: 30.0}
}

func peaker() Unit {
	return Unit{Name: "peaker", Zone: "A", Type: thermal, MinMW: 10, MaxMW: 50, Schedule: 0.0, BidUp: 200.0, BidDown: 0.0, StartCost: 500}
}

// oneZone returns a market that is solved exactly. Its battery is 10 MW and 10 MWh, lossless and empty,
// and each MWh in or out wears it by 12.5.
func oneZone(imbalance []float64, units ...Unit) (*Service, service.Inputs) {
	s := New()
	s.Zones, s.Units, s.Gap, s.Detail = []Zone{{Name: "A", Shortage: "imbalance", Batteries: 1}}, units, 0, Detail{}
	in := st.Hourly(st.Battery(10, 10, 1), st.Series{"imbalance": imbalance})
	in.Battery.InitialSOC, in.Battery.CostPerKWh = 0, 100
	return s, in
}

func overPeriod(t *testing.T, o *service.Outcome, in service.Inputs, key string) float64 {
	t.Helper()
	return st.Figure(t, o, key) * in.Clock.Years()
}

func costAlone(t *testing.T, s *Service, in service.Inputs) float64 {
	t.Helper()
	return overPeriod(t, st.Run(t, s, in), in, "system_cost_without_battery")
}

func TestBatteryReplacesAMoveDownAndUp(t *testing.T) {
	s, in := oneZone([]float64{-10, 10}, gas())
	o := st.Run(t, s, in)
	st.Same(t, "the battery", o.Store.Output(), -10, 10)
	st.Near(t, "the saving", o.Benefit()*in.Clock.Years(), 10*100-10*30)
	st.Near(t, "the wear", overPeriod(t, o, in, "ageing_cost"), 250)
	st.Same(t, "the lifespan", st.Cells(t, o, "zones", "end_of_cycle_life_years"), 4000.0/4380)

	in.Battery.ReplacementShare = 0.6
	st.Near(t, "the wear of a battery that is cheaper to replace", overPeriod(t, st.Run(t, s, in), in, "ageing_cost"), 150)
}

func TestMinimumUpTimeCarriesOverMidnight(t *testing.T) {
	// The peaker starts for 20 MW at 23:00, and then displaces 10 MW of gas for two more hours.
	p := peaker()
	p.MinUpHours = 3
	s, in := oneZone([]float64{0, 70, 0, 0, 0}, gas(), p)
	in.Clock.Start = in.Clock.Start.Add(22 * time.Hour)
	st.Near(t, "the cost", costAlone(t, s, in), 50*100+500+20*200+2*10*(200-30))
}

func TestMinimumDownTime(t *testing.T) {
	// The surplus stops the gas unit for two hours, and hydro fills in for the second.
	g := gas()
	g.MinDownHours, g.StartCost = 2, 200
	water := Unit{Name: "water", Zone: "A", Type: hydro, MaxMW: 100, Schedule: 50.0, BidUp: 150.0, BidDown: 0.0}
	s, in := oneZone([]float64{-100, 0, 0}, g, water)
	st.Near(t, "the cost", costAlone(t, s, in), -2*50*30+50*150+200)
}

func TestScheduledStartIsFree(t *testing.T) {
	g := gas()
	g.Schedule, g.StartCost = "schedule", 9000
	s, in := oneZone([]float64{20, 0}, g)
	in.Series["schedule"] = []float64{0, 50}
	st.Near(t, "the cost of starting an hour early", costAlone(t, s, in), 20*100)
}

func TestHydroKeepsItsDailyVolume(t *testing.T) {
	water := Unit{Name: "water", Zone: "A", Type: hydro, MaxMW: 100, Schedule: 50.0, BidUp: 60.0, BidDown: 0.0, DailyUpMWh: new(15.0)}
	s, in := oneZone([]float64{10, 10}, gas(), water)
	st.Near(t, "the cost", costAlone(t, s, in), 15*60+5*100)
}

func TestLinkCarriesEnergyAndReserveWithinItsLimit(t *testing.T) {
	// The link has 15 MW left. B's tertiary reserve must come over it, and so pushes 6 MWh of energy out.
	g := gas()
	g.Zone = "B"
	s, in := oneZone([]float64{20}, g)
	s.Zones = append(s.Zones, Zone{Name: "B"})
	s.Links = []Link{{From: "B", To: "A", ForwardMW: 40, Schedule: 25.0}}
	st.Near(t, "the cost", costAlone(t, s, in), 15*100+5*3000)

	s.Zones[0].TertiaryUp, s.ReserveCost = 6.0, 5000
	st.Near(t, "the cost with reserve", costAlone(t, s, in), 9*100+11*3000)
}

func TestSecondaryBandNeedsRoomBothWays(t *testing.T) {
	// At 25 MW the unit has only 5 MW below it, so 3 MW of the down band are missing, and as much of the up band.
	g := gas()
	g.Schedule, g.SecondaryMW = 25.0, 10
	s, in := oneZone([]float64{0}, g)
	s.Zones[0].Secondary, s.SurplusCost = 8.0, 5000
	st.Near(t, "the cost", costAlone(t, s, in), 2*3*1000)
}

func TestBatteryReserveSavesAStart(t *testing.T) {
	// The gas unit has 50 of the 60 MW. A battery that may not give reserve discharges to make room in the unit.
	s, in := oneZone([]float64{0}, gas(), peaker())
	s.Zones[0].TertiaryUp, in.Battery.InitialSOC, in.Battery.CostPerKWh = 60.0, 1, 1000
	o := st.Run(t, s, in)
	st.Near(t, "the cost alone", overPeriod(t, o, in, "system_cost_without_battery"), 500+10*(200-30))
	st.Same(t, "the cost without reserve", st.Cells(t, o, "days", "cost"), 10*(125-30))
	s.Detail.Reserve = true
	st.Same(t, "the cost with reserve", st.Cells(t, st.Run(t, s, in), "days", "cost"), 0)
}
