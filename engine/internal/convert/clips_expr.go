package convert

import (
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// helpers are the functions that a converted program defines if it needs them.
var helpers = map[string]string{
	"is-term": `; Do these fields spell exactly one term: an atom, or a name with arguments in braces?
(deffunction is-term (?fields)
   (bind ?depth 0)
   (bind ?terms 0)
   (bind ?last {)
   (progn$ (?field ?fields)
      (switch ?field
         (case { then (if (eq ?last {) then (return FALSE)) (bind ?depth (+ ?depth 1)))
         (case } then (if (= ?depth 0) then (return FALSE)) (bind ?depth (- ?depth 1)))
         (default (if (= ?depth 0) then (bind ?terms (+ ?terms 1)))))
      (bind ?last ?field))
   (and (= ?depth 0) (= ?terms 1)))
`,
	"term-value": `; A term of one field as that field, for arithmetic and comparisons.
(deffunction term-value (?fields)
   (if (= (length$ ?fields) 1) then (nth$ 1 ?fields) else ?fields))
`,
	"quotient": `; Division that drops the fraction if both numbers are integers.
(deffunction quotient (?a ?b)
   (if (and (integerp ?a) (integerp ?b)) then (div ?a ?b) else (/ ?a ?b)))
`,
	"less":    orderingHelper("less", "<"),
	"at-most": orderingHelper("at-most", "<="),
	"retract-fact": `; Retracts the fact with these fields, if there is one.
(deffunction retract-fact (?relation $?fields)
   (do-for-fact ((?f ?relation)) (eq ?f:implied ?fields) (retract ?f)))
`,
}

func orderingHelper(name, sign string) string {
	return "; " + sign + ` for two numbers, two symbols or two strings, and FALSE for anything else.
(deffunction ` + name + ` (?a ?b)
   (if (and (numberp ?a) (numberp ?b))
      then (` + sign + ` ?a ?b)
      else (and (lexemep ?a) (eq (type ?a) (type ?b)) (` + sign + ` (str-compare ?a ?b) 0))))
`
}

func (w *clipsWriter) call(helper string, args ...string) string {
	w.calls[helper] = true
	return form(helper, args...)
}

var stringEscapes = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

// fields writes an expression as the fields that it fills in a fact.
func (r *clipsRule) fields(e program.Expr) string {
	var words []string
	switch e := e.(type) {
	case *program.Const:
		if e.Value.Kind() == value.KindTerm {
			r.noteNesting(e.Span)
		}
		for _, v := range flatten(nil, e.Value) {
			words = append(words, r.literal(v, e))
		}
	case *program.Var:
		return "?" + r.names.of(e.Name)
	case *program.MakeTerm:
		r.noteNesting(e.Span)
		words = []string{e.Functor, "{"}
		for _, arg := range e.Args {
			words = append(words, r.fields(arg))
		}
		words = append(words, "}")
	default:
		return r.value(e)
	}
	return strings.Join(words, " ")
}

func (r *clipsRule) literal(v value.Value, in program.Expr) string {
	switch v.Kind() {
	case value.KindString:
		return `"` + stringEscapes.Replace(v.Text()) + `"`
	case value.KindFloat:
		return decimal(v.Float())
	case value.KindBig:
		r.refusef(in.Pos(), "the integer %s does not fit in the 64 bits that CLIPS has", v.Brief())
	}
	return v.String()
}

// value writes an expression as one value: an atom, or a multifield for a nested term.
func (r *clipsRule) value(e program.Expr) string {
	op, isOperation := e.(*program.Operation)
	_, isVar := e.(*program.Var)
	switch {
	case isOperation:
		return r.arithmetic(op)
	case r.vars.kinds(e)&terms == 0:
		return r.fields(e)
	case isVar:
		return r.call("term-value", r.fields(e))
	default:
		return form("create$", r.fields(e))
	}
}

func (r *clipsRule) arithmetic(e *program.Operation) string {
	var args []string
	for _, arg := range e.Args {
		text := r.value(arg)
		if _, isVar := arg.(*program.Var); !isVar && !r.vars.numeric(arg) {
			r.refusef(arg.Pos(), "%s is not a number, so CLIPS would refuse this arithmetic", r.excerpt(arg.Pos()))
		}
		args = append(args, text)
	}
	switch kinds := r.vars.kinds(e); {
	case e.Op == program.Neg:
		return form("-", "0", args[0])
	case e.Op != program.Div || kinds == value.Floats:
		return form(e.Op.String(), args...)
	case kinds&value.Floats == 0:
		return form("div", args...)
	default:
		return r.call("quotient", args...)
	}
}

// guards appends the tests that hold if an expression has a value, in the order in which they can be tried.
func (r *clipsRule) guards(all []string, e program.Expr) []string {
	switch e := e.(type) {
	case *program.MakeTerm:
		for _, arg := range e.Args {
			all = r.guards(all, arg)
		}
	case *program.Operation:
		for _, arg := range e.Args {
			all = r.numeric(r.guards(all, arg), arg)
		}
		if (e.Op == program.Div || e.Op == program.Mod) && mayBeZero(e.Args[1]) {
			all = append(all, form("<>", r.value(e.Args[1]), "0"))
		}
	}
	return all
}

// numeric appends a test that a value is a number, unless that is known.
func (r *clipsRule) numeric(all []string, e program.Expr) []string {
	if r.vars.numeric(e) {
		return all
	}
	if test := form("numberp", r.value(e)); !slices.Contains(all, test) {
		return append(all, test)
	}
	return all
}

var clipsSigns = map[program.Operator]string{
	program.Eq: "eq", program.Ne: "neq", program.Lt: "<", program.Le: "<=", program.Gt: ">", program.Ge: ">=",
}

// test writes a condition, which is false and not an error where arithmetic has no value.
func (r *clipsRule) test(condition program.Expr) string {
	e := condition.(*program.Operation) // the notation has no other conditions
	sign, compares := clipsSigns[e.Op]
	if !compares {
		var args []string
		for _, arg := range e.Args {
			args = append(args, r.test(arg))
		}
		return form(e.Op.String(), args...)
	}
	x, y := e.Args[0], e.Args[1]
	guards := r.guards(r.guards(nil, x), y)
	isVar := func(e program.Expr) bool { _, ok := e.(*program.Var); return ok }
	xNumber, yNumber := r.vars.numeric(x), r.vars.numeric(y)
	switch {
	case e.Op == program.Eq || e.Op == program.Ne:
	case xNumber && (yNumber || isVar(y)) || yNumber && isVar(x):
		guards = r.numeric(r.numeric(guards, x), y)
	default:
		if e.Op == program.Gt || e.Op == program.Ge {
			x, y = y, x
		}
		if sign = "less"; e.Op == program.Le || e.Op == program.Ge {
			sign = "at-most"
		}
		r.calls[sign] = true
	}
	return conjunction(append(guards, form(sign, r.value(x), r.value(y))))
}
