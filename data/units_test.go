package data

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gridplan/gridplan/planning"
)

// town is one bus with 80 MW of demand and a unit of 200 MW.
func town() files {
	return files{
		"Power_BusInfo.csv":    "i\nTown\n",
		"Power_Demand.csv":     "k,Town\nk1,80\n",
		"Power_ThermalGen.csv": "g,i,ExisUnits,MaxProd\nGas,Town,1,200\n",
	}
}

func (f files) withLake() files {
	return f.with("Power_Storage.csv", "g,i,ExisUnits,MaxProd,Ene2PowRatio\nLake,Town,1,50,10\n")
}

// timed is a table of one series from a time on.
func timed(heading, from string, step time.Duration, values ...float64) string {
	start, _ := time.Parse(isoMinutes, from)
	text := "time," + heading + "\n"
	for i, v := range values {
		text += fmt.Sprintf("%s,%g\n", start.Add(time.Duration(i)*step).Format(isoMinutes), v)
	}
	return text
}

func wantNear(t *testing.T, got []float64, want ...float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= 1e-6*math.Abs(b) }) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestStatedUnitsAreConvertedAndSurviveConvert(t *testing.T) {
	unit := func(heading, cell string) files {
		return town().with("Power_ThermalGen.csv", "g,i,ExisUnits,MaxProd,"+heading+"\nGas,Town,1,200,"+cell+"\n")
	}
	inRow := func(name, stated, cell string) files {
		return unit(name+"\n,,,[MW],["+stated+"]", cell)
	}
	gas := func(c *planning.Case) planning.Thermal { return c.Scenarios[0].Thermal[0] }
	halfHours := func(heading string) string { return timed(heading, "2031-05-01 00:00", 30*time.Minute, 7, 7) }
	setting := func(rows string) files { return town().with("Power_Parameters.csv", rows) }
	fuel := func(c *planning.Case) float64 { return gas(c).FuelCost }
	least := func(c *planning.Case) float64 { return gas(c).MinOutput }
	ramp := func(c *planning.Case) float64 { return *gas(c).RampUp }
	outage := func(c *planning.Case) float64 { return gas(c).OutageRate }
	demand := func(c *planning.Case) float64 { return c.Scenarios[0].Buses[0].Demand[0] }
	budget := func(c *planning.Case) float64 { return *c.Settings.CO2Budget }
	for name, c := range map[string]struct {
		files
		read func(*planning.Case) float64
		want float64
	}{
		"per GJ":             {unit("FuelCost [€/GJ]", "5"), fuel, 18},
		"per MMBtu":          {inRow("FuelCost", "$/MMBtu", "1.05505585262"), fuel, 3.6},
		"per minute":         {unit("RampUp (MW/min)", "2"), ramp, 120},
		"percent an hour":    {inRow("RampUp", "%/h", "25"), ramp, 50},
		"percent of size":    {unit("MinProd", "12.125%"), least, 24.25},
		"per unit":           {unit("MinProd [p.u.]", "0.3"), least, 60},
		"in a cell":          {unit("MinProd", "0.05 GW"), least, 50},
		"percent in heading": {unit("EFOR [%]", "1"), outage, 0.01},
		"percent twice":      {unit("EFOR [%]", "7%\nOil,Town,1,200,5"), outage, 0.07},
		"kilograms":          {inRow("CO2Emis", "kg/MWh", "202"), func(c *planning.Case) float64 { return gas(c).CO2PerFuel }, 0.202},
		"energy as demand":   {town().with("Power_Demand.csv", halfHours("Town [MWh]")), demand, 14},
		"row of units":       {town().with("Power_Demand.csv", strings.Replace(halfHours("Town"), "\n", "\n,[GW]\n", 1)), demand, 7000},
		"LEGO's layout":      {periods().with("Power_Demand.csv", "rp,i,k0001,k0002\n,,[kW],\nrp01,A,500,1\nrp02,A,1,1\n"), demand, 0.5},
		"power as inflow": {
			town().withLake().with("Power_Demand.csv", halfHours("Town")).with("Power_Inflows.csv", halfHours("Lake [MW]")),
			func(c *planning.Case) float64 { return c.Scenarios[0].Storage[0].Inflow[1] }, 3.5,
		},
		"a hub's price": {
			flexible().with("Power_ImpExpProfiles.csv", "k,X.ImpExp [GW],X.Price [ct/kWh]\nk0001,1,4\nk0002,1,4\n"),
			func(c *planning.Case) float64 {
				return c.Scenarios[0].Hubs[0].Price[0] + c.Scenarios[0].Hubs[0].Volume[0]
			}, 1040,
		},
		"a setting's name":  {setting("name,value\npCO2Budget [kt/year],250\n"), budget, 0.25},
		"beside a setting":  {setting("name,value,unit\npCO2Budget,250000,t\n"), budget, 0.25},
		"percent of demand": {setting("name,value,unit\np2ndResUp,4,%\n"), func(c *planning.Case) float64 { return c.Settings.ReserveUp }, 0.04},
	} {
		t.Run(name, func(t *testing.T) {
			dir := c.save(t)
			loaded := mustLoad(t, dir, Options{})
			wantWarning(t, loaded, "is converted from")
			wantNear(t, []float64{c.read(loaded)}, c.want)
			for _, format := range []Format{XLSX, CSV} {
				next := filepath.Join(t.TempDir(), "converted")
				must(t, Convert(dir, next, format))
				wantNear(t, []float64{c.read(mustLoad(t, next, Options{}))}, c.want)
				dir = next
			}
		})
	}
}

func TestUnitsThatCannotBeConvertedAreRefusedByName(t *testing.T) {
	periods().replace("Power_Network.csv", "pXline", "pXline [ohm]").wantProblems(t, Options{}, "cell E1: pXline: the unit ohm cannot be converted")
	town().replace("Power_Demand.csv", "Town", "Town [t]").wantProblems(t, Options{}, "cell B1: a series: the unit t cannot be converted to MW")
	town().with("Power_Parameters.csv", "name,value,unit\npENSCost,3,EUR/t\n").wantProblems(t, Options{}, "cell C2: pENSCost: the unit EUR/t")
	wantWarning(t, town().replace("Power_ThermalGen.csv", "200", "90%").load(t), "MaxProd has a percentage, but is no share of anything")
}

func TestAValueTooSmallToComputeWithNamesItsCell(t *testing.T) {
	town().with("Power_Storage.csv", "g,i,ExisUnits,MaxProd,Ene2PowRatio,MaxCons,DisEffic\nCell,Town,1,5,2,1e-14,1e-14\n").
		wantProblems(t, Options{}, "cell F2: MaxCons", "cell G2: DisEffic")
	periods().replace("Power_Network.csv", "0.1", "1e-14").wantProblems(t, Options{}, "cell E2: pXline: the reactance")
}

func TestAnUnknownSwitchCanBeSetToNo(t *testing.T) {
	f := town().with("Power_Parameters.csv", "name,value\npEnableTeleport,Yes\n")
	f.wantProblems(t, Options{}, "set it to No")
	wantEqual(t, len(f.load(t, "pEnableTeleport=No").Scenarios), 1)
}

func TestALineBreakInQuotesLoadsAndConverts(t *testing.T) {
	dir := town().with("Power_ThermalGen.csv", "g,i,ExisUnits,MaxProd,note\nGas,Town,1,200,\"two\nlines, and a 5\"\" pipe\"\n").save(t)
	converted := filepath.Join(t.TempDir(), "csv")
	must(t, Convert(dir, converted, CSV))
	wantEqual(t, mustLoad(t, converted, Options{}).Scenarios[0].Thermal[0].MaxOutput, 200)
}
