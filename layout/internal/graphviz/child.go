package graphviz

import (
	"bytes"
	"context"
	"encoding/gob"
	"os"

	gv "github.com/goccy/go-graphviz"

	"github.com/retescope/retescope/layout/internal/dormant"
	"github.com/retescope/retescope/layout/internal/wasmcache"
)

type job struct{ DOT, Format string }

type reply struct{ Output, Error string }

// The child takes over here, not in main, so that any binary that imports this
// package can serve as its own child: tests and embedders too.
func init() {
	wasmcache.Done()
	if os.Getenv(dormant.ChildVariable) != "" {
		serve()
	}
}

// serve answers requests until the parent closes its end or dies. It never returns.
func serve() {
	requests := make(chan job)
	go func() {
		for in := gob.NewDecoder(os.Stdin); ; {
			var j job
			if in.Decode(&j) != nil {
				os.Exit(0)
			}
			requests <- j
		}
	}()
	out := gob.NewEncoder(os.Stdout)
	ctx := context.Background()
	engine, err := gv.NewWithPlugins(ctx)
	if err != nil {
		os.Exit(1)
	}
	for j := range requests {
		if out.Encode(render(ctx, engine, j)) != nil {
			os.Exit(1)
		}
	}
}

func render(ctx context.Context, engine *gv.Graphviz, j job) reply {
	graph, err := gv.ParseBytes([]byte(j.DOT))
	if err != nil {
		return reply{Error: err.Error()}
	}
	if graph == nil {
		return reply{Error: "not a graph"}
	}
	defer func() { _ = graph.Close() }()
	var out bytes.Buffer
	if err := engine.Render(ctx, graph, gv.Format(j.Format), &out); err != nil {
		return reply{Error: err.Error()}
	}
	return reply{Output: out.String()}
}
