package data

import (
	"errors"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
)

func TestSlipsThatStillLoadGetAWarning(t *testing.T) {
	s, p := small(t), periods()
	inUTC := strings.ReplaceAll(s["Power_VRESProfiles.csv"], ":00,", ":00Z,")
	for want, f := range map[string]files{
		`cell D2: "Gas" has neither ExisUnits nor EnableInvest`:            p.replace("Power_ThermalGen.csv", "100,1", "100,"),
		`cell L3: "Gas" has no InvestCost, so it can be built for`:         s.replace("Power_ThermalGen.csv", "41818", ""),
		`cell H2: "Wind" has no InvestCost`:                                s.replace("Power_VRES.csv", "72640", ""),
		`"BESS_1" has no InvestCostPerMW or InvestCostPerMWh`:              s.replace("Power_Storage.csv", "15280", ""),
		`cell F2: "BESS_1" has neither MaxCons nor inflows`:                s.replace("Power_Storage.csv", "50,50,4", "50,,4"),
		`cell H3: "North-Süd-c2" has no pInvestCost`:                       s.replace("Power_Network.csv", "2.5", ""),
		`in millions, so "North-Süd-c2" costs 2500000 million`:             s.replace("Power_Network.csv", "2.5", "2500000"),
		`cell A4: "a" and "A" are spelt nearly alike`:                      p.with("Power_BusInfo.csv", "i\nA\nB\na\n"),
		`MaxProd is converted from kW to MW`:                               p.replace("Power_ThermalGen.csv", "\n", "\n,,kW,\n"),
		`converted from GW to MW, times 1000`:                              s.replace("Power_Demand.csv", "\n", "\n,[MW],[GW]\n"),
		`cell C1: this column has numbers but no name`:                     p.with("Power_ThermalGen.csv", "g,i,,MaxProd,ExisUnits\nGas,A,5,100,1\n"),
		`Power_VRES.old.csv: this is read as Power_VRES`:                   s.with("Power_VRES.old.csv", s["Power_VRES.csv"]).without("Power_VRES.csv"),
		`only one of Power_VRESProfiles and Power_Demand gives its offset`: s.with("Power_VRESProfiles.csv", inUTC),
	} {
		wantWarning(t, f.load(t), want)
	}
}

func TestStatedZerosGetNoWarning(t *testing.T) {
	f := periods().with("Power_ThermalGen.csv", "g,i,MaxProd,ExisUnits,EnableInvest,InvestCost\nOld,A,100,1,0,0\nGift,A,100,,1,0\nSet,A,100,,,\n")
	wantEqual(t, f.load(t, "Power_ThermalGen.Set.ExisUnits=1").Warnings, nil)
}

func TestExcludedRowsLeaveTheCalendar(t *testing.T) {
	f := periods().without("Power_WeightsRP.csv", "Power_WeightsK.csv", "Power_Hindex.csv")
	for _, demand := range []string{
		"time,A,excl\n2030-01-01 00:00,1,X\n2030-01-01 01:00,2,\n2030-01-01 02:00,3,\n",
		"k,A,excl\nold,1,X\nnight,2,\nday,3,\n",
	} {
		wantEqual(t, f.with("Power_Demand.csv", demand).load(t).Scenarios[0].Buses[0].Demand, []float64{2, 3})
	}
}

func TestBusMayBeNamedLikeAKey(t *testing.T) {
	for _, bus := range []string{"RP", "K", "ID"} {
		f := files{
			"Power_BusInfo.csv":    "i\n" + bus,
			"Power_ThermalGen.csv": "g,MaxProd,ExisUnits,i\nGas,9,1," + bus,
			"Power_Demand.csv":     "time," + bus + "\n2030-01-01 00:00,1\n2030-01-01 01:00,2\n",
		}
		wantEqual(t, f.load(t).Scenarios[0].Buses[0].Demand, []float64{1, 2})
	}
}

func TestConvertKeepsADottedFileName(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "copy")
	must(t, Convert(periods().with("prices.2019.csv", "a,b\n1,2\n").save(t), dir, CSV))
	wantEqual(t, readFiles(t, dir)["prices.2019.csv"], "a,b\n1,2\n")
}

func TestWrittenWorkbooksSurviveEditing(t *testing.T) {
	want, dir := small(t).load(t), filepath.Join(t.TempDir(), "case")
	must(t, Write(want, dir, XLSX))
	edit := func(name string, change func(book *excelize.File) error) {
		book, err := excelize.OpenFile(filepath.Join(dir, name+".xlsx"))
		must(t, err)
		must(t, errors.Join(change(book), book.Save(), book.Close()))
	}
	for _, name := range []string{"Power_BusInfo", "Power_Demand"} {
		edit(name, func(book *excelize.File) error { return book.RemoveRow(name, 7) }) // the units
	}
	edit("Power_Storage", func(book *excelize.File) error { // the first unit moves up to the header
		return errors.Join(book.DuplicateRowTo("Power_Storage", 8, 5), book.RemoveRow("Power_Storage", 9))
	})
	edit("Power_Parameters", func(book *excelize.File) error {
		return errors.Join(book.SetSheetRow("Power_Parameters", "A90", &[]any{"pMinFirmCap", 1.3}),
			book.SetSheetRow("Power_Parameters", "B91", &[]any{"pCO2Budget", nil, 5}))
	})
	got := mustLoad(t, dir, Options{})
	wantSameSystem(t, got, want)
	wantWarning(t, got, `cell A90: "pMinFirmCap" is not used; its name belongs in cell B90`,
		`cell D91: 5 is not used; the value of "pCO2Budget" belongs in cell C91`)
}
