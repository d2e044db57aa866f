package data

import (
	"errors"
	"fmt"
	"path/filepath"
	"strings"
	"testing"
)

// counted returns a header and n rows, each the format with its number from 1.
func counted(header, format string, n int) string {
	var text strings.Builder
	text.WriteString(header + "\n")
	for i := range n {
		fmt.Fprintf(&text, format+"\n", i+1)
	}
	return text.String()
}

func TestEachFaultIsOneProblemWithItsPlace(t *testing.T) {
	s, p, x := small(t), periods(), flexible()
	for _, fault := range []struct {
		files files
		want  string
	}{
		{s.replace("Power_ThermalGen.csv", "North", "Nort"), `Power_ThermalGen.csv, line 2, cell C2: "Nort" is not a bus of Power_BusInfo; the nearest is "North"`},
		{s.replace("Power_VRESProfiles.csv", "Wind", "Wnid"), `line 1, cell B1: "Wnid" is not a unit of Power_VRES; the nearest is "Wind"`},
		{s.replace("Power_Storage.csv", "BESS_2", "BESS_1"), `cell A3: duplicate: "BESS_1" is already in row 2`},
		{s.replace("Power_Storage.csv", "BESS_2", "Gas"), `duplicate: "Gas" is already the name of a unit in Power_ThermalGen.csv, line 3`},
		{s.replace("Power_Network.csv", "0.02", "0"), `cell E2: pXline: the DC-OPF line "North-Süd-c1" needs a reactance that is not zero; set pTecRepr to TP for a line with only a limit, or to SN`},
		{s.replace("Power_Network.csv", "DC-OPF", "SOCP"), "second-order cone, which gridplan does not have"},
		{s.replace("Power_Network.csv", "Süd,East", "East,East"), "starts and ends at"},
		{s.replace("Power_ThermalGen.csv", "MaxProd", "MaxProd [kV]"), "the unit kV cannot be converted to MW"},
		{s.replace("Power_VRES.csv", "InvestCost", "InvestCost (M€/MW)"), "the unit M€/MW may be that of a whole investment"},
		{s.replace("Power_ThermalGen.csv", "MaxProd", "MaxPrd"), `lacks the column MaxProd (Greatest output); the nearest is "MaxPrd"`},
		{s.replace("Power_ThermalGen.csv", "RampDw", "rampup"), "duplicate: RampUp is already in cell G1"},
		{s.replace("Power_ThermalGen.csv", "1500", ""), "cell E2: MaxProd is blank"},
		{s.replace("Power_ThermalGen.csv", "300", "3000"), "above its MaxProd"},
		{s.replace("Power_VRES.csv", "25.5", "25,5"), "the line has 10 cells, but the header has 9"},
		{s.replace("Power_Parameters.csv", "0.25", "0,25"), `"pMinGreenProd" has a second value`},
		{s.replace("Power_Parameters.csv", "Süd", "Sud"), `cell B2: "Sud" is not a bus`},
		{s.replace("Power_Parameters.csv", "pEnableDSMPower,No", "pEnableSOCP,Yes"), "cell B5: pEnableSOCP asks for AC power flow"},
		{s.replace("Power_Parameters.csv", "pEnableDSMPower,No", "pEnableTeleporting,Yes"), "asks for something that gridplan does not have"},
		{s.replace("Power_Parameters.csv", "pEnableDSMPower,No", "pEnableNH3,Yes"), "does not have; set it to No"},
		{s.replace("Power_Parameters.csv", "pEnableDSMPower,No", "pEnableDSMPowr,Yes"), "cell A5: \"pEnableDSMPowr\" asks for something that gridplan does not have; is it meant to be pEnableDSMPower?"},
		{s.replace("Power_Network.csv", "North,Süd,c2", "NORTH,Süd,c1"), `cell A3: duplicate: "North-Süd-c1" is already in row 2`},
		{s.replace("Power_Network.csv", "pInvestCost", "pInvestCost [EUR/km]"), "cannot be converted to millions/year"},
		{x.replace("Power_ImpExpHubs.csv", "X,B", "X,a"), `cell A3: duplicate: "X-A" is already in row 2`},
		{s.replace("Power_Parameters.csv", "pEnableDSMPower,No", "pReprPeriodEdgeHandlingRamping,markov"), "asks for Markov edges"},
		{s.replace("Power_Parameters.csv", "No", "Yes"), "the table Power_DSMSectors is missing"},
		{s.with("Global_Parameters.csv", "pENSCost,5\n"), "duplicate: pENSCost has another value in Global_Parameters.csv"},
		{s.replace("Power_Demand.csv", "520.5", ""), `cell B3: "North" has no value for 2030-01-12 06:00`},
		{s.replace("Power_Demand.csv", "2030-01-12 12:00,610,1250.5\n", ""), "line 4, cell A4: there is a gap"},
		{s.replace("Power_VRESProfiles.csv", "\n2030-01-12 06", "\n2030-01-12 00:00,0\n2030-01-12 06"), "line 3, cell B3: duplicate: row 3"},
		{s.replace("Power_VRESProfiles.csv", "0.75", "75"), "75 is out of range"},
		{s.replace("Power_Inflows.csv", "2030-01-13 18:00,84,900\n", ""), "Power_Inflows has 7 steps of 6 h from 2030-01-12 00:00, but Power_Demand has 8"},
		{s.without("Power_VRESProfiles.csv"), `"Wind" has no series`},
		{s.without("Power_BusInfo.csv"), "the table Power_BusInfo is missing"},
		{s.without("Power_ThermalGen.csv").with("Power_ThermalGen.xls", "old"), "does not read .xls files"},
		{s.with("Power_Storage.tsv", s["Power_Storage.csv"]), "Power_Storage is also in Power_Storage.csv"},
		{s.with("Power_WeightsK.csv", p["Power_WeightsK.csv"]), "Power_WeightsK has 2 rows for ready-made periods, but Power_Demand is chronological"},
		{s.with("Power_VRESProfiles.csv", "k,Wind\nk1,0\nk2,0\nk4,0\n"), `gap: "k4" follows "k2"`},
		{p.without("Power_ThermalGen.csv"), "the case has no supply"},
		{p.without("Power_WeightsRP.csv", "Power_Hindex.csv"), "the table Power_WeightsRP is missing"},
		{p.replace("Power_Demand.csv", "rp02,k0002,4,40\n", ""), "Power_Demand has no values for 1 of the 4 steps that Power_WeightsRP with Power_WeightsK gives; the first is rp02-k0002"},
		{p.replace("Power_Hindex.csv", "h3,rp01", "h3,rp1"), `cell B4: "rp1" is not a period of Power_WeightsRP`},
		{x.replace("Power_ImpExpHubs.csv", "8,ImpMax", "8,ImpFix"), "a hub has one of each"},
		{x.with("Power_DSMShiftCost.csv", "k,B\nk0001,1\nk0002,1\n"), `the bus "A" has no shift cost`},
		{x.with("Power_DSMProfiles.csv", "k,Cars.Up\nk0001,0\nk0002,0\n"), `Power_DSMProfiles has no series "Cars.Down"`},
	} {
		fault.files.wantProblems(t, Options{}, fault.want)
	}
}

func TestAllProblemsComeAtOnce(t *testing.T) {
	small(t).replace("Power_ThermalGen.csv", "North", "Nort").replace("Power_ThermalGen.csv", "41818", "-1").
		replace("Power_Parameters.csv", "12000", "high").replace("Power_Demand.csv", "2030-01-13 06:00", "tomorrow").
		replace("Power_Inflows.csv", "72.5", "-72.5").
		wantProblems(t, Options{Set: []string{"pDay=7"}}, "cell C2", "cell L3", `"high"`, `"tomorrow"`, "-72.5", "--set pDay=7")
}

func TestSlipIsListedWithTheProblemThatItCauses(t *testing.T) {
	s := small(t)
	s.replace("Power_Network.csv", "pXline", "pXlin").
		wantProblems(t, Options{}, "is it meant to be pXline?", `"North-Süd-c1" needs a reactance`, `"North-Süd-c2" needs a reactance`)
	s.with("Power_Demnad.csv", s["Power_Demand.csv"]).without("Power_Demand.csv").
		wantProblems(t, Options{}, "Power_Demand is missing", "Power_Demnad.csv: warning: this is not a table that gridplan reads; is it meant to be Power_Demand?")
}

func TestMoreDemandStepsThanWeights(t *testing.T) {
	f := periods().without("Power_Hindex.csv").with("Power_WeightsRP.csv", "rp,pWeight_rp\nrp01,365\n").
		with("Power_WeightsK.csv", counted("k,pWeight_k", "k%04d,1", 24))
	for _, demand := range []string{counted("rp,k,A", "rp01,k%04d,5", 48), counted("k,A", "k%04d,5", 48)} {
		_, err := Load(f.with("Power_Demand.csv", demand).save(t), Options{})
		wantText(t, fmt.Sprint(err), "Power_Demand", "Power_WeightsK", "has 24")
	}
}

func TestFloodOfProblemsIsCounted(t *testing.T) {
	_, err := Load(periods().with("Power_ThermalGen.csv", counted("g,i,MaxProd", "g%d,Z,1", 1000)).save(t), Options{})
	wantText(t, fmt.Sprint(err), "101 problems", "900 more are not listed")
}

func TestModelPastTheLimitIsRefused(t *testing.T) {
	f := periods().without("Power_Hindex.csv", "Power_Network.csv").with("Power_WeightsRP.csv", counted("rp,pWeight_rp", "rp%d,1", 100)).
		with("Power_WeightsK.csv", counted("k,pWeight_k", "k%d,1", 1000)).with("Power_BusInfo.csv", counted("i\nA\nB", "n%d", 600))
	f.wantProblems(t, Options{}, "the model is too large")
}

func TestEveryEntryPointReturnsProblems(t *testing.T) {
	gone, out := filepath.Join(t.TempDir(), "gone"), filepath.Join(t.TempDir(), "out")
	_, loadErr := Load(gone, Options{})
	tooLongForASheet := stochastic().load(t)
	tooLongForASheet.Scenarios[0].Name = strings.Repeat("x", 40)
	ragged := small(t).replace("Power_VRES.csv", "25.5", "25,5").save(t)
	for i, err := range []error{
		loadErr, Convert(gone, out, CSV), Convert(ragged, out, CSV), Convert(ragged, out, "ods"), Write(tooLongForASheet, out, XLSX),
	} {
		if problems, _ := errors.AsType[Problems](err); len(problems) != 1 {
			t.Errorf("call %d: got %#v, want one Problem", i, err)
		}
	}
}

func TestPathThatIsNoCase(t *testing.T) {
	for path, want := range map[string]string{
		filepath.Join(t.TempDir(), "gone"): "no such folder", t.TempDir(): "this is not a case", "testdata/small/Power_VRES.csv": "a case is a folder",
	} {
		_, err := Load(path, Options{})
		wantText(t, fmt.Sprint(err), want)
	}
}
