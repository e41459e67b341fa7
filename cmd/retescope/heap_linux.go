package main

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"strings"
	"syscall"
)

// useHugePages asks for huge pages under the next part of the heap, which saves a
// run up to a third of its time in page faults. Many systems give them only on request.
// The block is never touched, so it takes no memory until the heap grows into its place.
func useHugePages(size uint64) {
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) != nil {
		return
	}
	size = min(size, uint64(info.Totalram)*uint64(info.Unit)/4, math.MaxInt/4) //nolint:unconvert // 32 bits on some systems
	for _, resource := range []int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) != nil || limit.Cur != math.MaxUint64 {
			return
		}
	}
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // it is only advice
	runtime.GC()
}

// dropStartupPages unmaps the pages of code and constants that the start of the process
// has touched. Most belong to the window, which a run never needs. A page that has no
// private change is read from its file again if it is wanted, so nothing is lost.
func dropStartupPages() {
	maps, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		return
	}
	var start, end uintptr
	droppable := false
	for line := range strings.Lines(string(maps)) {
		switch fields := strings.Fields(line); {
		case len(fields) >= 5 && !strings.HasSuffix(fields[0], ":"):
			// A mapping's first line: its range, permissions, offset, device, inode and path.
			_, err := fmt.Sscanf(fields[0], "%x-%x", &start, &end)
			droppable = err == nil && !strings.Contains(fields[1], "w") && fields[4] != "0"
		case len(fields) == 3 && fields[0] == "Anonymous:" && fields[1] != "0":
			droppable = false
		case len(fields) == 3 && fields[0] == "Swap:" && fields[1] == "0" && droppable:
			_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, end-start, syscall.MADV_DONTNEED) // it is only advice
		}
	}
}
