package ancillary

import (
	"math/rand/v2"
	"testing"
	"time"

	"github.com/gridplan/gridplan/internal/solve/highs"
	"github.com/gridplan/gridplan/internal/valuation/battery"
	"github.com/gridplan/gridplan/internal/valuation/service"
	st "github.com/gridplan/gridplan/internal/valuation/servicetest"
)

var testCurves = Curves{
	CycleLife:  []ValueStep{{0.5, 5250}, {1, 3500}},
	Efficiency: []PairStep{{0.5, 0.95, 0.95}, {1, 0.8, 0.8}},
	Power:      []PairStep{{0.5, 1, 0.3}, {1, 1, 1}},
	Depth:      []ValueStep{{0.2, 10}, {1, 0}},
}

func TestEachDetailLimitsAFullBattery(t *testing.T) {
	// At 300 per kWh, an MWh wears 37.5, or 28.6 below 0.5 C and 42.9 above.
	for name, c := range map[string]struct {
		detail    Detail
		bid, want float64
	}{
		"none":                       {Detail{}, 50, 10},
		"5·21.4 beats 10·7.1":        {Detail{CycleLife: true}, 50, 5},
		"10·57.1 beats 5·71.4":       {Detail{CycleLife: true}, 100, 10},
		"10 MWh give 8 at 1 C":       {Detail{Efficiency: true}, 100, 8},
		"below half it gives only 3": {Detail{Power: true}, 100, 5},
	} {
		g := gas()
		g.BidUp, g.BidDown = c.bid, 0.0
		s, in := oneZone([]float64{10}, g)
		s.Detail, s.Curves, in.Battery.InitialSOC, in.Battery.CostPerKWh = c.detail, testCurves, 1, 300
		st.Same(t, name, st.Run(t, s, in).Store.Output(), c.want)
	}
}

func TestDepthIsPaidWhenChargingStarts(t *testing.T) {
	// The unit is at its minimum and surplus is dear, so the battery takes it. Going below 20% before that costs 100:
	// more than 2 MWh save at a bid of 50, and less than at 100.
	for bid, want := range map[float64][]float64{50: {8, 12.5 * 12}, 100: {10, 12.5*14 + 100}} {
		g := gas()
		g.Schedule, g.BidUp, g.BidDown = 20.0, bid, 0.0
		s, in := oneZone([]float64{10, -2, 0, -2}, g)
		s.Detail, s.Curves, in.Battery.InitialSOC = Detail{Depth: true}, testCurves, 1
		o := st.Run(t, s, in)
		st.Same(t, "discharge and cost", []float64{o.Store.Discharge[0], overPeriod(t, o, in, "ageing_cost")}, want...)
	}
}

func TestFadeShrinksTheNextDay(t *testing.T) {
	// One cycle of a life of 100 takes 0.2% of the capacity.
	s, in := oneZone([]float64{-10, 10, -10, 10}, gas())
	in.Clock.Start = in.Clock.Start.Add(22 * time.Hour)
	s.Detail.Fade, in.Battery.CycleLife, in.Battery.CostPerKWh = true, 100, 1
	st.Same(t, "the level", st.Run(t, s, in).Store.Levels, 10, 0, 9.98, 0)
}

func TestRossiTableIIWear(t *testing.T) {
	// The reference model's 1,759.8 MWh through batteries of 20 MWh at 300 per kWh cost 66.05 thousand.
	s, in := oneZone([]float64{0}, gas())
	in.Battery.CostPerKWh, s.Zones[0].Batteries = 300, 2
	m, err := s.newMarket(in)
	if err != nil {
		t.Fatal(err)
	}
	site := m.newSites(Detail{})[0]
	st.Within(t, "the cost", 1759.8*site.ageingPerMW(site.modes[0]), 66_050, 100)
}

func TestRossiTableIV(t *testing.T) {
	year := &market{Inputs: service.Inputs{Clock: service.Clock{Step: time.Hour, Len: 8760}}, zones: make([]zoneData, 1)}
	for _, row := range [][3]float64{
		{382.0, 4967.2, 13.0}, {549.4, 4803.2, 8.7}, {399.9, 4893.8, 12.2}, {363.4, 4858.3, 13.4}, {367.5, 4880.4, 13.3}, {273.6, 4989.5, 18.2},
	} {
		table := zoneTable(&simulation{market: year, sites: []*site{{store: &battery.Store{}, cycles: row[0], worn: row[0] / row[1]}}})
		st.Within(t, "the lifespan", table.Numbers("end_of_cycle_life_years")[0], row[2], 0.05)
	}
}

func TestCycleLifeOfAMixOfRates(t *testing.T) {
	// Half a cycle at 1 C and half at 0.5 C use 0.5/3500 + 0.5/5250 of the life: one cycle of 4,200.
	s, in := oneZone([]float64{-10, 5, 5}, gas())
	s.Detail, s.Curves = Detail{CycleLife: true}, testCurves
	st.Near(t, "the cycle life", st.Run(t, s, in).CycleLife, 4200)
}

func TestFiveModels(t *testing.T) {
	s, in := oneZone([]float64{10}, gas())
	s.Curves, s.CompareDays, in.Battery.InitialSOC, in.Battery.CostPerKWh = testCurves, 7, 1, 300
	// The complete models draw 5/0.95 MWh at 28.6 to save 500, or 10 MWh at 42.9 to save 800: 349.6 against 371.4.
	st.Same(t, "the batteries' costs", st.Cells(t, st.Run(t, s, in), "models", "ageing_cost"), 375, 3000.0/7, 375, 3000.0/7, 3000.0/7)
}

// randomMarket returns two zones over six hours, with a random choice of detail.
func randomMarket(seed uint64) (*Service, service.Inputs) {
	random := rand.New(rand.NewPCG(seed, 0))
	draw := func() []float64 {
		values := make([]float64, 6)
		for i := range values {
			values[i] = 25 * random.NormFloat64()
		}
		return values
	}
	toss := func() bool { return random.IntN(2) == 0 }
	g, p := gas(), peaker()
	g.SecondaryMW, g.MinDownHours, g.StartCost, p.MinUpHours, p.Zone = 5, 2, 800, 3, "B"
	s, in := oneZone(draw(), g, p)
	in.Series["b"], in.Battery.InitialSOC, in.Battery.RoundTrip = draw(), random.Float64(), 0.85
	s.Zones = append(s.Zones, Zone{Name: "B", Shortage: "b", Secondary: 3.0, TertiaryUp: 10.0, TertiaryDown: 5.0})
	s.Links = []Link{{From: "A", To: "B", ForwardMW: 30}}
	s.Curves, s.Detail = testCurves, Detail{toss(), toss(), toss(), toss(), toss(), toss()}
	return s, in
}

func TestPlansBalanceAndBoundsHold(t *testing.T) {
	for seed := range uint64(16) {
		s, in := randomMarket(seed)
		m, err := s.newMarket(in)
		if err != nil {
			t.Fatal(err)
		}
		d := m.newDay(in.Clock.Days()[0], []unitState{{on: true}, {}}, m.newSites(s.Detail))
		exact, err := highs.Solve(t.Context(), &d.problem, false, highs.Options{"mip_rel_gap": 0})
		if err != nil {
			t.Fatal(err)
		}
		for _, s.MaxNodes = range []int{0, 10_000} {
			o := st.Run(t, s, in)
			cost, gap := st.Cells(t, o, "days", "cost")[0], st.Cells(t, o, "days", "cost_gap")[0]
			if cost-gap > exact.Objective+0.01 || cost < exact.Objective-0.01 || s.MaxNodes > 0 && gap > 0.01 {
				t.Errorf("seed %d, %d nodes: cost %g and gap %g, and the optimum is %g", seed, s.MaxNodes, cost, gap, exact.Objective)
			}
			st.Near(t, "the money settled", overPeriod(t, o, in, "system_cost")+overPeriod(t, o, in, "ageing_cost"), cost)
			for k, imbalance := range st.Steps(t, o, "shortage_mw") {
				moved := st.Steps(t, o, "moved_up_mw")[k] - st.Steps(t, o, "moved_down_mw")[k]
				st.Within(t, "the energy supplied", moved+o.Store.Output()[k]+st.Steps(t, o, "unmet_mw")[k], imbalance, 1e-4)
			}
		}
	}
}

func TestChargeAndDischargeHaveTheirOwnLimits(t *testing.T) {
	s, in := oneZone([]float64{-10, -10, 10}, gas())
	in.Battery.ChargeMW = 4
	st.Same(t, "the battery", st.Run(t, s, in).Store.Output(), -4, -4, 8)
}

func TestAZoneMayHaveItsOwnBattery(t *testing.T) {
	other := gas()
	other.Name, other.Zone = "other", "B"
	s, in := oneZone([]float64{-10, 10}, gas(), other)
	s.Zones = append(s.Zones, Zone{Name: "B", Shortage: "imbalance", Batteries: 1, Own: &OwnBattery{EnergyMWh: new(3.0), CostPerKWh: new(50.0)}})
	o := st.Run(t, s, in)
	st.Same(t, "zone A", st.Steps(t, o, "output_mw:A"), -10, 10)
	st.Same(t, "zone B", st.Steps(t, o, "output_mw:B"), -3, 3)
	st.Near(t, "the investment", o.Store.Spec.Cost(), 10*100e3+3*50e3)
}
