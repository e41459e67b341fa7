package trace

// A Step numbers the events of a log from 1. As a cursor it is the moment just
// after that event, so the zero Step is the moment before anything has happened.
//
// A step also names what its event brought into being: a fact is known by the
// step of its Assert, a token by that of its Left, an activation by that of its Activate.
type Step uint32

// An Event is one step of a run. What A and B hold depends on the Kind.
type Event struct {
	Kind Kind
	Node NodeID
	A, B uint32
}

// A Kind says what happened in an event.
//
// Some events open something that lasts, such as a fact or a token, and later
// events close it by naming its step. The state at a cursor is the set of open
// events, which is why any event can be undone.
//
// Below, "data" is an offset for Log.Data. A "match" is the step of a fact's
// Assert or, where a pattern fits a fact in several ways, of one of its Splits.
// A token is its parent token followed by a match; either may be 0.
type Kind uint8

// The kinds of event. Their numbers are stored in recordings, so they never change.
const (
	_ Kind = iota

	Assert    // a fact reaches the root. A: the fact that it is a modified copy of, or 0; B: data. Opens.
	Retract   // a negative token reaches the root. Closes A; B: a Cause.
	Pass      // a fact passes a one-input node. A: the fact. Opens.
	Split     // a fact passes in one of several ways. A: the fact; B: data. Opens.
	Fail      // a one-input node rejects a fact. A: the fact.
	Unpass    // a negative token passes a one-input node. Closes A.
	Left      // a token reaches a left input, or an Anode below a join. A: parent; B: match. Opens.
	Unleft    // a negative token does so. Closes A; B: a Manner.
	Right     // a token reaches a right input. A: parent, if it comes from a group of conditions; B: match. Opens.
	Unright   // a negative token does so. Closes A; B: a Manner.
	Activate  // a token reaches a terminal. A: parent; B: match. Opens.
	Withdraw  // a negative token removes a waiting activation. Closes A, and its Rank B.
	Expire    // a negative token reaches an activation that has fired. Closes A, and its Fire B.
	Rank      // an activation gets a computed salience or a lot. Closes its earlier Rank A; B: data. Opens.
	Fire      // an activation is selected. A: the activation; closes its Rank B. Opens.
	Refresh   // a fired activation waits again. Closes its Fire A.
	Act       // an action of the rule that fires begins. A: its index; B: the Fire.
	Duplicate // an assertion changes nothing. A: the equal fact.
	Support   // a fact comes to depend on a rule's logical conditions. A: the fact; B: the Fire.
	Output    // the program writes. A: a Channel; B: data.
	Input     // the program reads a line. B: data.
	Bind      // a global variable changes. Closes its earlier Bind A; B: data. Opens.
	Focus     // a module is pushed on the focus stack. B: data. Opens.
	Unfocus   // a module leaves the focus stack. Closes A.
	Strategy  // the conflict resolution strategy changes. Closes the earlier Strategy A; B: data. Opens.
	Define    // the rules change. Closes the earlier Define A; B: the number of the network's version. Opens.
	Reset     // working memory starts afresh.
	Ready     // the initial facts are in: the moment after no firings.
	Command   // a command from a file or from the user begins. B: data.
	Stop      // the recognise-act cycle ends. A: an Ending.
	Error     // the program fails. B: data.

	Scratch     // a token reaches a left input that does not store it. A: parent; B: match.
	Seed        // TREAT starts to join the conditions of a terminal. A: the match that it starts from, or 0; B: its node.
	Skip        // TREAT passes over a terminal's rule. A: the match; B: the node whose alpha memory is empty.
	Search      // a memory is searched for the tokens that a change undoes. A: the match, or 0; B: a Manner.
	Cut         // a beta memory is given up. B: a Manner. Opens.
	Recalculate // a cut memory is needed. A: its Cut; B: a Manner.
	Restore     // a cut memory is complete again. Closes its Cut A; B: a Manner.

	Chain       // LFA begins a pass over its schemata. Below, a schema's node is the terminal of its first rule.
	Visit       // a schema has its turn. A: the first premise without data, from 1, or 0; B: the round, from 0.
	Try         // a rule of its body is tried. A: the number of new instantiations; B: the round.
	Instantiate // one of those is about to fire, and stands in the place of an Activate. B: data. Opens.
	Round       // a recursive set, named by its first schema, ends a round. A: the facts that it added; B: the round.

	ScratchRight // a token of a group reaches a right input that does not store it. A: parent; B: match.

	kindCount
)

// A Cause says why a fact was retracted.
type Cause uint32

// The causes of a Retract.
const (
	Removed     Cause = iota // by an action or a command
	Modified                 // a changed copy follows
	Unsupported              // its last logical support went
	Cleared                  // by a reset, or because its type is gone
)

// A Manner is a set of details about an event at a beta memory.
type Manner uint32

// The details.
const (
	OnRight  Manner = 1 << iota // the memory is the node's right one
	Direct                      // the token is found by a Search
	ByDual                      // the Search is for dual tokens that the match contradicts
	ByLoss                      // the Search is for tokens that an exists or a group no longer lets through
	Evicted                     // the token goes with its memory
	Unkept                      // the memory is cut and stays so
	Wasteful                    // the memory is cut for its low utility, and not for want of room
)

// An Ending says why the recognise-act cycle stopped.
type Ending uint32

// The endings of a Stop.
const (
	Quiescent Ending = iota // no rule can fire
	Halted                  // the program asked for it
	Limited                 // the allowed number of firings was reached
)

// A Channel says where output went.
type Channel uint32

// The channels of an Output.
const (
	Stdout Channel = iota
	Stderr
)

// traits say what applying an event of some kind does to a State.
type traits struct {
	name             string
	opens            bool
	closesA, closesB bool
	refersA, refersB bool   // to an earlier step, without closing it
	change           Counts // what it adds to its node's counts
}

var kinds = [kindCount]traits{
	Assert:    {name: "assert", refersA: true, opens: true, change: Counts{Held: 1}},
	Retract:   {name: "retract", closesA: true, change: Counts{Held: -1}},
	Pass:      {name: "pass", refersA: true, opens: true, change: Counts{Held: 1}},
	Split:     {name: "split", refersA: true, opens: true, change: Counts{Held: 1}},
	Fail:      {name: "fail", refersA: true},
	Unpass:    {name: "unpass", closesA: true, change: Counts{Held: -1}},
	Left:      {name: "left", refersA: true, refersB: true, opens: true, change: Counts{Held: 1}},
	Unleft:    {name: "unleft", closesA: true, change: Counts{Held: -1}},
	Right:     {name: "right", refersA: true, refersB: true, opens: true, change: Counts{Right: 1}},
	Unright:   {name: "unright", closesA: true, change: Counts{Right: -1}},
	Activate:  {name: "activate", refersA: true, refersB: true, opens: true, change: Counts{Held: 1, Waiting: 1}},
	Withdraw:  {name: "withdraw", closesA: true, closesB: true, change: Counts{Held: -1, Waiting: -1}},
	Expire:    {name: "expire", closesA: true, closesB: true, change: Counts{Held: -1}},
	Rank:      {name: "rank", opens: true, closesA: true},
	Fire:      {name: "fire", refersA: true, opens: true, closesB: true, change: Counts{Waiting: -1, Fired: 1}},
	Refresh:   {name: "refresh", closesA: true, change: Counts{Waiting: 1}},
	Act:       {name: "act", refersB: true},
	Duplicate: {name: "duplicate", refersA: true},
	Support:   {name: "support", refersA: true, refersB: true},
	Output:    {name: "output"},
	Input:     {name: "input"},
	Bind:      {name: "bind", opens: true, closesA: true},
	Focus:     {name: "focus", opens: true},
	Unfocus:   {name: "unfocus", closesA: true},
	Strategy:  {name: "strategy", opens: true, closesA: true},
	Define:    {name: "define", opens: true, closesA: true},
	Reset:     {name: "reset"},
	Ready:     {name: "ready"},
	Command:   {name: "command"},
	Stop:      {name: "stop"},
	Error:     {name: "error"},

	Scratch:      {name: "scratch", refersA: true, refersB: true},
	ScratchRight: {name: "scratch right", refersA: true, refersB: true},
	Seed:         {name: "seed", refersA: true},
	Skip:         {name: "skip", refersA: true},
	Search:       {name: "search", refersA: true},
	Cut:          {name: "cut", opens: true},
	Recalculate:  {name: "recalculate", refersA: true},
	Restore:      {name: "restore", closesA: true},

	Chain:       {name: "chain"},
	Visit:       {name: "visit"},
	Try:         {name: "try"},
	Instantiate: {name: "instantiate", opens: true, change: Counts{Held: 1, Waiting: 1}},
	Round:       {name: "round"},
}

// Change returns what an event of this kind adds to the counts of its node.
func (k Kind) Change() Counts { return kinds[k%kindCount].change }

// String returns the kind's name in lower case.
func (k Kind) String() string {
	if k == 0 || k >= kindCount {
		return "invalid"
	}
	return kinds[k].name
}
