package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

// tuneHeap suits the heap to one run from start to end, in which most of what is
// allocated stays alive. That is for a command to decide, not for the engine's package.
var tuneHeap = sync.OnceFunc(func() {
	useHugePages()
	if os.Getenv("GOGC") == "" {
		paceCollector(0)
	}
})

// paceCollector lets the heap grow by 20 MB between two collections, or by half once
// that is more, and calls itself after each. A small run then hardly collects at all,
// and a large one holds little garbage.
func paceCollector(int) {
	const headroom, smallest = 20 << 20, 4 << 20
	live := [1]metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live[:])
	debug.SetGCPercent(max(50, int(100*headroom/max(smallest, live[0].Value.Uint64()))))
	runtime.AddCleanup(new([64]byte), paceCollector, 0)
}
