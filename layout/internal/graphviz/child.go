package graphviz

import (
	"bytes"
	"context"
	"encoding/gob"
	"os"

	gv "github.com/goccy/go-graphviz"

	"github.com/retescope/retescope/layout/internal/wasmcache"
)

const childVariable = "RETESCOPE_GRAPHVIZ_CHILD"

type reply struct{ Output, Error string }

// The child takes over here, not in main, so that any binary that imports this
// package can serve as its own child: tests and embedders too.
func init() {
	wasmcache.Done()
	if os.Getenv(childVariable) != "" {
		serve()
	}
}

// serve answers requests until the parent closes its end or dies. It never returns.
func serve() {
	requests := make(chan string)
	go func() {
		for in := gob.NewDecoder(os.Stdin); ; {
			var dot string
			if in.Decode(&dot) != nil {
				os.Exit(0)
			}
			requests <- dot
		}
	}()
	out := gob.NewEncoder(os.Stdout)
	ctx := context.Background()
	engine, err := gv.NewWithPlugins(ctx)
	if err != nil {
		os.Exit(1)
	}
	for dot := range requests {
		if out.Encode(render(ctx, engine, dot)) != nil {
			os.Exit(1)
		}
	}
}

func render(ctx context.Context, engine *gv.Graphviz, dot string) reply {
	graph, err := gv.ParseBytes([]byte(dot))
	if err != nil {
		return reply{Error: err.Error()}
	}
	if graph == nil {
		return reply{Error: "not a graph"}
	}
	defer func() { _ = graph.Close() }()
	var out bytes.Buffer
	if err := engine.Render(ctx, graph, "plain", &out); err != nil {
		return reply{Error: err.Error()}
	}
	return reply{Output: out.String()}
}
