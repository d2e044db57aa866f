package data

import (
	"errors"
	"maps"
	"slices"
	"testing"
)

// checkLoad fails unless input is either refused with problems or gives a case that the engine accepts.
func checkLoad(t *testing.T, dir string, o Options) {
	c, err := Load(dir, o)
	if err == nil {
		must(t, c.Validate())
	} else if problems, _ := errors.AsType[Problems](err); len(problems) == 0 {
		t.Errorf("%v is not a list of problems", err)
	}
}

func FuzzTable(f *testing.F) {
	cases := []files{small(f), flexible(), stochastic()}
	for i, c := range cases {
		for j, name := range slices.Sorted(maps.Keys(c)) {
			f.Add(uint8(i), uint8(j), c[name])
		}
	}
	f.Fuzz(func(t *testing.T, i, j uint8, content string) {
		c := cases[int(i)%len(cases)]
		checkLoad(t, c.with(slices.Sorted(maps.Keys(c))[int(j)%len(c)], content).save(t), Options{})
	})
}

func FuzzSet(f *testing.F) {
	dir := small(f).save(f)
	for _, seed := range []string{"pDays=2", "pExtremeDays=peak,lull", "Power_Storage.B*.MaxProd*=2", "Power_Demand.*.North=5%", "Power_Network.*.excl=X"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, change string) { checkLoad(t, dir, Options{Set: []string{change}}) })
}
