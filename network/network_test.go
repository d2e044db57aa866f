package network_test

import (
	"fmt"
	"testing"

	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
)

// triangle has cheap power at A, and dear power and 90 MW of demand at C. Two thirds of a transfer take the 40 MW line A–C.
func triangle() (*planning.Case, *planning.Scenario) {
	c, s := testcase.OneBus(0)
	s.Buses = append(s.Buses, network.Bus{Name: "B"}, network.Bus{Name: "C", Demand: []float64{90}})
	s.Lines = []network.Line{testcase.Line("A", "B", 100), testcase.Line("B", "C", 100), testcase.Line("A", "C", 40)}
	s.Thermal = []planning.Thermal{testcase.Thermal("cheap", 200, 10), testcase.Thermal("dear", 200, 50)}
	s.Thermal[1].Bus = "C"
	return c, s
}

func candidate(from, to string, mw, millions float64) network.Line {
	line := testcase.Line(from, to, mw)
	line.Circuit, line.Candidate, line.InvestCost = "new", true, millions
	return line
}

func cost(t *testing.T, c *planning.Case) float64 {
	t.Helper()
	return testcase.Solve(t, c, planning.Options{}).Objective
}

func TestLineRows(t *testing.T) {
	c, s := triangle()
	s.Lines[1].Ratio, s.Lines[1].Angle = 2, 1.8 // B = 500, and the shift is π/100
	s.Lines = append(s.Lines, candidate("B", "C", 30, 0.2))
	s.Lines[3].FOMCost, c.Settings.MaxAngle = 0.1, 90
	// The shortest way from B to C is through A: 0.1 + 0.04 radians.
	testcase.ExpectModel(t, c, `
		balance(B)[k1]: +1 flow(A-B-c1)[k1] -1 flow(B-C-c1)[k1] -1 flow(B-C-new)[k1] -1 excess(B)[k1] = 0
		unserved(C)[k1]: from 0 to 90 at 10000
		excess(C)[k1]: from 0 to inf at 20000
		angle(A)[k1]: none
		angle(B)[k1]: from -1.5708 to 1.5708 at 0
		flow(A-C-c1)[k1]: from -40 to 40 at 0
		flow_law(A-C-c1)[k1]: +1 flow(A-C-c1)[k1] +1000 angle(C)[k1] = 0
		flow_law(B-C-c1)[k1]: +1 flow(B-C-c1)[k1] -500 angle(B)[k1] +500 angle(C)[k1] = 15.708
		build(B-C-new): integer from 0 to 1 at 300000
		flow_max(B-C-new)[k1]: +1 flow(B-C-new)[k1] -30 build(B-C-new) <= 0
		flow_min(B-C-new)[k1]: +1 flow(B-C-new)[k1] +30 build(B-C-new) >= 0
		flow_law_max(B-C-new)[k1]: +1 flow(B-C-new)[k1] -1000 angle(B)[k1] +1000 angle(C)[k1] +140 build(B-C-new) <= 140
		flow_law_min(B-C-new)[k1]: +1 flow(B-C-new)[k1] -1000 angle(B)[k1] +1000 angle(C)[k1] -140 build(B-C-new) >= -140`)
}

func TestCandidateToAnIslandSpansAllLines(t *testing.T) {
	c, s := triangle()
	s.Buses, s.Lines = append(s.Buses, network.Bus{Name: "D"}), append(s.Lines, candidate("A", "D", 30, 1))
	testcase.ExpectModel(t, c, `flow_law_max(A-D-new)[k1]: +1 flow(A-D-new)[k1] +1000 angle(D)[k1] +270 build(A-D-new) <= 270`)
	c.Settings.LikeLEGO = true
	testcase.ExpectModel(t, c, `flow_law_max(A-D-new)[k1]: +1 flow(A-D-new)[k1] +1000 angle(D)[k1] +30000 build(A-D-new) <= 30000`)
}

func TestSoftLimitRows(t *testing.T) {
	c, s := triangle()
	s.Lines = append(s.Lines, candidate("B", "C", 20, 1))
	c.Settings.SoftLineLimits, c.Settings.MaxLineLoad, c.Settings.OverloadCost = true, 0.75, 8
	testcase.ExpectModel(t, c, `
		overload(A-C-c1)[k1]: from 0 to 10 at 8
		flow_max(A-C-c1)[k1]: +1 flow(A-C-c1)[k1] -1 overload(A-C-c1)[k1] <= 30
		flow_min(A-C-c1)[k1]: +1 flow(A-C-c1)[k1] +1 overload(A-C-c1)[k1] >= -30
		overload_max(B-C-new)[k1]: +1 overload(B-C-new)[k1] -5 build(B-C-new) <= 0
		flow_max(B-C-new)[k1]: +1 flow(B-C-new)[k1] -1 overload(B-C-new)[k1] -15 build(B-C-new) <= 0`)
	c.Settings.LikeLEGO = true
	testcase.ExpectModel(t, c, `overload(A-C-c1)[k1]: from 0 to 10 at 200`)
}

func TestCongestionSeparatesPricesAndEarnsRent(t *testing.T) {
	c, _ := triangle()
	r := testcase.Solve(t, c, planning.Options{})
	op := r.Operations[0]
	testcase.Expect(t, "cost", r.Objective, 60*10+30*50)
	testcase.ExpectSeries(t, "prices", []float64{op.Buses[0].Price[0], op.Buses[1].Price[0], op.Buses[2].Price[0]}, 10, 30, 50)
	testcase.ExpectSeries(t, "flows", []float64{op.Lines[0].Flow[0], op.Lines[1].Flow[0], op.Lines[2].Flow[0]}, 20, 20, 40)
	testcase.Expect(t, "rent of A–C", testcase.Account(t, r.Ledger, "A-C-c1").SpotRevenue, 40*40)
}

func TestRepresentations(t *testing.T) {
	c, s := triangle()
	s.Lines[2].Representation = network.Transport
	testcase.Expect(t, "cost with a TP line", cost(t, c), 90*10)

	// With A and B as one node, the two lines to C carry 40 MW each.
	c, s = triangle()
	s.Lines[0].Representation, s.Lines[0].MaxFlow = network.SingleNode, 0
	r := testcase.Solve(t, c, planning.Options{})
	testcase.Expect(t, "cost with an SN line", r.Objective, 80*10+10*50)
	testcase.Expect(t, "price at B", r.Operations[0].Buses[1].Price[0], 10)

	c, _ = triangle()
	c.Settings.Network = false
	testcase.Expect(t, "cost as one bus", cost(t, c), 90*10)
}

func TestAngleLimit(t *testing.T) {
	c, _ := triangle()
	c.Settings.MaxAngle = 1.8 // π/100 radians, so 15π MW in all
	const sent = 15 * 3.14159265358979
	testcase.Expect(t, "cost", cost(t, c), sent*10+(90-sent)*50)
}

func TestCandidates(t *testing.T) {
	c, s := triangle()
	s.Lines = append(s.Lines, candidate("A", "C", 40, 0.001))
	r := testcase.Solve(t, c, planning.Options{})
	testcase.ExpectSeries(t, "cost, line cost and MW", []float64{r.Objective, r.Costs["lines"], r.BuiltMW()["A-C-new"]}, 900+1000, 1000, 40)
	c.Settings.LineInvest = false
	testcase.Expect(t, "cost without line investment", cost(t, c), 2100)
}

func TestWeakUnaffordableCandidateChangesNothing(t *testing.T) {
	c, s := testcase.OneBus(0)
	s.Thermal = []planning.Thermal{testcase.Thermal("G", 500, 10)}
	last := "A"
	for i := range 8 {
		name := fmt.Sprint("N", i)
		s.Buses, s.Lines, last = append(s.Buses, network.Bus{Name: name}), append(s.Lines, testcase.Line(last, name, 400)), name
	}
	s.Buses[8].Demand, s.Lines = []float64{400}, append(s.Lines, candidate("A", last, 0.1, 1000))
	for _, c.Settings.Relax = range []bool{false, true} {
		testcase.Expect(t, "cost", cost(t, c), 400*10)
	}
}

func TestEmptyBusesAndIslands(t *testing.T) {
	c, s := testcase.OneBus(50)
	s.Buses = append(s.Buses, network.Bus{Name: "empty"}, network.Bus{Name: "load", Demand: []float64{7}},
		network.Bus{Name: "X"}, network.Bus{Name: "Y", Demand: []float64{30}})
	s.Lines = []network.Line{testcase.Line("X", "Y", 20)}
	s.Thermal = []planning.Thermal{testcase.Thermal("G", 100, 10), testcase.Thermal("H", 100, 40)}
	s.Thermal[1].Bus = "X"
	r := testcase.Solve(t, c, planning.Options{})
	var unserved, prices []float64
	for _, bus := range r.Operations[0].Buses {
		unserved, prices = append(unserved, bus.Unserved[0]), append(prices, bus.Price[0])
	}
	testcase.ExpectSeries(t, "unserved", unserved, 0, 0, 7, 0, 10)
	testcase.ExpectSeries(t, "prices", prices, 10, 0, 10000, 40, 10000)
	testcase.ExpectWarning(t, r, "17 MWh", "unserved", "load, Y")
}

func TestPhaseShiftThatNoLoopCanCarry(t *testing.T) {
	// A shift of π/10 over a loop that takes 0.24 radians at most.
	c, s := triangle()
	s.Buses[2].Demand, s.Buses[1].Demand = []float64{500}, []float64{500}
	s.Lines[2].Angle = 18
	_, err := planning.Solve(t.Context(), c, planning.Options{})
	if want := "no plan satisfies the case:\n  phase shift of line A-C-c1 is missed by 74.16 MW at step rp1 k1"; err == nil || err.Error() != want {
		t.Errorf("got %v", err)
	}
}
