package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

func TestProgressMakesWayForOutputAndLeavesNoTrace(t *testing.T) {
	var screen strings.Builder
	now := time.Unix(0, 0)
	p := &progress{terminal: &screen, now: func() time.Time { return now }, began: now, due: now.Add(lull)}
	after := func(d time.Duration, text string) {
		now = now.Add(d)
		p.update(func() string { return text })
	}
	out := p.through(screen.Write)
	after(lull/2, "too soon")
	after(lull, "ten")
	after(progressRate/2, "too often")
	after(lull, "a")
	fmt.Fprint(out, "Name? ")
	after(2*lull, "within a line")
	fmt.Fprintln(out, "Ada")
	after(lull, "b")
	p.erase()
	if want := "\rten, 1 s\ra, 2 s  \r        \rName? Ada\n\rb, 5 s\r      \r"; screen.String() != want {
		t.Errorf("the terminal got %q, want %q", screen.String(), want)
	}
}

func TestAFileGetsNoProgress(t *testing.T) {
	file, err := os.Create(filepath.Join(t.TempDir(), "stderr"))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }() // nothing is written to it
	if newProgress(file) != nil || newProgress(new(strings.Builder)) != nil {
		t.Error("progress would be written to what is not a terminal")
	}
}
