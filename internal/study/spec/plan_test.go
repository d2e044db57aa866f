package spec

import (
	"slices"
	"strings"
	"testing"

	"github.com/gridplan/gridplan/data"
	"github.com/gridplan/gridplan/planning"
)

const smallCase = "../../../cmd/gridplan/testdata/study/case"

func load(in Input) (*planning.Case, error) {
	c, err := data.Load(in.Case, data.Options{Set: in.Set, Scenario: in.Scenario})
	if err == nil && in.Hourly {
		c = planning.Unroll(c)
	}
	return c, err
}

func TestOnlyChangesWithoutEffectMakeDuplicates(t *testing.T) {
	const (
		noBattery = "'pEnableStorageInvest=No'"
		ageing    = "set = ['pEnableCDSF=Yes']"
		dearer    = "set = ['Power_Storage.Battery.InvestCostPerMW*=2']"
		dearLine  = "set = ['Power_Network.A-B-new.pInvestCost=9']"
	)
	for _, test := range []struct {
		base, change string
		same         bool
	}{
		{"", "method = 'auto'", true},
		{"", "set = ['Power_ThermalGen.Dear.OMVarCost=50']", true},
		{"", "set = ['pEnableDSMPower=No', 'pCDSFSegments=3']", true},
		{"", "gap = 0.01", false},
		{"", "relax = true", false},
		{"", "days = 1", false},
		{"", ageing, false},
		{"", dearer, false},
		{"", dearLine, false},
		{"", "set = [" + noBattery + "]", false},
		{"", "set = ['pEnableLineInvest=No']", false},
		{"'pEnableCDSF=Yes'", "set = ['pCDSFSegments=3']", false},
		{"'pEnableLineInvest=No'", dearLine, true},
		{noBattery, ageing, true},
		{noBattery, dearer, true},
		{noBattery + ", 'Power_Storage.Battery.ExisUnits=1'", ageing, false},
	} {
		f := mustParse(t, "set = ["+test.base+"]\n[[axis]]\nname = 'x'\nlevels = [{ name = 'a' }, { name = 'b', "+test.change+" }]")
		plan, err := f.Plan(t.Context(), smallCase, load)
		if err != nil {
			t.Fatal(err)
		}
		if same := plan.Runs[1].SameAs == "x-a"; same != test.same {
			t.Errorf("after [%s], %s: same = %v", test.base, test.change, same)
		}
	}
}

func TestOperatingRunsAreDuplicatesOnlyIfTheirPlansAre(t *testing.T) {
	f := mustParse(t, `[[axis]]
name = "x"
levels = [
  { name = "p" }, { name = "twin" }, { name = "other", days = 1 },
  { name = "a", fix_from = { x = "p" } }, { name = "b", fix_from = { x = "twin" } }, { name = "c", fix_from = { x = "other" } },
]`)
	plan, err := f.Plan(t.Context(), smallCase, load)
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, run := range plan.Runs {
		got = append(got, run.SameAs)
	}
	if want := []string{"", "x-p", "", "", "x-a", ""}; !slices.Equal(got, want) {
		t.Errorf("same as %q, want %q", got, want)
	}
}

func TestBundledStudies(t *testing.T) {
	// Without batteries ageing changes nothing, which makes 8 of flexibility's 32 cells repeats.
	for name, want := range map[string][2]int{"flexibility": {32, 24}, "chronology": {3, 3}} {
		f, err := Read("../../../cases/studies/" + name + ".toml")
		if err != nil {
			t.Fatal(err)
		}
		plan, err := f.Plan(t.Context(), "", load)
		if err != nil {
			t.Fatal(err)
		}
		if got := [2]int{len(plan.Runs), len(slices.DeleteFunc(slices.Clone(plan.Runs), func(r *Run) bool { return r.SameAs != "" }))}; got != want {
			t.Errorf("%s has %v runs and distinct runs, want %v", name, got, want)
		}
	}
}

func TestRefiningNeedsDays(t *testing.T) {
	f := mustParse(t, "[[axis]]\nname = 'x'\nlevels = [{ name = 'a', days = 1, refine = true },\n{ name = 'b', refine = true }]")
	if _, err := f.Plan(t.Context(), smallCase, load); err == nil || !strings.HasPrefix(err.Error(), "s.toml:4: refine: needs days") {
		t.Error(err)
	}
}
