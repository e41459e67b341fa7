// Package supply works out from a program's text which facts it can ever have.
//
// Each assert and modify is a Source: a sketch of a fact, in which all but the
// literals is unknown. The answers err on one side only. A source that is said
// not to fit a pattern never will.
package supply

import (
	"slices"

	"github.com/retescope/retescope/engine/debug/internal/fit"
	"github.com/retescope/retescope/engine/internal/builtin"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

// An Item is a stretch of a slot: a literal, or else one unknown value or any number.
type Item struct {
	Value value.Value // void unless it is a literal
	Many  bool
}

// A Source is a place in a program that makes facts.
type Source struct {
	Owner    program.Item      // the rule, function, initial facts or command that it is in
	Template *program.Template // nil for a modify of a fact whose type is not known
	Span     source.Span

	slots   [][]Item          // of an assert
	changes map[string][]Item // of a modify
}

// Modifies reports whether the source changes a fact that is there.
func (s *Source) Modifies() bool { return s.changes != nil }

// Slot returns what an assert puts in a slot.
func (s *Source) Slot(i int) []Item { return s.slots[i] }

// A Stock is the sources of one type of fact.
type Stock struct {
	Template          *program.Template
	Asserts, Modifies []*Source

	byLiteral map[uint64][]*Source // of the asserts that are all literals
	vague     []*Source            // the other asserts
}

// An Index has the sources of a program.
type Index struct {
	// Open is set if the program can also make facts from text or from files.
	Open   bool
	Stocks []*Stock // those with asserts

	byShape    map[string]*Stock
	byTemplate map[*program.Template]*Stock
	loose      []*Source // the modifies without a Template
	callers    map[string][]program.Item
}

// opaque are the functions that make facts which their arguments do not show.
var opaque = []string{
	"assert-string", "str-assert", "load-facts", "eval", "build", "load", "load*", "batch", "batch*", "funcall", "make", "modify",
}

// New indexes definitions and commands.
func New(items []program.Item) *Index {
	x := &Index{byShape: map[string]*Stock{}, byTemplate: map[*program.Template]*Stock{}, callers: map[string][]program.Item{}}
	for _, item := range items {
		r := reading{Index: x, owner: item}
		switch def := item.(type) {
		case *program.Rule:
			r.rule(def)
		case *program.Function:
			r.read(def.Body...)
		case *program.Global:
			r.read(def.Initial)
		case *program.Command:
			r.read(def.Expr)
		case *program.Facts:
			for _, fact := range def.Facts {
				r.read(fact)
			}
		}
	}
	return x
}

// Stock returns the sources of a template.
func (x *Index) Stock(t *program.Template) *Stock {
	s := x.byTemplate[t]
	if s == nil {
		shape := memory.Shape(t)
		if s = x.byShape[shape]; s == nil {
			s = &Stock{Template: t, byLiteral: map[uint64][]*Source{}}
			x.byShape[shape] = s
		}
		x.byTemplate[t] = s
	}
	return s
}

// Owners returns what a source is in or, for one in a function, all that calls that, however indirectly.
func (x *Index) Owners(s *Source) (owners []program.Item) {
	seen := map[program.Item]bool{s.Owner: true}
	for queue := []program.Item{s.Owner}; len(queue) > 0; queue = queue[1:] {
		f, ok := queue[0].(*program.Function)
		if !ok {
			owners = append(owners, queue[0])
			continue
		}
		for _, caller := range x.callers[f.FullName()] {
			if !seen[caller] {
				seen[caller], queue = true, append(queue, caller)
			}
		}
	}
	return owners
}

// A reading goes through one item.
type reading struct {
	*Index
	owner     program.Item
	several   map[string]bool // for each variable that is known, whether it may be a multifield
	addresses map[string]*program.Template
}

func (r *reading) rule(def *program.Rule) {
	r.several, r.addresses = map[string]bool{}, map[string]*program.Template{}
	for _, b := range def.Branches {
		for _, c := range b.Conditions {
			p := c.Pattern
			if p == nil || c.Quantifier != program.Each {
				continue
			}
			if other, seen := r.addresses[p.Address]; seen && other != p.Template {
				r.addresses[p.Address] = nil
			} else {
				r.addresses[p.Address] = p.Template
			}
			fit.EachField(p, func(f *program.Field) { r.several[f.Var] = r.several[f.Var] || f.Segment })
		}
	}
	program.Walk(&program.Block{Body: def.Actions}, func(e program.Expr) bool {
		if bind, ok := e.(*program.Bind); ok {
			r.several[bind.Name], r.addresses[bind.Name] = true, nil
		}
		return true
	})
	r.read(def.Actions...)
}

func (r *reading) read(list ...program.Expr) {
	program.Walk(&program.Block{Body: list}, func(e program.Expr) bool {
		switch e := e.(type) {
		case *program.Assert:
			r.assert(e)
		case *program.Modify:
			r.modify(e)
		case *program.Remove:
			return false
		case *program.Apply:
			r.callers[e.Function.FullName()] = append(r.callers[e.Function.FullName()], r.owner)
		case *program.Call:
			r.Open = r.Open || slices.Contains(opaque, e.Name)
		}
		return true
	})
}

func (r *reading) assert(e *program.Assert) {
	t := e.Template
	s := &Source{Owner: r.owner, Template: t, Span: e.Span, slots: make([][]Item, max(1, len(t.Slots)))}
	for i := range t.Slots {
		if !slices.ContainsFunc(e.Slots, func(given program.SlotValue) bool { return given.Slot == i }) {
			s.slots[i] = r.items(t.Slots[i].Default)
		}
	}
	for _, given := range e.Slots {
		s.slots[given.Slot] = r.items(given.Values)
	}
	stock := r.Stock(t)
	if stock.Asserts = append(stock.Asserts, s); len(stock.Asserts) == 1 {
		r.Stocks = append(r.Stocks, stock)
	}
	all := slices.Concat(s.slots...)
	if slices.ContainsFunc(all, func(item Item) bool { return item.Value.IsVoid() }) {
		stock.vague = append(stock.vague, s)
		return
	}
	for _, item := range all {
		if list := stock.byLiteral[item.Value.Hash()]; len(list) == 0 || list[len(list)-1] != s {
			stock.byLiteral[item.Value.Hash()] = append(list, s)
		}
	}
}

func (r *reading) modify(e *program.Modify) {
	s := &Source{Owner: r.owner, Span: e.Span, changes: map[string][]Item{}}
	for _, change := range e.Changes {
		s.changes[change.Slot] = r.items(change.Values)
	}
	if v, ok := e.Fact.(*program.Var); ok {
		s.Template = r.addresses[v.Name]
	}
	if s.Template == nil {
		r.loose = append(r.loose, s)
	} else {
		stock := r.Stock(s.Template)
		stock.Modifies = append(stock.Modifies, s)
	}
}

func (r *reading) items(values []program.Expr) []Item {
	items := make([]Item, 0, len(values))
	for _, e := range values {
		many := true
		switch e := e.(type) {
		case *program.Const:
			for _, v := range value.Splice(nil, e.Value) {
				items = append(items, Item{Value: v})
			}
			continue
		case *program.Var:
			several, known := r.several[e.Name]
			many = several || !known
		case *program.Call:
			b := builtin.Lookup(e.Name)
			many = b == nil || b.Returns == 0 || b.Returns.Has(value.KindMultifield) || b.Returns.Has(value.KindVoid)
		case *program.Operation, *program.MakeTerm:
			many = false
		}
		items = append(items, Item{Many: many})
	}
	return items
}
