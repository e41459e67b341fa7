package eval

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// A query is a compiled program.Query. While it runs, its members' facts are on
// top of Context.members, so their slots can be read even after a retraction.
type query struct {
	kind   program.QueryKind
	types  []func(*Context) []*memory.Type // of each member
	places []int                           // of each member's variable
	test   Test
	body   Code
}

func (p *compiler) query(e *program.Query) Code {
	q := &query{kind: e.Kind}
	for _, member := range e.Members {
		q.types = append(q.types, p.memberTypes(member))
	}
	outer := len(p.queried)
	for _, member := range e.Members {
		place, restore := p.shadow(member.Var)
		defer restore()
		q.places, p.queried = append(q.places, place), append(p.queried, member.Var)
	}
	q.test, q.body = p.test(e.Test), p.block(e.Body)
	p.queried = p.queried[:outer]
	return q.run
}

func (p *compiler) memberTypes(member program.Member) func(*Context) []*memory.Type {
	resolved, names := make([]*memory.Type, len(member.Templates)), p.exprs(member.Templates)
	for i, e := range member.Templates {
		if name, ok := e.(*program.TemplateName); ok {
			resolved[i] = p.Store.TypeOf(name.Template)
		}
	}
	return func(c *Context) []*memory.Type {
		var types []*memory.Type
		for i, t := range resolved {
			if t != nil {
				types = append(types, t)
				continue
			}
			for _, name := range value.Splice(nil, names[i](c)) {
				if t = c.Host.TypeNamed(name.Text()); t == nil {
					FailAt(member.Templates[i].Pos(), "there is no template %s", name)
				}
				types = append(types, t)
			}
		}
		return types
	}
}

func (p *compiler) memberSlot(e *program.MemberSlot) Code {
	back := 1
	for back <= len(p.queried) && p.queried[len(p.queried)-back] != e.Var {
		back++
	}
	inQuery := back <= len(p.queried)
	return func(c *Context) value.Value {
		if !inQuery {
			FailAt(e.Span, "?%s is no member of a fact-set query", e.Var)
		}
		f := c.members[len(c.members)-back]
		return f.Slot(slotIndex(f.Type, e.Slot, e.Span))
	}
}

func (q *query) run(c *Context) value.Value {
	types := make([][]*memory.Type, len(q.types))
	for i, of := range q.types {
		types[i] = of(c)
	}
	top := len(c.members)
	c.members = append(c.members, make([]*memory.Fact, len(types))...)
	var found []*memory.Fact
	result := value.False
	q.search(c, types, 0, func() bool {
		if q.kind == program.DoForFact || q.kind == program.DoForAllFacts {
			result = q.body(c)
			return c.again() && q.kind == program.DoForAllFacts
		}
		found = append(found, c.members[top:]...)
		return q.kind == program.FindAllFacts || q.kind == program.DelayedDoForAllFacts
	})
	switch q.kind {
	case program.AnyFact:
		result = value.Bool(len(found) > 0)
	case program.FindFact, program.FindAllFacts:
		addresses := make([]value.Value, len(found))
		for i, f := range found {
			addresses[i] = value.Fact(f.ID)
		}
		result = value.Multifield(addresses)
	case program.DelayedDoForAllFacts:
		for set := range slices.Chunk(found, len(types)) {
			for i, f := range set {
				q.choose(c, i, f)
			}
			if result = q.body(c); !c.again() {
				break
			}
		}
	default:
	}
	c.members = c.members[:top]
	return result
}

func (q *query) choose(c *Context, member int, f *memory.Fact) {
	c.members[len(c.members)-len(q.places)+member] = f
	c.stack[c.base+q.places[member]] = value.Fact(f.ID)
}

// search tries each fact for the members from one on, and calls visit for each set
// that passes the test. It stops, and returns false, when visit does.
func (q *query) search(c *Context, types [][]*memory.Type, member int, visit func() bool) bool {
	if member == len(types) {
		c.Tick()
		return !q.test(c) || visit()
	}
	for _, t := range types[member] {
		for f := t.First(); f != nil; f = f.Next() {
			if q.choose(c, member, f); !q.search(c, types, member+1, visit) {
				return false
			}
		}
	}
	return true
}
