package data_test

import (
	"errors"
	"fmt"
	"log"

	"github.com/gridplan/gridplan/data"
)

func ExampleLoad() {
	c, err := data.Load("testdata/small", data.Options{Set: []string{"Power_Storage.BESS_*.InvestCostPerMWh*=0.5"}})
	if err != nil {
		log.Fatal(err)
	}
	battery := c.Scenarios[0].Storage[0]
	fmt.Println(battery.Name, battery.InvestCostPerMWh)
	// Output: BESS_1 7640
}

func ExampleProblems() {
	_, err := data.Load("testdata/small", data.Options{Set: []string{"Power_VRES.Wind.i=Est"}})
	if problems, ok := errors.AsType[data.Problems](err); ok {
		fmt.Println(problems[0].Message)
	}
	// Output: "Est" is not a bus of Power_BusInfo; the nearest is "East"
}
