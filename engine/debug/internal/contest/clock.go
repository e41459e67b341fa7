package contest

import "time"

// A stopwatch adds up many short stretches of one thread's work.
//
// The thread's CPU time is too slow to read around each stretch, and the wall clock
// also counts the time in which other programs had the processor. So a stretch is
// timed by the wall clock, and a long one is capped by the CPU time since a recent reading.
type stopwatch struct {
	total        time.Duration
	began, taken time.Time     // the stretch, and the reading
	reading      time.Duration // of threadTime
}

// slice is the length of a stretch that may have been interrupted, and the age of a stale reading.
const slice = 50 * time.Microsecond

func (s *stopwatch) start() {
	if s.began = time.Now(); s.began.Sub(s.taken) > slice {
		s.reading = threadTime()
		s.began = time.Now()
		s.taken = s.began
	}
}

func (s *stopwatch) stop() {
	spent := time.Since(s.began)
	if spent > slice {
		spent = min(spent, threadTime()-s.reading)
	}
	s.total += spent
}
