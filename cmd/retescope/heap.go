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
	useHugePages(largeHeap)
	if os.Getenv("GOGC") == "" {
		paceCollector(0)
	}
})

// largeHeap is the size from which collecting and page faults take most of a run's time.
const largeHeap = 256 << 20

// paceCollector lets the heap grow by 20 MB between two collections, or by half once
// that is more, so that a small run hardly collects and a middling one holds little
// garbage. It calls itself after each collection, until the heap is large.
func paceCollector(int) {
	const headroom, smallest = 20 << 20, 4 << 20
	sample := [1]metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample[:])
	if live := sample[0].Value.Uint64(); live < largeHeap/2 {
		debug.SetGCPercent(max(50, int(100*headroom/max(smallest, live))))
		runtime.AddCleanup(new([64]byte), paceCollector, 0)
		return
	}
	debug.SetGCPercent(150)
	useHugePages(16 * largeHeap)
}
