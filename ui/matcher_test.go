package ui

import (
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/retescope/retescope/engine"
)

func TestTheMatcherMenuRunsTheProgramAgain(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	for _, name := range engine.Matchers() {
		if matcherTitles[name][0] == "" {
			t.Errorf("the matcher %s has no title", name)
		}
	}
	u.press(fyne.KeyEnd)
	u.pick("TREAT")
	if s := u.now.status; u.toolbar.matcher.String() != "treat" || !s.AtEnd || s.Cycle != 1 || !u.command("TREAT").isChecked(u.window) {
		t.Errorf("the status is %+v", s)
	}
	u.pick("LFA+")
	if !strings.Contains(u.banner.warning, "lfa cannot run rule") || u.toolbar.matcher.String() != "treat" {
		t.Errorf("the matcher is %s, and the banner says %q", u.toolbar.matcher, u.banner.warning)
	}

	u.pick("Beta limit of RETE*…")
	u.enter("few")
	if u.dialog == nil {
		t.Fatal("a word was taken for a limit")
	}
	u.dialog.Hide()
	u.pick("Beta limit of RETE*…")
	u.enter("0")
	u.settle()
	if got := u.toolbar.matcher.String(); got != "rete-star(0)" {
		t.Errorf("the matcher is %s", got)
	}
}

func TestTheComparisonFillsItsCharts(t *testing.T) {
	u := opening(t, "walk.rete", walk)
	c := u.showComparison()
	u.await("the comparison", c.stop.Disabled)
	if got := strings.Join(c.bars[0].Data().Categories, " "); got != "rete forgy treat rete-star" {
		t.Errorf("the bars are %s", got)
	}
	if row := c.table.Content().Row(4).String(); !strings.HasPrefix(row, "lfa does not apply") {
		t.Errorf("the last row is %q", row)
	}
	if got := len(c.sweep[0].Data().Series); got != 2 || !c.costs.charts[0].Data().Marked {
		t.Errorf("the sweep has %d lines, and the cost model says: %s", got, c.costs.summary)
	}
}

func TestAComparisonCanBeStopped(t *testing.T) {
	u := opening(t, "endless.clp", "(defrule r => (while TRUE))")
	c := u.showComparison()
	c.stop.OnTapped()
	u.await("the stop", func() bool { return strings.HasPrefix(c.status.String(), "Stopped") })
}
