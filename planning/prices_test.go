package planning_test

import (
	"testing"

	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
)

func meritOrder(demand ...float64) (*planning.Case, *planning.Scenario) {
	c, s := testcase.OneBus(demand...)
	s.Thermal = []planning.Thermal{testcase.Thermal("cheap", 100, 20), testcase.Thermal("dear", 100, 70)}
	return c, s
}

func TestIntegerRunIsPricedInBothModes(t *testing.T) {
	c, s := meritOrder(150, 160)
	s.Thermal[0].MinOutput, s.Thermal[1].MinOutput = 30, 30
	for _, pricing := range []planning.Pricing{planning.RelaxedPricing, planning.FixedPricing} {
		r := testcase.Solve(t, c, planning.Options{Pricing: pricing})
		testcase.ExpectSeries(t, string(pricing)+" price", r.Operations[0].Buses[0].Price, 70, 70)
		testcase.Expect(t, "profit of the cheap unit", testcase.Account(t, r.Ledger, "cheap").Profit, 200*50)
	}
}

func TestPricesDoNotDependOnWeights(t *testing.T) {
	for _, hours := range []float64{1, 2} {
		c, s := meritOrder(50, 150, 50, 150)
		s.Calendar = testcase.Calendar(2, hours, 0, 1)
		s.Calendar.Periods[1].Weight = 364
		r := testcase.Solve(t, c, planning.Options{})
		testcase.ExpectSeries(t, "price", r.Operations[0].Buses[0].Price, 20, 70, 20, 70)
		testcase.Expect(t, "mean price", r.MeanPrice, (50*20+150*70)/200.0)
	}
}

// scarceSystem makes reserve, firm and clean rows bind in one step of 1,000 hours. Half of the 100 MW must be wind,
// gas gives the rest and 10 MW of reserve, and idle peakers bring firm capacity up to 120 MW.
func scarceSystem() *planning.Case {
	c, s := testcase.OneBus(100)
	s.Calendar.Periods[0].Weight = 1000
	s.Thermal = []planning.Thermal{
		{Name: "gas", Bus: "A", MaxNew: 50, MaxOutput: 10, VariableCost: 30, Efficiency: 1, InvestCost: 20000, FirmShare: 1},
		{Name: "peaker", Bus: "A", MaxNew: 50, MaxOutput: 10, VariableCost: 400, Efficiency: 1, InvestCost: 8000, FirmShare: 1},
	}
	s.Renewables = []planning.Renewable{{Name: "wind", Bus: "A", MaxNew: 50, MaxOutput: 10, Profile: []float64{0.5}, InvestCost: 40000}}
	set := &c.Settings
	set.Relax, set.ReserveUp, set.ReserveUpCost, set.MinFirmShare, set.MinCleanShare = true, 0.1, 0.1, 1.2, 0.5
	return c
}

func TestNewUnitsBreakEvenWhereRequirementsBind(t *testing.T) {
	r := testcase.Solve(t, scarceSystem(), planning.Options{})
	// A MW of gas costs 12,000 a year more than its firm value: 12 for each of its hours.
	testcase.Expect(t, "firm price", r.FirmPrice, 8000)
	testcase.Expect(t, "spot price", r.Operations[0].Buses[0].Price[0], 40000/500)
	testcase.Expect(t, "clean price", r.CleanPrice, 80-30-12)
	testcase.Expect(t, "reserve price", r.Operations[0].ReserveUpPrice[0], 3+12)
	for name, mw := range map[string]float64{"gas": 60, "peaker": 60, "wind": 100} {
		testcase.Expect(t, "MW of "+name, r.BuiltMW()[name], mw)
		a := testcase.Account(t, r.Ledger, name)
		testcase.Expect(t, "profit over investment of "+name, a.Profit/a.InvestmentCost, 0)
	}
	gas := testcase.Account(t, r.Ledger, "gas")
	testcase.ExpectSeries(t, "account of gas",
		[]float64{gas.SpotRevenue, gas.ReserveRevenue, gas.FirmRevenue, gas.CleanCharge, gas.OperatingCost, gas.ReserveCost, gas.InvestmentCost},
		50e3*80, 10e3*15, 60*8000, 50e3*38, 50e3*30, 10e3*3, 60*20000)
}

func TestFixedPricingSaysWhyFirmCapacityIsFree(t *testing.T) {
	c := scarceSystem()
	c.Settings.Relax = false
	r := testcase.Solve(t, c, planning.Options{Pricing: planning.FixedPricing})
	testcase.Expect(t, "firm price", r.FirmPrice, 0)
	testcase.ExpectWarning(t, r, "firm price is zero", "fixed pricing")
	testcase.Expect(t, "relaxed firm price", testcase.Solve(t, c, planning.Options{}).FirmPrice, 8000)
}

func TestPriceOfAWhollyUnservedBusIsTheUnservedCost(t *testing.T) {
	// A MW more at B would relieve the weak line A–B for more than a MW at C, so B's dual exceeds pENSCost.
	c, s := testcase.OneBus(0)
	s.Buses = append(s.Buses, network.Bus{Name: "B", Demand: []float64{5}}, network.Bus{Name: "C", Demand: []float64{100}})
	s.Lines = []network.Line{testcase.Line("A", "B", 10), testcase.Line("B", "C", 500), testcase.Line("A", "C", 500)}
	s.Thermal = []planning.Thermal{testcase.Thermal("G", 500, 20)}
	buses := testcase.Solve(t, c, planning.Options{}).Operations[0].Buses
	testcase.ExpectSeries(t, "unserved", []float64{buses[1].Unserved[0], buses[2].Unserved[0]}, 5, 70)
	testcase.ExpectSeries(t, "prices", []float64{buses[0].Price[0], buses[1].Price[0], buses[2].Price[0]}, 20, 10000, 10000)
}
