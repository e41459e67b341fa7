package main

import (
	"math"
	"runtime"
	"syscall"
)

// useHugePages asks for huge pages under the first part of the heap, which saves a
// run up to a third of its time in page faults. Many systems give them only on request.
// The block is never touched, so it takes no memory until the heap grows into its place.
func useHugePages() {
	const size = 256 << 20
	for _, resource := range []int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) != nil || limit.Cur != math.MaxUint64 {
			return
		}
	}
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // it is only advice
	runtime.GC()
}
