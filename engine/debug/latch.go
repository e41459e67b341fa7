package debug

import (
	"sync"
	"sync/atomic"
	"time"
)

// A latch is a lock that long work gives way at. A frame reads hundreds of rows, and
// with a plain mutex each of them would wait for another slice of that work.
type latch struct {
	sync.Mutex
	wanted atomic.Bool
}

func (l *latch) Lock() {
	if !l.TryLock() {
		l.wanted.Store(true)
		l.Mutex.Lock()
	}
}

// giveWay leaves the latch free for a moment if anyone has had to wait for it. The caller must not hold it.
func (l *latch) giveWay() {
	if l.wanted.Swap(false) {
		time.Sleep(2 * time.Millisecond)
	}
}
