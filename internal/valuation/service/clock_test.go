package service

import (
	"slices"
	"testing"
	"time"
	_ "time/tzdata"
)

func TestDaysFollowTheClockChanges(t *testing.T) {
	madrid, err := time.LoadLocation("Europe/Madrid")
	if err != nil {
		t.Fatal(err)
	}
	clock := Clock{Start: time.Date(2018, 1, 1, 0, 0, 0, 0, madrid), Step: time.Hour, Len: 8760}
	var odd []string
	for _, day := range clock.Days() {
		if day.Len() != 24 {
			odd = append(odd, clock.Date(day.From)+" "+(time.Duration(day.Len())*time.Hour).String())
		}
	}
	if want := []string{"2018-03-25 23h0m0s", "2018-10-28 25h0m0s"}; !slices.Equal(odd, want) || len(clock.Months()) != 12 {
		t.Errorf("the odd days are %v, in %d months", odd, len(clock.Months()))
	}
}

func TestYears(t *testing.T) {
	for days, want := range map[int]float64{73: 0.2, 364: 1, 366: 1, 730: 2} {
		if got := (Clock{Step: time.Hour, Len: 24 * days}).Years(); got != want {
			t.Errorf("%d days are %g years, want %g", days, got, want)
		}
	}
}
