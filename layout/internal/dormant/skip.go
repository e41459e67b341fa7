//go:build gc && !go1.27

package dormant

import _ "unsafe" // for go:linkname

// initTask is the head of the runtime's record of one package's initialisation.
// Compare it with initTask in runtime/proc.go before admitting a newer Go above.
type initTask struct{ state uint32 }

const initialised = 2

//go:linkname wasmTask github.com/goccy/go-graphviz/internal/wasm..inittask
var wasmTask initTask

//go:linkname cgraphTask github.com/goccy/go-graphviz/cgraph..inittask
var cgraphTask initTask

//go:linkname gvcTask github.com/goccy/go-graphviz/gvc..inittask
var gvcTask initTask

//go:linkname graphvizTask github.com/goccy/go-graphviz..inittask
var graphvizTask initTask

func skipInit() bool {
	if wasmTask.state != 0 {
		return false // too late
	}
	for _, task := range []*initTask{&wasmTask, &cgraphTask, &gvcTask, &graphvizTask} {
		task.state = initialised
	}
	return true
}
