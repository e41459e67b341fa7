package engine_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/retescope/retescope/engine"
)

func Example() {
	ctx := context.Background()
	e, err := engine.Load(engine.Options{MaxCycles: 1000}, "../examples/family.rete")
	if err != nil {
		log.Fatal(err)
	}
	if err := e.Assert(ctx, "mother(eve, doris)"); err != nil {
		log.Fatal(err)
	}
	if err := e.Run(ctx); err != nil {
		log.Fatal(err)
	}
	for _, fact := range e.Facts() {
		if strings.HasPrefix(fact.Text, "ancestor(eve") {
			fmt.Println(fact.Text)
		}
	}
	// Output:
	// ancestor(eve, doris)
	// ancestor(eve, john)
}
