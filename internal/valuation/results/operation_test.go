package results

import (
	"testing"

	"github.com/gridplan/gridplan/internal/valuation/service"
	st "github.com/gridplan/gridplan/internal/valuation/servicetest"
)

func TestCyclesOfOneDepthShareABin(t *testing.T) {
	levels := []float64{1, 9 + 1e-12, 1, 9 - 1e-12}
	in := st.Hourly(st.Battery(10, 10, 1), st.Series{"level": levels})
	store := in.NewStore()
	store.Levels = levels
	r := Result{Clock: in.Clock, Outcome: &service.Outcome{Store: store}}
	st.Same(t, "the cycles a year", r.depths().Series[0].Values, 0, 0, 0, 0, 0, 0, 0, 8760/2, 0, 0)
}
