package interp_test

import (
	"context"
	"fmt"
	"log"

	"github.com/gsl-sim/gsl/examples/policies"
	"github.com/gsl-sim/gsl/interp"
)

func Example() {
	ctx := context.Background()
	scenario, err := interp.Load(ctx, "../examples/dogbone/dogbone.gsl", map[string]string{"size": "50MB"})
	if err != nil {
		log.Fatal(err)
	}
	run, err := scenario.NewRun(ctx, interp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := run.Execute(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%d uploads by %.1f s\n", result.Metrics["upload"].Count, result.End)
	// Output: 6 uploads by 200.1 s
}

// A function that a script has gsl interpret can be compiled in instead, and then takes its place.
func ExampleLoader() {
	ctx := context.Background()
	scenario, err := interp.Loader{Functions: map[string]any{"Backfill": policies.Backfill}}.Load(ctx, "../examples/policies/backfill.gsl")
	if err != nil {
		log.Fatal(err)
	}
	run, err := scenario.NewRun(ctx, interp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := run.Execute(ctx)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Farms["ours.nodes"].Jobs, "jobs, as under easy:", result.Farms["ours.nodes"] == result.Farms["stock.nodes"])
	// Output: 500 jobs, as under easy: true
}
