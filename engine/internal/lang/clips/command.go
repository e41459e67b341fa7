package clips

import (
	"cmp"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// command lowers a form at the top of a file, and reports whether it was sound.
func (p *parser) command(form *node, how mode) bool {
	mark := len(p.diagnostics)
	if inner, loads := loadModes[form.Head()]; loads && literal(form) != nil {
		if f := p.open(literal(form), inner); f != nil {
			p.read(f, inner)
			return true
		}
	} else if e := p.commandExpr(form, how); e != nil {
		p.items = append(p.items, &program.Command{Expr: e, Span: p.span(form), Reader: p.reader()})
		p.foresee(form)
		return true
	}
	if how == mixed {
		p.demote(mark)
	}
	return false
}

// commandExpr returns the expression of a command, or nil after an error.
func (p *parser) commandExpr(form *node, how mode) program.Expr {
	mark, growing := len(p.diagnostics), p.scope.growing
	p.body.returns = true
	e := p.expr(form)
	p.checkBound(p.scope.variables, "has no value, since no command before has bound it")
	switch {
	case !p.failedSince(mark):
		return e
	case growing && how == script:
		// What it lacks may have been built or loaded by the time it runs, so it is read then.
		p.diagnostics = p.diagnostics[:mark]
		text := &program.Const{At: p.at(form), Value: value.String(tokenText(form))}
		return &program.Call{At: text.At, Name: "eval", Args: []program.Expr{text}}
	default:
		return nil
	}
}

// literal returns the one argument of a call, if that is a symbol or a string.
func literal(call *node) *node {
	if len(call.Items) == 2 && (call.Items[1].Kind == sexp.Symbol || call.Items[1].Kind == sexp.String) {
		return &call.Items[1]
	}
	return nil
}

// foresee does to the scope what a command will have done when the next form takes effect.
func (p *parser) foresee(form *node) {
	for name := range p.body.bound {
		p.scope.remember(name)
	}
	switch head, arg := form.Head(), literal(form); {
	case head == "clear" && !p.keepScope:
		p.clear()
	case head == "reset":
		p.module, p.scope.variables = p.scope.modules[program.Main], nameSet{}
	case head == "run" && len(form.Items) == 1 && p.focused:
		p.module, p.focused = p.scope.modules[program.Main], false // which a reset leaves under every focus
	case (head == "focus" || head == "set-current-module") && len(form.Items) > 1:
		p.module, p.focused = cmp.Or(p.scope.modules[form.Items[1].Text], p.module), head == "focus"
	case arg == nil:
	case head == "set-sequence-operator-recognition":
		p.scope.expanding = !arg.Is("FALSE")
	case head == "set-static-constraint-checking":
		p.scope.unchecked = arg.Is("FALSE")
	case strings.HasPrefix(head, "un") && slices.Contains(keywords[:], head[len("un"):]):
		p.undefine(kind(slices.Index(keywords[:], head[len("un"):])), arg.Text)
	}
}

// clear starts a new scope. The commands before keep the old one.
func (p *parser) clear() {
	old := p.scope
	p.scope = newScope()
	p.scope.expanding, p.scope.unchecked = old.expanding, old.unchecked
	p.module = p.scope.modules[program.Main]
	p.items = append(p.items, p.scope.predefined()...)
}

func (p *parser) undefine(k kind, name string) {
	owner := p.module.name
	if before, after, qualified := strings.Cut(name, "::"); qualified {
		owner, name = before, after
	}
	if name != "*" {
		p.scope.remove(key{k, owner, name})
		return
	}
	for known := range p.scope.entries {
		if known.kind == k && known.module == owner {
			p.scope.remove(known)
		}
	}
}
