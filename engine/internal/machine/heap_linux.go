package machine

import (
	"math"
	"os"
	"strconv"
	"strings"
	"sync"
	"syscall"
)

// systemMemory returns how many bytes the process can have: the least of the machine's
// memory and the limits that a grader or a container has set.
var systemMemory = sync.OnceValue(func() uint64 {
	least := uint64(math.MaxUint64)
	var info syscall.Sysinfo_t
	if syscall.Sysinfo(&info) == nil {
		least = uint64(info.Totalram) * uint64(info.Unit) //nolint:unconvert // 32 bits on some systems
	}
	var limit syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_DATA, &limit) == nil {
		least = min(least, limit.Cur)
	}
	if syscall.Getrlimit(syscall.RLIMIT_AS, &limit) == nil {
		// The Go runtime has reserved addresses that it may never use.
		least = min(least, limit.Cur-min(limit.Cur, firstNumber("/proc/self/statm")*uint64(os.Getpagesize())))
	}
	if most := firstNumber("/sys/fs/cgroup/memory.max"); most > 0 {
		least = min(least, most)
	}
	return least
})

// firstNumber returns the number that a file starts with, or 0.
func firstNumber(path string) uint64 {
	content, _ := os.ReadFile(path)
	word, _, _ := strings.Cut(strings.TrimSpace(string(content)), " ")
	n, _ := strconv.ParseUint(word, 10, 64)
	return n
}
