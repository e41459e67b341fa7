package main

import (
	"os"
	"runtime/debug"
	"sync"
)

// tuneHeap suits the heap to one run from start to end, in which most of what is
// allocated stays alive. That is for a command to decide, not for the engine's package.
var tuneHeap = sync.OnceFunc(func() {
	useHugePages()
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(200)
	}
})
