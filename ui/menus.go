package ui

import (
	"cmp"
	"fmt"
	"runtime"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"
	"fyne.io/fyne/v2/widget"
)

// A chord is a key with its modifiers. The zero chord is no key.
type chord struct {
	name fyne.KeyName
	with fyne.KeyModifier
}

func plain(name fyne.KeyName) chord { return chord{name: name} }
func ctrl(name fyne.KeyName) chord  { return chord{name, fyne.KeyModifierShortcutDefault} }
func (c chord) shifted() chord      { return chord{c.name, c.with | fyne.KeyModifierShift} }

// keyNames has what people call the keys that the toolkit calls otherwise. The text font has no arrows.
var keyNames = map[fyne.KeyName]string{
	fyne.KeyLeft: "Left arrow", fyne.KeyRight: "Right arrow",
	fyne.KeyPageUp: "Page Up", fyne.KeyPageDown: "Page Down", fyne.KeyBackspace: "Backspace",
}

// String spells the chord in words.
func (c chord) String() string {
	text := cmp.Or(keyNames[c.name], string(c.name))
	for _, m := range []chord{{"Shift", fyne.KeyModifierShift}, {"Ctrl", fyne.KeyModifierControl}, {"Cmd", fyne.KeyModifierSuper}} {
		if c.with&m.with != 0 {
			text = string(m.name) + "+" + text
		}
	}
	return text
}

// shortcut returns what a menu item is given. Fyne acts on those with modifiers,
// and only displays the others, which typedKey handles.
func (c chord) shortcut() fyne.Shortcut {
	switch {
	case c.with != 0:
		return &desktop.CustomShortcut{KeyName: c.name, Modifier: c.with}
	case c.name == "" || runtime.GOOS == "darwin": // whose own menus would take the key from text entries
		return nil
	}
	return &desktop.CustomShortcut{KeyName: fyne.KeyName(c.String())}
}

// typedKey runs the command of a key that no widget has used.
func (w *window) typedKey(e *fyne.KeyEvent) {
	clicked := w.stage.on && (e.Name == fyne.KeyPageDown || e.Name == fyne.KeyPageUp) // a clicker may have no other keys
	if w.dialog != nil && (e.Name == fyne.KeyEscape || clicked) {
		w.dialog.Hide()
		return
	}
	if w.stage.on && e.Name == fyne.KeyEscape {
		w.stage.set(false)
		return
	}
	for _, c := range w.commands {
		if e.Name != "" && c.key == plain(e.Name) {
			w.invoke(c)
		}
	}
}

// entryKey takes the keys that a text entry or a button passes on. Escape leaves it.
func (w *window) entryKey(e *fyne.KeyEvent) {
	if e.Name == fyne.KeyEscape && w.dialog == nil {
		w.frame.Canvas().Unfocus()
	} else {
		w.typedKey(e)
	}
}

func (w *window) invoke(c *command) {
	if w.dialog != nil && c.label != quitCommand || c.enabled != nil && w.runner == nil {
		return
	}
	c.run(w)
	w.showControls()
}

func (w *window) command(label string) *command {
	return w.commands[slices.IndexFunc(w.commands, func(c *command) bool { return c.label == label })]
}

func (c *command) isEnabled(w *window) bool { return c.enabled == nil || c.enabled(w) }
func (c *command) isChecked(w *window) bool { return c.checked != nil && c.checked(w) }

// popUp shows a menu at a position on the canvas.
func (w *window) popUp(at fyne.Position, items ...*fyne.MenuItem) {
	widget.ShowPopUpMenuAtPosition(fyne.NewMenu("", items...), w.frame.Canvas(), at)
}

// menus keeps the menu bar true to the window.
type menus struct {
	w     *window
	state string // of the bar on screen
}

func newMenus(w *window) *menus { return &menus{w: w} }

// update builds the bar again if it would differ, and only then, since that closes an open menu.
func (m *menus) update() {
	state := fmt.Append(nil, m.w.settings.Recent)
	for _, c := range m.w.commands {
		state = fmt.Append(state, c.isEnabled(m.w), c.isChecked(m.w))
	}
	if string(state) == m.state || m.w.stage.on {
		return
	}
	m.state = string(state)
	var bar []*fyne.Menu
	for _, c := range m.w.commands {
		if len(bar) == 0 || bar[len(bar)-1].Label != c.menu {
			bar = append(bar, fyne.NewMenu(c.menu))
		}
		menu := bar[len(bar)-1]
		if c.apart {
			menu.Items = append(menu.Items, fyne.NewMenuItemSeparator())
		}
		menu.Items = append(menu.Items, m.item(c))
	}
	m.w.frame.SetMainMenu(fyne.NewMainMenu(bar...))
}

func (m *menus) item(c *command) *fyne.MenuItem {
	item := &fyne.MenuItem{
		Label: c.label, Shortcut: c.key.shortcut(), IsQuit: c.label == quitCommand,
		Disabled: !c.isEnabled(m.w), Checked: c.isChecked(m.w),
	}
	if c.choices == nil {
		item.Action = func() { m.w.invoke(c) }
	} else if choices := c.choices(m.w); len(choices) > 0 {
		item.ChildMenu = fyne.NewMenu("", choices...)
	} else {
		item.Disabled = true
	}
	return item
}
