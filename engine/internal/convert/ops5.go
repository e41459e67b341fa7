package convert

// OPS5 lacks three things, and each is made up for with elements and the MEA strategy,
// under which the production whose first condition has the newest element fires first.
//
//   - Priorities. Each production starts with a control element for its salience. These are
//     made first, in rising order, and removed last.
//   - A set for its memory. A production makes a request to add a fact. The request is newer
//     than any control element, so it is served at once, by one of two productions.
//   - Arithmetic in conditions. A production of the highest priority keeps a table of
//     results, which the condition looks up.

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/retescope/retescope/engine/internal/lang/ops5"
	"github.com/retescope/retescope/engine/internal/memory"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/engine/internal/source"
	"github.com/retescope/retescope/engine/internal/value"
)

type ops5Writer struct {
	*subject
	classNames *names
	classes    map[*program.Template]*ops5Class
	attributes map[string][]string // of the classes of facts
	control    string
	atoms      map[string]value.Value // the constant that each written atom stands for

	// The rest is what one writing has come upon.
	ruleNames *names
	requests  []request
	tables    []*ops5Class
	levels    map[int64]bool
}

type ops5Class struct {
	name       string
	attributes []string
}

// A request is the class of the elements that ask to add or to remove the facts of another.
type request struct {
	verb string
	of   *ops5Class
}

func newOPS5(s *subject) *ops5Writer {
	w := &ops5Writer{
		subject: s, classNames: newNames(true), classes: map[*program.Template]*ops5Class{},
		attributes: map[string][]string{}, atoms: map[string]value.Value{},
	}
	arities := s.arities()
	for _, t := range s.types {
		name, attributes := t.Name, newNames(true)
		if arities[name] > 1 { // or a pattern would match the longer facts too
			name += "-" + strconv.Itoa(len(t.Slots))
		}
		c := &ops5Class{name: strings.ToLower(w.classNames.fresh(name))}
		if !strings.EqualFold(c.name, t.Name) {
			s.warnf(t.Span, "%s/%d becomes %s, since an OPS5 class needs a plain name of its own", t.Name, len(t.Slots), c.name)
		}
		for i, slot := range t.Slots {
			if slot.Name == "" {
				slot.Name = "arg" + strconv.Itoa(i+1)
			}
			c.attributes = append(c.attributes, strings.ToLower(attributes.fresh(slot.Name)))
		}
		w.classes[t], w.attributes[c.name] = c, c.attributes
	}
	w.control = w.classNames.fresh("control")
	return w
}

// element writes the inside of a condition or a make. An empty value is left out.
func (c *ops5Class) element(name string, values []string) string {
	for i, v := range values {
		if v != "" {
			name += " ^" + c.attributes[i] + " " + v
		}
	}
	return name
}

func (w *ops5Writer) request(verb string, of *ops5Class) string {
	if r := (request{verb, of}); !slices.Contains(w.requests, r) {
		w.requests = append(w.requests, r)
	}
	return w.classNames.of(verb + "-" + of.name)
}

// The priorities of the productions that fill tables, and of those that tidy up.
const first, last = "first", "last"

func (w *ops5Writer) level(priority string) string { return form(w.control, "^priority", priority) }

func production(name string, conditions, actions []string) string {
	return "\n(p " + name + "\n   " + strings.Join(slices.Concat(conditions, []string{"-->"}, actions), "\n   ") + ")\n"
}

func (w *ops5Writer) write(rules []*program.Rule) string {
	w.ruleNames, w.requests, w.tables, w.levels = newNames(true), nil, nil, map[int64]bool{}
	var body strings.Builder
	for _, rule := range rules {
		if w.levels[salience(rule)] = true; salience(rule) != 0 {
			w.warnOnce(rule.Salience.Pos(), "OPS5 has no salience, so it is imitated with control elements under the MEA strategy")
		}
		body.WriteString(w.rule(rule))
	}
	services, initial := w.services(), w.initial()
	return w.heading() + "\n(reset-ops) ; the Common Lisp interpreter needs this; leave it out for any other\n" +
		"\n; Under MEA the newest element in a first condition wins. So requests are served\n" +
		"; before any rule fires, and a later control element gives a higher priority.\n(strategy mea)\n\n" +
		w.declarations() + body.String() + services + initial
}

func (w *ops5Writer) declarations() string {
	var text strings.Builder
	declare := func(name string, attributes ...string) {
		text.WriteString(form("literalize "+name, attributes...) + "\n")
	}
	for _, t := range w.types {
		declare(w.classes[t].name, w.classes[t].attributes...)
	}
	for _, r := range w.requests {
		declare(w.request(r.verb, r.of), r.of.attributes...)
	}
	for _, table := range w.tables {
		declare(table.name, table.attributes...)
	}
	declare(w.control, "priority")
	return text.String()
}

func (w *ops5Writer) services() string {
	var text strings.Builder
	add := func(name string, conditions []string, actions ...string) {
		text.WriteString(production(w.ruleNames.fresh(name), conditions, actions))
	}
	if len(w.requests) > 0 {
		text.WriteString("\n; OPS5 would keep equal elements twice. These productions keep the facts a set.\n")
	}
	for _, r := range w.requests {
		var variables []string
		for _, attribute := range r.of.attributes {
			variables = append(variables, "<"+attribute+">")
		}
		name := w.request(r.verb, r.of)
		asked, fact := form(r.of.element(name, variables)), r.of.element(r.of.name, variables)
		if r.verb == "add" {
			add(name, []string{asked, "- " + form(fact)}, "(remove 1)", form("make", fact))
			add(name+"-again", []string{asked, form(fact)}, "(remove 1)")
		} else {
			add(name, []string{asked, form(fact)}, "(remove 1 2)")
			add(name+"-again", []string{asked, "- " + form(fact)}, "(remove 1)")
		}
	}
	text.WriteString("\n; When no rule can fire, leave only the facts.\n")
	others := []string{w.level("<> " + last)}
	for _, table := range w.tables {
		others = append(others, form(table.name))
	}
	finish := []string{w.level(last)}
	for i, other := range others {
		conditions := []string{w.level(last), other}
		if i > 0 { // or the table would be filled again
			conditions = append(conditions, "- "+others[0])
		}
		add("tidy-"+strconv.Itoa(i+1), conditions, "(remove 2)")
		finish = append(finish, "- "+other)
	}
	add("finish", finish, "(remove 1)")
	return text.String()
}

func (w *ops5Writer) initial() string {
	priorities := []string{last}
	for _, n := range slices.Sorted(maps.Keys(w.levels)) {
		priorities = append(priorities, strconv.FormatInt(n, 10))
	}
	if len(w.tables) > 0 {
		priorities = append(priorities, first)
	}
	var text strings.Builder
	text.WriteByte('\n')
	for _, priority := range priorities {
		text.WriteString(form("make", w.control, "^priority", priority) + "\n")
	}
	seen := map[string]bool{}
	for _, fact := range w.facts {
		c := w.classes[fact.Template]
		if line := form("make", c.element(c.name, w.newRule(nil).values(fact))); !seen[line] {
			seen[line] = true
			text.WriteString(line + "\n")
		}
	}
	return text.String()
}

// atom returns the OPS5 value that stands for a constant. A symbol in lower case needs no quoting.
func atom(v value.Value) value.Value {
	switch text := v.Text(); {
	case v.Kind() == value.KindSymbol && text == strings.ToLower(text):
		return ops5.Named(strings.ToUpper(text))
	case v.Kind() == value.KindSymbol || v.Kind() == value.KindString:
		return ops5.Named(text)
	default:
		return v
	}
}

func (w *ops5Writer) literal(c *program.Const) string {
	switch c.Value.Kind() {
	case value.KindTerm:
		w.refuseNesting(c.Span)
	case value.KindFloat:
		w.warnOnce(c.Span, "an OPS5 in Lisp keeps only about 7 digits of a decimal number")
		return decimal(c.Value.Float())
	}
	text := string(memory.AppendAtom(nil, atom(c.Value)))
	if other, known := w.atoms[text]; !known {
		w.atoms[text] = c.Value
	} else if !other.Equal(c.Value) {
		w.refusef(c.Span, "OPS5 cannot tell %s from %s", c.Value.Describe(), other.Describe())
	}
	if strings.IndexAny(c.Value.Text(), "<>=^{}/") == 0 { // Lisp would take it for a variable or a predicate
		return "// " + text
	}
	return text
}

func (w *ops5Writer) refuseNesting(at source.Span) {
	w.refusef(at, "OPS5 cannot express the nested term %s, since a field holds one atom", w.excerpt(at))
}

func (w *ops5Writer) image(t *program.Template, slots []value.Value) (string, []value.Value) {
	atoms := make([]value.Value, len(slots))
	for i, v := range slots {
		atoms[i] = atom(v)
	}
	return w.classes[t].name, atoms
}

func (w *ops5Writer) content(f *memory.Fact) (values []value.Value) {
	for _, attribute := range w.attributes[f.Type.Name] {
		values = append(values, f.Slots[slices.IndexFunc(f.Type.Slots, func(s program.Slot) bool { return s.Name == attribute })])
	}
	return values
}
