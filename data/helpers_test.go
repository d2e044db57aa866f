package data

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/planning"
)

// files maps the names of a case's files to their contents.
type files map[string]string

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func readFiles(t testing.TB, dir string) files {
	t.Helper()
	entries, err := os.ReadDir(dir)
	must(t, err)
	found := files{}
	for _, entry := range entries {
		content, err := os.ReadFile(filepath.Join(dir, entry.Name()))
		must(t, err)
		found[entry.Name()] = string(content)
	}
	return found
}

// small is a chronological case of three buses and eight steps of six hours.
func small(t testing.TB) files { return readFiles(t, "testdata/small") }

// periods is a case of two ready-made periods with two steps each.
func periods() files {
	return files{
		"Power_BusInfo.csv":    "i\nA\nB\n",
		"Power_Network.csv":    "i,j,c,pPmax,pXline\nA,B,c1,100,0.1\n",
		"Power_ThermalGen.csv": "g,i,MaxProd,ExisUnits\nGas,A,100,1\n",
		"Power_WeightsRP.csv":  "rp,pWeight_rp\nrp01,146\nrp02,219\n",
		"Power_WeightsK.csv":   "k,pWeight_k\nk0001,12\nk0002,12\n",
		"Power_Hindex.csv":     "p,rp,k\nh1,rp02,k0001\nh2,rp02,k0002\nh3,rp01,k0001\nh4,rp01,k0002\n",
		"Power_Demand.csv":     "rp,k,A,B\nrp01,k0001,1,10\nrp01,k0002,2,20\nrp02,k0001,3,30\nrp02,k0002,4,40\n",
	}
}

// flexible is periods with load shifting, shedding and a hub.
func flexible() files {
	return periods().
		with("Power_Parameters.csv", "name,value\npEnableDSMPower,Yes\npEnablePowerImportExport,Yes\n").
		with("Power_DSMSectors.csv", "sec,DelayTime\nCars,12\n").
		with("Power_DSMProfiles.csv", "k,Cars.Up,Cars.Down\nk0001,0.1,0.2\nk0002,0.3,0.4\n").
		with("Power_DSMShiftCost.csv", "k,all,B\nk0001,30,31\nk0002,40,41\n").
		with("Power_DSMShed.csv", "seg,ShedPercentage,ShedPenalty\ns1,0.05,400\n").
		with("Power_ImpExpHubs.csv", "hub,i,Pmax Import,Pmax Export,Import Type,Export Type\nX,A,5,6,ImpMax,ExpFix\nX,B,7,8,ImpMax,ExpFix\n").
		with("Power_ImpExpProfiles.csv", "hub,rp,Type,k0001,k0002\nX,rp01,ImpExp,1,-2\nX,rp02,ImpExp,3,-4\nX,rp01,Price,50,60\nX,rp02,Price,70,80\n")
}

func (f files) with(name, content string) files {
	changed := maps.Clone(f)
	changed[name] = content
	return changed
}

func (f files) without(names ...string) files {
	changed := maps.Clone(f)
	for _, name := range names {
		delete(changed, name)
	}
	return changed
}

// replace changes the first occurrence of old in a file.
func (f files) replace(name, old, text string) files {
	if !strings.Contains(f[name], old) {
		panic(fmt.Sprintf("%s has no %q", name, old))
	}
	return f.with(name, strings.Replace(f[name], old, text, 1))
}

func (f files) save(t testing.TB) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range f {
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(content), 0o666))
	}
	return dir
}

func (f files) load(t testing.TB, set ...string) *planning.Case {
	t.Helper()
	return mustLoad(t, f.save(t), Options{Set: set})
}

func mustLoad(t testing.TB, path string, o Options) *planning.Case {
	t.Helper()
	c, err := Load(path, o)
	must(t, err)
	must(t, c.Validate())
	return c
}

// wantProblems fails unless loading gives just one problem for each text, which holds that text.
func (f files) wantProblems(t *testing.T, o Options, want ...string) {
	t.Helper()
	_, err := Load(f.save(t), o)
	problems, _ := errors.AsType[Problems](err)
	if len(problems) != len(want) {
		t.Errorf("got %v\nwant %d problems", err, len(want))
	}
	wantText(t, fmt.Sprint(err), want...)
}

func wantText(t *testing.T, text string, want ...string) {
	t.Helper()
	for _, words := range want {
		if !strings.Contains(text, words) {
			t.Errorf("%s\nlacks %q", text, words)
		}
	}
}

func wantWarning(t *testing.T, c *planning.Case, want ...string) {
	t.Helper()
	wantText(t, strings.Join(c.Warnings, "\n"), want...)
}

// wantEqual compares through JSON, which follows pointers and writes every digit.
func wantEqual(t *testing.T, got, want any) {
	t.Helper()
	a, gotErr := json.Marshal(got)
	b, wantErr := json.Marshal(want)
	must(t, errors.Join(gotErr, wantErr))
	if string(a) == string(b) {
		return
	}
	at := 0
	for at < min(len(a), len(b)) && a[at] == b[at] {
		at++
	}
	from := max(at-120, 0)
	t.Errorf("got  …%s\nwant …%s", a[from:min(at+80, len(a))], b[from:min(at+80, len(b))])
}

func wantSameSystem(t *testing.T, got, want *planning.Case) {
	t.Helper()
	wantEqual(t, got.Settings, want.Settings)
	wantEqual(t, got.Scenarios, want.Scenarios)
}
