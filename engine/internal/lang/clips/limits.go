package clips

import (
	"maps"
	"slices"

	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

type kindList = []value.Kind

// typeNames are the words of a type attribute. No value is an instance or an external
// address, so those allow only void.
var typeNames = map[string]kindList{
	"SYMBOL": {value.KindSymbol}, "STRING": {value.KindString}, "LEXEME": {value.KindSymbol, value.KindString},
	"INTEGER": {value.KindInteger}, "FLOAT": {value.KindFloat}, "NUMBER": {value.KindInteger, value.KindFloat},
	"INSTANCE-NAME": {value.KindInstanceName}, "INSTANCE": {value.KindInstanceName}, "FACT-ADDRESS": {value.KindFact},
	"INSTANCE-ADDRESS": {value.KindVoid}, "EXTERNAL-ADDRESS": {value.KindVoid},
}

// allowedKinds are the kinds that each attribute restricts to the values that it lists.
var allowedKinds = map[string]kindList{
	"allowed-symbols": typeNames["SYMBOL"], "allowed-strings": typeNames["STRING"], "allowed-lexemes": typeNames["LEXEME"],
	"allowed-integers": typeNames["INTEGER"], "allowed-floats": typeNames["FLOAT"], "allowed-numbers": typeNames["NUMBER"],
	"allowed-instance-names": typeNames["INSTANCE-NAME"], "allowed-instances": typeNames["INSTANCE-NAME"],
	"allowed-values": {value.KindSymbol, value.KindString, value.KindInteger, value.KindFloat, value.KindInstanceName},
}

// kindSet returns the kinds of a list, in which none means all.
func kindSet(list kindList) value.Kinds {
	if len(list) == 0 {
		return value.Anything
	}
	var set value.Kinds
	for _, k := range list {
		set |= 1 << k
	}
	return set
}

// limit adds a constraint attribute to a slot, and reports whether it is one.
func (p *parser) limit(slot *program.Slot, attribute *node) bool {
	head := attribute.Head()
	if head == "allowed-classes" {
		return true // it restricts only instances
	}
	if _, lists := allowedKinds[head]; !lists && head != "type" && head != "range" && head != "cardinality" {
		p.unknownAttribute(slot, attribute)
		return false
	}
	items := attribute.Items[1:]
	switch {
	case head == "range" || head == "cardinality":
		p.bounds(slot, attribute)
	case len(items) == 0:
		p.errorf(attribute, "%s needs at least one value", head)
	case len(items) == 1 && isKeyword(&items[0], "VARIABLE"):
	case head == "type":
		p.types(&slot.Limits, items)
	default:
		p.allowed(&slot.Limits, head, items)
	}
	return true
}

func (p *parser) unknownAttribute(slot *program.Slot, attribute *node) {
	head := attribute.Head()
	if _, another := slotKeywords[head]; another {
		p.errorf(attribute, "this slot is inside slot %s, whose ) is missing", slot.Name)
		return
	}
	known := slices.AppendSeq([]string{"type", "range", "cardinality", "default", "default-dynamic"}, maps.Keys(allowedKinds))
	p.errorf(attribute, "expected an attribute of slot %s, such as (type SYMBOL) or (default 0), not %s%s",
		slot.Name, describe(attribute), source.Suggest("", head, slices.Values(known)))
}

func (p *parser) types(limits *program.Limits, items []node) {
	for i := range items {
		kinds, ok := typeNames[items[i].Text]
		if !ok || items[i].Kind != sexp.Symbol {
			advice := source.Suggest("", items[i].Text, maps.Keys(typeNames))
			if advice == "" {
				advice = "; the usual ones are SYMBOL, STRING, INTEGER, FLOAT and NUMBER"
			}
			p.errorf(&items[i], "there is no type %s%s", describe(&items[i]), advice)
			limits.Kinds = nil
			return
		}
		limits.Kinds = append(limits.Kinds, kinds...)
	}
}

func (p *parser) allowed(limits *program.Limits, head string, items []node) {
	kinds := allowedKinds[head]
	for i := range items {
		if n := &items[i]; n.Kind.IsConstant() && slices.Contains(kinds, p.constant(n).Kind()) {
			limits.Values = append(limits.Values, p.constant(n))
		} else {
			p.errorf(n, "%s cannot list %s, which is not %s", head, describe(n), kindSet(kinds))
			return
		}
	}
	limits.Restricted = append(limits.Restricted, kinds...)
}

func (p *parser) bounds(slot *program.Slot, attribute *node) {
	head, what := attribute.Head(), "numbers"
	counts := head == "cardinality"
	if counts {
		what = "integers that are not negative"
	}
	var ends [2]value.Value
	sound := len(attribute.Items) == 1+len(ends)
	for i := 0; sound && i < len(ends); i++ {
		if n := &attribute.Items[1+i]; n.Kind == sexp.Integer || n.Kind == sexp.Float && !counts {
			ends[i] = p.constant(n)
			sound = !counts || ends[i].Int() >= 0
		} else {
			sound = isKeyword(n, "VARIABLE")
		}
	}
	switch limits := &slot.Limits; {
	case !sound:
		p.errorf(attribute, "%s needs two %s, with ?VARIABLE for no bound", head, what)
	case !ends[0].IsVoid() && !ends[1].IsVoid() && ends[0].Float() > ends[1].Float():
		p.errorf(attribute, "this %s is empty, since %s is greater than %s", head, ends[0], ends[1])
	case !counts:
		limits.Min, limits.Max = ends[0], ends[1]
	case !slot.Multi:
		p.errorf(attribute, "only a multislot has a cardinality")
	case ends[0].Int() > maxDerivedFields:
		p.errorf(attribute, "a cardinality cannot ask for more than %d values", maxDerivedFields)
	default:
		limits.MinFields, limits.MaxFields, limits.Bounded = int(ends[0].Int()), int(ends[1].Int()), !ends[1].IsVoid()
	}
}

// maxDerivedFields bounds the default that a cardinality can demand.
const maxDerivedFields = 10_000

// checkLimits reports attributes that contradict the type of a slot, and drops that type.
func (p *parser) checkLimits(slot *program.Slot, n *node) {
	limits := &slot.Limits
	kinds := kindSet(limits.Kinds)
	for _, v := range append([]value.Value{limits.Min, limits.Max}, limits.Values...) {
		if !v.IsVoid() && !kinds.Has(v.Kind()) {
			p.errorf(n, "the type of slot %s asks for %s, so its other attributes cannot name %s", slot.Name, kinds, v.Describe())
			limits.Kinds = nil
			return
		}
	}
}

// derivedDefault returns the plainest content that a slot allows, chosen as CLIPS does.
func (p *parser) derivedDefault(slot *program.Slot) []program.Expr {
	fields := 1
	if slot.Multi {
		fields = slot.Limits.MinFields
	}
	return slices.Repeat([]program.Expr{&program.Const{Value: plainest(&slot.Limits)}}, fields)
}

// plainValues are in the order in which a derived default prefers their kinds.
var plainValues = []value.Value{value.Nil, value.String(""), value.Int(0), value.Float(0), value.InstanceName("nil"), value.Fact(-1)}

func plainest(limits *program.Limits) value.Value {
	kinds := kindSet(limits.Kinds)
	i := slices.IndexFunc(plainValues, func(v value.Value) bool { return kinds.Has(v.Kind()) })
	plain := plainValues[max(i, 0)]
	if i := slices.IndexFunc(limits.Values, func(v value.Value) bool { return v.Kind() == plain.Kind() }); i >= 0 {
		return limits.Values[i]
	}
	for _, bound := range []value.Value{limits.Min, limits.Max} {
		switch {
		case bound.Kind() == plain.Kind():
			return bound
		case bound.IsFloat() && plain.IsInt():
			return value.Int(int64(bound.Float()))
		}
	}
	return plain
}

// checkValue reports a constant that a slot cannot hold.
func (p *parser) checkValue(slot *program.Slot, v value.Value, n *node) {
	problem := slot.Limits.Problem(v)
	if problem == "" || p.scope.unchecked {
		return
	}
	allowed := make([]string, len(slot.Limits.Values))
	for i, a := range slot.Limits.Values {
		allowed[i] = a.String()
	}
	p.errorf(n, "slot %s %s%s", slot.Name, problem, source.Suggest("", v.String(), slices.Values(allowed)))
}

// checkCount reports a number of values that a multislot cannot hold. If open, there may be more.
func (p *parser) checkCount(slot *program.Slot, count int, open bool, n *node) {
	switch limits := &slot.Limits; {
	case p.scope.unchecked:
	case limits.Bounded && count > limits.MaxFields:
		p.errorf(n, "the cardinality of slot %s is at most %d, not %d", slot.Name, limits.MaxFields, count)
	case !open && count < limits.MinFields:
		p.errorf(n, "the cardinality of slot %s is at least %d, not %d", slot.Name, limits.MinFields, count)
	}
}
