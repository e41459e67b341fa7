package clips

import (
	"fmt"
	"iter"
	"strings"

	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/source"
)

// tokenText returns a form without its comments and layout.
func tokenText(n *node) string {
	var text strings.Builder
	text.Grow(int(n.End - n.Start))
	writeTokens(&text, n)
	return text.String()
}

var (
	escaper    = strings.NewReplacer(`\`, `\\`, `"`, `\"`)
	delimiters = [sexp.List + 1][2]string{
		sexp.List: {"(", ")"}, sexp.String: {`"`, `"`}, sexp.InstanceName: {"[", "]"},
		sexp.Variable: {"?"}, sexp.MultiVariable: {"$?"}, sexp.Global: {"?*", "*"}, sexp.MultiGlobal: {"$?*", "*"},
	}
)

func writeTokens(text *strings.Builder, n *node) {
	text.WriteString(delimiters[n.Kind][0])
	if n.Kind == sexp.String {
		text.WriteString(escaper.Replace(n.Text))
	} else {
		text.WriteString(n.Text)
	}
	for i := range n.Items {
		if i > 0 {
			text.WriteByte(' ')
		}
		writeTokens(text, &n.Items[i])
	}
	text.WriteString(delimiters[n.Kind][1])
}

// describe shows a node in a message, cut short if it is long.
func describe(n *node) string {
	const longest = 40
	text := tokenText(n)
	if line, _, more := strings.Cut(text, "\n"); more || len([]rune(line)) > longest {
		return fmt.Sprintf("%.*s…", longest, line)
	}
	return text
}

// advice returns the end of a message about a name that no construct with the keyword has defined.
func (p *parser) advice(keyword, name string, candidates iter.Seq[string]) string {
	if p.quiet || len(p.diagnostics) >= maxDiagnostics {
		return "" // the search is slow, and would not be read
	}
	if p.file != nil && definesName(p.file.Text, keyword, name) {
		return " yet; move its " + keyword + " above its first use"
	}
	return source.Suggest("", name, candidates)
}

// missing is like advice, and knows of definitions that other modules keep to themselves.
func (p *parser) missing(k kind, name string, candidates iter.Seq[string]) string {
	if owner := p.scope.hidden(k, name); owner != "" {
		return fmt.Sprintf(" in module %s; %s must export it, and %[1]s import it", p.module.name, owner)
	}
	return p.advice(k.String(), name, candidates)
}

// definesName reports whether a text has a line that starts a construct with the name.
func definesName(text, keyword, name string) bool {
	for line := range strings.Lines(text) {
		if rest, ok := strings.CutPrefix(strings.TrimSpace(line), "("+keyword); ok {
			s := sexp.Scanner{Text: rest}
			if defined := s.Next().Text; defined == name || strings.HasSuffix(defined, "::"+name) {
				return true
			}
		}
	}
	return false
}
