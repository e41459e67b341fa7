package clips

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// A reader is the program.Reader of one scope.
type reader struct {
	*settings
	scope *scope
}

func (p *parser) reader() program.Reader { return reader{p.settings, p.scope} }

// attempt runs read with a new parser, and takes back its changes to the scope if it fails.
func attempt[T any](r reader, module string, at source.Span, read func(*parser) T) (T, source.Diagnostics) {
	s := r.scope
	p := &parser{settings: r.settings, scope: s, module: s.modules[module], fixed: at}
	if p.module == nil {
		p.module = s.modules[program.Main]
	}
	before := s.options
	s.undo = []func(){func() { s.options = before }}
	result := read(p)
	undo := s.undo
	s.undo = nil
	if p.diagnostics.Failed() {
		for _, step := range slices.Backward(undo) {
			step()
		}
		var none T
		return none, p.diagnostics
	}
	if p.scope != s {
		*s = *p.scope // after a clear, whoever holds this reader goes on in the new scope
	}
	return result, p.diagnostics
}

// Items implements program.Reader.
func (r reader) Items(file *source.File, module string) ([]program.Item, source.Diagnostics) {
	how := typed
	if file.Path != "" {
		how = mixed
	}
	return attempt(r, module, source.Span{}, func(p *parser) []program.Item {
		p.keepScope = how == mixed
		p.read(file, how)
		p.checkLateGlobals()
		return p.items
	})
}

// Expr implements program.Reader. As in CLIPS, text after the first expression is ignored.
// Its variables are not checked, since the caller may supply them.
func (r reader) Expr(text, module string, at source.Span) (program.Expr, source.Diagnostics) {
	return attempt(r, module, at, func(p *parser) program.Expr {
		form, whole := p.forms(text).Next()
		if !whole {
			return nil
		}
		if form.Kind == sexp.End || form.Kind == sexp.Close {
			return p.invalid(&form, "there is no expression in this text")
		}
		p.body.returns = true
		return p.expr(&form)
	})
}

// Facts implements program.Reader.
func (r reader) Facts(text, module string, at source.Span) ([]*program.Assert, source.Diagnostics) {
	return attempt(r, module, at, func(p *parser) []*program.Assert {
		var facts []*program.Assert
		for forms := p.forms(text); !p.diagnostics.Failed(); {
			form, whole := forms.Next()
			if !whole || form.Kind == sexp.End {
				break
			}
			facts = append(facts, p.fact(&form))
			p.forbidVariables("a fact in a text")
		}
		return facts
	})
}

// Forget implements program.Reader.
func (r reader) Forget(item program.Item) {
	var k key
	switch def := item.(type) {
	case *program.Template:
		k = key{templates, def.Module, def.Name}
	case *program.Function:
		k = key{functions, def.Module, def.Name}
	case *program.Global:
		k = key{globals, def.Module, def.Name}
	case *program.Rule:
		k = key{rules, def.Module, def.Name}
	case *program.Facts:
		k = key{deffacts, def.Module, def.Name}
	}
	// The scope is ahead of the run, and may hold a later definition of the name.
	if e := r.scope.entries[k]; e != nil && e.item == item {
		r.scope.remove(k)
	}
}
