package clips

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/builtin"
	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// constructs tells, for each keyword that starts a construct, whether it is supported.
var constructs = map[string]bool{
	"defrule": true, "deftemplate": true, "deffacts": true, "deffunction": true, "defglobal": true, "defmodule": true,
	"defclass": false, "definstances": false, "defmessage-handler": false, "defgeneric": false, "defmethod": false,
}

func isConstruct(keyword string) bool {
	if !strings.HasPrefix(keyword, "def") {
		return false
	}
	_, ok := constructs[keyword]
	return ok
}

// meantConstruct returns the keyword that a word is a misspelling of, or "".
func meantConstruct(word string) string {
	if word == "" || word[0] != 'd' && word[0] != 'D' {
		return ""
	}
	return source.Nearest(word, maps.Keys(constructs))
}

// construct lowers a form if it is a construct.
func (p *parser) construct(form *node, whole bool) bool {
	keyword := form.Head()
	if !isConstruct(keyword) {
		return false
	}
	p.quiet = !whole
	switch keyword {
	case "defrule":
		p.defrule(form)
	case "deftemplate":
		p.deftemplate(form)
	case "deffacts":
		p.deffacts(form)
	case "deffunction":
		p.deffunction(form)
	case "defglobal":
		p.defglobal(form)
	case "defmodule":
		p.defmodule(form)
	default:
		p.unsupported(form, keyword)
	}
	p.quiet = false
	return true
}

// unsupported names a construct of objects or generic functions, once for each keyword.
func (p *parser) unsupported(form *node, keyword string) {
	family := "objects (COOL)"
	if keyword == "defgeneric" || keyword == "defmethod" {
		family = "generic functions"
		if len(form.Items) > 1 {
			name := form.Items[1].Text
			p.scope.set(key{functions, p.module.name, name}, &entry{item: &program.Function{}, damaged: true})
		}
	}
	p.refuse(&form.Items[0], keyword, family)
}

func (p *parser) refuse(n *node, what, family string) {
	message := fmt.Sprintf("%s is not supported: Retescope runs CLIPS without %s", what, family)
	// After a defclass, its instances and messages need no words of their own.
	if !slices.ContainsFunc(p.diagnostics, func(d source.Diagnostic) bool {
		return d.Message == message || !isConstruct(what) && strings.HasSuffix(d.Message, family)
	}) {
		p.errorf(n, "%s", message)
	}
}

// header reads the name and the comment of a construct, and returns what follows them.
// As in CLIPS, a name with a module makes that module the current one.
func (p *parser) header(form *node) (def program.Definition, rest []node, ok bool) {
	if len(form.Items) < 2 {
		p.errorf(form, "%s needs a name", form.Head())
		return def, nil, false
	}
	name := &form.Items[1]
	if name.Kind != sexp.Symbol {
		p.errorf(name, "%s needs a symbol as its name, not %s", form.Head(), describe(name))
		return def, nil, false
	}
	def = program.Definition{Name: name.Text, Span: p.span(form)}
	if owner, short, qualified := strings.Cut(name.Text, "::"); qualified {
		if owner == "" || short == "" || form.Head() == "defmodule" {
			p.errorf(name, "%s is no name: :: goes between a module and the name of one of its constructs", name.Text)
			return def, nil, false
		}
		if m := p.moduleNamed(name, owner); m != nil {
			p.module = m
		}
		def.Name = short
	}
	def.Module, rest = p.module.name, form.Items[2:]
	if len(rest) > 0 && rest[0].Kind == sexp.String {
		rest = rest[1:] // the comment
	}
	return def, rest, true
}

// define puts a definition in the scope and in the program.
func (p *parser) define(k kind, def *program.Definition, item program.Item) *entry {
	e := &entry{item: item, uses: p.uses, damaged: p.quiet}
	p.scope.set(key{k, def.Module, def.Name}, e)
	p.items = append(p.items, item)
	return e
}

func (p *parser) deffacts(form *node) {
	def, items, ok := p.header(form)
	if !ok {
		return
	}
	facts := &program.Facts{Definition: def, Facts: make([]*program.Assert, 0, len(items))}
	p.body.late = true
	for i := range items {
		if fact := p.fact(&items[i]); fact != nil {
			facts.Facts = append(facts.Facts, fact)
		}
	}
	p.forbidVariables("a deffacts")
	p.define(deffacts, &def, facts)
}

func (p *parser) defglobal(form *node) {
	items := form.Items[1:]
	if len(items) > 0 && items[0].Kind == sexp.Symbol {
		if m := p.moduleNamed(&items[0], items[0].Text); m != nil {
			p.module = m
		}
		items = items[1:]
	}
	for len(items) > 0 {
		name := &items[0]
		if name.Kind != sexp.Global {
			p.errorf(name, "expected a global variable such as ?*limit*, with spaces around its =, not %s", describe(name))
			return
		}
		global := &program.Global{Definition: program.Definition{Name: name.Text, Module: p.module.name}}
		if len(items) < 3 || !items[1].Is("=") {
			p.errorf(name, "expected = and a value after %s, with spaces around the =", describe(name))
			p.define(globals, &global.Definition, global)
			items = items[1:]
			for len(items) > 0 && items[0].Kind != sexp.Global {
				items = items[1:]
			}
			continue
		}
		p.checkImported(name, globals, name.Text)
		global.Span, global.Initial = p.between(name.Start, items[2].End), p.expr(&items[2])
		p.forbidVariables("a defglobal")
		p.define(globals, &global.Definition, global)
		items = items[3:]
	}
}

// A lateGlobal is a global that a deffacts or a dynamic default uses before its definition, which CLIPS allows.
type lateGlobal struct {
	use    *program.GlobalVar
	scope  *scope
	module *module
}

func (p *parser) checkLateGlobals() {
	for _, late := range p.lateGlobals {
		if e := late.scope.find(late.module, globals, late.use.Global.Name); e != nil {
			late.use.Global = e.item.(*program.Global)
		} else {
			p.noGlobal(late.use.Span, late.use.Global.Name)
		}
	}
}

func (p *parser) noGlobal(at source.Span, name string) {
	advice := p.missing(globals, name, slices.Values[[]string](nil))
	if near := source.Nearest(name, p.scope.names(p.module, globals)); advice == "" && near != "" {
		advice = "; did you mean ?*" + near + "*?"
	} else if advice == "" {
		advice = "; a defglobal must define it before its first use"
	}
	p.errorAt(at, "there is no global variable ?*%s*%s", name, advice)
}

func (p *parser) deffunction(form *node) {
	def, items, ok := p.header(form)
	if !ok {
		return
	}
	name := &form.Items[1]
	if isConstruct(def.Name) || isBuiltin(def.Name) && !builtin.IsExtension(def.Name) {
		p.errorf(name, "%s is a built-in function, which a deffunction cannot replace; choose another name", def.Name)
	}
	p.checkImported(name, functions, def.Name)
	f := &program.Function{Definition: def}
	// The function is in scope for its own body.
	e := &entry{item: f, damaged: p.quiet}
	p.scope.set(key{functions, def.Module, def.Name}, e)
	var known nameSet
	if len(items) == 0 || items[0].Kind != sexp.List {
		p.errorf(name, "deffunction %s needs a list of parameters after its name, even if that is just ()", def.Name)
	} else {
		known = p.parameters(f, items[0].Items)
	}
	if known == nil {
		e.damaged = true
		return
	}
	p.body.returns = true
	f.Body = p.exprs(items[1:])
	p.checkBound(known, "is neither a parameter of "+def.Name+" nor set by a bind")
	e.uses = p.uses
	p.items = append(p.items, f)
}

// parameters gives f its parameters and returns their names, or nil after an error.
func (p *parser) parameters(f *program.Function, items []node) nameSet {
	known := nameSet{}
	for i := range items {
		switch n := &items[i]; {
		case n.Kind != sexp.Variable && n.Kind != sexp.MultiVariable:
			p.errorf(n, "expected a parameter such as ?x, not %s; a deffunction without parameters has () after its name", describe(n))
			return nil
		case f.Rest != "":
			p.errorf(n, "$?%s takes all further arguments, so it must be the last parameter", f.Rest)
			return nil
		case known[n.Text]:
			p.errorf(n, "%s has two parameters named ?%s", f.Name, n.Text)
			return nil
		case n.Kind == sexp.MultiVariable:
			f.Rest = n.Text
		default:
			f.Params = append(f.Params, n.Text)
		}
		known[items[i].Text] = true
	}
	return known
}
