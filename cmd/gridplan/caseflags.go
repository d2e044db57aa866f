package main

import (
	"github.com/spf13/cobra"

	"github.com/gridplan/gridplan/data"
	"github.com/gridplan/gridplan/internal/badinput"
	"github.com/gridplan/gridplan/planning"
)

// caseFlags are the flags that change a case as it is loaded.
type caseFlags struct {
	data.Options
	days          int
	hourly, relax bool
	given         func(flag string) bool
}

func (f *caseFlags) register(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringArrayVar(&f.Set, "set", nil,
		"change a setting or cells, as `NAME=VALUE`: pMinGreenProd=0.6, or\n'Power_Storage.BESS_*.InvestCostPerMWh*=0.5' to scale; may be repeated")
	flags.StringVar(&f.Scenario, "scenario", "", "use only the scenario of this `NAME`")
	flags.IntVar(&f.days, "days", 0, "cluster the year into `N` representative days")
	flags.BoolVar(&f.hourly, "hourly", false, "model every step of the year in order")
	flags.BoolVar(&f.relax, "relax", false, "let investments and commitment be fractional")
	cmd.MarkFlagsMutuallyExclusive("days", "hourly")
	f.given = flags.Changed
}

// load returns the case at path as the flags change it.
func (f *caseFlags) load(path string) (*planning.Case, error) {
	if f.given("days") && f.days < 1 {
		return nil, badinput.Errorf("--days is %d, but must be at least 1; --hourly keeps every step", f.days)
	}
	c, err := data.Load(path, f.Options)
	if err != nil {
		return nil, err
	}
	if f.given("relax") {
		c.Settings.Relax = f.relax
	}
	if f.days > 0 {
		c.Settings.Days = f.days
	}
	if f.hourly {
		return planning.Unroll(c), nil
	}
	return c, nil
}
