package layout

import "github.com/retescope/retescope/trace"

// An Overlay is the state of a run, drawn over a network. The zero Overlay adds
// nothing, and whatever it says of nodes that the scene lacks is ignored.
type Overlay struct {
	// Counts has the sizes of memories. A node without an entry shows none.
	Counts map[trace.NodeID]Count
	// Memories are drawn beside their nodes, in a scene from PlaceBlackboard.
	Memories map[trace.NodeID]Memory
	// Verdicts has what became of a token at the nodes that it has met.
	Verdicts map[trace.NodeID]Verdict
	// Heat has the cost of nodes, from 0 for none to 1 for the dearest.
	Heat map[trace.NodeID]float64

	Selected, Hovered trace.NodeID
	// Lit nodes are picked out, with the edges between them: the path of an
	// activation, or the memories that hold a fact.
	Lit []trace.NodeID
	// Changed nodes are marked as new since the last reload.
	Changed     []trace.NodeID
	Breakpoints []trace.NodeID

	// Path has the edges that the token has already followed.
	Path  []Edge
	Token *Token

	// Caption goes below the scene in a file, and over the foot of a Painter's frame.
	Caption *Caption
}

// A Count has the sizes of one node's memories. A negative size is drawn as a memory that is cut.
type Count struct {
	// Left and Right are shown at the inputs of a two-input node.
	Left, Right int
	// Out is shown on other nodes: the size of working memory at the root, of
	// an alpha memory, or the number of activations that wait at a terminal.
	Out int
}

// A Verdict is what became of a token at a node.
type Verdict uint8

// The verdicts. Each has a sign of its own as well as a colour.
const (
	Pass Verdict = iota + 1 // it went on, or made an activation
	Fail                    // it was rejected or blocked
	Wait                    // it was stored, and nothing went on
)

// An Edge is named by the input that it feeds, since both inputs of a node may
// come from the same node. The edge to the root is where changes enter.
type Edge struct {
	To    trace.NodeID
	Right bool
	// From picks one of a node's Inputs, in a reasoning network.
	From trace.NodeID
}

// A Token is a change on its way along an edge.
type Token struct {
	Edge  Edge
	Minus bool
	// Text is a short account of the token, without its sign. Long text is elided.
	Text string
	// Progress runs from 0 at the start of the edge to 1 at its end.
	Progress float64
}
