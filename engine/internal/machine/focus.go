package machine

import (
	"slices"

	"github.com/retescope/retescope/engine/internal/agenda"
	"github.com/retescope/retescope/engine/internal/program"
	"github.com/retescope/retescope/trace"
)

// A focus is an entry of the focus stack.
type focus struct {
	module *Module
	step   trace.Step // 0 in a program of one module, where the stack is not worth a step
}

// FocusStack returns the modules on the focus stack, top first.
func (m *Machine) FocusStack() []*Module {
	var stack []*Module
	for _, f := range slices.Backward(m.focus) {
		stack = append(stack, f.module)
	}
	return stack
}

// Focus makes a module the current one and the top of the focus stack.
func (m *Machine) Focus(module *Module) {
	m.current = module
	from := ""
	if n := len(m.focus); n > 0 {
		if m.focus[n-1].module == module {
			return
		}
		from = " from " + m.focus[n-1].module.Name
	}
	if m.watch.on(WatchFocus, "") {
		m.Print("==> Focus " + module.Name + from + "\n")
	}
	if len(m.focus) >= m.Options.MaxTokens {
		m.Context.Failf("the focus stack is %d modules deep; does a rule focus without end? (--max-tokens raises the limit)", len(m.focus))
	}
	m.focus = append(m.focus, focus{module: module})
	if m.record == nil || m.Modules.Len() == 1 {
		return
	}
	m.flush()
	// The entry below may date from when there was only one module.
	for i := max(0, len(m.focus)-2); i < len(m.focus); i++ {
		if f := &m.focus[i]; f.step == 0 {
			f.step = m.record.Text(trace.Focus, 0, f.module.Name)
		}
	}
}

// PopFocus removes the top of the focus stack and returns it, or nil.
func (m *Machine) PopFocus() *Module {
	if len(m.focus) == 0 {
		return nil
	}
	top := m.focus[len(m.focus)-1].module
	m.unfocus(top)
	return top
}

// ClearFocus empties the focus stack.
func (m *Machine) ClearFocus() {
	for len(m.focus) > 0 {
		m.PopFocus()
	}
}

// unfocus removes the topmost entry of a module from the focus stack.
func (m *Machine) unfocus(module *Module) {
	i := len(m.focus) - 1
	for i >= 0 && m.focus[i].module != module {
		i--
	}
	if i < 0 {
		return
	}
	step := m.focus[i].step
	m.focus = slices.Delete(m.focus, i, i+1)
	to := ""
	if i == len(m.focus) && i > 0 {
		m.current = m.focus[i-1].module
		to = " to " + m.current.Name
	}
	if m.watch.on(WatchFocus, "") {
		m.Print("<== Focus " + module.Name + to + "\n")
	}
	if step != 0 {
		m.flush()
		m.record.Event(trace.Unfocus, trace.NoNode, step, 0)
	}
}

// next returns the activation that fires next, or nil. Modules that have none lose the focus.
func (m *Machine) next() *agenda.Activation {
	if m.chainer != nil {
		return m.chained()
	}
	if len(m.focus) == 0 {
		m.Focus(m.Module(program.Main))
	}
	for len(m.focus) > 0 {
		if a := m.focus[len(m.focus)-1].module.Agenda.Top(); a != nil {
			return a
		}
		m.PopFocus()
	}
	return nil
}
