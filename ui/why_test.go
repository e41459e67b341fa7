package ui

import (
	"slices"
	"strings"
	"testing"

	"fyne.io/fyne/v2"

	"github.com/retescope/retescope/ui/internal/sheet"
)

// clickLink follows the first link with some text, in the first row that has one and contains some other text.
func (u *user) clickLink(s *sheet.Sheet, inRow, text string) {
	u.t.Helper()
	for i := range s.Content().Len {
		row := s.Content().Row(i)
		last := len(row.Cells) - 1
		run := slices.IndexFunc(row.Cells[last], func(r sheet.Run) bool { return r.Underlined && strings.Contains(r.Text, text) })
		if run >= 0 && strings.Contains(row.String(), inRow) {
			s.OnChoose(sheet.Hit{Row: i, Cell: last, Run: run})
			u.settle()
			return
		}
	}
	u.t.Fatalf("no row of %q has the link %q", rows(s), text)
}

func (u *user) wantAnswer(parts ...string) {
	u.t.Helper()
	var text strings.Builder
	text.WriteString(strings.Join(rows(u.why.sheet), "\n"))
	u.wantText(&text, parts...)
}

const misspeltGoal = `(deffacts d (goal simplicity))
(defrule solve (goal simplify) => (assert (done)))`

func TestAMisspellingIsFoundByClicks(t *testing.T) {
	u := opening(t, "a.clp", misspeltGoal)
	u.want(rows(u.problems.sheet), "did you mean simplicity")
	u.press(fyne.KeyEnd, fyne.KeyW)
	u.wantAnswer("Which rules have not fired", "simplicity where simplify is wanted")

	u.pick("Rules")
	u.clickLink(u.rules.sheet, "solve", "why")
	u.wantAnswer("Why does solve not fire?", "Matching stops here")
	u.clickLink(u.why.sheet, "", "f-1")
	u.wantAnswer("Why is f-1 here", "an initial fact of line 1")

	u.clickLink(u.why.sheet, "", "line 1")
	u.want(rowsWhere(u.source.sheet, func(r sheet.Row) bool { return r.Barred && strings.Contains(r.String(), "deffacts") }), "simplicity")

	end := u.now.status.Step
	u.clickLink(u.why.sheet, "", "step")
	u.wantText(u.now.moment.Narration, "(goal simplicity)")
	if u.clickLink(u.why.sheet, "", "back"); u.now.status.Step != end {
		t.Errorf("back went to step %d, want %d", u.now.status.Step, end)
	}
	u.clickLink(u.why.sheet, "", "back")
	u.wantAnswer("Why does solve not fire?")

	u.pick("Why is a fact missing?…")
	u.enter("(done)")
	u.wantAnswer("never been in working memory", "solve stops at condition 1")
}

func TestADerivationOpensLineByLine(t *testing.T) {
	u := opening(t, "a.rete", "facts a(1)\n[B] if a(?x) add b(?x)\n[C] if b(?x) add c(?x)")
	u.press(fyne.KeyEnd)
	u.clickLink(u.facts.sheet, "c(1)", "why")
	u.want(rows(u.why.sheet), "Why is f-3", "by C", "▶ f-2 b(1)")
	u.click(u.why.sheet, "f-2")
	u.press(fyne.KeyHome, fyne.KeyEnd)
	u.why.sheet.TypedKey(&fyne.KeyEvent{Name: fyne.KeyReturn})
	u.settle()
	u.want(rows(u.why.sheet), "Why is f-3", "by C", "▼ f-2 b(1)", "f-1 a(1) is an initial fact")
}

func TestAnyTwoActivationsCanBeCompared(t *testing.T) {
	u := opening(t, "a.clp", "(defrule top (declare (salience 9)) =>) (defrule mid (declare (salience 5)) =>) (defrule low =>)")
	u.press(fyne.Key4, fyne.KeyRight)
	u.clickLink(u.agenda.sheet, "low", "why")
	u.wantAnswer("top fires before low", "9 against 0")
	u.click(u.agenda.sheet, "mid")
	u.clickLink(u.agenda.sheet, "low", "why")
	u.wantAnswer("mid fires before low", "5 against 0")

	u.press(fyne.KeyEnd, fyne.KeyHome)
	u.endItem("", u.why.inquiry.pair[1]).Action()
	u.settle()
	u.wantText(u.now.moment.Narration, "mid fires")
}
