package ui

import (
	"fmt"
	"testing"

	"fyne.io/fyne/v2"
)

// chain returns a program of fifty rules, whose first tests a given number.
func chain(limit int) string {
	text := fmt.Sprintf("facts p0(1), q(1)\n[Rule0] if p0(?x), ?x < %d add p1(?x)\n", limit)
	for i := 1; i < 50; i++ {
		text += fmt.Sprintf("[Rule%d] if p%d(?x), q(?x), not r(?x, %d) add p%d(?x)\n", i, i, i, i+1)
	}
	return text
}

// BenchmarkReload times a save until the new network has been placed, without the drawing of a frame.
func BenchmarkReload(b *testing.B) {
	for _, key := range []fyne.KeyName{fyne.KeyF, fyne.KeyA} {
		b.Run(map[fyne.KeyName]string{fyne.KeyF: "follow", fyne.KeyA: "all"}[key], func(b *testing.B) {
			u := opening(b, "chain.rete", chain(2))
			placed := false
			u.network.view.OnPlaced = func(error) { placed = true }
			u.press(fyne.KeyEnd, key)
			u.await("the layout", func() bool { return placed })
			for limit := 3; b.Loop(); limit++ {
				placed = false
				u.resave(chain(limit))
				u.await("the layout", func() bool { return placed })
			}
		})
	}
}

// BenchmarkStep times a key until every pane has been brought up to date.
func BenchmarkStep(b *testing.B) {
	u := opening(b, "chain.rete", chain(2))
	u.press(fyne.KeyA, fyne.Key4, fyne.KeyRight, fyne.KeyRight, fyne.Key1)
	for i := 0; b.Loop(); i++ {
		u.press([]fyne.KeyName{fyne.KeyRight, fyne.KeyLeft}[i%2])
	}
}
