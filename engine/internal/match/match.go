// Package match says what a machine needs of a matching algorithm.
// Each family of algorithms is a package below this one.
package match

import (
	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/network"
	"github.com/retescope/retescope/engine/internal/record"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// A Matcher keeps the conflict set of a network up to date as working memory changes.
// A failing test unwinds through it as an *eval.Error, after which only Failing and Stats may be called.
type Matcher interface {
	// Start sends the empty token into the network, and Stop takes it back.
	// A matcher is made stopped, and is given facts only while it is started.
	Start()
	Stop()
	// Add and Remove follow the store's own Add and Remove, and the recording of the change.
	Add(f *memory.Fact)
	Remove(f *memory.Fact)
	// Grow follows the addition of a rule to the network, and fills its new memories.
	Grow(rule *network.Rule)
	// Shrink follows the removal of joins from the network.
	Shrink(removed []*network.Join)

	// Alpha returns the matches of a pattern, and Output the tokens that leave a join, oldest first.
	Alpha(e *network.Entry) []*memory.Fact
	Output(j *network.Join) []*memory.Row
	// Activations returns those of a terminal, waiting or fired, oldest first.
	Activations(terminal *network.Join) []*agenda.Activation
	// Failing returns the node whose test was last tried, or nil.
	Failing() *network.Node
	Stats() Stats
}

// A Listener is told how the conflict set changes.
type Listener interface {
	// Activate is given a row that stays valid until Deactivate, and the step of its Activate event.
	Activate(terminal *network.Join, row *memory.Row, step trace.Step) *agenda.Activation
	// Deactivate records the Withdraw or the Expire.
	Deactivate(a *agenda.Activation)
	// Unsupport is told when a token goes that may give logical support.
	Unsupport(row *memory.Row)
}

// Config is what a matcher works with.
type Config struct {
	Network   *network.Network
	Context   *eval.Context
	Listener  Listener
	Record    *record.Writer // nil if nobody listens
	MaxTokens int
}

// Overflow ends a run that holds too many tokens, and blames the join with the fullest left memory.
func (c Config) Overflow(fullest *network.Join, tokens int) {
	_, at := c.Network.User(c.Network.Output(fullest.Parent))
	eval.FailAt(at, "more than %d tokens are held, %d of them by the join of this condition; "+
		"do its patterns share no variable? (--max-tokens raises the limit)", c.MaxTokens, tokens)
}

// Hash is equal for the rows of any two matchers that have the same facts, divided in the same way.
func Hash(row *memory.Row) (hash uint64) {
	for ; row != nil; row = row.Parent {
		if row.Fact == nil {
			continue
		}
		if hash = value.Mix(hash, uint64(row.Fact.ID)+1); row.Fact.Split != nil {
			for _, cut := range row.Fact.Split.Cuts {
				hash = value.Mix(hash, uint64(cut))
			}
		}
	}
	return hash
}

// Stats measure a matcher's work so far.
type Stats struct {
	Comparisons int64 // of a token with a candidate, at all joins
	Tokens      int   // held now
	PeakTokens  int
	PeakBeta    int                    // the most that a beta limit has counted; 0 for a matcher that has none
	ByNode      map[trace.NodeID]int64 // the comparisons at each node that has made any
}
