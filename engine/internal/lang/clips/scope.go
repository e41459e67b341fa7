package clips

import (
	"iter"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/program"
)

// A kind is a sort of definition, with names of its own.
type kind uint8

const (
	templates kind = iota
	functions
	globals
	rules
	deffacts
)

var keywords = [...]string{"deftemplate", "deffunction", "defglobal", "defrule", "deffacts"}

func (k kind) String() string { return keywords[k] }

type key struct {
	kind         kind
	module, name string
}

// An entry is a definition that is in force.
type entry struct {
	item    program.Item
	uses    []*entry // the templates that it refers to
	text    string   // of a deftemplate, without layout
	damaged bool     // it had an error, so its uses cannot be checked
}

// A scope is all that has been defined since the last clear.
type scope struct {
	modules map[string]*module
	entries map[key]*entry
	options
	// undo, unless it is nil, collects the steps that take back each change.
	undo []func()
}

// options are the state of commands that later forms depend on.
type options struct {
	variables nameSet // bound by commands since the last reset
	expanding bool    // set-sequence-operator-recognition is on
	growing   bool    // some expression can add definitions while the program runs
	unchecked bool    // set-static-constraint-checking is off
}

const initialFact = "initial-fact"

var initialKey = key{templates, program.Main, initialFact}

func newScope() *scope {
	initial := &program.Template{Definition: program.Definition{Name: initialFact, Module: program.Main}, Notation: program.Slotted}
	return &scope{
		modules: map[string]*module{program.Main: {name: program.Main}},
		entries: map[key]*entry{initialKey: {item: initial}},
		options: options{variables: nameSet{}},
	}
}

// predefined returns the items that a new scope starts with.
func (s *scope) predefined() []program.Item {
	main := s.modules[program.Main].item(program.Definition{Name: program.Main, Module: program.Main})
	return []program.Item{main, s.entries[initialKey].item}
}

// set defines a name or, if e is nil, removes it.
func (s *scope) set(k key, e *entry) { change(s, s.entries, k, e) }

func change[K comparable, V any](s *scope, table map[K]*V, k K, v *V) {
	put := func(v *V) {
		if v == nil {
			delete(table, k)
		} else {
			table[k] = v
		}
	}
	if s.undo != nil {
		old := table[k]
		s.undo = append(s.undo, func() { put(old) })
	}
	put(v)
}

// remember notes that a command binds a variable.
func (s *scope) remember(name string) {
	if variables := s.variables; s.undo != nil && !variables[name] {
		s.undo = append(s.undo, func() { delete(variables, name) })
	}
	s.variables[name] = true
}

// find returns the definition that a name means in a module, or nil. The name may be qualified.
func (s *scope) find(from *module, k kind, name string) *entry {
	if e := s.entries[key{k, from.name, name}]; e != nil {
		return e
	}
	if owner, short, qualified := strings.Cut(name, "::"); qualified {
		if owner == "" {
			return s.find(from, k, short)
		}
		return s.entries[key{k, owner, short}]
	}
	for _, m := range from.suppliers(k, name) {
		if e := s.entries[key{k, m.name, name}]; e != nil {
			return e
		}
	}
	return nil
}

// names yields the names of one kind that a module can use.
func (s *scope) names(from *module, k kind) iter.Seq[string] {
	return func(yield func(string) bool) {
		for known := range s.entries {
			if known.kind == k && s.find(from, k, known.name) != nil && !yield(known.name) {
				return
			}
		}
	}
}

// hidden returns the first module, by name, that defines a name, or "".
func (s *scope) hidden(k kind, name string) string {
	var owners []string
	for owner := range s.modules {
		if s.entries[key{k, owner, name}] != nil {
			owners = append(owners, owner)
		}
	}
	if len(owners) == 0 {
		return ""
	}
	return slices.Min(owners)
}

// inUse reports whether a definition refers to a template.
func (s *scope) inUse(template *entry) bool {
	for _, e := range s.entries {
		if slices.Contains(e.uses, template) {
			return true
		}
	}
	return template == s.entries[initialKey]
}

// remove drops a definition, unless it is a template in use.
func (s *scope) remove(k key) {
	if e := s.entries[k]; e != nil && (k.kind != templates || !s.inUse(e)) {
		s.set(k, nil)
	}
}
