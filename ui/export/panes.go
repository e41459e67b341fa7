package export

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/debug"
	"github.com/retescope/retescope/trace"
	"github.com/retescope/retescope/ui/internal/depict"
)

// A page lists the newest rows of a long memory and the first of a long conflict set, and says how many it leaves out.
const (
	maxFacts       = 500
	maxRows        = 50
	maxText        = 2000    // bytes of one value or line
	maxSourceBytes = 1 << 20 // of one file
)

// A piece is text of one class of the style sheet.
type piece struct {
	Text  string `json:"text"`
	Class string `json:"class,omitempty"`
	At    int32  `json:"at,omitempty"` // its offset, in a source
}

// A heading is the first item in the list of a table. Its rows follow.
type heading struct {
	Title   string   `json:"title"`
	Size    int      `json:"size"`
	Omitted int      `json:"omitted,omitempty"`
	Columns []string `json:"columns,omitempty"`
	Note    string   `json:"note,omitempty"`
}

type row struct {
	Mark  debug.Mark   `json:"mark,omitempty"`
	Lead  string       `json:"lead,omitempty"`
	Cells []string     `json:"cells,omitempty"`
	Text  []piece      `json:"text"`
	Node  trace.NodeID `json:"node,omitempty"`
}

type source struct {
	Name    string    `json:"name"`
	Lines   [][]piece `json:"lines"`
	Omitted int       `json:"omitted"`
}

func clip(text string) string {
	if len(text) > maxText {
		return strings.ToValidUTF8(text[:maxText], "") + "…"
	}
	return text
}

// The traits of a table say which steps can change it without changing its size.
type traits struct {
	marked bool // rows have just come or gone, and the marks will lapse
	noted  bool // rows say what blocks them, which a retraction alters at once
}

// kept returns the traits that outlast a step. Until the next change, marks that have lapsed may return.
func (t traits) kept(change bool) traits { return traits{marked: t.marked && !change} }

// readPanes reads again only what the step may have changed, since a run has many steps and many memories.
func (r *recorder) readPanes(ctx context.Context, s *shot) error {
	kind, anew := s.moment.Kind, r.previous == nil || r.previous.network != s.network
	change := kind == trace.Assert || kind == trace.Retract
	travels := s.moment.Token != "" && !change // so marks stay as they are
	active := cmp.Or(s.network.Node(s.active), new(trace.Node))
	for _, node := range s.network.Nodes {
		had := r.traits[node.ID]
		lends := !travels && (node.ID == active.Left || node.ID == active.Right) // a memory that is cut is also its feeder's output
		if anew || node.ID == s.active || lends || s.counts[node.ID] != r.previous.counts[node.ID] ||
			had.marked && !travels || had.noted && kind == trace.Retract && node.Kind.TwoInput() {
			r.readNode(node.ID, had.kept(change))
		}
	}
	r.readConsole()
	if had := r.traits[trace.NoNode]; anew || change || had.marked && !travels {
		facts, err := r.session.Facts(ctx, "")
		if err != nil {
			return err
		}
		r.traits[trace.NoNode] = r.readTable("facts", facts, maxFacts, had.kept(change))
	}
	if !anew && travels && active.Kind != trace.Terminal {
		return nil
	}
	return r.readAgenda(ctx)
}

func (r *recorder) readNode(id trace.NodeID, found traits) {
	for i, t := range r.session.Memories(id) {
		found = r.readTable(fmt.Sprintf("%d.%d", id, i), t, maxRows, found)
	}
	r.traits[id] = found
}

// readTable sets a list, and adds the table's traits to those found so far.
func (r *recorder) readTable(name string, t debug.Table, most int, found traits) traits {
	omitted := max(0, t.Rows.Len()-most)
	list := []int{item(r, heading{t.Title, t.Size, omitted, t.Columns, t.Absence})}
	found.marked = found.marked || t.Rows.Len() > t.Size
	for i := omitted; i < t.Rows.Len(); i++ {
		held := t.Rows.At(i)
		found = traits{found.marked || held.Mark != 0, found.noted || held.Note != ""}
		list = append(list, item(r, memoryRow(held, name == "facts")))
	}
	r.set(name, list)
	return found
}

func memoryRow(held debug.Row, numbered bool) row {
	out, facts := row{Mark: held.Mark}, make([]string, len(held.Facts))
	for _, cell := range held.Cells {
		out.Cells = append(out.Cells, clip(cell))
	}
	for i, f := range held.Facts {
		if facts[i] = cmp.Or(f.Text, "*"); numbered {
			out.Lead = depict.FactNumber(f)
		}
	}
	out.Text = []piece{{Text: clip(strings.Join(facts, " "))}}
	if held.Note != "" {
		out.Text = append(out.Text, piece{Text: "  " + clip(held.Note), Class: "warning"})
	}
	return out
}

func (r *recorder) readAgenda(ctx context.Context) error {
	agenda, err := r.session.Agenda(ctx)
	size, modules := agenda.Activations.Len(), agenda.Focus != nil
	head := heading{Title: "Conflict set", Size: size, Omitted: max(0, size-maxRows)}
	if agenda.Strategy != "" {
		head.Note = "in firing order, by " + agenda.Strategy
	}
	if r.session.Status().Matcher.Name == "lfa" {
		head.Title, head.Note = "About to fire", "LFA has no conflict set"
	}
	if len(agenda.Focus) > 0 {
		head.Note += " · focus " + clip(strings.Join(agenda.Focus, " ▸ "))
	}
	list := []int{item(r, head)}
	for i := range min(size, maxRows) {
		list = append(list, item(r, activationRow(agenda.Activations.At(i), modules)))
	}
	r.set("agenda", list)
	return err
}

func activationRow(a debug.Activation, withModule bool) row {
	out := row{Mark: a.Mark, Node: a.Terminal}
	add := func(text, class string) { out.Text = append(out.Text, piece{Text: clip(text), Class: class}) }
	if withModule {
		add(a.Module+"::", "muted")
	}
	add(a.Name, "name")
	add(" "+depict.FactNumbers(a.Facts), "muted")
	if a.Salience != 0 {
		add(" salience "+strconv.Itoa(a.Salience), "number")
	}
	if withModule && !a.Focused {
		add(" out of focus", "warning")
	}
	for _, b := range a.Bindings {
		add(" "+b.Name, "variable")
		add("="+b.Value, "")
	}
	return out
}

var channelClasses = map[debug.Channel]string{debug.Warned: "error", debug.Typed: "name"}

// readConsole reads the lines that are new, and the last one before them, which may have grown.
func (r *recorder) readConsole() {
	console, list := r.session.Console(), r.lists["console"]
	kept := max(0, len(list)-1)
	var tail []int
	for i := r.firstOut + kept; i < console.Len() && r.size <= maxPageBytes; i++ {
		line := console.At(i)
		tail = append(tail, item(r, row{Text: []piece{{Text: clip(line.Text), Class: channelClasses[line.Channel]}}}))
	}
	if !slices.Equal(tail, list[kept:]) {
		r.set("console", slices.Concat(list[:kept], tail))
	}
}

var sourceClasses = map[debug.Class]string{
	debug.Comment: "muted", debug.Keyword: "keyword", debug.Name: "name",
	debug.Variable: "variable", debug.Number: "number", debug.String: "string",
}

// locate returns a span as a step has it, having added the sources that are new.
func (r *recorder) locate(span trace.Span) (place [3]int32) {
	for _, s := range r.session.Sources() {
		if r.sources[s] == 0 {
			r.Sources = append(r.Sources, readSource(s))
			r.sources[s] = len(r.Sources)
		}
		if s.File == span.File {
			place = [3]int32{int32(r.sources[s]), span.Start, span.End}
		}
	}
	return place
}

func readSource(s *debug.Source) source {
	out := source{Name: filepath.Base(s.Name), Lines: [][]piece{}} // its folders are the author's business
	for size := 0; len(out.Lines) < s.Lines() && size < maxSourceBytes; size++ {
		line := []piece{}
		for _, p := range s.Line(len(out.Lines) + 1) {
			if size += len(p.Text); size < 2*maxSourceBytes {
				line = append(line, piece{p.Text, sourceClasses[p.Class], p.Span.Start})
			}
		}
		out.Lines = append(out.Lines, line)
	}
	out.Omitted = s.Lines() - len(out.Lines)
	return out
}
