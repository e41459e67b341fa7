//go:build !linux && !darwin

package contest

import "time"

var epoch = time.Now()

// threadTime is the wall clock, where a thread's CPU time is too coarse to use.
func threadTime() time.Duration { return time.Since(epoch) }
