package debug

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/retescope/retescope/trace"
)

// A Trigger is what a Breakpoint waits for.
type Trigger uint8

// The triggers.
const (
	OnToken     Trigger = iota // a token reaches Node
	OnPlus                     // a positive one does
	OnMinus                    // a negative one does
	OnSize                     // a memory of Node, or without one the conflict set, grows to Size
	OnActivated                // Rule is activated
	OnWithdrawn                // an activation of Rule goes before it has fired
	OnFired                    // Rule is selected to fire
	OnAdded                    // a fact that fits Pattern is asserted
	OnRemoved                  // such a fact is retracted
)

// A Breakpoint says where Continue, Reverse and Play stop. It survives reloads.
type Breakpoint struct {
	ID   int // 0 for a new one
	On   Trigger
	Node trace.NodeID // in the network at the cursor
	Rule string
	// Pattern is in the program's language, or else the name of a type, or a fact's number such as f-3.
	Pattern string
	Size    int
	// Condition, if any, tests the variables of the token or of the pattern: ?n > 3, or in CLIPS (> ?n 3).
	Condition string
	Off       bool

	// Text describes it, and Trouble says why it cannot stop the present program. The session sets both.
	Text, Trouble string

	anchor anchor
}

func (b *Breakpoint) onNode() bool { return b.On <= OnSize && b.anchor.key != 0 }
func (b *Breakpoint) onRule() bool { return OnActivated <= b.On && b.On <= OnFired }

// An anchor finds a node again after an edit: by its key, or else by its place among its rule's nodes.
type anchor struct {
	key     uint64
	name    string
	kind    trace.NodeKind
	rule    string
	ordinal int
}

// kin returns the nodes of a kind that a rule uses, in the order of its conditions.
func (a *atlas) kin(rule string, kind trace.NodeKind) (ids []trace.NodeID) {
	for _, r := range a.rules {
		for i := 0; r.Def.Name == rule && i < len(r.Branches); i++ {
			ids = append(ids, a.upstream(r.Branches[i].Terminal.Node.ID, kind, map[trace.NodeID]bool{})...)
		}
	}
	return ids
}

func (a *atlas) upstream(id trace.NodeID, kind trace.NodeKind, seen map[trace.NodeID]bool) []trace.NodeID {
	n := a.Node(id)
	if n == nil || seen[id] {
		return nil
	}
	seen[id] = true
	ids := append(a.upstream(n.Left, kind, seen), a.upstream(n.Right, kind, seen)...)
	if n.Kind == kind {
		ids = append(ids, id)
	}
	return ids
}

func (a *atlas) anchor(n *trace.Node) anchor {
	at := anchor{key: n.Key, name: nodeName(n), kind: n.Kind}
	if len(n.Uses) > 0 {
		at.rule = a.Rule(n.Uses[0].Rule).Name
		at.ordinal = slices.Index(a.kin(at.rule, n.Kind), n.ID)
	}
	return at
}

func (a *atlas) find(at anchor) *trace.Node {
	if i := slices.IndexFunc(a.Nodes, func(n trace.Node) bool { return n.Key == at.key }); i >= 0 {
		return &a.Nodes[i]
	}
	if kin := a.kin(at.rule, at.kind); 0 <= at.ordinal && at.ordinal < len(kin) {
		return a.Node(kin[at.ordinal])
	}
	return nil
}

// A monitor is what a session remembers about where to stop.
type monitor struct {
	breakpoints []Breakpoint
	lastID      int
	// traps are the breakpoints as compiled for one network, or nil.
	traps    []*trap
	armedFor *atlas
	// loops has the cycle at which each loop was reported. Later in it the run does not pause again.
	loops map[string]int

	stop      Explanation
	stoppedIn *view
	stoppedAt trace.Step
}

// armed returns the traps for the network at the cursor.
func (s *Session) armed(v *view) []*trap {
	if m, a := &s.monitor, v.atlas(); m.armedFor != a {
		m.traps, m.armedFor = nil, a
		for _, b := range m.breakpoints {
			m.traps = append(m.traps, s.arm(v, b))
		}
	}
	return s.monitor.traps
}

// Breakpoints returns the breakpoints, oldest first.
func (s *Session) Breakpoints() []Breakpoint {
	return read(s, func(v *view) (all []Breakpoint) {
		for _, t := range s.armed(v) {
			all = append(all, t.Breakpoint)
		}
		return all
	})
}

// SetBreakpoint adds a breakpoint, or replaces the one with the same ID. It refuses one
// that makes no sense in the present program, unless that comes from Breakpoints and
// differs only in Off. A pattern takes as long to read as the program does.
func (s *Session) SetBreakpoint(b Breakpoint) (err error) {
	s.change(func() {
		m, v := &s.monitor, s.view
		if v == nil {
			err = errNoProgram
			return
		}
		b.Pattern, b.Condition = strings.TrimSpace(b.Pattern), strings.TrimSpace(b.Condition)
		if n := v.atlas().Node(b.Node); n != nil && b.On <= OnSize && b.anchor.key == 0 {
			b.anchor = v.atlas().anchor(n)
		}
		if b.Text != b.describe() {
			if trouble := s.arm(v, b).Trouble; trouble != "" {
				err = errors.New(trouble)
				return
			}
		}
		m.armedFor = nil
		if i := slices.IndexFunc(m.breakpoints, func(old Breakpoint) bool { return old.ID == b.ID }); i >= 0 {
			m.breakpoints[i] = b
			return
		}
		m.lastID++
		b.ID = m.lastID
		m.breakpoints = append(m.breakpoints, b)
	})
	return err
}

// ClearBreakpoint removes the breakpoint with an ID.
func (s *Session) ClearBreakpoint(id int) {
	s.change(func() {
		m := &s.monitor
		m.breakpoints, m.armedFor = slices.DeleteFunc(m.breakpoints, func(b Breakpoint) bool { return b.ID == id }), nil
	})
}

func (b *Breakpoint) describe() string {
	node := b.anchor.name
	if b.anchor.kind.TwoInput() {
		node += " in " + b.anchor.rule
	}
	var text string
	switch {
	case b.On < OnSize:
		text = "a " + [...]string{"", "positive ", "negative "}[b.On] + "token reaches " + node
	case b.On == OnSize && !b.onNode():
		text = "the conflict set grows to " + figure(b.Size)
	case b.On == OnSize && b.anchor.kind == trace.Root:
		text = "working memory grows to " + figure(b.Size)
	case b.On == OnSize:
		text = fmt.Sprintf("a memory of %s grows to %s", node, figure(b.Size))
	case b.onRule():
		text = b.Rule + [...]string{" is activated", " is withdrawn", " fires"}[b.On-OnActivated]
	case b.On == OnAdded:
		text = b.Pattern + " is added"
	default:
		text = b.Pattern + " is removed"
	}
	if b.Condition != "" {
		text += ", if " + b.Condition
	}
	return text
}
