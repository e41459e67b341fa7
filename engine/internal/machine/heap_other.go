//go:build !linux

package machine

import "math"

// systemMemory returns how many bytes the process can have, which is not known here.
func systemMemory() uint64 { return math.MaxUint64 }
