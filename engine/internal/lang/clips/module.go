package clips

import (
	"fmt"
	"maps"
	"slices"

	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
)

// A module never changes once it is defined.
type module struct {
	name    string
	text    string // of its definition, without layout; "" for the predefined MAIN
	exports []port
	imports []port
}

// A port is one import or export clause.
type port struct {
	from     *module // of an import
	allKinds bool
	kind     kind
	names    []string // nil for all
}

func (p port) covers(k kind, name string) bool {
	return p.allKinds || p.kind == k && (p.names == nil || slices.Contains(p.names, name))
}

func (m *module) offers(k kind, name string) bool {
	return slices.ContainsFunc(m.exports, func(p port) bool { return p.covers(k, name) })
}

// suppliers returns the modules from which m would import a name, directly or through others.
func (m *module) suppliers(k kind, name string) []*module {
	var found []*module
	for i := 0; ; i++ {
		for _, p := range m.imports {
			if p.covers(k, name) && p.from.offers(k, name) && !slices.Contains(found, p.from) {
				found = append(found, p.from)
			}
		}
		if i == len(found) {
			return found
		}
		m = found[i]
	}
}

func (m *module) item(def program.Definition) *program.Module {
	return &program.Module{Definition: def, Sees: func(t *program.Template) bool {
		return t.Module == m.name ||
			slices.ContainsFunc(m.suppliers(templates, t.Name), func(s *module) bool { return s.name == t.Module })
	}}
}

func (p *parser) defmodule(form *node) {
	def, clauses, ok := p.header(form)
	if !ok {
		return
	}
	def.Module = def.Name
	m := &module{name: def.Name, text: tokenText(form)}
	if old := p.scope.modules[m.name]; old != nil && old.text != "" {
		if old.text == m.text {
			p.warnf(&form.Items[1], "module %s is defined already, in the same way", m.name)
		} else {
			p.errorf(&form.Items[1], "module %s is defined already, and a module cannot be redefined", m.name)
		}
		p.module = old
		return
	}
	for i := range clauses {
		switch clause := &clauses[i]; clause.Head() {
		case "export":
			if port, ok := p.port(clause, clause.Items[1:]); ok {
				m.exports = append(m.exports, port)
			}
		case "import":
			p.importClause(m, clause)
		default:
			p.errorf(clause, "a defmodule holds only (import ...) and (export ...), not %s", describe(clause))
		}
	}
	p.checkAmbiguous(&form.Items[1], m)
	change(p.scope, p.scope.modules, m.name, m)
	p.module = m
	p.items = append(p.items, m.item(def))
}

// owners returns the modules whose definitions of a name m sees, itself included.
func (s *scope) owners(m *module, k kind, name string) []string {
	var names []string
	for _, owner := range append(m.suppliers(k, name), m) {
		if s.entries[key{k, owner.name, name}] != nil && !slices.Contains(names, owner.name) {
			names = append(names, owner.name)
		}
	}
	return names
}

// checkAmbiguous reports a name that a new module imports from two others.
func (p *parser) checkAmbiguous(n *node, m *module) {
	var clashes []string
	for known := range p.scope.entries {
		if known.kind >= rules || len(m.imports) == 0 {
			continue
		}
		if owners := p.scope.owners(m, known.kind, known.name); len(owners) > 1 {
			clashes = append(clashes, fmt.Sprintf("the %s %s from both %s and %s", known.kind, known.name, owners[0], owners[1]))
		}
	}
	if len(clashes) > 0 {
		p.errorf(n, "module %s imports %s", m.name, slices.Min(clashes))
	}
}

// checkImported reports a new definition in the current module that would give some module two of one name.
func (p *parser) checkImported(n *node, k kind, name string) {
	if p.scope.entries[key{k, p.module.name, name}] != nil {
		return
	}
	if owners := p.scope.owners(p.module, k, name); len(owners) > 0 {
		p.errorf(n, "module %s imports the %s %s from %s, so it cannot define its own", p.module.name, k, name, owners[0])
		return
	}
	if !p.module.offers(k, name) {
		return
	}
	for _, other := range slices.Sorted(maps.Keys(p.scope.modules)) {
		m := p.scope.modules[other]
		if owners := p.scope.owners(m, k, name); len(owners) > 0 && slices.Contains(m.suppliers(k, name), p.module) {
			p.errorf(n, "module %s would import this %s %s, but has another from %s; define it once, before its first use", other, k, name, owners[0])
			return
		}
	}
}

func (p *parser) importClause(m *module, clause *node) {
	if len(clause.Items) < 2 || clause.Items[1].Kind != sexp.Symbol {
		p.errorf(clause, "import needs the name of a module, as in (import MAIN ?ALL)")
		return
	}
	from := p.moduleNamed(&clause.Items[1], clause.Items[1].Text)
	port, ok := p.port(clause, clause.Items[2:])
	if from == nil || !ok {
		return
	}
	if len(from.exports) == 0 {
		p.errorf(&clause.Items[1], "module %s exports nothing; define it first as (defmodule %[1]s (export ?ALL))", from.name)
		// Later forms are checked as if that had been done.
		from = &module{name: from.name, exports: everything, imports: from.imports}
	}
	for i, name := range port.names {
		if at := &clause.Items[3+i]; !from.offers(port.kind, name) {
			p.errorf(at, "module %s does not export the %s %s", from.name, port.kind, name)
		} else if p.scope.find(from, port.kind, name) == nil {
			p.errorf(at, "module %s has no %s %s%s", from.name, port.kind, name, source.Suggest("", name, p.scope.names(from, port.kind)))
		}
	}
	port.from = from
	m.imports = append(m.imports, port)
}

var everything = []port{{allKinds: true}}

// port reads what follows the module in an import, or the keyword in an export.
// It returns false for a clause that lets nothing through.
func (p *parser) port(clause *node, items []node) (port, bool) {
	if len(items) == 1 && (isKeyword(&items[0], "ALL") || isKeyword(&items[0], "NONE")) {
		return everything[0], items[0].Text == "ALL"
	}
	if len(items) >= 2 && (items[0].Is("defclass") || items[0].Is("defgeneric")) {
		return port{}, false
	}
	if len(items) < 2 || !slices.ContainsFunc(keywords[:rules], items[0].Is) {
		p.errorf(clause, "%s needs ?ALL, ?NONE, or one of deftemplate, deffunction and defglobal followed by names", clause.Head())
		return everything[0], true
	}
	result := port{kind: kind(slices.Index(keywords[:], items[0].Text))}
	if len(items) == 2 && (isKeyword(&items[1], "ALL") || isKeyword(&items[1], "NONE")) {
		return result, items[1].Text == "ALL"
	}
	for i := 1; i < len(items); i++ {
		if items[i].Kind != sexp.Symbol {
			p.errorf(&items[i], "expected the name of a %s, not %s", result.kind, describe(&items[i]))
			break
		}
		result.names = append(result.names, items[i].Text)
	}
	return result, true
}

// isKeyword reports whether n is a word such as ?ALL.
func isKeyword(n *node, name string) bool { return n.Kind == sexp.Variable && n.Text == name }

func (p *parser) moduleNamed(n *node, name string) *module {
	m := p.scope.modules[name]
	if m == nil {
		p.errorf(n, "there is no module %s%s", name, p.advice("defmodule", name, maps.Keys(p.scope.modules)))
	}
	return m
}
