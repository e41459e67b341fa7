package sexp

// When a form is left open, the parenthesis that stays unmatched is the outermost,
// but the mistake is nearly always further in: the list that lacks its ")" takes its
// parent's, and swallows its own siblings on the way. The layout gives it away, since
// it then holds a "=>" or a "then", or a list that starts a line no further right than itself.
// A missing quote shows as a string that runs on past a line that ends like code.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/source"
)

// abandon reports why the pending form is still open at an offset, and goes on from there.
func (r *Reader) abandon(end int32) Node {
	innermost := r.pending[0]
	if len(r.open) > 0 {
		innermost = r.pending[r.open[len(r.open)-1]]
	}
	form := r.closeAll(end)
	if quote := find(&form, r.runsOn); quote != nil {
		r.Report(source.Error, quote.Start, quote.Start+1, fmt.Sprintf("this string is never closed: its final %c is missing", r.scanner.Text[quote.Start]))
		r.resume(quote.Start)
		return form
	}
	r.scanner.Offset = int(end)
	culprit := cmp.Or(
		find(&form, func(n *Node) bool { return n != &form && r.swallows(n, &form) }),
		find(&form, func(n *Node) bool { return n != &form && r.overhangs(n) }),
		&innermost)
	message := "this ( is never closed"
	if head := form.Head(); head != "" && len(form.Items) > 1 && form.Items[1].Kind == Symbol && r.Starts(head) {
		message += fmt.Sprintf(": a ) is missing in %s %s", head, form.Items[1].Text)
	}
	r.Report(source.Error, culprit.Start, culprit.Start+1, message)
	return form
}

func (r *Reader) closeAll(end int32) Node {
	if last := len(r.pending) - 1; r.pending[last].Kind == End {
		r.pending = r.pending[:last]
	}
	for len(r.open) > 0 {
		r.closeList(end)
	}
	return r.pending[0]
}

func (r *Reader) tooDeep(t Token) Node {
	r.Report(source.Error, t.Start, t.End, fmt.Sprintf("parentheses are nested more than %d deep (--max-nesting raises the limit)", r.MaxNesting))
	r.resume(t.Start)
	return r.closeAll(t.Start)
}

// resume moves to the first line after an offset that starts a form.
func (r *Reader) resume(offset int32) {
	r.scanner.Offset = int(offset)
	for line := range strings.Lines(r.scanner.Text[offset:]) {
		s := Scanner{Text: line, Dialect: r.Dialect}
		if r.scanner.Offset > int(offset) && s.Next().Kind == Open && r.Starts(s.Next().Text) {
			return
		}
		r.scanner.Offset += len(line)
	}
}

// find returns the first node that passes a test, looking at a list after its items.
func find(n *Node, test func(*Node) bool) *Node {
	for i := range n.Items {
		if found := find(&n.Items[i], test); found != nil {
			return found
		}
	}
	if test(n) {
		return n
	}
	return nil
}

// runsOn reports whether n is a string that seems to lack its closing quote.
func (r *Reader) runsOn(n *Node) bool {
	line, rest, more := strings.Cut(n.Text, "\n")
	if n.Kind != String || !more {
		return n.Kind == OpenString
	}
	return strings.Count(line, ")") > strings.Count(line, "(") && strings.HasSuffix(strings.TrimSpace(line), ")") ||
		strings.Contains(rest, "=>") || r.Dialect != nil && strings.Contains(rest, "-->")
}

func (r *Reader) swallows(n, form *Node) bool {
	if n.Kind != List {
		return false
	}
	own, _ := r.indent(n.Start)
	outer, _ := r.indent(form.Start)
	for i := range n.Items {
		item := &n.Items[i]
		if item.Is("=>") || item.Is("-->") || item.Is("<-") || i > 0 && item.Is("then") && n.Head() != "if" && n.Head() != "case" {
			return true
		}
		if indent, first := r.indent(item.Start); item.Kind == List && first && indent <= own && own > outer {
			return true
		}
	}
	return false
}

// overhangs reports whether a list that starts within a line has an item on a later line, no further right.
func (r *Reader) overhangs(n *Node) bool {
	if _, first := r.indent(n.Start); first {
		return false
	}
	own := width(r.before(n.Start))
	return slices.ContainsFunc(n.Items, func(item Node) bool {
		indent, first := r.indent(item.Start)
		return item.Kind == List && first && indent <= own
	})
}

// longestLine bounds the search for the start of a line.
const longestLine = 400

// before returns the text from the start of its line to an offset.
func (r *Reader) before(offset int32) string {
	text := r.scanner.Text[max(0, offset-longestLine):offset]
	return text[strings.LastIndexByte(text, '\n')+1:]
}

// indent returns the width of the blanks that start the line of an offset, and whether
// only they come before it.
func (r *Reader) indent(offset int32) (int, bool) {
	before := r.before(offset)
	rest := strings.TrimLeft(before, " \t")
	return width(before[:len(before)-len(rest)]), rest == ""
}

func width(text string) (columns int) {
	const tab = 8
	for _, c := range text {
		if columns++; c == '\t' {
			columns += (tab - columns%tab) % tab
		}
	}
	return columns
}
