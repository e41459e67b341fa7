package ui

import (
	"context"
	"maps"
	"slices"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/layout"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/depict"
)

const (
	maxCycleMarks = 1000
	// rowSearch is how many of a table's last rows are searched for the selected fact.
	rowSearch = 300
)

// A query is what the window wants to know of a session.
type query struct {
	selection selection
	followed  trace.NodeID // the node whose memories were last shown
	filter    string
	listRules bool           // the list of rules is in view
	rule      string         // whose conditions that list shows
	slated    []trace.NodeID // whose memories are drawn in the network
	brief     bool           // there is room for two memories at most
	inquiry   *inquiry       // nil unless the Why tab is in view
	tables    tableQuery
}

// A tableQuery says how tables are to be sorted, and the node's filtered.
type tableQuery struct {
	*arranger
	sortings map[tableID]sorting
	filter   string
}

func (w *window) query() query {
	tables := tableQuery{w.runner.arranger, maps.Clone(w.sortings), w.node.filter.Text}
	return query{w.selection, w.now.inspected, w.facts.filter.Text, w.upper.shows(w.rules.tab), w.rules.open, w.network.slated(), w.stage.on, w.why.wanted(), tables}
}

// A snapshot is all that the panes show of a session at one moment.
type snapshot struct {
	query
	status   debug.Status
	moment   debug.Moment
	network  *trace.Network
	counts   map[trace.NodeID]debug.Count
	changed  []trace.NodeID
	sources  []*debug.Source
	problems []debug.Problem
	console  debug.List[debug.Line]
	marks    []debug.Entry
	entry    func(trace.Step) debug.Entry

	breakpoints []debug.Breakpoint
	stopped     debug.Explanation // why the cursor is here, if not because it was sent

	facts    table
	agenda   debug.Agenda
	rules    []debug.Rule
	globals  []debug.Binding
	memories []table
	slates   map[trace.NodeID]layout.Memory
	lesson   *debug.Lesson
	choosing bool // a selection comes next
	answer   answer

	selected  trace.NodeID   // by the user
	active    trace.NodeID   // where the step at the cursor happens
	inspected trace.NodeID   // whose memories these are: the selected node, or else the token's
	lit       []trace.NodeID // by the selection
	acting    []trace.NodeID // the path of the activation that is selected to fire, or is acting

	// What differs from the snapshot that was shown before. A pane scrolls only for a reason.
	moved, advanced, reselected bool
}

// A table is a memory, with the rows that are worth scrolling to. Each is -1 if there is none.
type table struct {
	debug.Table
	marked  int // the latest that has just come or gone
	holding int // the latest that holds the selected fact
}

func survey(t debug.Table, selected selection) table {
	found := table{t, t.Find(t.Marked), -1}
	for i := t.Rows.Len() - 1; selected.fact.Step != 0 && found.holding < 0 && i >= max(0, t.Rows.Len()-rowSearch); i-- {
		if selected.holds(t.Rows.At(i).Facts) {
			found.holding = i
		}
	}
	return found
}

func emptySnapshot() *snapshot { return &snapshot{network: new(trace.Network)} }

// takeSnapshot reads a session. The slow readers fail only once ctx has ended, and then nobody sees the result.
func takeSnapshot(ctx context.Context, session *debug.Session, q query) *snapshot {
	s := &snapshot{
		query: q, status: session.Status(), moment: session.Moment(), network: session.Network(),
		counts: session.Counts(), changed: session.Changed(), sources: session.Sources(),
		problems: append(session.Problems(), session.Warnings()...), console: session.Console(), globals: session.Globals(), entry: session.Entry,
	}
	s.breakpoints, s.stopped = session.Breakpoints(), session.Stopped()
	marks := session.CycleMarks(maxCycleMarks)
	for i, step := range marks {
		s.marks = append(s.marks, debug.Entry{Step: step, Cycle: i*s.status.Cycles/len(marks) + 1})
	}
	s.slates, s.lesson, s.choosing = depict.Memories(session, q.slated), session.Lesson(), session.Choosing()
	facts, _ := session.Facts(ctx, "")
	s.facts = survey(q.tables.arrange(ctx, tableID{}, facts, q.filter), selection{})
	s.agenda, _ = session.Agenda(ctx)
	s.answer = q.inquiry.answer(ctx, session)
	if q.listRules {
		s.rules = session.Rules()
		if i := slices.IndexFunc(s.rules, func(r debug.Rule) bool { return r.Name == q.rule }); i >= 0 {
			s.rules[i], _ = session.Rule(ctx, s.rules[i].ID)
		}
	}

	for _, p := range s.problems {
		if s.moment.Kind == trace.Error && p.Step == s.moment.Step {
			s.moment.Rule = ruleNamed(s.network, p.Rule) // or the panes would stay on an innocent one
		}
	}
	s.active = depict.Active(&s.moment, s.network)
	s.acting = depict.Acting(session, &s.moment, s.active)
	s.selected = q.selection.node.find(s.network)
	for _, id := range []trace.NodeID{s.selected, s.active, q.followed, trace.RootNode} {
		if s.network.Node(id) != nil {
			s.inspected = id
			for i, memory := range session.Memories(id) {
				memory = q.tables.arrange(ctx, tableID{id, i}, memory, q.tables.filter)
				s.memories = append(s.memories, survey(memory, q.selection))
			}
			break
		}
	}
	if q.brief && s.selected == trace.NoNode {
		s.memories = s.memories[:min(len(s.memories), 2)]
	}
	if q.selection.fact.Step != 0 {
		s.lit, _ = session.NodesHolding(ctx, q.selection.fact)
	} else if q.selection.path && s.selected != trace.NoNode {
		s.lit = session.NodesAbove(s.selected)
	}
	return s
}

func (s *snapshot) compare(before *snapshot) {
	s.moved = s.status.Step != before.status.Step
	s.advanced = s.status.Step > before.status.Step
	s.reselected = s.selection != before.selection
}

// source returns the file that a span lies in, or nil.
func (s *snapshot) source(span trace.Span) *debug.Source {
	for _, source := range s.sources {
		if source.File == span.File {
			return source
		}
	}
	return nil
}

// reveal returns a row for a sheet to scroll to if there is a reason to, or else -1.
func reveal(reason bool, row int) int {
	if reason {
		return row
	}
	return -1
}
