package planning_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gridplan/gridplan/data"
	"github.com/gridplan/gridplan/planning"
)

// Load a case, change it, solve it and read the plan.
func Example() {
	c, err := data.Load("testdata/town", data.Options{})
	if err != nil {
		log.Fatal(err)
	}
	c.Settings.MinCleanShare = 0.5
	c.Scenarios[0].Storage[0].InvestCostPerMWh /= 2

	plan, err := planning.Solve(context.Background(), c, planning.Options{Gap: 1e-6})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s plan at %.2f million a year\n", plan.Status, plan.Objective/1e6)
	for _, built := range plan.Investments {
		fmt.Printf("%s: %.0f MW new\n", built.Name, built.BuiltMW)
	}
	fmt.Printf("prices by day and by night: %.2f\n", plan.Operations[0].Buses[0].Price)
	// Output:
	// optimal plan at 48.04 million a year
	// Gas: 0 MW new
	// Solar: 400 MW new
	// Battery: 100 MW new
	// prices by day and by night: [36.53 73.15]
}
