package convert

import (
	"slices"
	"strconv"

	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/value"
)

// maxCases bounds the productions, or the negated conditions, that one or can give.
const maxCases = 64

var opposites = map[program.Operator]program.Operator{
	program.Eq: program.Ne, program.Ne: program.Eq, program.Lt: program.Ge, program.Ge: program.Lt, program.Gt: program.Le, program.Le: program.Gt,
}

// cases returns the conjunctions of comparisons under which a test has some outcome. No two hold at once,
// so a rule still fires once for each match.
func (w *ops5Writer) cases(test program.Expr, outcome bool, vars scope) [][]*program.Operation {
	e := test.(*program.Operation) // the notation has no other conditions
	if e.Op == program.Not {
		return w.cases(e.Args[0], !outcome, vars)
	}
	if opposite, compares := opposites[e.Op]; compares {
		x, y := vars.numeric(e.Args[0]), vars.numeric(e.Args[1])
		// One number is enough for an ordering to hold alike, but its opposite needs two.
		if alike := e.Op == program.Eq || e.Op == program.Ne || x && y || outcome && (x || y); !alike {
			w.refusef(e.Span, "OPS5 orders only numbers, and %s may compare other values", w.excerpt(e.Span))
		}
		if !outcome {
			e = &program.Operation{At: e.At, Op: opposite, Args: e.Args}
		}
		return [][]*program.Operation{{e}}
	}
	// The operands are tried in order, until one decides.
	decisive := e.Op == program.Or
	var decided [][]*program.Operation
	open := [][]*program.Operation{nil}
	for i, arg := range e.Args {
		if outcome == decisive {
			decided = append(decided, product(open, w.cases(arg, decisive, vars))...)
		}
		if outcome != decisive || i < len(e.Args)-1 {
			open = product(open, w.cases(arg, !decisive, vars))
		}
		if len(open)+len(decided) > maxCases || w.problems.Failed() && len(w.problems) >= maxProblems {
			w.refusef(e.Span, "OPS5 has no or, and this would need more than %d alternatives", maxCases)
			return nil
		}
	}
	if outcome == decisive {
		return decided
	}
	return open
}

func product(heads, tails [][]*program.Operation) (all [][]*program.Operation) {
	for _, head := range heads {
		for _, tail := range tails {
			all = append(all, slices.Concat(head, tail))
		}
	}
	return all
}

func (r *ops5Rule) knows(e program.Expr) bool {
	return !slices.ContainsFunc(program.Variables(e), func(name string) bool { return r.sites[name].order == 0 })
}

// lookUpKnown looks up the sides of a comparison whose variables are all bound.
func (r *ops5Rule) lookUpKnown(test *program.Operation) *program.Operation {
	args := slices.Clone(test.Args)
	for i, arg := range args {
		if r.knows(arg) {
			args[i] = r.lookUp(arg)
		}
	}
	return &program.Operation{At: test.At, Op: test.Op, Args: args}
}

// lookUp returns a variable for the result of arithmetic, which it adds a condition to look up.
// It returns any other expression as it is.
func (r *ops5Rule) lookUp(e program.Expr) program.Expr {
	if _, computed := e.(*program.Operation); !computed {
		return e
	}
	result := &program.Var{At: program.At{Span: e.Pos()}, Name: "#" + program.Signature(e, r.variable)}
	if r.sites[result.Name].order != 0 {
		return result
	}
	if !r.total(e) {
		r.refusef(e.Pos(), "OPS5 cannot express %s in a condition, since it may have no value", r.excerpt(e.Pos()))
	}
	r.warnOnce(e.Pos(), "an OPS5 condition cannot do arithmetic, so extra productions keep tables of the results")
	operands := program.Variables(e)
	table := &ops5Class{name: r.classNames.of("table-" + strconv.Itoa(len(r.tables)+1))}
	var values, binders []string
	byCondition := map[*condition]*condition{}
	for i, name := range operands {
		table.attributes, values = append(table.attributes, "arg"+strconv.Itoa(i+1)), append(values, r.variable(name))
		at := r.sites[name]
		if at.condition == nil { // it is inside a nested term, which has been refused
			continue
		}
		if byCondition[at.condition] == nil {
			byCondition[at.condition] = &condition{class: at.class, terms: make([][]string, len(at.terms))}
		}
		byCondition[at.condition].terms[at.field] = []string{r.variable(name)}
	}
	for _, c := range r.conditions {
		if binder := byCondition[c]; binder != nil {
			binders = append(binders, binder.String())
		}
	}
	table.attributes, r.tables = append(table.attributes, "result"), append(r.tables, table)
	r.fillers += production(r.ruleNames.fresh("fill-"+table.name),
		slices.Concat([]string{r.level(first)}, binders, []string{"- " + form(table.element(table.name, values))}),
		[]string{form("make", table.element(table.name, append(values, r.value(e))))})

	c := &condition{class: table, terms: make([][]string, len(table.attributes))}
	for i, v := range values {
		c.terms[i] = []string{v}
	}
	r.names.given[result.Name] = r.names.fresh("result" + strconv.Itoa(len(r.tables)))
	r.vars[result.Name], r.conditions = r.vars.kinds(e), append(r.conditions, c)
	r.bind(result.Name, c, len(operands))
	return result
}

// total reports whether arithmetic always has a value.
func (r *ops5Rule) total(e program.Expr) bool {
	op, computed := e.(*program.Operation)
	if !computed {
		return r.vars.numeric(e)
	}
	divides := op.Op == program.Div || op.Op == program.Mod
	return (!divides || !mayBeZero(op.Args[1])) && !slices.ContainsFunc(op.Args, func(arg program.Expr) bool { return !r.total(arg) })
}

func (r *ops5Rule) value(e program.Expr) string {
	switch e := e.(type) {
	case *program.Const:
		return r.literal(e)
	case *program.Var:
		return r.variable(e.Name)
	case *program.Operation:
		return form("compute", r.arithmetic(e))
	default:
		r.refuseNesting(e.Pos())
		return "nil"
	}
}

// maxComputeBytes bounds an integer division, which writes its operands twice.
const maxComputeBytes = 10_000

// arithmetic writes what compute takes, with parentheses instead of its order from right to left.
func (r *ops5Rule) arithmetic(e *program.Operation) string {
	var args []string
	for _, arg := range e.Args {
		if inner, ok := arg.(*program.Operation); ok {
			args = append(args, form(r.arithmetic(inner)))
			continue
		}
		if c, ok := arg.(*program.Const); ok && !r.vars.numeric(c) {
			r.refusef(c.Span, "%s is not a number, so OPS5 would refuse this arithmetic", r.excerpt(c.Span))
		}
		args = append(args, r.value(arg))
	}
	switch kinds := r.vars.kinds(e); {
	case e.Op == program.Neg:
		return "0 - " + args[0]
	case e.Op == program.Div && kinds == value.Floats:
		return args[0] + " // " + args[1]
	case e.Op != program.Div && e.Op != program.Mod:
		return args[0] + " " + e.Op.String() + " " + args[1]
	case kinds&value.Floats != 0:
		r.refusef(e.Span, "OPS5 cannot express %s, which may have a decimal number for an operand", r.excerpt(e.Span))
	case len(args[0])+len(args[1]) > maxComputeBytes:
		r.refusef(e.Span, "this division is nested too deeply to write in OPS5")
		return "0"
	}
	r.warnf(e.Span, "OPS5 rounds a quotient down and not towards zero, so %s differs for negative numbers", r.excerpt(e.Span))
	rest := args[0] + ` \\ ` + args[1]
	if e.Op == program.Mod {
		return rest
	}
	return form(args[0], "-", form(rest)) + " // " + args[1]
}
