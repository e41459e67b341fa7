package builtin

import (
	"slices"
	"strings"

	"github.com/retescope/retescope/engine/internal/eval"
	"github.com/retescope/retescope/engine/internal/machine"
	"github.com/retescope/retescope/engine/internal/value"
)

// watchItems are all that CLIPS can watch, in its order. Those without a topic are only remembered.
var watchItems = []string{
	"facts", "instances", "slots", "rules", "activations", "messages", "message-handlers",
	"generic-functions", "methods", "deffunctions", "compilations", "statistics", "globals", "focus",
}

var topics = map[string]machine.Topic{
	"facts": machine.WatchFacts, "rules": machine.WatchRules, "activations": machine.WatchActivations,
	"globals": machine.WatchGlobals, "focus": machine.WatchFocus,
}

func (s *session) watching() []*eval.Builtin {
	return []*eval.Builtin{
		s.watchSwitch("watch", true),
		s.watchSwitch("unwatch", false),
		define("get-watch-item", takes(1, 1, symbol).gives(boolean), func(c *eval.Context, args []value.Value) value.Value {
			return value.Bool(s.isWatched(watchItem(c, args[0]), ""))
		}),
		command("list-watch-items", takes(0, many, symbol), s.listWatchItems),
	}
}

func watchItem(c *eval.Context, name value.Value) string {
	if !slices.Contains(watchItems, name.Text()) {
		c.Failf("cannot watch %s; choose from %s", name.Describe(), strings.Join(watchItems, ", "))
	}
	return name.Text()
}

func (s *session) isWatched(item, name string) bool {
	if topic, ok := topics[item]; ok {
		return s.m.Watching(topic, name)
	}
	return s.watched[item]
}

func (s *session) watchSwitch(name string, on bool) *eval.Builtin {
	return command(name, takes(1, many, symbol), func(c *eval.Context, args []value.Value) {
		items := watchItems
		if args[0].Text() != "all" {
			items = []string{watchItem(c, args[0])}
		}
		var names []string
		for _, arg := range args[1:] {
			names = append(names, withoutModule(arg.Text()))
		}
		for _, item := range items {
			if topic, ok := topics[item]; ok {
				s.m.Watch(topic, on, names...)
			} else if len(names) == 0 {
				s.watched[item] = on
			}
		}
	})
}

func (s *session) listWatchItems(c *eval.Context, args []value.Value) {
	line := func(label, item, name string) string {
		if s.isWatched(item, name) {
			return label + " = on"
		}
		return label + " = off"
	}
	items := watchItems
	if len(args) > 0 {
		items = []string{watchItem(c, args[0])}
	}
	for _, item := range items {
		s.printf("%s\n", line(item, item, ""))
	}
	if len(args) == 1 {
		s.listWatched(items[0], func(name string) string { return line(name, items[0], name) })
	}
	for i := 1; i < len(args); i++ {
		s.printf("%s\n", line(args[i].Text(), items[0], withoutModule(args[i].Text())))
	}
}

// listWatched prints a line for each definition that an item can be watched for.
func (s *session) listWatched(item string, line func(name string) string) {
	switch item {
	case "facts":
		listAll(s, &s.m.Templates, line)
	case "rules", "activations":
		listAll(s, &s.m.Rules, line)
	case "globals":
		listAll(s, &s.m.Globals, line)
	}
}

func listAll[T named](s *session, r *machine.Registry[T], line func(name string) string) {
	construct[T]{session: s, registry: r}.list([]value.Value{value.Symbol("*")}, func(def T) string { return line(localName(def)) })
}
