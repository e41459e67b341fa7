package machine

import "github.com/retescope/retescope/engine/internal/program"

// A script is what a program may do besides firing rules, as far as its text tells.
type script struct {
	resets, runs     bool // its commands do
	worksBeforeReset bool // its first command is not a reset
	random           bool // it may use random numbers
	looksBack        bool // it may need the tokens of activations that have fired
}

// deeds are the built-in functions that count for a script.
type deeds uint8

const (
	resets deeds = 1 << iota
	runs
	draws
	looksBack
)

var deedsOf = map[string]deeds{
	"reset": resets, "run": runs, "random": draws, "set-strategy": draws,
	"matches": looksBack, "refresh": looksBack,
	// These can define rules, or call anything.
	"build": looksBack, "load": looksBack, "load*": looksBack, "batch": looksBack, "batch*": looksBack,
	"eval": looksBack, "funcall": looksBack, "sort": looksBack, "assert-string": looksBack, "str-assert": looksBack,
}

func survey(items []program.Item) script {
	var all, commanded deeds
	functions := map[string]deeds{}
	find := func(list ...program.Expr) (found deeds) {
		visit := func(e program.Expr) bool {
			switch e := e.(type) {
			case *program.Call:
				found |= deedsOf[e.Name]
			case *program.Apply:
				found |= functions[e.Function.FullName()]
			}
			return true
		}
		for _, e := range list {
			program.Walk(e, visit)
		}
		all |= found
		return found
	}
	var s script
	commands := false
	for _, item := range items {
		switch def := item.(type) {
		case *program.Rule:
			find(def.Actions...)
			s.looksBack = s.looksBack || commands
		case *program.Function:
			functions[def.FullName()] = find(def.Body...)
		case *program.Facts:
			for _, fact := range def.Facts {
				for _, slot := range fact.Slots {
					find(slot.Values...)
				}
			}
		case *program.Global:
			find(def.Initial)
		case *program.Command:
			if commanded&resets == 0 && !isCall(def, "reset") && !isCall(def, "clear") {
				s.worksBeforeReset = true
			}
			commands, commanded = commands || !isCall(def, "clear"), commanded|find(def.Expr)
		}
	}
	s.resets, s.runs = commanded&resets != 0, commanded&runs != 0
	s.random, s.looksBack = all&draws != 0, s.looksBack || all&looksBack != 0
	return s
}

func isCall(c *program.Command, name string) bool {
	call, ok := c.Expr.(*program.Call)
	return ok && call.Name == name
}
