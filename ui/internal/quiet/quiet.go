// Package quiet keeps Fyne's log off stderr.
//
// Fyne reports through the standard logger, and under a locale such as C.UTF-8
// it does so while it initialises, even for commands that open no window. Go
// initialises ready packages in the order of their import paths. This one needs
// only the logger, so it runs before Fyne's lang package, which waits for text/template.
package quiet

import (
	"log"
	"sync/atomic"
)

type sink struct{}

var listener atomic.Pointer[func(string)]

func init() { log.SetOutput(sink{}) }

func (sink) Write(line []byte) (int, error) {
	if hear := listener.Load(); hear != nil {
		(*hear)(string(line))
	}
	return len(line), nil
}

// Listen hands each further line of the log to hear, which must not log.
func Listen(hear func(line string)) { listener.Store(&hear) }
