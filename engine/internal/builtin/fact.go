package builtin

import (
	"math"
	"slices"
	"strconv"

	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
	"github.com/retescope/retescope/trace"
)

// aFact is the address or the number of a fact.
const aFact = value.Facts | value.Integers

func (s *session) facts() []*eval.Builtin {
	return []*eval.Builtin{
		defineLazy("retract", takes(1, many, aFact|symbol).gives(nothing), s.retract),
		define("assert-string", takes(1, 1, str).gives(value.Facts|boolean), s.assertString),
		define("fact-index", takes(1, 1, value.Facts).gives(integer), func(_ *eval.Context, args []value.Value) value.Value {
			if s.m.Store.Fact(args[0].FactID()) == nil {
				return value.Int(-1)
			}
			return count(args[0].FactID())
		}),
		define("fact-existp", takes(1, 1, aFact).gives(boolean), func(_ *eval.Context, args []value.Value) value.Value {
			return value.Bool(s.m.Store.Fact(args[0].FactID()) != nil)
		}),
		define("fact-relation", takes(1, 1, aFact).gives(symbol), func(_ *eval.Context, args []value.Value) value.Value {
			if f := s.m.Store.Fact(args[0].FactID()); f != nil {
				return value.Symbol(f.Type.Name)
			}
			return value.False
		}),
		s.onFact("fact-slot-names", takes(1, 1, aFact).gives(multifield|boolean), func(_ *eval.Context, f *memory.Fact, _ []value.Value) value.Value {
			return slotNames(f.Type)
		}),
		s.onFact("fact-slot-value", takes(2, 2, aFact, symbol), func(c *eval.Context, f *memory.Fact, args []value.Value) value.Value {
			return f.Slot(slotNamed(c, f.Type, args[0]))
		}),
		s.onFact("ppfact", takes(1, 3, aFact, logicalName, anything).gives(nothing), s.prettyFact),
		s.onFact("dependencies", takes(1, 1, aFact).gives(nothing), s.dependencies),
		s.onFact("dependents", takes(1, 1, aFact).gives(nothing), s.dependents),
		s.onFact("timetag", takes(1, 1, aFact), func(_ *eval.Context, f *memory.Fact, _ []value.Value) value.Value { return count(f.ID) }),
		define("get-fact-list", takes(0, 1, symbol).gives(multifield), func(c *eval.Context, args []value.Value) value.Value {
			var addresses []value.Value
			for _, f := range s.factsIn(c, args) {
				addresses = append(addresses, value.Fact(f.ID))
			}
			return value.Multifield(addresses)
		}),
		command("facts", takes(0, 4, whole|symbol, whole), s.listFacts),
		define("load-facts", takes(1, 1, lexeme).gives(boolean), s.loadFacts),
		define("save-facts", takes(1, many, lexeme, symbol).gives(boolean), s.saveFacts),
	}
}

// fact returns the fact that v stands for, or nil. As in CLIPS, only a missing number is complained of.
func (s *session) fact(v value.Value) *memory.Fact {
	f := s.m.Store.Fact(v.FactID())
	if f == nil && v.IsInt() {
		s.notFound("fact", "f-"+strconv.FormatInt(v.Int(), 10))
	}
	return f
}

// onFact defines a function of a fact and further arguments, whose result, if any, is FALSE for a fact that is gone.
func (s *session) onFact(name string, sig signature, f func(*eval.Context, *memory.Fact, []value.Value) value.Value) *eval.Builtin {
	return define(name, sig, func(c *eval.Context, args []value.Value) value.Value {
		if fact := s.fact(args[0]); fact != nil {
			return f(c, fact, args[1:])
		}
		if sig.result == nothing {
			return void
		}
		return value.False
	})
}

func (s *session) retract(c *eval.Context, args []eval.Code) value.Value {
	for _, arg := range args {
		switch v := arg(c); {
		case v.Text() == "*":
			for f := range s.m.Store.All() {
				s.m.Retract(f, trace.Removed)
			}
		case v.Kind() == value.KindSymbol:
			c.Failf("retract needs a fact, its number or *, but got %s", v.Describe())
		default:
			if f := s.fact(v); f != nil {
				s.m.Retract(f, trace.Removed)
			}
		}
	}
	return void
}

func (s *session) parseFacts(c *eval.Context, text, context string) []*program.Assert {
	spend(c, len(text)*workPerTick)
	facts, diagnostics := s.m.Reader().Facts(text, s.m.CurrentModule().Name, c.At())
	insist(diagnostics, context)
	return facts
}

func (s *session) assertString(c *eval.Context, args []value.Value) (result value.Value) {
	facts := s.parseFacts(c, firstForm(args[0].Text()), "in the text given to assert-string: ")
	if len(facts) == 0 {
		c.Failf("the text given to assert-string has no fact")
	}
	c.Nest(func() { result = c.Eval(facts[0], nil) })
	return result
}

func (s *session) loadFacts(c *eval.Context, args []value.Value) value.Value {
	text, ok := s.readFile(c, args[0].Text(), false)
	if !ok {
		return s.cannotOpen("load-facts", args[0])
	}
	for _, fact := range s.parseFacts(c, text, "in "+args[0].Text()+": ") {
		c.Nest(func() { c.Eval(fact, nil) })
	}
	s.symbolsSetBack = true
	return value.True
}

func sees(module *machine.Module, t *memory.Type) bool {
	return t.Module == module.Name || module.Sees == nil || module.Sees(t.Template)
}

// factsIn returns the facts in the scope of the modules that args name.
func (s *session) factsIn(c *eval.Context, args []value.Value) []*memory.Fact {
	modules, all := s.modulesIn(args)
	var facts []*memory.Fact
	for f := range s.m.Store.All() {
		if c.Tick(); all || len(modules) > 0 && sees(modules[0], f.Type) {
			facts = append(facts, f)
		}
	}
	return facts
}

// listFacts takes a module, the first and last numbers, and the most facts to show; all are optional.
func (s *session) listFacts(c *eval.Context, args []value.Value) {
	var module []value.Value
	if len(args) > 0 && !args[0].IsNumber() {
		module, args = args[:1], args[1:]
	}
	bounds := [...]int64{0, math.MaxInt64, math.MaxInt64}
	for i, arg := range args {
		if i == len(bounds) || toInt(arg) < 0 {
			c.Failf("facts takes a module and at most three numbers, none of them negative")
		}
		bounds[i] = toInt(arg)
	}
	shown := 0
	for _, f := range s.factsIn(c, module) {
		if id := int64(f.ID); id >= bounds[0] && id <= bounds[1] && int64(shown) < bounds[2] {
			checkShown(c, f.Slots)
			s.printf("%s\n", machine.FactLine(f))
			shown++
		}
	}
	s.tally(shown, "fact")
}

// appendGroup appends "(name fields...)".
func appendGroup(c *eval.Context, buf []byte, name string, content value.Value, appendOne func(value.Value, []byte) []byte) []byte {
	fields := value.Splice([]value.Value{value.Symbol(name)}, content)
	return append(appendFields(c, append(buf, '('), fields, appendOne), ')')
}

// appendSaved appends v so that load-facts can read it back, which it cannot do with an address.
func appendSaved(v value.Value, buf []byte) []byte {
	if v.Kind() == value.KindFact {
		v = value.String(v.String())
	}
	return appendEscaped(v, buf)
}

func savedFact(c *eval.Context, f *memory.Fact) string {
	if f.Type.Notation != program.Slotted {
		return string(appendGroup(c, nil, f.Type.Name, value.Multifield(f.Slots), appendSaved))
	}
	buf := []byte("(" + f.Type.Name)
	for i, slot := range f.Type.Slots {
		buf = appendGroup(c, append(buf, ' '), slot.Name, f.Slots[i], appendSaved)
	}
	return string(buf) + ")"
}

// saveFacts takes a file, local or visible, and the names of templates.
func (s *session) saveFacts(c *eval.Context, args []value.Value) value.Value {
	visible := len(args) > 1 && args[1].Text() == "visible"
	if len(args) > 1 && !visible && args[1].Text() != "local" {
		c.Failf("save-facts needs local or visible as argument 2, but got %s", args[1].Describe())
	}
	var types []*memory.Type
	for _, name := range args[min(2, len(args)):] {
		t := s.template(name)
		if t == nil {
			return s.notFound("deftemplate", name.Text())
		}
		types = append(types, t)
	}
	file := s.create(c, args[0].Text(), false)
	if file == nil {
		return s.cannotOpen("save-facts", args[0])
	}
	for _, f := range s.factsIn(c, nil) {
		if (visible || f.Type.Module == s.m.CurrentModule().Name) && (types == nil || slices.Contains(types, f.Type)) {
			s.writeFile(c, file, savedFact(c, f)+"\n")
		}
	}
	file.close(c)
	return value.True
}

// prettyFact takes a logical name, and whether to leave out the slots that have their static defaults.
func (s *session) prettyFact(c *eval.Context, f *memory.Fact, args []value.Value) value.Value {
	name, brief := "t", len(args) > 1 && !args[1].IsFalse()
	if len(args) > 0 {
		name = args[0].Display()
	}
	if f.Type.Notation != program.Slotted {
		checkShown(c, f.Slots)
		s.write(c, name, f.String()+"\n")
		return void
	}
	buf := []byte("(" + f.Type.Name)
	for i, slot := range f.Type.Slots {
		if brief && !slot.Dynamic && c.Default(f.Type, i).Equal(f.Slots[i]) {
			continue
		}
		if len(buf) == len(f.Type.Name)+1 {
			buf = append(buf, ' ')
		}
		buf = appendGroup(c, append(buf, "\n   "...), slot.Name, f.Slots[i], value.Value.Append)
		if i < len(f.Type.Slots)-1 {
			buf = append(buf, ' ')
		}
	}
	s.write(c, name, string(buf)+")\n")
	return void
}

func (s *session) dependencies(_ *eval.Context, f *memory.Fact, _ []value.Value) value.Value {
	rows := s.m.Supports(f)
	if len(rows) == 0 {
		s.m.Print("None\n")
	}
	for _, row := range slices.Backward(rows) {
		s.printf("%s\n", agenda.List(row.AppendFacts(nil)))
	}
	return void
}

func (s *session) dependents(c *eval.Context, f *memory.Fact, _ []value.Value) value.Value {
	isFact := func(other *memory.Fact) bool { return other != nil && other.Whole() == f }
	hasFact := func(row *memory.Row) bool { return slices.ContainsFunc(row.AppendFacts(nil), isFact) }
	var found []*memory.Fact
	for other := range s.m.Store.All() {
		if c.Tick(); slices.ContainsFunc(s.m.Supports(other), hasFact) {
			found = append(found, other)
		}
	}
	if len(found) == 0 {
		s.m.Print("None\n")
	} else {
		s.printf("%s\n", agenda.List(found))
	}
	return void
}
