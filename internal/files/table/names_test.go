package table

import "testing"

func TestSameKeyAgreesWithKey(t *testing.T) {
	names := []string{"", "_", "Pmax Import", "pmax_import-", " PMAXIMPORT", "Pmax", "Süd", "SÜD", "Sud", "\xff", "\xfe"}
	for _, a := range names {
		for _, b := range names {
			if got, want := SameKey(a, b), Key(a) == Key(b); got != want {
				t.Errorf("SameKey(%q, %q) is %v", a, b, got)
			}
		}
	}
}

func TestSwitchesAreNotAlikeByTheirPrefix(t *testing.T) {
	if got := Suggest("pEnableRoR", []string{"pEnableCO2"}) + Nearest("pEnableRoR", []string{"pEnableCO2"}); got != "" {
		t.Errorf("got %q", got)
	}
}
