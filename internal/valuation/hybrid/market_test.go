package hybrid

import (
	"slices"
	"testing"

	st "github.com/gridplan/gridplan/internal/valuation/servicetest"
)

func TestArbitrageByHand(t *testing.T) {
	// The plant has only 0.5 MW in the cheapest hour, so the rest is charged at 20.
	in := st.Hourly(st.Battery(1, 1, 0.8), st.Series{"price": {10, 20, 100}, "generation": {0.5, 3, 0}})
	in.Battery.InitialSOC = 0
	a := NewArbitrage()
	o := st.Run(t, a, in)
	st.Same(t, "the sales", st.Steps(t, o, "sold_mw"), 0, 2.5, 0.8)
	st.Near(t, "the gain", st.Gain(t, o, in, "spot"), 80-5-10)

	a.GridCharging = true
	st.Near(t, "the gain with the grid", st.Gain(t, st.Run(t, a, in), in, "spot"), 80-10)
	a.AgeingCost = 88
	st.Near(t, "the gain with dear wear", st.Gain(t, st.Run(t, a, in), in, "spot"), 0)
}

func TestArbitrageLooksTwoDaysAhead(t *testing.T) {
	// Each day alone has no spread. Two days see the second one's 50, and then hold on for the third one's 100.
	price := slices.Concat(slices.Repeat([]float64{10}, 24), slices.Repeat([]float64{50}, 24), slices.Repeat([]float64{100}, 24))
	in := st.Hourly(st.Battery(1, 1, 0.8), st.Series{"price": price})
	in.Battery.InitialSOC = 0
	for days, want := range map[int]float64{1: 0, 2: 70} {
		st.Near(t, "the gain", st.Gain(t, st.Run(t, &Arbitrage{HorizonDays: days, Size: sizeGiven}, in), in, "spot"), want)
	}
}

func TestArbitrageBurnsNoEnergyAtNegativePrices(t *testing.T) {
	// A full battery pays 0.8·10 to empty itself, and is paid 50 to fill again.
	in := st.Hourly(st.Battery(1, 1, 0.8), st.Series{"price": {-10, -50}})
	in.Battery.InitialSOC = 1
	st.Same(t, "the output", st.Run(t, NewArbitrage(), in).Store.Output(), 0.8, -1)
}

func TestBestSizeByHand(t *testing.T) {
	// In each of 4,380 pairs of hours, 1 MW and 1 MWh earn 70, up to the plant's 3 MW: 306,600 a year.
	for costPerKWh, want := range map[float64]float64{2000: 3, 2100: 0} {
		in := st.Hourly(st.Battery(1, 1, 0.8), st.Series{"price": {10, 100}, "generation": {3, 0}})
		in.Battery.InitialSOC, in.Battery.CostPerKWh, in.Battery.CostPerKW, in.Annuity = 0, costPerKWh, 1000, 0.1
		o := st.Run(t, &Arbitrage{HorizonDays: 2, Size: sizeBattery, MaxPowerMW: 10, MaxEnergyMWh: 10}, in)
		st.Same(t, "the best size", []float64{st.Figure(t, o, "best_power_mw"), st.Figure(t, o, "best_energy_mwh")}, want, want)
		st.Near(t, "the benefit", o.Benefit(), 306_600*max(want, 1))
	}
}

func TestImbalanceByHand(t *testing.T) {
	// The battery takes 1 of a surplus of 3 while the system is long, and gives 1.6 of a deficit of 2 while it is short.
	// It is then empty, and takes a surplus of 1 while the system is still short.
	in := st.Hourly(st.Battery(2, 2, 0.8), st.Series{
		"plan": {10, 10, 10}, "generation": {13, 8, 11}, "price": {40, 40, 40}, "up_energy_price": {40, 70, 90}, "down_energy_price": {25, 40, 40},
	})
	for settlement, lastSale := range map[string]float64{twoPrice: 40, onePrice: 90} {
		o := st.Run(t, &Imbalance{Settlement: settlement, SurplusFee: 1, DeficitFee: 2}, in)
		st.Same(t, "the imbalance", st.Steps(t, o, "imbalance_mw"), 2, -0.4, 0)
		st.Near(t, "the sales lost", st.Gain(t, o, in, "surplus_sold"), -25-lastSale)
		st.Near(t, "the purchases saved", st.Gain(t, o, in, "deficit_bought"), 1.6*70)
		st.Near(t, "the fees saved", st.Gain(t, o, in, "imbalance_fees"), 2+1.6*2)
		st.Near(t, "the saving by equation 61", st.Figure(t, o, "saving_with_free_charging"), o.Benefit()+2*40/in.Clock.Years())
	}
}

func TestPeakByHand(t *testing.T) {
	// Above 8 MW there is a spell of one hour with 2 MWh, and one of three hours with 4.
	p := &Peak{ConnectionMW: 10, ReductionMW: 2, Size: sizeBattery, Overflow: curtailOverflow, FeePerKW: 5, EnergyFee: -1, ShortPenalty: 10, LongPenalty: 100, LongHours: 3}
	in := st.Hourly(st.Battery(1, 1, 0.8), st.Series{"generation": {10, 7.2, 9, 10, 9, 0, 0}, "price": slices.Repeat([]float64{30}, 7)})
	in.Battery.CostPerKWh, in.Battery.CostPerKW, in.Annuity = 600, 200, 0.1
	year := 1 / in.Clock.Years()
	o := st.Run(t, p, in)
	st.Same(t, "the level", o.Store.Levels, 2, 1, 2, 4, 5, 2.5, 0)
	st.Same(t, "what is fed in", st.Steps(t, o, "sold_mw"), 8, 8, 8, 8, 8, 2, 2)
	st.Near(t, "the benefit", o.Benefit(), 10_000-1.2*31*year)
	st.Same(t, "the annuity", st.Cells(t, o, "reductions", "battery_annuity"), 0.1*(5*600_000+2*200_000))
	st.Same(t, "the cost of curtailing", st.Cells(t, o, "reductions", "curtailment_cost"), 6*31*year)
	st.Same(t, "the cost of exceeding", st.Cells(t, o, "reductions", "exceeding_cost"), (2*10+4*100)*year)

	// A battery of 1 MW and 1 MWh leaves 1 MWh of the first spell, and two hours with 3 MWh of the second.
	p.Size, p.Overflow, in.Battery.InitialSOC = sizeGiven, exceedOverflow, 0
	st.Near(t, "the penalties", st.Gain(t, st.Run(t, p, in), in, "penalties"), -4*10)
}

func TestThesisTable20Savings(t *testing.T) {
	p := NewPeak()
	p.ConnectionMW, p.ReductionMW, p.FeePerKW, p.Compare = 250, 1, 0.459, []float64{1, 2, 3, 4, 5, 6, 7}
	o := st.Run(t, p, st.Hourly(st.Battery(1, 1, 0.9), st.Series{"generation": {250, 0}, "price": {30, 30}}))
	for i, printed := range []float64{459, 918, 1378, 1837, 2296, 2755, 3214} {
		st.Within(t, "the saving", st.Cells(t, o, "reductions", "fee_saving")[i], printed, 1) // the fee has only three digits
	}
}
