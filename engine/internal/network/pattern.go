package network

import (
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

// A plan is a pattern taken apart into what the alpha network tests and what its join does.
type plan struct {
	pattern *program.Pattern
	level   int
	scope   []Var // a variable refers to the latest place at which it was bound

	places []*place
	length *Test // of an ordered fact, which its Tnode tests
	shape  string
	cuts   int
	// unshared is set for an ordered pattern that tests nothing, which CLIPS gives an entry of its own.
	unshared bool

	joinTests         []*Test
	leftKey, rightKey []*Test // expressions, of which the values must be equal
}

// A place is the part of a pattern that one stage tests.
type place struct {
	name     string // tells apart places that have the same tests
	tests    []*Test
	constant *Test // comes after the tests, and is picked by value
	segment  *Segment
	keep     bool // it makes a stage even if it has no tests
}

func (at *place) idle() bool { return len(at.tests) == 0 && at.constant == nil && !at.keep }

func newPlan(pattern *program.Pattern, scope []Var, level int) *plan {
	p := &plan{pattern: pattern, level: level, scope: slices.Clone(scope)}
	if pattern.Address != "" {
		p.bind(Var{Name: pattern.Address, Label: program.Spell(pattern.Address)}, memory.Path{Kind: memory.ToAddress})
	}
	t := pattern.Template
	for _, slot := range pattern.Slots {
		switch {
		case t.Notation == program.Ordered:
			p.sequence(memory.AllFields, "", slot.Fields)
		case t.Slots[slot.Slot].Multi:
			p.sequence(slot.Slot, t.Slots[slot.Slot].Name, slot.Fields)
		case len(slot.Fields) > 0:
			path, name := memory.Path{Slot: slot.Slot}, t.Slots[slot.Slot].Name
			p.field(p.newPlace(slot.Slot, 0), &slot.Fields[0], path, name, "field "+strconv.Itoa(slot.Slot+1))
		}
	}
	for _, e := range pattern.Tests {
		p.freeTest(newTest(e, p.scope, level))
	}
	p.places = slices.DeleteFunc(p.places, (*place).idle)
	if len(p.places) == 0 {
		p.newPlace(-1, 0)
		p.unshared = t.Notation == program.Ordered
	}
	return p
}

func (p *plan) newPlace(slot, index int) *place {
	at := &place{name: string(appendInts(nil, slot, index))}
	p.places = append(p.places, at)
	return at
}

func (p *plan) bind(v Var, path memory.Path) {
	v.Level, v.Path = p.level, path
	if old := find(p.scope, v.Name); old != nil {
		*old = v
	} else {
		p.scope = append(p.scope, v)
	}
}

// sequence plans the fields of a multislot or of an ordered fact.
func (p *plan) sequence(slot int, name string, fields []program.Field) {
	singles := 0
	for _, f := range fields {
		if !f.Segment {
			singles++
		}
	}
	segments := len(fields) - singles
	first := len(p.places)
	at := p.newPlace(slot, 0)
	if singles > 0 || segments == 0 {
		p.testLength(at, slot, name, singles, segments > 0)
	}
	if segments > 1 {
		p.shape = strings.TrimSpace(p.shape + " " + shapeOf(name, fields))
	}
	several := segments > 1
	from := memory.Offset{Anchor: memory.AtStart}
	for i := range fields {
		if i > 0 {
			at = p.newPlace(slot, i)
		}
		path := memory.Path{Kind: memory.ToField, Slot: slot, From: from}
		position := positionName(name, from)
		switch {
		case !fields[i].Segment:
			if slot == memory.AllFields && from.Anchor == memory.AtStart {
				path = memory.Path{Slot: from.Delta}
			}
			singles--
			from.Delta++
		case segments == 1:
			from = memory.Offset{Anchor: memory.AtEnd, Delta: -singles}
			path.Kind, path.To = memory.ToSegment, from
			at.keep = several
		default:
			segments--
			at.segment, at.keep = &Segment{Start: path, Cut: p.cuts, Spare: singles}, true
			at.name += "open"
			from = memory.Offset{Anchor: p.cuts}
			path.Kind, path.To = memory.ToSegment, from
			p.cuts++
		}
		whole := ""
		if len(fields) == 1 && fields[i].Segment {
			whole = name
		}
		p.field(at, &fields[i], path, whole, position)
	}
	// The last stage of a sequence is not shared with one that has more to come.
	for _, at := range slices.Backward(p.places[first:]) {
		if !at.idle() {
			at.name += "end"
			break
		}
	}
}

func (p *plan) testLength(at *place, slot int, name string, length int, orMore bool) {
	op := program.Eq
	if orMore {
		op = program.Ge
	}
	here := program.At{Span: p.pattern.Span}
	self := Var{Name: Self, Label: "length of " + name}
	self.Level, self.Path = p.level, memory.Path{Kind: memory.ToLength, Slot: slot}
	test := newTest(&program.Operation{At: here, Op: op, Args: []program.Expr{
		&program.Var{At: here, Name: Self}, &program.Const{At: here, Value: value.Int(int64(length))},
	}}, []Var{self}, p.level)
	if slot == memory.AllFields {
		test.Vars[0].Label = "length"
		p.length = test
	}
	at.tests = append(at.tests, test)
}

// field plans one field. A label calls it by its slot's name if it has one, else by
// its variable, else by its position.
func (p *plan) field(at *place, f *program.Field, path memory.Path, name, position string) {
	self := Var{Name: Self, Label: name}
	self.Level, self.Path = p.level, path
	if name == "" {
		self.Label = position
		if f.Var != "" && (&Var{Name: f.Var}).Written() {
			self.Label = variableName(f)
		}
	}
	var local []*Test
	add := func(e program.Expr, hashed bool) {
		t := newTest(e, p.scope, p.level, self)
		if t.local() {
			local = append(local, t)
		} else {
			p.joinTest(t, hashed)
		}
	}
	if earlier := find(p.scope, f.Var); earlier != nil {
		if earlier.Level == p.level && earlier.Label == self.Label {
			self.Label = position
		}
		here := program.At{Span: f.Span}
		add(&program.Operation{At: here, Op: program.Eq, Args: []program.Expr{
			&program.Var{At: here, Name: f.Var}, &program.Var{At: here, Name: Self},
		}}, true)
	}
	if f.Var != "" {
		p.bind(Var{Name: f.Var, Label: self.Label}, path)
	}
	var nested []program.Constraint
	for _, c := range f.Constraints {
		// In CLIPS only a repeated variable counts for the key, which tells entries apart.
		add(constraintExpr(c), p.pattern.Template.Notation == program.Term)
		if c.Kind == program.Compound {
			nested = append(nested, c)
		}
	}
	if len(local) == 1 && !f.Segment && isConstantTest(local[0]) {
		at.constant = local[0]
	} else {
		at.tests = append(at.tests, local...)
	}
	for _, c := range nested {
		for i := range c.Args {
			inner := path
			inner.Args = append(slices.Clone(path.Args), i)
			p.field(p.newPlace(path.Slot, -1), &c.Args[i], inner, "", self.Label+"."+strconv.Itoa(i+1))
		}
	}
}

// freeTest plans a test that belongs to no field.
func (p *plan) freeTest(t *Test) {
	if p.pattern.Template.Notation != program.Term {
		p.joinTest(t, false) // as CLIPS does, which counts for the order
		return
	}
	if t.local() {
		at := p.newPlace(-1, -1)
		at.tests = append(at.tests, t)
		return
	}
	p.joinTest(t, true)
}

// joinTest gives a test to the join. If hashed is set, an equality across the join goes into its key.
func (p *plan) joinTest(t *Test, hashed bool) {
	p.joinTests = append(p.joinTests, t)
	left, right, equal, ok := t.sides()
	if !ok {
		return
	}
	op := program.Ne
	if equal {
		op = program.Eq
	}
	// Labels read from left to right.
	t.Expr = &program.Operation{At: program.At{Span: t.Expr.Pos()}, Op: op, Args: []program.Expr{left.Expr, right.Expr}}
	if equal && hashed {
		p.leftKey, p.rightKey = append(p.leftKey, left), append(p.rightKey, right)
	}
}

func isConstantTest(t *Test) bool {
	x, y, equal, ok := t.comparison()
	if !ok || !equal {
		return false
	}
	self := t.plain(x)
	_, constant := y.(*program.Const)
	return constant && self != nil && self.Name == Self
}

// constraintExpr returns a constraint as an expression on Self.
func constraintExpr(c program.Constraint) program.Expr {
	here := program.At{Span: c.Span}
	self := &program.Var{At: here, Name: Self}
	var e program.Expr
	switch c.Kind {
	case program.Equals:
		op := program.Eq
		if c.Not {
			op = program.Ne
		}
		return &program.Operation{At: here, Op: op, Args: []program.Expr{self, c.Expr}}
	case program.Compound:
		return &program.HasShape{At: here, Term: self, Functor: c.Functor, Arity: len(c.Args)}
	case program.Satisfies:
		e = c.Expr
	case program.AnyOf:
		var options []program.Expr
		for _, alternative := range c.Alternatives {
			var all []program.Expr
			for _, term := range alternative {
				all = append(all, constraintExpr(term))
			}
			options = append(options, connect(program.And, all, c.Span))
		}
		e = connect(program.Or, options, c.Span)
	}
	if c.Not {
		return &program.Operation{At: here, Op: program.Not, Args: []program.Expr{e}}
	}
	return e
}

func connect(op program.Operator, operands []program.Expr, at source.Span) program.Expr {
	if len(operands) == 1 {
		return operands[0]
	}
	return &program.Operation{At: program.At{Span: at}, Op: op, Args: operands}
}
