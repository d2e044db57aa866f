package testcase

import (
	"reflect"
	"testing"

	"github.com/gridplan/gridplan/planning"
)

func TestVariedCasesRepeatAndAreValid(t *testing.T) {
	for size, seeds := range map[Size]uint64{Small: 100, Medium: 30, Large: 6} {
		for seed := range seeds {
			c := Varied(seed, size)
			if err := c.Validate(); err != nil {
				t.Errorf("%s: %v", c.Name, err)
			}
			if !reflect.DeepEqual(c, Varied(seed, size)) {
				t.Errorf("%s differs from one call to the next", c.Name)
			}
		}
	}
}

func TestVariedCasesHaveAboutTheirSize(t *testing.T) {
	for _, size := range []Size{Small, Medium} {
		least, most := size.Columns()
		for seed := range uint64(20) {
			// The lower limit leaves room for a presolve.
			if got, err := planning.ModelSize(Varied(seed, size)); err != nil || got.Columns < least/4 || got.Columns > most*3/2 {
				t.Errorf("%s case %d has %d columns: %v", size, seed, got.Columns, err)
			}
		}
	}
}
