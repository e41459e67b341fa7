package machine

import (
	"runtime"
	"runtime/metrics"

	"github.com/retescope/retescope/engine/internal/eval"
)

const (
	megabyte         = 1 << 20
	defaultMaxMemory = 8192 // megabytes
	tokenSize        = 256  // bytes, with an activation
	// heapInterval is the number of polls between two looks at the heap.
	heapInterval = 4
)

// A heapGuard ends a run that would fill the memory in a way that no other limit covers.
type heapGuard struct {
	base, most uint64 // bytes
	polls      int
}

func newHeapGuard(megabytes int) heapGuard {
	most := uint64(megabytes) * megabyte
	if most == 0 {
		most = min(defaultMaxMemory*megabyte, systemMemory()/2) // the collector needs the other half
	}
	return heapGuard{base: heapSize(), most: most}
}

func heapSize() uint64 {
	sample := [1]metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
	metrics.Read(sample[:])
	return sample[0].Value.Uint64()
}

func (g *heapGuard) check(c *eval.Context) {
	if g.polls++; g.polls%heapInterval != 0 || heapSize() <= g.base+g.most+g.most/8 {
		return
	}
	runtime.GC() // garbage does not count, and the slack of an eighth keeps this rare
	if heapSize() > g.base+g.most {
		c.Failf("the run needs more than %d MB; does something grow without end? (--max-memory raises the limit)", g.most/megabyte)
	}
}
