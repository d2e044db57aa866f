package network_test

import (
	"testing"

	"github.com/gridplan/gridplan/internal/testkit/testcase"
	"github.com/gridplan/gridplan/network"
	"github.com/gridplan/gridplan/planning"
)

// trading has own power at 50, and a hub that offers 30 MW at 20 and at 80, and then asks for 30 MW at 20 and at 80.
func trading() (*planning.Case, *network.Hub) {
	c, s := testcase.OneBus(100, 100, 100, 100)
	s.Calendar.Periods[0].Weight = 2
	s.Thermal = []planning.Thermal{testcase.Thermal("G", 200, 50)}
	s.Hubs = []network.Hub{{
		Name: "H", Volume: []float64{30, 30, -30, -30}, Price: []float64{20, 80, 20, 80},
		Connections: []network.Connection{{Bus: "A", MaxImport: 40, MaxExport: 35}},
	}}
	c.Settings.Hubs = true
	return c, &s.Hubs[0]
}

func TestHubRows(t *testing.T) {
	c, hub := trading()
	hub.FixedImport = true
	c.Scenarios[0].Buses = append(c.Scenarios[0].Buses, network.Bus{Name: "B"})
	hub.Connections = append(hub.Connections, network.Connection{Bus: "B", MaxImport: 5})
	testcase.ExpectModel(t, c, `
		import(H,A)[k1]: from 0 to 40 at 40
		import(H,A)[k4]: from -35 to 0 at 160
		hub_volume(H)[k1]: +1 import(H,A)[k1] +1 import(H,B)[k1] = 30
		hub_volume(H)[k3]: +1 import(H,A)[k3] +1 import(H,B)[k3] from -30 to 0
		balance(B)[k1]: +1 import(H,B)[k1] -1 excess(B)[k1] = 0`)
	c.Settings.LikeLEGO = true
	testcase.ExpectModel(t, c, `import(H,A)[k1]: from 0 to 40 at 20`)
	c.Settings.Hubs = false
	testcase.ExpectModel(t, c, `import(H,A)[k1]: none`)
}

func TestHubTradesWhereItPaysUnlessFixed(t *testing.T) {
	c, hub := trading()
	r := testcase.Solve(t, c, planning.Options{})
	testcase.ExpectSeries(t, "import", r.Operations[0].Hubs[0].Flow, 30, 0, 0, -30)
	testcase.Expect(t, "cost of trade", r.Costs["trade"], 2*30*(20-80))
	testcase.Expect(t, "gain from trade", testcase.Account(t, r.Ledger, "H").Profit, 2*30*(30+30))

	hub.FixedImport, hub.FixedExport = true, true
	r = testcase.Solve(t, c, planning.Options{})
	testcase.ExpectSeries(t, "fixed import", r.Operations[0].Hubs[0].Flow, 30, 30, -30, -30)
	testcase.Expect(t, "cost", r.Objective, 2*400*50)
}
