package clips

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/builtin"
	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/lang/sexp"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

func (p *parser) constant(n *node) value.Value {
	if n.Kind == sexp.Integer || n.Kind == sexp.Float {
		v := n.Value()
		if v.IsInt() && (v.Int() == math.MaxInt64 || v.Int() == math.MinInt64) && !strings.HasSuffix(n.Text, v.String()) {
			p.warnf(n, "this integer does not fit in 64 bits, and is read as %s", v)
		}
		return v
	}
	if p.file == nil {
		return n.Value() // text made at run time must not grow the table without end
	}
	v, ok := p.atoms[atomKey{n.Kind, n.Text}]
	if !ok {
		v = p.interner.Intern(n.Value())
		p.atoms[atomKey{n.Kind, n.Text}] = v
	}
	return v
}

// invalid reports an error, and returns a stand-in of no particular kind.
func (p *parser) invalid(n *node, format string, args ...any) program.Expr {
	p.errorf(n, format, args...)
	return &program.Block{At: p.at(n)}
}

func (p *parser) exprs(items []node) []program.Expr {
	list := make([]program.Expr, len(items))
	for i := range items {
		list[i] = p.expr(&items[i])
	}
	return list
}

func (p *parser) expr(n *node) program.Expr {
	switch n.Kind {
	case sexp.List:
		return p.call(n)
	case sexp.Variable, sexp.MultiVariable:
		return p.variable(n)
	case sexp.Global, sexp.MultiGlobal:
		use := &program.GlobalVar{At: p.at(n), Global: p.global(n)}
		if use.Global.Initial == nil && p.body.late {
			p.lateGlobals = append(p.lateGlobals, lateGlobal{use, p.scope, p.module})
		}
		return use
	case sexp.Wildcard, sexp.MultiWildcard:
		return p.invalid(n, "%s is a wildcard, which belongs in a pattern; the name of a variable starts with a letter, right after the ?", n.Text)
	case sexp.And, sexp.Or, sexp.Not:
		return p.invalid(n, `%s joins constraints in a pattern; here, use the functions and, or and not, or write "%[1]s" for the character`, n.Text)
	default:
		return &program.Const{At: p.at(n), Value: p.constant(n)}
	}
}

// global returns the definition of a global, or else a stand-in with no Initial.
func (p *parser) global(n *node) *program.Global {
	if e := p.scope.find(p.module, globals, n.Text); e != nil {
		return e.item.(*program.Global)
	}
	if !p.body.late {
		p.noGlobal(p.span(n), n.Text)
	}
	return &program.Global{Definition: program.Definition{Name: n.Text, Module: p.module.name}}
}

func isBuiltin(name string) bool { return builtin.Lookup(name) != nil || specialForms[name] != nil }

func (p *parser) isFunction(name string) bool {
	return isBuiltin(name) || p.scope.find(p.module, functions, name) != nil
}

func (p *parser) call(n *node) program.Expr {
	name := n.Head()
	switch {
	case len(n.Items) == 0:
		return p.invalid(n, "() calls nothing; a call starts with the name of a function")
	case name == "" && n.Items[0].Kind == sexp.List:
		p.expr(&n.Items[0])
		return p.invalid(n, "a call starts with the name of a function, not with another (; is there a pair of parentheses too many?")
	case name == "":
		return p.invalid(&n.Items[0], "a call starts with the name of a function, as in (+ 1 2), not with %s", describe(&n.Items[0]))
	}
	if form := specialForms[name]; form != nil {
		return form(p, n)
	}
	b := builtin.Lookup(name)
	if b == nil || builtin.IsExtension(name) {
		if e := p.scope.find(p.module, functions, name); e != nil {
			return p.apply(n, e)
		}
	}
	if b == nil {
		p.unknownFunction(n)
		return &program.Block{At: p.at(n)}
	}
	if _, loads := loadModes[name]; loads || name == "build" {
		p.scope.growing = true
	}
	args, counted := p.arguments(n, b)
	if problem := eval.CountProblem(name, b.Min, b.Max, len(args)); counted && problem != "" {
		p.errorf(n, "%s", problem)
	}
	return &program.Call{At: p.at(n), Name: name, Args: args}
}

func (p *parser) apply(n *node, e *entry) program.Expr {
	f := e.item.(*program.Function)
	args, counted := p.arguments(n, nil)
	most := len(f.Params)
	if f.Rest != "" {
		most = eval.Unlimited
	}
	if problem := eval.CountProblem(f.Name, len(f.Params), most, len(args)); counted && !e.damaged && problem != "" {
		p.errorf(n, "%s", problem)
	}
	return &program.Apply{At: p.at(n), Function: f, Args: args}
}

// arguments lowers the arguments of a call, and checks their kinds against b unless that is nil.
// It reports whether their number is known before the call runs.
func (p *parser) arguments(call *node, b *eval.Builtin) (args []program.Expr, counted bool) {
	args, counted = make([]program.Expr, len(call.Items)-1), true
	for i := range args {
		switch n := &call.Items[1+i]; {
		case n.Head() == "expand$" && len(n.Items) == 2:
			args[i], counted = &program.Expand{At: p.at(n), List: p.expr(&n.Items[1])}, false
		case p.scope.expanding && (n.Kind == sexp.MultiVariable || n.Kind == sexp.MultiGlobal):
			args[i], counted = &program.Expand{At: p.at(n), List: p.expr(n)}, false
		default:
			uses := len(p.body.refs)
			args[i] = p.expr(n)
			if b == nil || !counted || p.scope.unchecked || b.Accepts(i) == value.Anything {
				continue
			}
			if n.Kind == sexp.Variable && len(p.body.refs) > uses {
				p.body.refs[uses].kinds, p.body.refs[uses].user = b.Accepts(i), b.Name
			}
			p.checkArgument(n, args[i], b, i)
		}
	}
	return args, counted
}

func (p *parser) checkArgument(n *node, arg program.Expr, b *eval.Builtin, i int) {
	if constant, ok := arg.(*program.Const); ok {
		if problem := b.KindProblem(i, constant.Value); problem != "" {
			p.wrongKind(p.span(n), b.Name, problem)
		}
	} else if kinds := resultKinds(arg); kinds&b.Accepts(i) == 0 {
		p.wrongKind(p.span(n), b.Name, fmt.Sprintf("%s needs %s as argument %d, but %s gives %s", b.Name, b.Accepts(i), i+1, n.Head(), kinds))
	}
}

// checkedLate are the functions whose arguments CLIPS looks at only when they are called.
var checkedLate = strings.Fields(`str-cat sym-cat printout print println format open close read readline read-number
	get-char put-char set-locale facts ppfact fact-existp fact-relation fact-slot-names fact-slot-value timetag
	dependencies dependents deftemplate-slot-names list-deffunctions get-deffunction-list watch unwatch`)

// wrongKind reports an argument that a function cannot take. It stops the load only if it does in CLIPS.
func (p *parser) wrongKind(at source.Span, function, message string) {
	if slices.Contains(checkedLate, function) {
		p.report(source.Warning, at, message)
	} else {
		p.errorAt(at, "%s", message)
	}
}

// resultKinds returns the kinds that a call of a built-in function may give, and otherwise all.
func resultKinds(e program.Expr) value.Kinds {
	if call, ok := e.(*program.Call); ok && builtin.Lookup(call.Name).Returns != 0 {
		return builtin.Lookup(call.Name).Returns
	}
	return value.Anything
}

// isObjectFunction reports whether a name that is not defined looks like a function of COOL.
func isObjectFunction(name string) bool {
	return name == "send" || name == "class" || strings.HasPrefix(name, "instance") || strings.Contains(name, "-instance")
}

// foreignNames are functions of other languages, with what CLIPS has instead.
var foreignNames = map[string]string{"==": "= for numbers, or eq", "%": "mod", "^": "**", "pow": "**", "equal": "eq", "setq": "bind"}

func (p *parser) unknownFunction(call *node) {
	head, name := &call.Items[0], call.Head()
	switch {
	case isObjectFunction(name):
		p.refuse(head, name, "objects (COOL)")
	case isConstruct(name):
		p.errorf(call, "a %s cannot stand inside another form; is a ) missing before it?", name)
		return
	case meantConstruct(name) != "":
		p.errorf(head, "there is no construct %s; did you mean %s?", name, meantConstruct(name))
		return
	case foreignNames[name] != "":
		p.errorf(head, "there is no function %s; use %s", name, foreignNames[name])
	case name == "then" || name == "else":
		p.errorf(head, "%s stands in an if without parentheses: (if test then actions else actions)", name)
	case p.scope.find(p.module, templates, name) != nil:
		p.errorf(head, "%s is a fact, not a function; to add it, write (assert (%[1]s ...))", name)
		return
	default:
		p.errorf(head, "there is no function %s%s", name, p.missing(functions, name, p.functionNames))
	}
	p.quietly(call.Items[1:])
}

func (p *parser) functionNames(yield func(string) bool) {
	names := slices.AppendSeq(builtin.Names(), p.scope.names(p.module, functions))
	for name := range specialForms {
		names = append(names, name)
	}
	slices.Values(names)(yield)
}
