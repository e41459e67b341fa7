// Package dormant spares every process but the Graphviz child the start of
// go-graphviz, which loads megabytes of WebAssembly while it initialises.
//
// Go has no lazy imports, so the library's packages are marked as initialised
// before their turn comes. Package wasmcache says why this one runs in time; it
// too must import nothing that wazero does not.
package dormant

import (
	"os"
	"runtime/debug"
)

// ChildVariable is set in the environment of the Graphviz child.
const ChildVariable = "RETESCOPE_GRAPHVIZ_CHILD"

// Asleep reports that go-graphviz is not initialised in this process, and must not be called.
var Asleep = os.Getenv(ChildVariable) == "" && inOurProgram() && skipInit()

// inOurProgram is false in an embedder's program, which may use go-graphviz itself.
func inOurProgram() bool {
	info, ok := debug.ReadBuildInfo()
	return ok && info.Main.Path == "github.com/retescope/retescope"
}
