package match

import (
	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/program"
)

// A Chainer keeps no conflict set, and says itself what fires next.
type Chainer interface {
	Matcher
	// Next returns the activation to fire, and the same until that has fired, or nil if there is none.
	Next(p *program.Program) *agenda.Activation
}
